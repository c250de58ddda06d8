#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"
#include "src/subjects/estimator/makers.hpp"
#include "src/support/text.hpp"

namespace assay::estimator {

std::span<const MethodDefinition> method_definitions() {
  static const std::vector<MethodDefinition> table{
      {"plain", "the mean of independent draws",
       "It takes interval=normal, t, chebyshev or berry_esseen.", "bridge", make_plain},
      {"fixed_width", "plain draws until the interval is short enough",
       "It takes half_width (by default what --size draws would give), pilot (a tenth of the "
       "size), "
       "and rule=pilot, where the pilot sets the size of a fresh run, or rule=sequential.",
       "bridge", make_fixed_width},
      {"delta_method", "a smooth function of several means",
       "Its error comes from the function's gradient. Its bias is of order 1/N.", "bridge_variance",
       make_delta_method},
      {"antithetic", "pairs of U and 1 - U", "Its error comes from the means of the pairs.",
       "bridge", make_antithetic},
      {"control", "control variates",
       "It takes controls=1, how many of the problem's controls to use, and pilot=0, the size of a "
       "run that fits their coefficients. With no pilot the run itself fits them, at a bias of "
       "order "
       "1/N.",
       "bridge", make_control},
      {"conditional", "the mean of a conditional expectation",
       "The problem says what is conditioned on.", "bridge", make_conditional},
      {"stratified", "equal strata of the cube",
       "It takes axes (how many of the first are sliced; up to 5), slices (of each; by default for "
       "about 40 draws a stratum), and allocation=proportional or optimal. The optimal one takes "
       "pilot (a fifth of the size).",
       "bridge", make_stratified},
      {"latin_hypercube", "independent Latin hypercubes",
       "It takes designs=20, which share the size and give a t interval.", "bridge",
       make_latin_hypercube},
      {"importance", "importance sampling",
       "It takes parameters=[...] of the proposal, one for each coordinate or one for all; by "
       "default the problem's own. On the cube the proposal is Beta(parameter,1), and for normals "
       "N(parameter,1).",
       "bridge", make_importance},
      {"self_normalised", "importance sampling over the sum of the weights",
       "It takes parameters as importance does. Its bias is of order 1/N.", "bridge",
       make_self_normalised},
      {"tilted", "importance sampling by an exponential tilt",
       "It takes theta, which is added to the parameter of every coordinate; by default the mean "
       "shift of the problem's own proposal. For ruin it is path_importance.",
       "normal_tail", make_tilted},
      {"path_importance", "importance sampling of paths up to a stopping time",
       "It takes theta, the tilt of the net loss; by default the adjustment coefficient.", "ruin",
       make_path_importance},
      {"least_variance", "importance sampling, tuned to a pilot's least variance",
       "It takes pilot (a fifth of the size). For a rare event the pilot draws on the problem's "
       "own "
       "proposal.",
       "bridge", make_least_variance},
      {"cross_entropy", "importance sampling, tuned by cross-entropy",
       "It takes pilot as least_variance does.", "bridge", make_cross_entropy},
      {"multilevel", "cross-entropy through rising levels, for a rare event",
       "It takes draws=1000 at each level, and elite=0.1, the share of them that sets the next. "
       "The "
       "final run is fresh.",
       "rare_minimum", make_multilevel},
      {"importance_resampling", "the mean of draws resampled by their weights",
       "It takes parameters as importance does, and kept (a tenth of the size). Its bias is of "
       "order "
       "1/N.",
       "bridge", make_importance_resampling},
      {"particle_filter", "the bootstrap particle filter",
       "The size is the number of particles. Its error comes from their first ancestors, and its "
       "bias is of order 1/N.",
       "kalman", make_particle_filter},
      {"halton", "Halton points, randomly shifted",
       "It takes shifts=16, which share the size and give a t interval.", "bridge", make_shifted,
       halton_points},
      {"hammersley", "Hammersley points, randomly shifted", "It takes shifts=16.", "bridge",
       make_shifted, hammersley_points},
      {"lattice", "a rank-1 lattice, randomly shifted",
       "It takes shifts=16 and generator=[...]; by default it searches for a Korobov generator.",
       "bridge", make_shifted, lattice_points},
      {"sobol", "Sobol points, randomly shifted",
       "It takes shifts=16. The points of one shift are cut down to a power of two.", "bridge",
       make_shifted, sobol_points},
      {"percentile_bootstrap", "the bootstrap with percentile intervals",
       "It takes resamples=199. The size is that of the sample. For an integral the sample is the "
       "integrand's values, and the statistic their mean.",
       "exponential_rate", make_percentile_bootstrap},
      {"studentised_bootstrap", "the bootstrap with studentised intervals",
       "It takes resamples=199.", "exponential_rate", make_studentised_bootstrap},
      {"parametric_bootstrap", "resamples from the fitted model", "It takes resamples=199.",
       "exponential_rate", make_parametric_bootstrap},
      {"residual_bootstrap", "resamples a regression's residuals", "It takes resamples=199.",
       "regression_slope", make_residual_bootstrap},
      {"block_bootstrap", "resamples blocks of a series",
       "It takes resamples=199, length (twice the cube root of the size), and blocks=circular, "
       "moving, disjoint or stationary.",
       "series_mean", make_block_bootstrap},
      {"finite_difference", "a gradient by differences with common random numbers",
       "It takes step (by default the problem's own), differences=central or forward, and "
       "numbers=common or independent. Its bias must fall as step^2, or as step if forward.",
       "bridge", make_finite_difference},
      {"pathwise", "a gradient by the integrand's own derivatives",
       "It is wrong for an integrand that jumps.", "bridge", make_pathwise},
      {"score_function", "a gradient by the derivatives of the log density",
       "It adds a boundary term where the support moves.", "bridge", make_score_function}};
  return table;
}

const MethodDefinition* find_method(std::string_view specification) {
  const auto table = method_definitions();
  const auto found =
      std::ranges::find(table, spec::name_of(specification), &MethodDefinition::name);
  return found == table.end() ? nullptr : &*found;
}

void Setup::need(bool present, std::string_view what) const {
  if (!present) {
    spec.refuse(fmt::format("it needs {}, which the problem {} lacks. Try --problem {}", what,
                            in_quotes(problem.name), find_method(spec.name())->problem));
  }
}

std::function<Replicate(std::size_t)> at_any_size(
    std::function<Estimate(std::size_t size, RandomBits&)> run) {
  return [run = std::move(run)](std::size_t size) -> Replicate {
    return [run, size](RandomBits& bits) {
      std::vector<Estimate> estimates(1);
      estimates[0] = run(size, bits);
      return estimates;
    };
  };
}

estimators::Integral integral_of(const Setup& setup) {
  setup.need(static_cast<bool>(setup.problem.integrand), "an integrand on the unit cube");
  return {setup.problem.dimension, setup.problem.integrand};
}

Share share_of(const Setup& setup, std::string_view key, std::size_t fallback, std::size_t least) {
  return {setup.spec.count(key, std::max(fallback, least), least, 100'000'000), setup.size_or()};
}

}  // namespace assay::estimator
