// The factories of the built-in targets, and the variates of their exact draws.
#pragma once

#include <string_view>

#include "src/laws/targets/target.hpp"
#include "src/spec/spec.hpp"

namespace assay::targets {

Target bivariate_normal(spec::Spec& spec);
Target multivariate_normal(spec::Spec& spec);
Target normal_outside_disc(spec::Spec& spec);
Target two_modes(spec::Spec& spec);

Target normal_posterior(spec::Spec& spec);
Target zero_inflated_poisson(spec::Spec& spec);
Target logit_posterior(spec::Spec& spec);

Target linear(spec::Spec& spec);
Target broken_path(spec::Spec& spec);
Target ising(spec::Spec& spec);
Target eggbox(spec::Spec& spec);
Target tables(spec::Spec& spec);

/// Any built-in law of one number.
Target scalar_target(std::string_view specification);

/// Adds draws by rejection to a completed target on real numbers, if a bound can be found.
Target with_numerical_draws(Target target);

/// These come from Boost.Random, so that they share nothing with Assay's samplers.
double reference_normal(RandomBits& bits);
double reference_gamma(RandomBits& bits, double shape);
double reference_poisson(RandomBits& bits, double mean);

inline std::shared_ptr<const Facts> share(Facts facts) {
  return std::make_shared<const Facts>(std::move(facts));
}

/// Throws an Error that says that no exact draw was found.
[[noreturn]] void no_exact_draw();

/// The bound on every rejection loop.
constexpr int most_candidates = 10'000'000;

}  // namespace assay::targets
