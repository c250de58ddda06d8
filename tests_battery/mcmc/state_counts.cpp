#include "tests_battery/mcmc/state_counts.hpp"

#include <fmt/format.h>

#include <numeric>

#include "src/stats/continuous.hpp"
#include "src/stats/discrete.hpp"
#include "src/stats/multinomial.hpp"
#include "src/stats/worst.hpp"
#include "src/support/text.hpp"
#include "tests_battery/mcmc/table.hpp"

namespace assay::mcmc {

const judge::Test stationary_test{
    "stationary", "On this finite space, the kernel's stationary law is not the target.",
    "The numbers of chains that end in each state are fitted exactly to the multinomial law. Where "
    "the transition matrix can be worked out, the law after one step and, up to 512 states, the "
    "stationary vector must lie within 1e-4 of the target in total variation."};

const judge::Test detailed_balance_test{
    "detailed_balance", "The flows between two states differ, so the kernel is not reversible.",
    "Of the first steps between two states, of those that change a feature, and of those that turn "
    "in the plane of two features, the number in one direction is binomial with probability 1/2. "
    "Where the transition matrix can be worked out, all but 1e-4 of the exact flow must balance."};

// Which pairs are kept does not depend on their directions, so the limit biases nothing.
void PairCounts::add(Point from, Point to) {
  constexpr std::size_t most_pairs = 1 << 15;
  const std::uint64_t start = targets::fingerprint(from);
  const std::uint64_t end = targets::fingerprint(to);
  const std::pair key{std::min(start, end), std::max(start, end)};
  if (start == end || (pairs_.size() == most_pairs && !pairs_.contains(key))) {
    return;
  }
  const std::size_t side = start < end ? 0 : 1;
  const auto [place, fresh] = pairs_.try_emplace(key);
  Pair& pair = place->second;
  if (fresh) {
    pair.states[side].assign(from.begin(), from.end());
    pair.states[1 - side].assign(to.begin(), to.end());
  }
  pair.steps[side] += 1;
}

// Given its total, each pair's count is binomial. Their randomised normal scores are independent.
void PairCounts::look(stats::Noise noise, std::vector<Outcome>& outcomes) const {
  constexpr double least_steps = 4;
  double squares = 0;
  double degrees = 0;
  stats::Worst<const Pair*> scan;
  for (const auto& [key, pair] : pairs_) {
    const double total = pair.steps[0] + pair.steps[1];
    if (total < least_steps) {
      continue;
    }
    const stats::DiscreteTails tails = stats::binomial_tails(total, 0.5, pair.steps[0]);
    const double z = stats::normal_score(tails.randomised(noise.uniform()));
    squares += z * z;
    degrees += 1;
    scan.offer(tails.inclusive().log_two_sided(), &pair);
  }
  const Pair* worst = *scan;
  if (worst == nullptr) {
    return;
  }
  outcomes.push_back(detailed_balance_test.outcome(
      "worst pair", worst->steps[0] - worst->steps[1], scan.log_p(),
      fmt::format("{:.0f} first steps went from {} to {}, and {:.0f} the other way",
                  worst->steps[0], targets::describe_state(worst->states[0]),
                  targets::describe_state(worst->states[1]), worst->steps[1])));
  outcomes.push_back(detailed_balance_test.outcome(
      "all pairs", squares, stats::chi_square_tails(degrees, squares).log_upper,
      fmt::format("chi-square {:.1f} on {:.0f} pairs of states", squares, degrees)));
}

void Turns::add(Point from, Point to) {
  const auto count = [this](std::size_t index, double ahead, double behind) {
    counts_[index][0] += ahead > behind ? 1 : 0;
    counts_[index][1] += ahead < behind ? 1 : 0;
  };
  for (std::size_t i = 0; i < from.size(); ++i) {
    const std::size_t j = (i + 1) % from.size();
    count(2 * i, to[i], from[i]);
    count(2 * i + 1, from[i] * to[j], to[i] * from[j]);
  }
}

Outcome Turns::look() const {
  const auto score = [](const std::array<double, 2>& count) {
    return std::abs(count[0] - count[1]) / std::sqrt(std::max(1.0, count[0] + count[1]));
  };
  const auto worst = std::ranges::max_element(counts_, {}, score);
  const auto index = static_cast<std::size_t>(worst - counts_.begin());
  const auto [forwards, backwards] = *worst;
  const std::string& name = features_.name(index / 2);
  return detailed_balance_test.outcome(
      "directions", score(*worst),
      stats::log_bonferroni(
          stats::binomial_tails(forwards + backwards, 0.5, forwards).inclusive().log_two_sided(),
          static_cast<double>(counts_.size())),
      index % 2 == 0 ? fmt::format("{:.0f} first steps raised {}, and {:.0f} lowered it", forwards,
                                   name, backwards)
                     : fmt::format("{:.0f} first steps turned anticlockwise in the plane of {} and "
                                   "{}, and {:.0f} clockwise",
                                   forwards, name,
                                   features_.name((index / 2 + 1) % features_.size()), backwards));
}

Outcome look_at_ends(const targets::FiniteSpace& space, const std::vector<std::uint64_t>& counts,
                     stats::Noise noise) {
  const auto total = static_cast<double>(std::reduce(counts.begin(), counts.end()));
  if (total == 0) {
    return stationary_test.outcome("end states", 0, 0, "no chain ended in the support");
  }
  const stats::Fit fit = stats::exact_fit(counts, space.masses(), noise);
  std::size_t worst = 0;
  double largest = 0;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    const double mean = total * space.masses()[i];
    const double excess = std::abs(static_cast<double>(counts[i]) - mean) / std::sqrt(mean + 1);
    worst = excess > largest ? i : worst;
    largest = std::max(largest, excess);
  }
  return stationary_test.outcome(
      "end states", fit.pearson, fit.tails.log_upper,
      fmt::format("chi-square {:.1f} on {}; {} chains ended at {}, against "
                  "{:.1f} expected",
                  fit.pearson, degrees_of_freedom(fit.degrees), grouped(counts[worst]),
                  targets::describe_state(space.state(worst)), total * space.masses()[worst]));
}

}  // namespace assay::mcmc
