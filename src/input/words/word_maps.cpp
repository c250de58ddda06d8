#include "src/input/words/word_maps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "assay/error.hpp"
#include "src/support/text.hpp"

namespace assay::input {

IntegerMap::IntegerMap(Range range)
    : range_(range), bits_(bits_needed(range.greatest - range.least)) {
  if (range.greatest <= range.least) {
    throw Error("a range must hold at least two values");
  }
  if (missing() == 0) {
    method_ = Method::shift;
  } else if (bits_ == bits_needed(range.greatest) && missing() <= (Uint128{1} << bits_) >> 24) {
    method_ = Method::keep;
    next_hole_ = words_until_hole();
  }
}

std::uint64_t IntegerMap::missing() const {
  return low_mask(bits_) - (range_.greatest - range_.least);
}

std::uint64_t IntegerMap::words_until_hole() {
  const double share = std::ldexp(static_cast<double>(missing()), -static_cast<int>(bits_));
  return static_cast<std::uint64_t>(
      std::min(0x1p62, std::log(noise_.uniform()) / std::log1p(-share)));
}

void IntegerMap::fill_holes(std::span<std::uint64_t> values) {
  for (; next_hole_ < values.size(); next_hole_ += 1 + words_until_hole()) {
    const std::uint64_t beyond = high_half(Uint128{noise_.bits()} * missing());
    values[next_hole_] = (range_.greatest + 1 + beyond) & low_mask(bits_);
  }
  next_hole_ -= values.size();
}

IntegerMap IntegerMap::declared(unsigned width, std::optional<unsigned> bits,
                                std::optional<Range> range) {
  if (bits && range) {
    throw Error("give --bits or --range, not both");
  }
  if (bits && (*bits < 1 || *bits > width)) {
    throw Error(fmt::format("--bits must be from 1 to {} for this input, not {}", width, *bits));
  }
  if (range && range->greatest > low_mask(width)) {
    throw Error(fmt::format("--range does not fit in this input's {}-bit words", width));
  }
  IntegerMap map(range.value_or(Range{0, low_mask(bits.value_or(width))}));
  map.spare_bits_ = width - bits.value_or(width);
  return map;
}

std::string IntegerMap::note() const {
  if (method_ == Method::shift) {
    return "";
  }
  return fmt::format(
      "The range {} to {} is no power of two. {}", range_.least, range_.greatest,
      method_ == Method::keep
          ? fmt::format("To make {}-bit words, a value that it lacks replaced 1 word in {:.2g}.",
                        bits_,
                        std::ldexp(1 / static_cast<double>(missing()), static_cast<int>(bits_)))
          : fmt::format("It was scaled to {} bits, with a private uniform added to each value to "
                        "keep the cells even.",
                        bits_));
}

void IntegerMap::check(std::span<std::uint64_t> values, const Place& place) {
  const auto outside = [range = range_](std::uint64_t value) {
    return value - range.least > range.greatest - range.least;
  };
  const std::uint64_t spare = low_mask(spare_bits_);
  if (!std::exchange(started_, true) && spare_bits_ > 0 && values.size() >= 64 &&
      std::ranges::any_of(values, outside) && std::ranges::all_of(values, [&](std::uint64_t v) {
        return ((v ^ values[0]) & spare) == 0;
      })) {
    padding_ = values[0] & spare;
  }
  if (padding_) {
    for (std::size_t i = 0; i < values.size(); ++i) {
      if ((values[i] & spare) != *padding_) {
        throw Error(fmt::format("{}: {} uses the lowest {} bits, which --bits {} rules out",
                                place(i), values[i], spare_bits_, bits_));
      }
      values[i] >>= spare_bits_;
    }
  }
  const std::uint64_t all =
      std::reduce(values.begin(), values.end(), std::uint64_t{0}, std::bit_or{});
  if (range_.least == 0 && all <= range_.greatest) {
    return;
  }
  if (const auto bad = std::ranges::find_if(values, outside); bad != values.end()) {
    throw Error(fmt::format("{}: {} is outside the range {} to {}; check --bits or --range",
                            place(static_cast<std::size_t>(bad - values.begin())), *bad,
                            range_.least, range_.greatest));
  }
}

void IntegerMap::apply(std::span<std::uint64_t> values) {
  const std::uint64_t least = range_.least;
  if (method_ == Method::scale) {
    const std::uint64_t size = range_.greatest - least + 1;
    for (std::uint64_t& value : values) {
      value =
          low_half(((Uint128{value - least} << bits_) | (noise_.bits() >> (64 - bits_))) / size);
    }
  } else if (method_ == Method::keep) {
    fill_holes(values);
  } else if (least != 0) {
    for (std::uint64_t& value : values) {
      value -= least;
    }
  }
}

unsigned real_bits(unsigned digits, std::optional<unsigned> declared) {
  if (declared && (*declared < 1 || *declared > digits)) {
    throw Error(
        fmt::format("--bits must be from 1 to {} for these floats, not {}", digits, *declared));
  }
  return declared.value_or(default_real_bits(digits));
}

// Moduli lie a little below a power of two, as 2^31 - 1 and 2^32 - 208 do. A value is so near a
// multiple by chance at most half the time, and 64 of them less than once in 1e19.
std::string real_hint(std::span<const double> reals, double error, unsigned tested) {
  reals = reals.first(reals.size() < 64 ? 0 : 64);
  for (unsigned bits = 1; bits < tested && !reals.empty(); ++bits) {
    const double power = std::ldexp(1.0, static_cast<int>(bits));
    for (int below = bits < 8 ? 0 : -1; below <= (bits < 8    ? 0
                                                  : bits < 24 ? 1
                                                              : 300) &&
                                        power * error < 0.25;
         ++below) {
      const double m = power - below;
      const double offset = std::abs(std::remainder(reals[0] * m, 1)) > 0.25 ? 0.5 : 0;
      if (std::ranges::all_of(reals, [&](double x) {
            return std::abs(std::remainder(x * m - offset, 1)) <= m * error;
          })) {
        return fmt::format(
            "The floats go in steps of 1/{:.0f}. If they are meant to be made from {} bits, give "
            "--bits {}.",
            m, bits, bits);
      }
    }
  }
  return "";
}

void reals_to_words(std::span<const double> reals, unsigned bits, std::span<std::uint64_t> words,
                    const Place& place) {
  const double cells = std::ldexp(1.0, static_cast<int>(bits));
  const std::uint64_t mask = low_mask(bits);
  for (std::size_t i = 0; i < reals.size(); ++i) {
    if (std::isnan(reals[i]) || reals[i] < 0 || reals[i] > 1) {
      throw Error(fmt::format(
          "{}: {} is outside [0,1], where a generator's floats must lie{}", place(i), reals[i],
          reals[i] > 1 && reals[i] == std::floor(reals[i]) ? "; save integers as integers" : ""));
    }
    words[i] = static_cast<std::uint64_t>(static_cast<std::int64_t>(reals[i] * cells)) & mask;
  }
}

}  // namespace assay::input
