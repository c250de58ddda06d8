#include "tests_battery/mcmc/features.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>
#include <numeric>
#include <unordered_set>

#include "assay/error.hpp"
#include "src/laws/targets/finite_space.hpp"

namespace assay::mcmc {
namespace {

// Where each value that differs from the one before by more than rounding begins.
std::vector<std::size_t> value_starts(const std::vector<double>& sorted) {
  std::vector<std::size_t> starts;
  for (std::size_t i = 1; i < sorted.size(); ++i) {
    const double gap = sorted[i] - sorted[i - 1];
    if (std::isfinite(gap) && gap > 1e-13 * std::abs(sorted[i]) + 1e-300) {
      starts.push_back(i);
    }
  }
  return starts;
}

// Sixteenths, with finer classes towards the tails.
std::vector<std::size_t> quantile_starts(const std::vector<std::size_t>& starts, std::size_t size) {
  std::vector<std::size_t> chosen;
  for (const std::size_t level :
       {1U, 4U, 16U, 32U, 64U, 128U, 192U, 256U, 320U, 384U, 448U, 512U}) {
    const std::size_t rank = std::max<std::size_t>(1, size * level / 1024);
    const auto above = std::ranges::lower_bound(starts, rank);
    const auto below = std::ranges::upper_bound(starts, size - rank);
    if (above != starts.end()) {
      chosen.push_back(*above);
    }
    if (below != starts.begin()) {
      chosen.push_back(*(below - 1));
    }
  }
  std::ranges::sort(chosen);
  chosen.erase(std::ranges::unique(chosen).begin(), chosen.end());
  return chosen;
}

}  // namespace

std::vector<State> draw_pilot(const Walker& walker, const Context& context, std::uint64_t job) {
  Generator generator = context.generator(Context::Use::pilot, job);
  RandomBits bits(generator);
  std::vector<State> pilot(std::clamp<std::uint64_t>(context.count / 4, 512, 2048));
  for (State& state : pilot) {
    walker.draw(state, bits);
    if (walker.outside(state)) {
      throw Error(fmt::format("the exact draws gave {}, where {} is not finite",
                              targets::describe_state(walker.watched(state)), walker.height_name));
    }
  }
  return pilot;
}

bool often_repeated(const Walker& walker, const std::vector<State>& pilot) {
  std::unordered_set<std::uint64_t> seen;
  for (const State& state : pilot) {
    seen.insert(targets::fingerprint(walker.watched(state)));
  }
  return 10 * seen.size() <= 9 * pilot.size();
}

Classes Classes::of(std::vector<double> sample) {
  std::ranges::sort(sample);
  std::vector<std::size_t> starts = value_starts(sample);
  if (starts.size() >= most) {
    starts = quantile_starts(starts, sample.size());
  }
  Classes classes;
  std::size_t previous = 0;
  const auto size = static_cast<double>(sample.size());
  for (const std::size_t start : starts) {
    // An irrational share of the gap avoids any point of a lattice that the sample missed.
    classes.cuts.push_back(std::lerp(sample[start - 1], sample[start], 0.41421356237309503));
    classes.shares.push_back(static_cast<double>(start - previous) / size);
    previous = start;
  }
  classes.shares.push_back(1 - static_cast<double>(previous) / size);
  return classes;
}

std::uint8_t Classes::index(double value) const {
  return static_cast<std::uint8_t>(std::ranges::lower_bound(cuts, value) - cuts.begin());
}

std::string Classes::describe(std::size_t first, std::size_t last) const {
  if (first == 0) {
    return fmt::format("up to {:.4g}", cuts[last]);
  }
  return last == cuts.size() ? fmt::format("above {:.4g}", cuts[first - 1])
                             : fmt::format("from {:.4g} to {:.4g}", cuts[first - 1], cuts[last]);
}

Features::Features(const Walker& walker, const std::vector<State>& pilot, bool with_height) {
  bool integer = true;
  std::vector<double> values(pilot.size());
  for (std::size_t i = 0; i < walker.names.size(); ++i) {
    std::ranges::transform(pilot, values.begin(), [i](const State& state) { return state[i]; });
    std::ranges::sort(values);
    integer = integer && std::ranges::all_of(values, [](double x) { return x == std::floor(x); });
    const std::size_t sixth = values.size() / 6;
    double spread = (values[values.size() - 1 - sixth] - values[sixth]) / 2;
    spread = spread > 0 ? spread : values.back() - values.front();
    centres_.push_back(values[values.size() / 2]);
    inverse_scales_.push_back(spread > 1e-13 * std::abs(centres_[i]) + 1e-300 ? 1 / spread : 0);
    features_.push_back({walker.names[i], Shape::coordinate, i});
  }
  if (with_height) {
    features_.push_back({walker.height_name, Shape::height});
  }
  if (coordinates() > 1) {
    add_joint_features(walker.names);
  }
  for (std::size_t modulus = 2; integer && modulus <= 4; ++modulus) {
    features_.push_back(
        {fmt::format("{} modulo {}", coordinates() == 1 ? walker.names[0] : "the sum", modulus),
         Shape::residue, modulus});
  }
}

void Features::add_joint_features(const std::vector<std::string>& names) {
  const std::size_t size = coordinates();
  std::vector<double> weights(size, 1);
  add_combination("the sum of the standardised coordinates", weights);
  for (std::size_t i = 1; i < size; i += 2) {
    weights[i] = -1;
  }
  add_combination("the alternating sum of the standardised coordinates", weights);
  features_.push_back({"the squared distance from the median", Shape::radius});
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = i + 1; j < size && (size <= 5 || j == i + 1); ++j) {
      features_.push_back({fmt::format("the product of standardised {} and {}", names[i], names[j]),
                           Shape::product, i, j});
    }
  }
}

