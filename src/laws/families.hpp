// The factories of the built-in laws. Each reads its parameters; the table gives it its name.
#pragma once

#include "src/laws/law.hpp"
#include "src/spec/spec.hpp"

namespace assay::laws {

using spec::Spec;

/// The range of scales and rates. Tests cannot tell values apart below 2^-900 or above 2^900.
constexpr double least_scale = 1e-100;
constexpr double most_scale = 1e100;

Law normal(Spec& spec);
Law exponential(Spec& spec);
Law gamma(Spec& spec);
Law beta(Spec& spec);
Law uniform(Spec& spec);
Law student_t(Spec& spec);
Law cauchy(Spec& spec);
Law chi_square(Spec& spec);
Law fisher_f(Spec& spec);
Law laplace(Spec& spec);
Law logistic(Spec& spec);
Law lognormal(Spec& spec);
Law weibull(Spec& spec);
Law pareto(Spec& spec);
Law gumbel(Spec& spec);
Law inverse_gamma(Spec& spec);

Law bernoulli(Spec& spec);
Law discrete_uniform(Spec& spec);
Law categorical(Spec& spec);
Law geometric(Spec& spec);
Law negative_binomial(Spec& spec);
Law hypergeometric(Spec& spec);
Law binomial(Spec& spec);
Law poisson(Spec& spec);

Law affine(Spec& spec);
Law reciprocal(Spec& spec);
Law truncated(Spec& spec);
Law order_statistic(Spec& spec);
Law mixture(Spec& spec);

/// The list `weights`, which must be non-negative with a positive, finite sum.
std::vector<double> read_weights(Spec& spec);

}  // namespace assay::laws
