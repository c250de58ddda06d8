#include "src/laws/paths/rounding.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <numbers>
#include <string_view>

#include "src/precision/precision.hpp"

namespace assay::paths {
namespace {

struct Printed {
  int digits = 0;
  int exponent = 0;
};

// The shortest decimal that reads back as x, which is positive.
template <class Real>
Printed shortest(Real x) {
  std::array<char, 32> buffer{};
  const char* end =
      std::to_chars(buffer.data(), buffer.data() + buffer.size(), x, std::chars_format::scientific)
          .ptr;
  const std::string_view text(buffer.data(), end);
  const std::size_t mark = text.find('e');
  Printed printed{std::max(1, static_cast<int>(mark) - 1), 0};
  std::from_chars(buffer.data() + mark + (text[mark + 1] == '+' ? 2 : 1), end, printed.exponent);
  return printed;
}

}  // namespace

void Rounding::observe_one(double x) {
  x = std::abs(x);
  if (x == 0 || !std::isfinite(x)) {
    return;
  }
  ++seen_;
  const Printed printed = shortest(x);
  digits_ = std::max({digits_, printed.digits, x < 1e15 && whole() ? printed.exponent + 1 : 0});
  decimals_ = std::max(decimals_, printed.digits - 1 - printed.exponent);
  if (single_) {
    // A float as it is, in its own shortest form, or printed to some number of digits.
    const auto narrow = static_cast<float>(std::min<double>(x, std::numeric_limits<float>::max()));
    single_ = narrow == x ||
              std::abs(narrow - x) <= 0.51 * std::pow(10.0, printed.exponent + 1 - printed.digits);
  }
}

void Rounding::observe(std::span<const double> numbers) {
  if (seen_ > 0 && !coarse()) {
    return;
  }
  const std::size_t stride = 1 + numbers.size() / (seen_ < 512 ? 512 : 2 + numbers.size() / 64);
  for (std::size_t i = 0; i < numbers.size(); i += stride) {
    observe_one(numbers[numbers.size() - 1 - i]);
  }
}

double Rounding::step(double x) const {
  if (!coarse()) {
    return std::abs(x) * (digits_ == 15 ? 1e-14 : 0x1p-52) + std::numeric_limits<double>::min();
  }
  const bool text = digits_ < 15;
  return precision::Precision{
      .single = single_, .digits = text ? digits_ : 0, .decimals = decimals_}
      .step(x);
}

double Rounding::within_cell(double x, double u) const {
  // The cell of a power of ten or two is narrower on the side of zero.
  const double outer = step(x) / 2;
  const double inner = step(x * (1 - 1e-12)) / 2;
  return x - (x < 0 ? outer : inner) + u * (inner + outer);
}

double Dilution::share(double bias) {
  ++count_;
  double kept = 1;
  if (!(bias * bias * count_ <= 0.15 * 0.15)) {
    kept = std::isfinite(bias) ? 0.15 / (bias * std::sqrt(count_)) : 0;
  }
  kept_ += kept;
  worth_ += kept * kept;
  return kept;
}

double Dilution::normal_noise() {
  const double radius = std::sqrt(-2 * std::log(noise()));
  return radius * std::cos(2 * std::numbers::pi * noise());
}

laws::Split Dilution::normal(double z, double error_variance) {
  const double kept = share(error_variance);
  if (error_variance < 1e-16) {
    return laws::normal_split(z);
  }
  if (kept == 0) {
    return laws::normal_split(normal_noise());
  }
  // Noise as wide as a rounding step smooths away the lattice that the scores lie on.
  const double blur = std::min(1.0, 12 * error_variance);
  const double own = kept / (1 + error_variance + blur);
  return laws::normal_split(std::sqrt(own) * z +
                            std::sqrt(1 - own * (1 + error_variance)) * normal_noise());
}

laws::Split Dilution::uniform(laws::Split u, double bias) {
  const double kept = share(bias);
  return kept == 1 || noise() < kept ? u : between({0, 1}, {1, 0});
}

laws::Split Dilution::between(const laws::Split& low, const laws::Split& high) {
  const double v = noise();
  return {low.lower + v * (high.lower - low.lower), low.upper + v * (high.upper - low.upper)};
}

}  // namespace assay::paths
