// The choice of a proposal's parameters from pilot runs.
#include <fmt/format.h>

#include "assay/error.hpp"
#include "samplers/estimators/common.hpp"
#include "samplers/estimators/tilt.hpp"

namespace assay::estimators {
namespace {

constexpr double no_mass = -std::numeric_limits<double>::infinity();

struct Pilot {
  Pilot(const Model& model, std::span<const double> parameters, std::size_t size, RandomBits& bits)
      : dimension(parameters.size()),
        statistics(size * dimension),
        values(size),
        log_weights(size) {
    require_at_least("the pilot", size, 2);
    const Tilt tilt(model, parameters);
    std::vector<double> point(dimension);
    for (std::size_t i = 0; i < size; ++i) {
      tilt.draw(model.family, point, std::span(statistics).subspan(i * dimension, dimension), bits);
      values[i] = model.function(point);
      log_weights[i] = tilt.log_weight(row(i));
      if (std::isnan(values[i])) {
        throw Error("the integrand is NaN at a draw of the pilot run");
      }
    }
  }

  [[nodiscard]] std::span<const double> row(std::size_t i) const {
    return std::span(statistics).subspan(i * dimension, dimension);
  }

  /// The logarithms of |H|^power × weight.
  [[nodiscard]] std::vector<double> log_masses(double power) const {
    std::vector<double> masses = log_weights;
    for (std::size_t i = 0; i < masses.size(); ++i) {
      masses[i] += power * std::log(std::abs(values[i]));
    }
    return masses;
  }

  /// Moves the parameters to the weighted maximum likelihood. Returns the log of the total mass.
  /// Four average draws are added to the effective sample, since a fit to a few heavy ones may
  /// otherwise all but leave out part of the support.
  // NOLINTNEXTLINE(modernize-use-nodiscard): the total is a by-product.
  double fit(const Family& family, std::vector<double> masses, std::span<double> parameters) const {
    if (std::ranges::max(masses) == no_mass) {
      return no_mass;
    }
    const double largest = exponentiate(masses);
    const double total = std::accumulate(masses.begin(), masses.end(), 0.0);
    const double effective =
        total * total / std::inner_product(masses.begin(), masses.end(), masses.begin(), 0.0);
    const double even = 4 * total / effective / static_cast<double>(masses.size());
    for (std::size_t k = 0; k < dimension; ++k) {
      double sum = 0;
      for (std::size_t i = 0; i < masses.size(); ++i) {
        sum += (masses[i] + even) * statistics[i * dimension + k];
      }
      if (const double fitted = family.fit(sum / (total + 4 * total / effective));
          in_family(family, fitted)) {
        parameters[k] = fitted;
      }
    }
    return largest + std::log(total);
  }

  std::size_t dimension;
  std::vector<double> statistics;
  std::vector<double> values;
  std::vector<double> log_weights;
};

}  // namespace

std::vector<double> tune_cross_entropy(const Model& model, std::span<const double> start,
                                       std::size_t pilot, RandomBits bits) {
  const Pilot run(model, start, pilot, bits);
  std::vector<double> parameters(start.begin(), start.end());
  run.fit(model.family, run.log_masses(1), parameters);
  return parameters;
}

// The second moment at a parameter is the pilot's mean of H² × its weight × the parameter's weight.
// That is convex, and least where the fit to those terms is the parameter itself. Its curvature is
// about twice the fit's, so half a step towards the fit is nearly Newton's.
std::vector<double> tune_variance(const Model& model, std::span<const double> start,
                                  std::size_t pilot, RandomBits bits) {
  const Pilot run(model, start, pilot, bits);
  const std::vector<double> squares = run.log_masses(2);
  std::vector<double> best(start.begin(), start.end());
  std::vector<double> trial = best;
  std::vector<double> aim = best;
  double least = std::numeric_limits<double>::infinity();
  double share = 0.5;
  for (int step = 0; step < 50; ++step) {
    const Tilt tilt(model, trial);
    std::vector<double> masses = squares;
    for (std::size_t i = 0; i < masses.size(); ++i) {
      masses[i] += tilt.log_weight(run.row(i));
    }
    std::vector<double> fitted = trial;
    const double log_moment = run.fit(model.family, std::move(masses), fitted);
    if (log_moment == no_mass || std::abs(log_moment - least) < 1e-6) {
      break;
    }
    if (log_moment < least) {
      least = log_moment;
      best = trial;
      aim = fitted;
    } else {
      share /= 2;
    }
    for (std::size_t k = 0; k < best.size(); ++k) {
      trial[k] = std::lerp(best[k], aim[k], share);
    }
  }
  return best;
}

Climb tune_multilevel(const Model& model, double level, const Levels& levels, RandomBits bits) {
  if (std::isnan(levels.elite) || levels.elite <= 0 || levels.elite >= 1) {
    throw Error(fmt::format("the elite share must lie between 0 and 1, not {}", levels.elite));
  }
  const auto elite =
      static_cast<std::size_t>(std::ceil(levels.elite * static_cast<double>(levels.draws)));
  Climb climb{.parameters = model.nominal};
  while (climb.levels.size() < levels.most &&
         (climb.levels.empty() || climb.levels.back() < level)) {
    const Pilot run(model, climb.parameters, levels.draws, bits);
    std::vector<double> ranked = run.values;
    const auto cut = ranked.end() - static_cast<std::ptrdiff_t>(elite);
    std::ranges::nth_element(ranked, cut);
    climb.levels.push_back(std::min(*cut, level));
    std::vector<double> masses = run.log_weights;
    for (std::size_t i = 0; i < masses.size(); ++i) {
      if (run.values[i] < climb.levels.back()) {
        masses[i] = no_mass;
      }
    }
    run.fit(model.family, std::move(masses), climb.parameters);
  }
  return climb;
}

}  // namespace assay::estimators
