// Integer helpers shared by generators, readers and tests.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

namespace assay {

static_assert(std::endian::native == std::endian::little, "Assay needs a little-endian machine");

__extension__ using Uint128 = unsigned __int128;

/// The lowest `bits` bits set, for 0 to 64 bits.
constexpr std::uint64_t low_mask(unsigned bits) {
  return bits >= 64 ? ~std::uint64_t{0} : (std::uint64_t{1} << bits) - 1;
}

constexpr Uint128 join_halves(std::uint64_t high, std::uint64_t low) {
  return (Uint128{high} << 64) | low;
}
constexpr std::uint64_t high_half(Uint128 value) { return static_cast<std::uint64_t>(value >> 64); }
constexpr std::uint64_t low_half(Uint128 value) { return static_cast<std::uint64_t>(value); }

/// The number of bits needed to write `value`; 0 for 0.
constexpr unsigned bits_needed(Uint128 value) {
  const bool wide = high_half(value) != 0;
  return (wide ? 128U : 64U) -
         static_cast<unsigned>(std::countl_zero(wide ? high_half(value) : low_half(value)));
}

constexpr bool is_power_of_two(Uint128 value) { return value != 0 && (value & (value - 1)) == 0; }

constexpr std::uint64_t divide_up(std::uint64_t value, std::uint64_t divisor) {
  return value / divisor + (value % divisor != 0 ? 1 : 0);
}

constexpr std::uint64_t round_up(std::uint64_t value, std::uint64_t multiple) {
  return divide_up(value, multiple) * multiple;
}

/// Reads a value from memory of any alignment.
template <class Value>
Value load(const void* address) {
  Value value;
  std::memcpy(&value, address, sizeof value);
  return value;
}

/// Numbers the doubles in their order, with both zeros at 0. NaN of either sign comes last.
constexpr std::int64_t ordered_key(double value) {
  constexpr std::int64_t infinite = std::int64_t{0x7ff} << 52;
  const auto bits = std::bit_cast<std::int64_t>(value);
  const std::int64_t size = bits & static_cast<std::int64_t>(low_mask(63));
  const std::int64_t sign = size > infinite ? 0 : bits >> 63;
  return (size ^ sign) - sign;
}

constexpr double from_ordered_key(std::int64_t key) {
  return key < 0 ? -std::bit_cast<double>(-key) : std::bit_cast<double>(key);
}

constexpr std::uint64_t golden_gamma = 0x9e3779b97f4a7c15;

/// SplitMix64's output function: a bijection in which every input bit reaches every output bit.
constexpr std::uint64_t mix(std::uint64_t value) {
  value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
  value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
  return value ^ (value >> 31);
}

/// The midpoint of one of 2^52 equal cells of (0,1), chosen by the top bits. Never 0 or 1.
constexpr double open_unit(std::uint64_t bits) {
  return (static_cast<double>(bits >> 12) + 0.5) * 0x1p-52;
}

}  // namespace assay
