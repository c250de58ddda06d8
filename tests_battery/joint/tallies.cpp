#include "tests_battery/joint/tallies.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "src/judge/trial.hpp"
#include "src/stats/continuous.hpp"
#include "src/stats/discrete.hpp"
#include "src/stats/multinomial.hpp"
#include "src/stats/worst.hpp"
#include "src/support/text.hpp"
#include "tests_battery/joint/table.hpp"

namespace assay::joint {

const judge::Test positions_test{
    "positions", "Some items favour some places, or are chosen too often or too seldom.",
    "The worst count of an item in a place (n up to 512) or in a subset (n up to 2^20), under its "
    "exact binomial law; and, at any n, exact chi-square tests of each choice given those before "
    "it, in 16 stretches of the row."};

namespace {

/// The least value of a convex function on [0, high], from above.
double least_value(const std::function<double(double)>& convex, double high) {
  double low = 0;
  for (int step = 0; step < 50; ++step) {
    const double left = std::lerp(low, high, 0.4);
    const double right = std::lerp(low, high, 0.6);
    if (convex(left) <= convex(right)) {
      high = right;
    } else {
      low = left;
    }
  }
  return convex(low);
}

}  // namespace

void worst_event(const Look& look, const judge::Test& test, std::string statistic,
                 std::span<const std::uint64_t> counts, double p,
                 const std::function<std::string(std::size_t)>& event) {
  if (counts.empty() || p <= 0 || p >= 1) {
    return;
  }
  const auto rows = static_cast<double>(look.rows);
  const auto log_p = [&](std::uint64_t count) {
    return stats::binomial_tails(rows, p, static_cast<double>(count)).inclusive().log_two_sided();
  };
  const auto [least, most] = std::ranges::minmax_element(counts);
  const auto worst = log_p(*least) < log_p(*most) ? least : most;
  Outcome outcome =
      test.outcome(std::move(statistic), static_cast<double>(*worst),
                   stats::log_bonferroni(log_p(*worst), static_cast<double>(counts.size())),
                   fmt::format("{} in {} of {} draws, expected {:.6g}",
                               event(static_cast<std::size_t>(worst - counts.begin())),
                               grouped(*worst), grouped(look.rows), rows * p));
  const double sigmas = std::sqrt(look.sigmas * look.sigmas + 2 * std::log(counts.size()));
  outcome.sensitivity = fmt::format("one probability of {:.3g} rising to {:.3g}", p,
                                    std::min(1.0, stats::visible_count(rows * p, sigmas) / rows));
  look.outcomes.push_back(std::move(outcome));
}

void fit_classes(const Look& look, const judge::Test& test, std::string statistic,
                 std::span<const std::uint64_t> counts, std::vector<double> probabilities,
                 std::string_view classes, stats::Noise& noise) {
  if (counts.empty()) {
    return;
  }
  probabilities.resize(counts.size(), 1 / static_cast<double>(counts.size()));
  const stats::Fit fit = stats::exact_fit(counts, probabilities, noise);
  look.outcomes.push_back(test.outcome(
      std::move(statistic), fit.pearson, fit.tails.log_two_sided(),
      fmt::format("the counts of the {} {} give chi-square {:.1f} on {}", grouped(counts.size()),
                  classes, fit.pearson, degrees_of_freedom(fit.degrees))));
}

void Total::look(const Look& look) const {
  if (rows_ == 0) {
    return;
  }
  const double size = std::abs(excess_);
  const double log_bound = least_value(
      [&](double t) { return rows_ * law_.cumulants(std::copysign(t, excess_)) - t * size; },
      std::min(30.0, 8 * size / (rows_ * law_.variance)));
  Outcome outcome = test_.outcome(name_, excess_ / std::sqrt(rows_ * law_.variance),
                                  stats::log_bonferroni(log_bound, 2),
                                  fmt::format("the mean number of {} is {:.8g}, expected {:.8g}",
                                              name_, law_.mean + excess_ / rows_, law_.mean));
  outcome.sensitivity = fmt::format("a change of {:.2g} in the mean number of {}",
                                    look.sigmas * std::sqrt(law_.variance / rows_), name_);
  look.outcomes.push_back(std::move(outcome));
}

void Total::describe(Result& result) const {
  if (rows_ > 0) {
    result.figures.push_back({"mean number of " + name_, law_.mean + excess_ / rows_, law_.mean,
                              std::sqrt(law_.variance / rows_)});
  }
}

Choices::Choices(std::string name, std::size_t per_row, std::uint64_t key, double blur)
    : name_(std::move(name)),
      per_row_(per_row),
      stages_(std::min<std::size_t>(per_row, 16)),
      noise_(key),
      all_({.parameters = {{"of", name_}}, .unit = name_, .blur = blur + 1e-15}),
      first_({.second_stage = false,
              .parameters = {{"of", "first " + name_}},
              .unit = "first " + name_,
              .blur = blur + 1e-15}),
      table_(stages_ * classes) {}

void Choices::add(double below, double mass, double above) {
  const double share = noise_.uniform();
  const std::uint64_t word = uniforms::to_word(below + share * mass, above + (1 - share) * mass);
  held_.push_back(word);
  if (place_ == 0 && per_row_ > 1) {
    held_first_.push_back(word);
  }
  ++table_[place_ * stages_ / per_row_ * classes + (word >> 60)];
  place_ = place_ + 1 == per_row_ ? 0 : place_ + 1;
  if (held_.size() == 4096) {
    flush();
  }
}

void Choices::add(std::uint64_t rank, std::uint64_t size) {
  const double mass = 1 / static_cast<double>(size);
  add(static_cast<double>(rank) * mass, mass, static_cast<double>(size - 1 - rank) * mass);
}

void Choices::flush() {
  all_.add(held_);
  first_.add(held_first_);
  held_.clear();
  held_first_.clear();
}

// The stretches are independent, so the normal scores of their exact chi-square variables add up.
void Choices::look(const Look& look) {
  flush();
  all_.look(look.sigmas, look.outcomes);
  if (first_.count() > 0) {
    first_.look(look.sigmas, look.outcomes);
  }
  stats::Noise noise(stats::Noise(noise_).bits());
  const std::vector<double> probabilities(classes, 1.0 / classes);
  double sum = 0;
  stats::Worst<std::pair<std::size_t, double>> scan;
  for (std::size_t stage = 0; stage < stages_; ++stage) {
    const auto counts = std::span(table_).subspan(stage * classes, classes);
    const double z = stats::normal_score(stats::exact_fit(counts, probabilities, noise).tails);
    sum += z;
    scan.offer(stats::normal_tails(z).log_upper, {stage, z});
  }
  const auto [worst_stage, worst] = *scan;
  const auto stages = static_cast<double>(stages_);
  const std::string finding = fmt::format("the {} fit worst in places {} to {}, by {:.1f} sd",
                                          name_, divide_up(worst_stage * per_row_, stages_) + 1,
                                          divide_up((worst_stage + 1) * per_row_, stages_), worst);
  const double pooled = sum / std::sqrt(stages);
  look.outcomes.push_back(positions_test.outcome(
      name_ + " by place", pooled, stats::normal_tails(pooled).log_two_sided(), finding));
  look.outcomes.push_back(
      positions_test.outcome(name_ + " in the worst place", worst, scan.log_p(), finding));
}

void Choices::describe(Result& result) const {
  if (all_.count() > 0) {
    result.plots.push_back(all_.cdf_plot());
  }
}

void Remaining::reset() { std::ranges::fill(taken_, 0); }

std::uint64_t Remaining::take(std::uint64_t item) {
  std::uint64_t smaller = item;
  for (std::uint64_t node = item; node > 0; node &= node - 1) {
    smaller -= taken_[node];
  }
  for (std::uint64_t node = item + 1; node < taken_.size(); node += node & (0 - node)) {
    ++taken_[node];
  }
  return smaller;
}

std::string listed(Items items, std::uint64_t start) {
  std::string text;
  for (const std::uint64_t item : items) {
    text += fmt::format("{}{}", text.empty() ? "(" : ", ", item + start);
  }
  return text + ")";
}

}  // namespace assay::joint
