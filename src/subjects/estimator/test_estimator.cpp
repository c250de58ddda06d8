#include "assay/run/test_estimator.hpp"

#include <fmt/format.h>

#include "assay/error.hpp"
#include "src/subjects/estimator/live.hpp"
#include "src/subjects/estimator/makers.hpp"

namespace assay::detail {

Result test_estimator(const EstimatorCallable& callable, const EstimatorClaim& claim,
                      const Options& options) {
  if (!claim.truth) {
    throw Error("the claim needs a truth, as in {.truth = 0.5}");
  }
  if (!callable.takes_size && (claim.size || claim.bias_order)) {
    throw Error("size and bias_order are for a callable that takes (RandomBits&, std::size_t)");
  }
  if (claim.size == 0) {
    throw Error("the size must be at least 1");
  }
  if (!callable.takes_bits && !options.generator.empty()) {
    throw Error("a generator is for a callable that takes RandomBits&");
  }
  if (const double variance = claim.plain_variance.value_or(1);
      !std::isfinite(variance) || variance <= 0) {
    throw Error(fmt::format("plain_variance must be positive, not {}", variance));
  }
  const std::size_t size = callable.takes_size ? claim.size.value_or(1000) : 0;
  const estimator::Claim checked{
      .truth = *claim.truth,
      .truth_error = claim.truth_error,
      .level = claim.level,
      .bias_tolerance = claim.bias_tolerance,
      .error_tolerance = claim.error_tolerance,
      .known_shortfall = claim.bias_order ? estimator::usual_shortfall(size) : 0,
      .bias_order = claim.bias_order.value_or(1)};
  estimator::check_claim(checked);
  return estimator::run_live(
      {.subject = Subject{.kind = "estimator",
                          .name = claim.name,
                          .source = "callable",
                          .law = fmt::format("truth {}", checked.truth),
                          .unit = "replications"},
       .method = {.at = estimator::at_any_size([&callable](std::size_t asked, RandomBits& bits) {
                    return callable.run(bits, asked);
                  }),
                  .size = size,
                  .bias_order = claim.bias_order},
       .quantities = {{.claim = checked}},
       .concurrent = callable.concurrent && options.threads > 1,
       .plain_variance = claim.plain_variance},
      options);
}

}  // namespace assay::detail
