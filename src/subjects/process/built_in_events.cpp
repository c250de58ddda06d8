// The built-in Poisson processes.
#include <fmt/format.h>

#include "assay/samplers/sampler.hpp"
#include "src/subjects/process/built_ins.hpp"

namespace assay::process::built_in {
namespace {

std::optional<double> optional_bound(Spec& spec) {
  return spec.has("bound") ? std::optional(positive(spec, "bound", {})) : std::nullopt;
}

Model poisson_process(Spec& spec) {
  const std::string text = spec.text("rate", "1");
  if (spec::parse_real(text)) {
    const double rate = positive(spec, "rate", 1);
    const bool gaps = spec.choice("method", {"gaps", "sorting"}) == "gaps";
    return {
        .family = Family::events,
        .simulator = gaps ? processes::poisson_by_gaps(rate) : processes::poisson_by_sorting(rate),
        .claim = {paths::steady_poisson(rate)},
        .horizon = 32 / rate,
        .cost = 2,
        .slips = [rate](double) {
          return std::vector<Slip>{{"The rate is taken for the mean gap.",
                                    fmt::format("poisson_process(rate={})", 1 / rate)}};
        }};
  }
  processes::Poisson description{spec::Formula("rate", text, {"t"})};
  const bool thinning = spec.choice("method", {"thinning", "inversion"}) == "thinning";
  if (thinning) {
    description.bound = optional_bound(spec);
  }
  Model model = make_model(description);
  if (thinning) {
    model.simulator = processes::poisson_by_thinning(guarded(description));
  }
  return model;
}

Model spatial_poisson(Spec& spec) {
  const spec::Formula rate("rate", spec.text("rate", "50"), {"x", "y"});
  return make_model(processes::SpatialPoisson{[rate](double x, double y) { return rate({x, y}); },
                                              positive(spec, "width", 1),
                                              positive(spec, "height", 1), optional_bound(spec)});
}

Model compound_poisson(Spec& spec) {
  const double rate = positive(spec, "rate", 1);
  const std::string jump = spec.text("jump", "normal");
  const laws::Law law = laws::make_law(jump);
  return {.family = Family::sums,
          .simulator = processes::compound_poisson(rate, Sampler(jump)),
          .claim = {paths::compound_poisson(rate, law)},
          .horizon = 32 / rate,
          .cost = 3};
}

}  // namespace

std::vector<Definition> events() {
  return {{"poisson_process", poisson_process, "events at a steady or varying rate",
           "rate=1, with method=gaps or sorting; or rate, a formula in t, with method=thinning "
           "(under bound, which is otherwise found on a grid) or inversion."},
          {"spatial_poisson", spatial_poisson, "points in a rectangle",
           "rate=50, a formula in x and y; width=1, height=1; bound, which is otherwise found "
           "on a grid."},
          {"compound_poisson", compound_poisson, "sums of jumps at Poisson times",
           "rate=1; jump=normal, any built-in law such as gamma(shape=2)."}};
}

}  // namespace assay::process::built_in
