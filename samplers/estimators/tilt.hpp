#pragma once

#include <cmath>
#include <numeric>

#include "assay/estimators/importance.hpp"

namespace assay::estimators {

inline bool in_family(const Family& family, double parameter) {
  return std::isfinite(parameter) && std::isfinite(family.cumulant(parameter));
}

/// A model's family at other parameters. The logarithm of the weight is linear in the statistics.
class Tilt {
 public:
  /// Throws an Error for parameters that do not suit the model.
  Tilt(const Model& model, std::span<const double> parameters);

  void draw(const Family& family, std::span<double> point, std::span<double> statistics,
            RandomBits& bits) const {
    for (std::size_t k = 0; k < parameters_.size(); ++k) {
      point[k] = family.draw(parameters_[k], bits);
      statistics[k] = family.statistic(point[k]);
    }
  }

  [[nodiscard]] double log_weight(std::span<const double> statistics) const {
    return std::inner_product(slopes_.begin(), slopes_.end(), statistics.begin(), offset_);
  }

 private:
  std::vector<double> parameters_;
  std::vector<double> slopes_;
  double offset_ = 0;
};

}  // namespace assay::estimators
