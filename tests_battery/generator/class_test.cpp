#include "tests_battery/generator/class_test.hpp"

#include <fmt/format.h>

#include <numeric>

#include "src/stats/discrete.hpp"
#include "src/stats/multinomial.hpp"
#include "src/support/text.hpp"

namespace assay::generator {

void ClassTest::describe(const Sampling& sampling, std::vector<double> probabilities, Cost cost) {
  sampling_ = sampling;
  probabilities_ = std::move(probabilities);
  cost_ = cost;
}

void ClassTest::describe_equal(const Sampling& sampling, std::size_t classes, double values_each) {
  describe(sampling, std::vector(classes, 1 / static_cast<double>(classes)), {values_each, 0});
  many_equal_ = classes > 64;
}

std::uint64_t ClassTest::values_for(std::uint64_t n) const {
  const auto count = static_cast<double>(n);
  return static_cast<std::uint64_t>(
      std::ceil(count * cost_.mean + cost_.deviation * (6 * std::sqrt(count) + 12)));
}

Plan ClassTest::plan() const {
  const std::uint64_t fewest = many_equal_ ? stats::least_mean_count * probabilities_.size() : 10;
  Plan plan{.sampling = sampling_, .least = values_for(fewest)};
  plan.most = std::max({plan.most, plan.least, cost_.deviation > 0 ? values_for(1000) : 0});
  plan.limit = std::max(plan.limit, plan.most);
  return plan;
}

std::optional<FirstStage> ClassTest::measure(Block& block) {
  const std::uint64_t n = observations_in(block.values.size());
  std::vector<std::uint32_t> counts(probabilities_.size());
  count(block.values, n, counts);
  counts.back() += static_cast<std::uint32_t>(n) - std::reduce(counts.begin(), counts.end());
  {
    const std::lock_guard lock(mutex_);
    totals_.resize(counts.size());
    std::ranges::transform(totals_, counts, totals_.begin(), std::plus{});
  }
  if (!block.wants_first_stage) {
    return std::nullopt;
  }
  const std::vector<std::uint64_t> wide(counts.begin(), counts.end());
  const stats::Fit fit = many_equal_ ? stats::bulk_fit(wide, block.noise)
                                     : stats::exact_fit(wide, probabilities_, block.noise);
  return FirstStage{fit.pearson, fit.tails};
}

std::string ClassTest::describe_class(std::size_t index, double total) const {
  return fmt::format("{} came {} time{}, expected {:.6g}", class_name(index),
                     grouped(totals_[index]), totals_[index] == 1 ? "" : "s",
                     total * probabilities_[index]);
}

std::size_t ClassTest::furthest_class(std::size_t classes, double total) const {
  std::size_t worst = 0;
  double largest = 0;
  for (std::size_t i = 0; i < classes; ++i) {
    const double deviance = stats::class_deviance(static_cast<double>(totals_[i]),
                                                  std::max(total * probabilities_[i], 1e-300));
    if (deviance > largest) {
      largest = deviance;
      worst = i;
    }
  }
  return worst;
}

// One count against its binomial law. This sees a single very rare event, which a fit pools away.
Statistic ClassTest::worst_class(double total) const {
  // A last class that also takes the observations that a block could not supply is left out.
  const std::size_t classes = totals_.size() - (cost_.deviation > 0 ? 1 : 0);
  const std::size_t worst = furthest_class(classes, total);
  const auto count = static_cast<double>(totals_[worst]);
  const stats::DiscreteTails tails =
      stats::binomial_tails(total, std::max(probabilities_[worst], 1e-280), count);
  return {"worst class", count,
          stats::log_bonferroni(tails.inclusive().log_two_sided(), static_cast<double>(classes)),
          describe_class(worst, total)};
}

std::vector<Statistic> ClassTest::pooled(Look& look) {
  const auto total = static_cast<double>(std::reduce(totals_.begin(), totals_.end()));
  const stats::Fit fit = many_equal_ ? stats::tail_fit(totals_)
                                     : stats::exact_fit(totals_, probabilities_, look.noise);
  Statistic statistic{"pooled", fit.pearson, fit.tails.log_two_sided()};
  statistic.finding =
      fmt::format("chi-square {:.6g} on {}", fit.pearson, degrees_of_freedom(fit.degrees));
  if (statistic.log_p < -3) {
    statistic.finding +=
        fit.tails.log_lower < fit.tails.log_upper
            ? ": the counts are too even to be random"
            : "; furthest off: " + describe_class(furthest_class(totals_.size(), total), total);
  }
  // X² fails near df + z sqrt(2 df) + z², and a departure adds n times its mean relative square.
  const double excess = look.sigmas * (std::sqrt(2 * fit.degrees) + look.sigmas);
  statistic.sensitivity = fmt::format("class probabilities off by {:.2g}% (root mean square)",
                                      100 * std::sqrt(excess / total));
  return {statistic, worst_class(total)};
}

ClassCounts ClassTest::class_counts() const {
  const auto total = static_cast<double>(std::reduce(totals_.begin(), totals_.end()));
  return {totals_, probabilities_, furthest_class(totals_.size(), total),
          [this](std::size_t index) { return class_name(index); }};
}

std::vector<double> geometric_classes(double p, std::size_t longest) {
  std::vector<double> law;
  for (std::size_t z = 0; z <= longest; ++z) {
    law.push_back((z < longest ? p : 1) * std::exp(static_cast<double>(z) * std::log1p(-p)));
  }
  return law;
}

std::string length_name(std::size_t index, std::size_t classes, std::size_t first) {
  return fmt::format("{}{}", index + first, index + 1 == classes ? " or more" : "");
}

}  // namespace assay::generator
