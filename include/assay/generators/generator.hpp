#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <string_view>

#include "assay/input/range.hpp"

namespace assay {

/// The seed in force when none is given.
inline constexpr std::uint64_t default_seed = 1;

/// Any built-in generator, as a standard uniform random bit generator:
///
///     assay::Generator generator("mrg32k3a(stream=3)", 42);
///     std::shuffle(cards.begin(), cards.end(), generator);
///
/// `next`, `fill` and `jump` work in the generator's own outputs. `operator()` and `uniform` use as
/// many outputs as it takes to make 64 bits.
class Generator {
 public:
  using result_type = std::uint64_t;

  /// Throws an Error for an unknown name, or a degenerate parameter or seed.
  explicit Generator(std::string_view specification, std::uint64_t seed = default_seed);
  Generator(Generator&& other) noexcept;
  Generator& operator=(Generator&& other) noexcept;
  Generator(const Generator&) = delete;
  Generator& operator=(const Generator&) = delete;
  ~Generator();

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return std::numeric_limits<result_type>::max(); }

  /// 64 uniform bits. The first output used gives the highest of them.
  result_type operator()() { return full_width_ ? next() : joined(); }

  /// A double strictly inside (0,1).
  double uniform() { return (static_cast<double>((*this)() >> 12) + 0.5) * 0x1p-52; }

  /// The range of the generator's own outputs.
  [[nodiscard]] Range range() const;

  std::uint64_t next() {
    if (used_ == buffer_.size()) {
      refill();
    }
    return buffer_[used_++];
  }

  void fill(std::span<std::uint64_t> outputs);

  [[nodiscard]] bool can_jump() const;

  /// Skips steps × 2^doublings outputs, fewer than 2^128. Throws an Error unless `can_jump`.
  void jump(std::uint64_t steps, unsigned doublings = 0);

 private:
  struct State;

  void refill();
  result_type joined();

  std::unique_ptr<State> state_;
  std::array<std::uint64_t, 256> buffer_{};
  std::size_t used_ = buffer_.size();
  bool full_width_;
};

}  // namespace assay
