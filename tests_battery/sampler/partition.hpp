// From values to exact uniforms, without a call of the cdf for each.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "src/input/table.hpp"
#include "src/laws/law.hpp"
#include "src/stats/noise.hpp"
#include "tests_battery/sampler/uniform_tests.hpp"

namespace assay::uniforms {

/// How exact a correct sampler's values can be.
struct Resolution {
  input::Precision stored{};
  /// The bits in each uniform that it draws on, if the user has declared them.
  std::optional<unsigned> bits{};
  /// A further absolute error in each value, as when it is computed from rounded ones.
  double error = 0;
};

/// Cuts a law into about 6,000 cells, finer towards the tails, with edges where stored values round
/// apart. A value becomes the cdf at its cell's start plus a private uniform share of the cell's
/// mass. That is exactly uniform for any law, atoms and underflow included. It takes some
/// milliseconds to make and 5 ns a value to use. Threads may share it.
class Partition {
 public:
  Partition(laws::Law law, const Resolution& resolution);

  /// A value outside the support goes to the nearest cell, and NaN to the last.
  void to_words(std::span<const double> values, stats::Noise& noise,
                std::span<std::uint64_t> words) const;

  /// `base` with the blur and the values of this partition, which must outlive it.
  [[nodiscard]] Settings settings(Settings base) const;

  [[nodiscard]] const laws::Law& law() const { return law_; }

 private:
  laws::Law law_;
};

}  // namespace assay::uniforms
