#include "tests_battery/sampler/common_scale.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace assay::sampler {
namespace {

/// With this many digits, text tells all doubles apart.
constexpr int all_digits = 17;

/// Whether more than a hundredth of the values have at least this size.
bool often_reach(std::span<const double> values, double size) {
  return 100 * std::ranges::count_if(values, [size](double x) { return std::abs(x) >= size; }) >
         std::ssize(values);
}

// Small whole numbers are not taken for rounded reals, but large ones such as 9.7e3 are.
precision::Precision as_rounded(const precision::Precision& stored,
                                const uniforms::Reference& reference) {
  const bool small = stored.digits > 0 && stored.digits < 4 && stored.decimals <= 0 &&
                     !often_reach(reference.values, 1000);
  return small ? precision::Precision{.type = stored.type} : stored;
}

// A few digits, with hardly a value too large for them and all the decimals, mark a fixed number
// of decimals: the first rows just had no larger value.
double size_of_fixed_decimals(const precision::Precision& stored,
                              std::span<const double> reference) {
  const double size = std::pow(10.0, stored.digits - stored.decimals);
  return stored.digits < 5 && !often_reach(reference, size) ? laws::infinity : size;
}

double printed_and_read(double value, std::chars_format format, int places) {
  std::array<char, 512> text;
  const auto [end, error] =
      std::to_chars(text.data(), text.data() + text.size(), value, format, places);
  if (error == std::errc{}) {
    std::from_chars(text.data(), end, value);
  }
  return value;
}

}  // namespace

CommonScale::CommonScale(const uniforms::Reference& reference, const precision::Precision& draws)
    : CommonScale(reference, as_rounded(reference.precision, reference),
                  as_rounded(draws, reference)) {}

CommonScale::CommonScale(const uniforms::Reference& reference, const precision::Precision& own,
                         const precision::Precision& draws)
    : coarser_{coarser_of(own, draws)},
      fixed_below_(size_of_fixed_decimals(coarser_.stored, reference.values)),
      exact_(!reference.integers.empty() && !coarser_.stored.narrow() &&
             !coarser_.stored.printed()) {
  if (exact_) {
    reference_keys_ = reference.integers;
    return;
  }
  std::vector<double> values(reference.values.size());
  std::ranges::transform(reference.values, values.begin(),
                         [&](double value) { return rounded(value); });
  if (!std::ranges::is_sorted(values)) {
    std::ranges::sort(values);
  }
  // The last bits of a float depend on the sampler's arithmetic.
  const double size = std::max(-values.front(), values.back());
  whole_ = coarser_.stored.step(size) <= (coarser_.stored.narrow() && size > 0x1p20 ? 0 : 1) &&
           std::ranges::all_of(values, [](double value) { return value == std::floor(value); });
  if (!whole_) {
    find_lumps(values);
  }
  std::ranges::transform(values, values.begin(), [this](double value) { return lumped(value); });
  if (own.rounded() && draws.rounded() && (own.type != draws.type || !own.narrow())) {
    measure_blur(values, own, draws);
  }
  reference_keys_.resize(values.size());
  std::ranges::transform(values, reference_keys_.begin(), ordered_key);
}

std::int64_t CommonScale::key(double value, std::int64_t integer) {
  if (!exact_) {
    return ordered_key(lumped(rounded(value)));
  }
  if (integer != input::not_an_integer) {
    return integer;
  }
  return value < 0x1p63 ? static_cast<std::int64_t>(std::max(std::floor(value), -0x1p63))
                        : laws::no_limit;
}

std::string CommonScale::note() const {
  const precision::Precision& stored = coarser_.stored;
  if (stored.narrow()) {
    return fmt::format("Both samples were compared as {}.", stored.grid().name);
  }
  if (!stored.printed() || whole_) {
    return "";
  }
  return std::isinf(fixed_below_)
             ? fmt::format("Both samples were rounded to multiples of {:g}.",
                           std::pow(10.0, -stored.decimals))
             : fmt::format("Both samples were rounded to {} digits, and at most {} decimals.",
                           stored.digits, stored.decimals);
}

