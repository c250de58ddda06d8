#include "src/input/words/printed_reals.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>
#include <vector>

#include "src/input/words/word_maps.hpp"

namespace assay::input {
namespace {

constexpr int exact_decimals = 16;
constexpr int single_digits = 24;
constexpr int finest_grid = 48;

struct Printed {
  double value;
  int decimals;
};

int decimals_of(std::string_view token) {
  const std::size_t mark = std::min(token.find_first_of("eE"), token.size());
  const std::size_t point = token.find_first_of(".,");
  const int places = point < mark ? static_cast<int>(mark - point - 1) : 0;
  const double exponent =
      mark < token.size() ? parse_decimal_real(token.substr(mark + 1)).value_or(0) : 0;
  return places - static_cast<int>(std::clamp(exponent, -400.0, 400.0));
}

// Whether every value from `least` up rounds from a multiple of 2^-bits, which by chance would
// happen less than once in 1e15.
bool lies_on_grid(std::span<const Printed> sample, int bits, double least) {
  double log_chance = 0;
  for (const auto& [value, decimals] : sample) {
    const double scaled = std::ldexp(value, bits);
    const double tolerance = std::ldexp(0.5 * std::pow(10.0, -decimals) + 0x1p-53, bits);
    if (value >= least && std::abs(scaled - std::nearbyint(scaled)) > tolerance) {
      return false;
    }
    log_chance += value >= least ? std::min(0.0, std::log(2 * tolerance)) : 0;
  }
  return log_chance < std::log(1e-15);
}

}  // namespace

std::optional<double> parse_decimal_real(std::string_view text) {
  std::string plain(text.substr(text.starts_with('+') ? 1 : 0));
  std::ranges::replace(plain, ',', '.');
  double value = 0;
  const auto [end, error] = std::from_chars(plain.data(), plain.data() + plain.size(), value);
  return error == std::errc{} && end == plain.data() + plain.size() ? std::optional(value)
                                                                    : std::nullopt;
}

PrintedReals::PrintedReals(std::span<const std::string_view> sample) {
  std::vector<Printed> values;
  std::vector<int> places;
  for (const std::string_view token : sample) {
    if (const double value = parse_decimal_real(token).value_or(-1); value >= 0 && value <= 1) {
      values.push_back({value, decimals_of(token)});
      if (value >= 0.1) {
        places.push_back(values.back().decimals);
      }
    }
  }
  // Trailing zeros are often left off, so most values, not all, show the full count.
  std::ranges::sort(places);
  decimals_ = places.empty() ? decimals_ : std::max(1, places[places.size() * 3 / 4]);
  method_ = decimals_ >= exact_decimals ? Method::exact : Method::spread;
  if (lies_on_grid(values, single_digits, 0.5)) {
    method_ = Method::single;
  }
  for (int bits = 1; bits <= finest_grid && method_ != Method::grid; ++bits) {
    if (lies_on_grid(values, bits, 0)) {
      method_ = method_ == Method::single && bits > single_digits ? Method::single : Method::grid;
      grid_bits_ = bits;
    }
  }
}

unsigned PrintedReals::bits(std::optional<unsigned> declared) const {
  if (method_ != Method::spread) {
    // As in a file of doubles, any other grid than that of 32-bit floats shows as constant bits.
    const bool single =
        method_ == Method::single || grid_bits_ == single_digits || grid_bits_ == single_digits - 1;
    return real_bits(single && !declared ? single_digits : 53, declared);
  }
  // The generator's own grid, if only a little finer, leaves the last bits that are printed uneven.
  const auto carried = static_cast<unsigned>(decimals_ * std::log2(10.0));
  return declared ? std::min(real_bits(53, declared), carried)
                  : std::min(carried, std::max(carried, 20U) - 4);
}

double PrintedReals::restore(double printed) {
  if (method_ == Method::grid) {
    return std::ldexp(std::nearbyint(std::ldexp(printed, grid_bits_)), -grid_bits_);
  }
  if (method_ == Method::spread) {
    const double cells = std::pow(10.0, decimals_);
    return (std::fmod(std::nearbyint(printed * cells), cells) + noise_.uniform()) / cells;
  }
  return method_ == Method::single ? static_cast<float>(printed) : printed;
}

}  // namespace assay::input
