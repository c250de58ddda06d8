#pragma once

#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

namespace assay::chains {

/// One parameter in chains of equal length, which lie one after another. It owns nothing.
struct Draws {
  std::span<const double> values{};
  std::size_t chains = 1;

  [[nodiscard]] std::size_t length() const { return values.size() / chains; }
  [[nodiscard]] std::span<const double> chain(std::size_t index) const {
    return values.subspan(index * length(), length());
  }
};

/// first, first + 1, ..., end - 1.
inline std::vector<std::size_t> numbers_from(std::size_t first, std::size_t end) {
  std::vector<std::size_t> numbers(end - first);
  std::iota(numbers.begin(), numbers.end(), first);
  return numbers;
}

}  // namespace assay::chains
