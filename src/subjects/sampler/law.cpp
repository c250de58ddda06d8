// The public Law.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "assay/error.hpp"
#include "src/laws/given.hpp"
#include "src/subjects/sampler/claim.hpp"
#include "src/support/text.hpp"

namespace assay {
namespace {

constexpr std::size_t least_reference = 10;

Law holding(Law::State state) { return Law(std::make_shared<const Law::State>(std::move(state))); }

Law holding(const laws::Law& law) { return holding(Law::State{.name = law.name, .scalar = law}); }

const laws::Law& scalar_of(const Law::State& state, double argument) {
  if (!state.scalar) {
    throw Error(fmt::format("{} has no cdf", printable(state.name)));
  }
  if (std::isnan(argument)) {
    throw Error(fmt::format("{} has no cdf or quantile at NaN", printable(state.name)));
  }
  return *state.scalar;
}

}  // namespace

Law Law::named(std::string_view specification) {
  if (!joint::names_law(specification)) {
    return holding(laws::make_law(specification));
  }
  const joint::JointLaw law = joint::make_law(specification);
  return holding(State{.name = law.name, .joint = law});
}

Law Law::from_cdf(const std::function<double(double)>& cdf, const Support& support,
                  std::string name) {
  return holding(laws::law_from_cdf(std::move(name), cdf, support));
}

Law Law::from_pdf(const std::function<double(double)>& density, const Support& support,
                  std::string name) {
  return holding(laws::law_from_density(std::move(name), density, support));
}

Law Law::from_pmf(std::function<double(std::int64_t)> mass, const Support& support,
                  std::string name) {
  return holding(laws::law_from_masses(std::move(name), std::move(mass), support));
}

Law Law::from_table(std::span<const double> values, std::span<const double> weights,
                    std::string name) {
  if (values.size() != weights.size()) {
    throw Error(fmt::format("{} has {} values, but {} weights", printable(name), values.size(),
                            weights.size()));
  }
  std::map<double, double> atoms;
  double total = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!std::isfinite(values[i]) || !std::isfinite(weights[i]) || weights[i] < 0) {
      throw Error(
          fmt::format("row {} of {} gives the value {} the weight {}; both must be finite, "
                      "and the weight not negative",
                      i + 1, printable(name), values[i], weights[i]));
    }
    if (!atoms.emplace(values[i], weights[i]).second) {
      throw Error(
          fmt::format("row {} of {} repeats the value {}", i + 1, printable(name), values[i]));
    }
    total += weights[i];
  }
  if (total <= 0 || std::isinf(total)) {
    throw Error(fmt::format("the weights of {} must have a positive, finite sum", printable(name)));
  }
  std::vector<double> rising;
  std::vector<double> masses;
  for (const auto& [value, weight] : atoms) {
    rising.push_back(value);
    masses.push_back(weight);
  }
  return holding(laws::law_from_atoms(std::move(name), rising, masses));
}

Law::State sampler::sample_law(uniforms::Reference sample, std::string name) {
  const std::vector<double>& draws = sample.values;
  if (const auto bad = std::ranges::find_if(draws, [](double x) { return std::isnan(x); });
      bad != draws.end()) {
    throw Error(fmt::format("value {} of {} is NaN", bad - draws.begin() + 1, printable(name)));
  }
  if (draws.size() < least_reference) {
    throw Error(fmt::format("{} has {} values; the least is {}", printable(name), draws.size(),
                            least_reference));
  }
  std::ranges::sort(sample.values);
  std::ranges::sort(sample.integers);
  return {.name = std::move(name),
          .reference = std::make_shared<const uniforms::Reference>(std::move(sample))};
}

Law Law::from_sample(std::vector<double> draws, std::string name) {
  return holding(sampler::sample_law({.values = std::move(draws)}, std::move(name)));
}

const std::string& Law::name() const { return state_->name; }

double Law::cdf(double x) const { return scalar_of(*state_, x).split(x).lower; }

double Law::upper_tail(double x) const { return scalar_of(*state_, x).split(x).upper; }

double Law::quantile(double p) const { return laws::quantile(scalar_of(*state_, p), p); }

}  // namespace assay
