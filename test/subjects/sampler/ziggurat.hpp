// A plain ziggurat, into which known defects can be planted.
#pragma once

#include <cmath>
#include <vector>

#include "assay/samplers/random_bits.hpp"

namespace assay::testing {

struct Ziggurat {
  enum class Defect : std::uint8_t { none, next_heights, wrong_tail_layer, shared_bits };

  // Layer i spans x[i] at the heights from f(x[i]) to f(x[i + 1]); layer 0 holds the tail.
  Ziggurat(bool is_normal, Defect planted) : normal(is_normal), defect(planted) {
    const double edge = normal ? 3.442619855899 : 7.69711747013104972;
    const double area = normal ? 9.91256303526217e-3 : 3.949659822581557e-3;
    const std::size_t layers = normal ? 128 : 256;
    x = {area / density(edge), edge};
    while (x.size() < layers) {
      const double log_height = std::log(area / x.back() + density(x.back()));
      x.push_back(normal ? std::sqrt(-2 * log_height) : -log_height);
    }
    x.resize(layers + 2, 0);
  }

  [[nodiscard]] double density(double at) const { return std::exp(normal ? -at * at / 2 : -at); }

  double tail(RandomBits& bits) const {
    for (;;) {
      const double step = -std::log(bits.uniform()) / (normal ? x[1] : 1);
      if (!normal || -2 * std::log(bits.uniform()) > step * step) {
        return x[1] + step;
      }
    }
  }

  // A normal's coordinate has 32 bits with its sign, so that sharing seven of them matters.
  double operator()(RandomBits& bits) const {
    for (;;) {
      const std::uint64_t word = bits();
      const std::size_t layer =
          (defect == Defect::shared_bits ? word >> 32 : word) % (x.size() - 2);
      const double share = normal ? (static_cast<double>(word >> 32) + 0.5) * 0x1p-31 - 1
                                  : static_cast<double>(word >> 11) * 0x1p-53;
      const double value = share * x[layer];
      if (std::abs(value) < x[layer + 1]) {
        return value;
      }
      if (layer == (defect == Defect::wrong_tail_layer ? 1 : 0)) {
        return std::copysign(tail(bits), value);
      }
      const std::size_t heights = layer + (defect == Defect::next_heights ? 1 : 0);
      if (std::lerp(density(x[heights]), density(x[heights + 1]), bits.uniform()) <
          density(value)) {
        return value;
      }
    }
  }

  bool normal;
  Defect defect;
  std::vector<double> x;
};

}  // namespace assay::testing