void Features::add_combination(std::string name, std::vector<double> weights) {
  features_.push_back({std::move(name), Shape::combination, 0, 0, std::move(weights)});
}

void Features::add_wave(std::size_t coordinate, double period) {
  features_.push_back({fmt::format("a sine of period {:.6g} in {}", period, name(coordinate)),
                       Shape::wave,
                       coordinate,
                       0,
                       {2 * std::numbers::pi / period}});
}

void Features::expand(Point state, std::span<double> terms) const {
  std::size_t next = 0;
  for (; next < coordinates(); ++next) {
    terms[next] = standardised(state, next);
  }
  for (std::size_t i = 0; next < terms.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      terms[next++] = terms[i] * terms[j];
    }
  }
}

double Features::combine(Point state, const std::vector<double>& weights) const {
  double sum = 0;
  std::size_t next = 0;
  for (; next < coordinates(); ++next) {
    sum += weights[next] * standardised(state, next);
  }
  for (std::size_t i = 0; next < weights.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      sum += weights[next++] * standardised(state, i) * standardised(state, j);
    }
  }
  return sum;
}

double Features::value(std::size_t index, const Walker& walker, Point state) const {
  const Feature& feature = features_[index];
  double sum = 0;
  switch (feature.shape) {
    case Shape::coordinate:
      return state[feature.first];
    case Shape::height:
      return walker.height(state);
    case Shape::product:
      sum = standardised(state, feature.first) * standardised(state, feature.second);
      break;
    case Shape::radius:
      for (std::size_t i = 0; i < coordinates(); ++i) {
        sum += standardised(state, i) * standardised(state, i);
      }
      break;
    case Shape::residue: {
      const auto modulus = static_cast<double>(feature.first);
      const Point watched = walker.watched(state);
      sum = std::accumulate(watched.begin(), watched.end(), 0.0);
      sum -= modulus * std::floor(sum / modulus);
      break;
    }
    case Shape::wave:
      sum = std::sin(1 + feature.weights[0] * (state[feature.first] - centres_[feature.first]));
      break;
    case Shape::combination:
      sum = combine(state, feature.weights);
      break;
  }
  return std::isnan(sum) ? 0 : sum;
}

double Features::steady(std::size_t index, const Walker& walker, Point state) const {
  const double exact = value(index, walker, state);
  return index < coordinates() ? exact : std::floor(exact * 0x1p13 + 0.41421356237309503) * 0x1p-13;
}

}  // namespace assay::mcmc
