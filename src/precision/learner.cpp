#include "src/precision/learner.hpp"

#include <charconv>

#include <utility>
#include "src/precision/ragged.hpp"

namespace assay::precision {
namespace {

constexpr std::size_t most_samples = 1 << 14;
// The logarithm of 1e-15: a pattern so unlikely by chance is taken as real.
constexpr double log_beyond_chance = -34.5;
// With this many digits, a value is a float by chance at most about half the time.
constexpr int float_digits = 8;

// The shortest decimal that reads back as x, which is positive.
Written shortest(double x) {
  std::array<char, 32> buffer{};
  const char* end =
      std::to_chars(buffer.data(), buffer.data() + buffer.size(), x, std::chars_format::scientific)
          .ptr;
  const std::string_view text(buffer.data(), end);
  const std::size_t mark = text.find('e');
  int exponent = 0;
  std::from_chars(buffer.data() + mark + (text[mark + 1] == '+' ? 2 : 1), end, exponent);
  const int digits = std::max(1, static_cast<int>(mark) - 1);
  return {digits, digits - 1 - exponent, 0, false};
}

std::size_t binade_of(double x) { return (std::bit_cast<std::uint64_t>(x) >> 52) % 64; }

bool needs_last_bit(const Grid& grid, double x) { return std::fmod(x / grid.step(x), 2) != 0; }

}  // namespace

void Learner::add(double value, const Written& written) {
  if (!std::isfinite(value)) {
    return;
  }
  const double size = std::abs(value);
  ++count_;
  changed_ = true;
  int& digits = written.bare ? bare_digits_ : digits_;
  digits = std::max(digits, written.significant);
  fractions_ += written.bare ? 0 : 1;
  rounded_whole_ |= !written.bare && size >= 1e7 && written.significant <= 7;
  decimals_ = std::max(decimals_, std::min(written.decimals, 400));
  in_range_ &= size <= 3.403e38 && (size == 0 || size >= 1e-45);
  if (size > 0) {
    weigh_types(size, written);
    if (samples_.size() < most_samples) {
      samples_.push_back({size, written.significant, written.decimals});
    }
  }
}

// A value of a type lies within half of its last digit of the nearest one. Any other does so with a
// probability of that digit over the type's step.
void Learner::weigh_types(double size, const Written& written) {
  for (const Type type : {Type::f32, Type::f16, Type::bf16}) {
    Fit& fit = fits_[static_cast<std::size_t>(type)];
    if (!fit.holds || (type == Type::f32 && written.significant < float_digits)) {
      continue;
    }
    const Grid& grid = grid_of(type);
    const double nearest = grid.nearest(std::min(size, 3.4e38));
    const double digit = std::pow(10.0, written.padding - written.decimals);
    fit.holds = std::abs(nearest - size) <= 0.501 * digit + 1e-15 * size;
    if (fit.holds && digit < grid.step(size)) {
      fit.log_chance += std::log(digit / grid.step(size));
      if (needs_last_bit(grid, nearest)) {
        fit.binades.set(binade_of(nearest));
        fit.beyond_whole |= grid.step(nearest) != 1;
      }
    }
  }
}

void Learner::observe(std::span<const double> values) {
  shortest_ = true;
  if (count_ > 0 && !result().rounded() && !result().whole()) {
    return;
  }
  const std::size_t stride = 1 + values.size() / (count_ < 512 ? 512 : 2 + values.size() / 64);
  for (std::size_t i = 0; i < values.size(); i += stride) {
    const double size = std::abs(values[values.size() - 1 - i]);
    if (size > 0 && std::isfinite(size)) {
      const Written written = shortest(size);
      // Among whole numbers, the zeros of 1200 are digits.
      const bool bare = !reals_ && written.decimals <= 0 && decimals_ == 0 && size < 1e15;
      add(size,
          bare ? Written{written.significant - written.decimals, 0, -written.decimals} : written);
    }
  }
  if (decimals_ == 0 && lost_from_ == 0) {
    lost_from_ = lost_digits_.observe(values);
  }
}

// A few atoms could fit a half type by chance, so its last bit must be in use at three exponents.
// For observed values, which are exact, one will do, unless whole numbers explain it.
Type Learner::narrowest_type(int digits) const {
  for (const Type type : {Type::bf16, Type::f16}) {
    const Fit& fit = fits_[static_cast<std::size_t>(type)];
    if (fit.holds && fit.log_chance < log_beyond_chance &&
        (fit.binades.count() >= 3 || (shortest_ && fit.beyond_whole))) {
      return type;
    }
  }
  // What is written as an integer claims to be exact.
  const bool floats =
      fits_[static_cast<std::size_t>(Type::f32)].holds && (shortest_ || fractions_ > 0);
  return in_range_ && floats && digits >= float_digits ? Type::f32 : Type::f64;
}

// R writes a large value whole, with more digits than it gives the others; and among whole numbers,
// it writes 1e+09 for all that round to that in seven digits.
const Precision& Learner::result() {
  if (!std::exchange(changed_, false)) {
    return result_;
  }
  const int digits =
      fractions_ >= 50 && digits_ >= 5
          ? digits_
          : std::max({1, digits_, rounded_whole_ ? std::min(bare_digits_, 7) : bare_digits_});
  result_ = {narrowest_type(digits), in_range_ && digits < float_digits, digits, decimals_};
  if (samples_.size() >= 2 * fitted_) {
    fitted_ = samples_.size();
    ragged_ = result_.half() ? std::nullopt : coarsest_rows(samples_, result_);
  }
  if (ragged_) {
    result_ = *ragged_;
  } else if (shortest_ && !result_.printed() && !result_.whole()) {
    result_ = {.type = result_.type};
  }
  return result_;
}

std::optional<unsigned> Learner::fraction_bits() const {
  for (int bits = 1; bits <= 48; ++bits) {
    double log_chance = 0;
    const bool fits = std::ranges::all_of(samples_, [&](const Sample& one) {
      const double scaled = std::ldexp(one.size, bits);
      const double tolerance = std::ldexp(0.5 * std::pow(10.0, -one.decimals) + 0x1p-53, bits);
      log_chance += std::min(0.0, std::log(2 * tolerance));
      return std::abs(scaled - std::nearbyint(scaled)) <= tolerance;
    });
    if (fits && log_chance < log_beyond_chance) {
      return static_cast<unsigned>(bits);
    }
  }
  return std::nullopt;
}

Type type_of(std::span<const double> values, Type stored) {
  const auto fit = [&](const Grid& grid) {
    return std::ranges::all_of(values,
                               [&](double x) { return !std::isfinite(x) || grid.nearest(x) == x; });
  };
  if (!fit(grid_of(Type::f32))) {
    return stored;
  }
  for (const Type type : {Type::bf16, Type::f16}) {
    if (const Grid& grid = grid_of(type); fit(grid)) {
      std::bitset<64> binades;
      for (const double x : values) {
        if (std::isfinite(x) && needs_last_bit(grid, x)) {
          binades.set(binade_of(x));
        }
      }
      if (binades.count() >= (stored == Type::f32 ? 1 : 2)) {
        return std::max(type, stored);
      }
    }
  }
  return std::max(Type::f32, stored);
}

Precision in_effect(std::span<const double> values, Precision stored) {
  stored.type = stored.digits == 0 ? type_of(values, stored.type) : stored.type;
  return stored;
}

}  // namespace assay::precision
