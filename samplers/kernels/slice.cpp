// Neal's slice sampler (2003), with stepping out and shrinkage.
#include "samplers/kernels/families.hpp"

namespace assay::kernels {
namespace {

struct Slicer {
  std::function<double(Point)> log_density;
  double width = 1;
  std::size_t limit = 1;
  // An integer k stands for a uniform point of [k, k + 1).
  bool integer = false;

  void operator()(std::span<double> state, std::size_t i, Chance& chance) const {
    RandomBits& bits = chance.bits();
    const double old = state[i];
    const double level = log_density(state) - standard_exponential(bits);
    const auto inside = [&](double x) {
      state[i] = integer ? std::floor(x) : x;
      return log_density(state) > level;
    };
    // Both the first bracket and the limit on each side are placed at random, or the target would
    // not be kept.
    const double origin = integer ? old + bits.uniform() : old;
    double left = origin - width * bits.uniform();
    double right = left + width;
    const std::size_t leftwards = uniform_below(bits, limit);
    for (std::size_t k = 0; k < leftwards && inside(left); ++k) {
      left -= width;
    }
    for (std::size_t k = leftwards + 1; k < limit && inside(right); ++k) {
      right += width;
    }
    for (int trial = 0; trial < detail::most_trials && left < right; ++trial) {
      const double x = left + (right - left) * bits.uniform();
      if (inside(x)) {
        return;
      }
      if (x == origin) {
        break;
      }
      (x < origin ? left : right) = x;
    }
    state[i] = old;
  }
};

}  // namespace

Recipe slice(spec::Spec& spec) {
  const double width = length_parameter(spec, "width");
  const std::size_t limit = spec.count("limit", 100, 1, 1'000'000);
  const Scan scan = scan_parameter(spec);
  return [=](const Target& target) {
    return scanning(scan, target.dimension,
                    Slicer{target.log_density, width, limit, target.integer});
  };
}

}  // namespace assay::kernels
