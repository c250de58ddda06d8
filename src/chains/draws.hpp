#pragma once

#include <cstddef>
#include <span>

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

}  // namespace assay::chains
