// Equal stretches of draws, anywhere in a sample.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "assay/run/result.hpp"
#include "src/judge/test.hpp"

namespace assay::uniforms {

std::uint64_t hash_of(std::int64_t key);

/// Stretches of one length. It keeps only those with a small hash, so that memory is bounded and
/// yet both halves of a repeat are kept or neither.
class Stretches {
 public:
  explicit Stretches(std::size_t length);

  /// Equal draws have equal keys.
  void add(std::span<const std::int64_t> keys);

  /// Whatever came before, a draw takes a given value with probability at most `heaviest`.
  [[nodiscard]] Outcome look(const judge::Test& test, double heaviest) const;

  [[nodiscard]] std::size_t length() const { return length_; }

 private:
  /// Two hashes of a stretch, and where it starts.
  using Anchor = std::array<std::uint64_t, 3>;

  std::size_t length_;
  std::uint64_t limit_;
  std::uint64_t rolling_ = 0;
  std::uint64_t count_ = 0;
  /// The last keys, with which the next stretches begin.
  std::vector<std::int64_t> recent_;
  /// A look sorts them, which changes nothing.
  mutable std::vector<Anchor> anchors_;
};

/// Stretches of several lengths, for independent draws of any one law. All orders of such draws
/// are equally likely, so their own counts bound the chance of a repeat, however they were rounded.
class StretchesOfAnyLaw {
 public:
  void add(std::span<const std::int64_t> keys);
  [[nodiscard]] Outcome look(const judge::Test& test) const;

 private:
  std::array<Stretches, 4> stretches_{Stretches(8), Stretches(32), Stretches(128), Stretches(1024)};
  /// The draws by their hash. No value is commoner than the fullest of these.
  std::vector<std::uint64_t> buckets_ = std::vector<std::uint64_t>(4096);
  std::uint64_t count_ = 0;
};

}  // namespace assay::uniforms
