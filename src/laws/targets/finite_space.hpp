#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <unordered_map>
#include <vector>

#include "src/laws/targets/target.hpp"

namespace assay::targets {

/// 64 bits that stand for a state.
std::uint64_t fingerprint(Point state);

/// Every state of positive mass, in the order of their listing.
class FiniteSpace {
 public:
  static constexpr std::size_t most_states = std::size_t{1} << 18;

  /// `candidates` lie end to end; those without mass are dropped. Throws an Error if none is left.
  FiniteSpace(const Target& target, const std::vector<double>& candidates);

  /// The points of a completed target's box that lie `spacing` apart. Null if they are too many.
  static std::shared_ptr<const FiniteSpace> of_box(const Target& target, double spacing = 1);

  [[nodiscard]] std::size_t size() const { return masses_.size(); }
  [[nodiscard]] Point state(std::size_t index) const {
    return Point(states_).subspan(index * dimension_, dimension_);
  }
  /// They sum to 1.
  [[nodiscard]] const std::vector<double>& masses() const { return masses_; }
  /// The logarithm of the sum of the unnormalised masses.
  [[nodiscard]] double log_total() const { return log_total_; }

  [[nodiscard]] std::optional<std::size_t> index_of(Point state) const;

  void draw(std::span<double> state, RandomBits& bits) const;

 private:
  std::size_t dimension_;
  std::vector<double> states_;
  std::vector<double> masses_;
  std::vector<double> cumulative_;
  std::unordered_map<std::uint64_t, std::size_t> indices_;
  double log_total_ = 0;
};

/// The target with this list of states, and with draws and means from it if it has none.
Target with_space(Target target, std::shared_ptr<const FiniteSpace> space);

}  // namespace assay::targets
