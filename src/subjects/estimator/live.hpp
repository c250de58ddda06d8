// The check of an estimator that Assay runs itself: a built-in or a callable.
#pragma once

#include "src/subjects/estimator/method.hpp"
#include "src/subjects/estimator/trial.hpp"

namespace assay::estimator {

struct Live {
  Subject subject{};
  /// Its size is 0 if it takes none.
  Method method{};
  std::vector<Quantity> quantities{};
  bool concurrent = true;
  /// What it is compared with: the variance of a plain draw if that is known, and the integral.
  std::optional<double> plain_variance{};
  estimators::Integral plain{};
};

/// The term of order 1/N that is allowed in the errors of a method that is right in the limit.
inline double usual_shortfall(std::size_t size) { return 3 / static_cast<double>(size); }

Result run_live(const Live& live, const Options& options);

}  // namespace assay::estimator
