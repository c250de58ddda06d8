#include "src/laws/joint/vector_law.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace assay::laws {

std::vector<std::size_t> spread_indices(std::size_t size) {
  std::vector<std::size_t> indices(std::min(size, most_named_coordinates));
  for (std::size_t i = 1; i < indices.size(); ++i) {
    indices[i] = i * (size - 1) / (indices.size() - 1);
  }
  return indices;
}

std::vector<double> random_direction(std::size_t size, stats::Noise& noise) {
  std::vector<double> direction(size);
  std::ranges::generate(direction, [&] { return noise.uniform() - 0.5; });
  const double length =
      std::sqrt(std::inner_product(direction.begin(), direction.end(), direction.begin(), 0.0));
  for (double& entry : direction) {
    entry /= length;
  }
  return direction;
}

std::string coordinate_name(std::size_t index) { return fmt::format("coordinate {}", index + 1); }

std::string conditional_name(std::size_t index) {
  return coordinate_name(index) + (index == 0 ? "" : " given those before it");
}

}  // namespace assay::laws
