// The built-in methods for a problem's gradient.
#include "assay/estimators/gradients.hpp"
#include "src/subjects/estimator/makers.hpp"

namespace assay::estimator {
namespace {

const problems::Gradient& gradient_of(const Setup& setup) {
  setup.need(!setup.problem.gradient.truths.empty(), "a known gradient");
  return setup.problem.gradient;
}

// A draw costs about an evaluation for each parameter.
template <class Run>
Method differentiating(const Setup& setup, const Run& run) {
  return {.at = [run](std::size_t size) -> Replicate {
            return [run, size](RandomBits& bits) { return run(size, bits); };
          },
          .size = setup.size_or(setup.problem.size / gradient_of(setup).truths.size()),
          .gradient = true};
}

}  // namespace

// A smaller size gets a longer step, up to a point, so that the bias is of order 1/N.
Method make_finite_difference(const Setup& setup) {
  const problems::Gradient& form = gradient_of(setup);
  const estimators::Differences differences{
      .step = setup.spec.real("step", form.step, 1e-12, 1e6),
      .central = setup.spec.choice("differences", {"central", "forward"}) == "central",
      .common_numbers = setup.spec.choice("numbers", {"common", "independent"}) == "common"};
  const estimators::Response response{setup.problem.dimension, form.parameters, form.response};
  const auto tested = static_cast<double>(setup.size_or(setup.problem.size / form.truths.size()));
  Method method = differentiating(setup, [=](std::size_t size, RandomBits& bits) {
    const double coarser = std::clamp(tested / static_cast<double>(size), 1.0, 4.0);
    estimators::Differences scaled = differences;
    scaled.step *= differences.central ? std::sqrt(coarser) : coarser;
    return estimators::finite_difference(response, scaled, size, bits);
  });
  method.bias_order = 1;
  return method;
}

Method make_pathwise(const Setup& setup) {
  const problems::Gradient& form = gradient_of(setup);
  const estimators::PathDerivatives target{setup.problem.dimension, form.truths.size(),
                                           form.derivatives};
  Method method = differentiating(setup, [=](std::size_t size, RandomBits& bits) {
    return estimators::pathwise(target, size, bits);
  });
  method.plain_draws = true;
  return method;
}

Method make_score_function(const Setup& setup) {
  const problems::Gradient& form = gradient_of(setup);
  const estimators::Scored target{integral_of(setup), form.truths.size(), form.scores,
                                  form.boundary};
  return differentiating(setup, [=](std::size_t size, RandomBits& bits) {
    return estimators::score_function(target, size, bits);
  });
}

}  // namespace assay::estimator