double CommonScale::rounded(double value) {
  const precision::Precision& stored = coarser_.stored;
  const double least = stored.underflow();
  if (std::abs(value) > 2 / least) {
    return std::copysign(laws::infinity, value);
  }
  const double given = value;
  value = stored.grid().nearest(value);
  if (stored.digits > 0 && std::abs(value) < fixed_below_) {
    value = printed_and_read(value, std::chars_format::fixed, stored.decimals);
  } else if (stored.digits > 0 && stored.digits < all_digits && !stored.half()) {
    value = printed_and_read(value, std::chars_format::scientific, stored.digits - 1);
  }
  moved_ |= value != given;
  if (std::abs(value) > 1 / least) {
    return std::copysign(laws::infinity, value);
  }
  return std::abs(value) < least ? 0 : value;
}

// Rounding twice moves the boundary between two values by up to half of the finer step. The lighter
// of two neighbours gives the density there, so that an atom does not count.
void CommonScale::measure_blur(std::span<const double> sorted, const precision::Precision& own,
                               const precision::Precision& draws) {
  std::size_t earlier = 0;
  for (std::size_t start = 0, end = 0; start < sorted.size(); start = end) {
    const double value = sorted[start];
    while (end < sorted.size() && sorted[end] == value) {
      ++end;
    }
    const std::size_t count = std::min(earlier, end - start);
    if (count > 1 && own.step(value) != draws.step(value)) {
      const double step = std::min(own.step(value), draws.step(value));
      const double share = static_cast<double>(count) / static_cast<double>(sorted.size());
      blur_ = std::max(blur_, share * step / (2 * (value - sorted[start - 1])));
    }
    earlier = end - start;
  }
}

// A lump has more values within one error of arithmetic than in the next 63. How they spread over
// the nearest stored values depends on the sampler, as 0.1 * 3 differs from 3 / 10.
void CommonScale::find_lumps(std::span<const double> sorted) {
  const auto within = [&](double centre, double reach) {
    return std::ranges::upper_bound(sorted, centre + reach) -
           std::ranges::lower_bound(sorted, centre - reach);
  };
  const std::size_t stride = std::max<std::size_t>(1, sorted.size() / 100'000);
  for (std::size_t i = stride; i < sorted.size(); i += stride) {
    const double centre = sorted[i];
    const double error = coarser_.arithmetic_error(centre);
    const double reach = 64 * error;
    if (centre == sorted[i - stride] && std::isfinite(centre) &&
        (lumps_.empty() || centre - reach > lumps_.back().high) &&
        2 * within(centre, error) > within(centre, reach)) {
      lumps_.push_back({centre - reach, centre, centre + reach});
    }
  }
}

double CommonScale::lumped(double value) const {
  const auto lump = std::ranges::lower_bound(lumps_, value, {}, &Lump::high);
  return lump != lumps_.end() && lump->low <= value ? lump->centre : value;
}

// A law of real numbers gives infinities only by overflow. If a power tail beyond the 100th
// greatest size overflows with probability q, each of the 99 greater ones gets a sixteenth of the
// way there, in logarithms, with probability q^(1/16). So q is negligible if none does.
bool may_overflow(const uniforms::Reference& reference, const precision::Precision& draws) {
  constexpr std::ptrdiff_t depth = 100;
  const std::vector<double>& sorted = reference.values;
  if (std::ssize(sorted) < 2 * depth) {
    return true;
  }
  std::vector<double> sizes(sorted.begin(), sorted.begin() + depth);
  sizes.insert(sizes.end(), sorted.end() - depth, sorted.end());
  std::ranges::transform(sizes, sizes.begin(), [](double x) { return std::abs(x); });
  std::ranges::sort(sizes, std::greater{});
  const double greatest = std::log2(sizes.front());
  const double start =
      std::log2(sizes[depth - 1] > 0 ? sizes[depth - 1] : std::min(sizes.front(), 1.0));
  const double limit = draws.maybe_single ? 128 : std::log2(draws.grid().greatest) + 1;
  return greatest >= limit || greatest - start > (limit - start) / 16;
}

}  // namespace assay::sampler
