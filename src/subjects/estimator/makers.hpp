// The makers in the table of methods, and what they share.
#pragma once

#include "src/subjects/estimator/method.hpp"

namespace assay::estimator {

/// `Method::at` for a method that needs no preparing, and estimates one quantity.
std::function<Replicate(std::size_t)> at_any_size(
    std::function<Estimate(std::size_t size, RandomBits&)> run);

estimators::Integral integral_of(const Setup& setup);

/// A number of draws, such as a pilot's, that is `given` at the size under test and keeps its share
/// of other sizes.
struct Share {
  std::size_t given = 0;
  std::size_t of = 1;

  [[nodiscard]] std::size_t at(std::size_t size) const { return given * size / of; }
};

/// The parameter `key` as a share of the size under test.
Share share_of(const Setup& setup, std::string_view key, std::size_t fallback, std::size_t least);

Method make_plain(const Setup& setup);
Method make_fixed_width(const Setup& setup);
Method make_delta_method(const Setup& setup);
Method make_antithetic(const Setup& setup);
Method make_control(const Setup& setup);
Method make_conditional(const Setup& setup);
Method make_stratified(const Setup& setup);
Method make_latin_hypercube(const Setup& setup);

Method make_importance(const Setup& setup);
Method make_self_normalised(const Setup& setup);
Method make_tilted(const Setup& setup);
Method make_path_importance(const Setup& setup);
Method make_least_variance(const Setup& setup);
Method make_cross_entropy(const Setup& setup);
Method make_multilevel(const Setup& setup);
Method make_importance_resampling(const Setup& setup);
Method make_particle_filter(const Setup& setup);

Method make_shifted(const Setup& setup);
estimators::PointSet halton_points(spec::Spec& spec, std::size_t size, std::size_t dimension);
estimators::PointSet hammersley_points(spec::Spec& spec, std::size_t size, std::size_t dimension);
estimators::PointSet lattice_points(spec::Spec& spec, std::size_t size, std::size_t dimension);
estimators::PointSet sobol_points(spec::Spec& spec, std::size_t size, std::size_t dimension);

Method make_percentile_bootstrap(const Setup& setup);
Method make_studentised_bootstrap(const Setup& setup);
Method make_parametric_bootstrap(const Setup& setup);
Method make_residual_bootstrap(const Setup& setup);
Method make_block_bootstrap(const Setup& setup);

Method make_finite_difference(const Setup& setup);
Method make_pathwise(const Setup& setup);
Method make_score_function(const Setup& setup);

}  // namespace assay::estimator
