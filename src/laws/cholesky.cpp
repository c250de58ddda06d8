#include "src/laws/cholesky.hpp"

#include <cmath>

namespace assay::laws {

std::optional<std::size_t> factor_in_place(std::span<double> matrix, std::size_t size) {
  for (std::size_t i = 0; i < size; ++i) {
    double* row = &matrix[i * size];
    const double variance = row[i];
    for (std::size_t j = 0; j <= i; ++j) {
      const double* other = &matrix[j * size];
      double rest = row[j];
      for (std::size_t k = 0; k < j; ++k) {
        rest -= row[k] * other[k];
      }
      if (j < i) {
        row[j] = other[j] > 0 ? rest / other[j] : 0;
      } else if (rest < -1e-9 * std::abs(variance)) {
        return i;
      } else {
        row[i] = rest <= 1e-14 * variance ? 0 : std::sqrt(rest);
      }
    }
  }
  return {};
}

}  // namespace assay::laws
