#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

namespace assay::subjects {

/// The first values of a command's run, by which a later run is known to repeat them. They are kept
/// as runs of equal values, so that a law with one common value is told apart as well as any other.
class Opening {
 public:
  /// Returns whether it kept any.
  bool add(std::span<const double> values) {
    const bool open = runs_.size() < most_runs && !values.empty();
    for (std::size_t i = 0; i < values.size() && runs_.size() < most_runs; ++i) {
      const auto bits = std::bit_cast<std::uint64_t>(values[i]);
      if (runs_.empty() || runs_.back().first != bits) {
        runs_.emplace_back(bits, 0);
      }
      ++runs_.back().second;
    }
    return open;
  }

  /// Whether a stretch from the earlier run's middle comes here too, at any place. What comes first
  /// may well differ, as a time or a process's number does.
  [[nodiscard]] bool repeats(const Opening& earlier) const {
    const std::size_t count = earlier.runs_.size();
    if (count < 4) {
      return count > 0 && earlier.runs_[0].first == runs_[0].first;
    }
    const auto stretch = std::span(earlier.runs_).subspan(count / 4, count / 4 + 1);
    return !std::ranges::search(runs_, stretch).empty();
  }

 private:
  static constexpr std::size_t most_runs = 512;

  std::vector<std::pair<std::uint64_t, std::uint64_t>> runs_;
};

}  // namespace assay::subjects
