#include "tests_battery/mcmc/flow.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "src/stats/continuous.hpp"
#include "src/stats/discrete.hpp"
#include "src/support/text.hpp"
#include "tests_battery/mcmc/plots.hpp"

namespace assay::mcmc {
namespace {

// The chains that entered and left the classes from first to last.
struct Crossings {
  std::size_t first = 0;
  std::size_t last = 0;
  double entered = 0;
  double left = 0;

  [[nodiscard]] double z() const {
    return entered + left > 0 ? (entered - left) / std::sqrt(entered + left) : 0;
  }

  // Takes in the next class.
  void extend(const Flow& flow, std::size_t next) {
    last = next;
    for (std::size_t other = 0; other < flow.classes.shares.size(); ++other) {
      const auto out = static_cast<double>(flow.counts[next][other]);
      const auto in = static_cast<double>(flow.counts[other][next]);
      if (other >= first && other < next) {
        left -= in;
        entered -= out;
      } else if (other != next) {
        left += out;
        entered += in;
      }
    }
  }
};

struct Evidence {
  double log_p = 0;
  double value = 0;
  std::string finding = "no chain changed its class";
  const Flow* flow = nullptr;
  // Of a net flow: the classes that it is about.
  Crossings set{};

  // Keeps the stronger; among p-values of 1, the larger statistic.
  void take(Evidence other) {
    if (std::pair(other.log_p, -std::abs(other.value)) < std::pair(log_p, -std::abs(value))) {
      *this = std::move(other);
    }
  }
};

// Half the level goes to the half-lines, and half to the intervals.
Evidence net_flow(const Flow& flow) {
  const std::size_t size = flow.classes.shares.size();
  std::array<Crossings, 2> worst{};
  std::array<double, 2> sets{};
  for (std::size_t first = 0; first < size; ++first) {
    const std::size_t kind = first == 0 ? 0 : 1;
    Crossings crossings{first};
    for (std::size_t last = first; last + 1 < size; ++last) {
      crossings.extend(flow, last);
      sets[kind] += 1;
      worst[kind] = std::abs(crossings.z()) > std::abs(worst[kind].z()) ? crossings : worst[kind];
    }
  }
  Evidence evidence;
  for (std::size_t kind = 0; kind < 2; ++kind) {
    const Crossings& set = worst[kind];
    if (set.z() != 0) {
      const double log_p = stats::binomial_tails(set.entered + set.left, 0.5, set.entered)
                               .inclusive()
                               .log_two_sided();
      evidence.take({stats::log_bonferroni(log_p, sets[kind] * (sets[1] > 0 ? 2 : 1)), set.z(),
                     fmt::format("{} chains entered the states with {} {}, and {} left them",
                                 grouped(static_cast<std::uint64_t>(set.entered)), flow.name,
                                 flow.classes.describe(set.first, set.last),
                                 grouped(static_cast<std::uint64_t>(set.left))),
                     &flow, set});
    }
  }
  return evidence;
}

std::vector<double> class_scores(const Classes& classes, bool squared) {
  std::vector<double> scores;
  scores.reserve(classes.shares.size());
  double below = 0;
  for (const double share : classes.shares) {
    const double z = stats::normal_score(stats::Tails::from_lower(std::log(below + share / 2)));
    scores.push_back(squared ? z * z : z);
    below += share;
  }
  return scores;
}

// For changes D of mean zero within ±1, the product of 1 + stake D has mean 1, so its reciprocal is
// a p-value by Markov's inequality. The stake is one of a fixed few, which the p-value pays for.
Evidence drift(const Flow& flow, bool squared) {
  const std::vector<double> scores = class_scores(flow.classes, squared);
  const double reach = std::ranges::max(scores) - std::ranges::min(scores);
  const auto total = [&](const auto& term) {
    double sum = 0;
    for (std::size_t from = 0; from < scores.size(); ++from) {
      for (std::size_t to = 0; to < scores.size(); ++to) {
        const auto count = static_cast<double>(flow.counts[from][to]);
        sum += count > 0 ? count * term((scores[to] - scores[from]) / reach) : 0;
      }
    }
    return sum;
  };
  const double sum = reach > 1e-6 ? total([](double change) { return change; }) : 0;
  if (sum == 0) {
    return {};
  }
  constexpr double stakes = 12;
  constexpr double highest = 0.9;
  const double squares = total([](double change) { return change * change; });
  const double halvings =
      std::clamp(std::round(std::log2(highest * squares / std::abs(sum))), 0.0, stakes - 1);
  const double stake = std::copysign(highest * std::exp2(-halvings), sum);
  const double log_wealth = total([=](double change) { return std::log1p(stake * change); });
  return {stats::log_bonferroni(-log_wealth, 2 * stakes), sum / std::sqrt(squares),
          fmt::format("the mean {}normal score of {} changed by {:+.3g}", squared ? "squared " : "",
                      flow.name, sum * reach / total([](double /*change*/) { return 1.0; })),
          &flow};
}

Evidence worst_net_flow(const std::vector<Flow>& flows) {
  Evidence worst;
  for (const Flow& flow : flows) {
    worst.take(net_flow(flow));
  }
  return worst;
}

// The net flow across the first feature's median that would fail about half the time.
std::string flow_sensitivity(const Flow& flow, double sigmas) {
  double chains = 0;
  for (const auto& row : flow.counts) {
    chains += static_cast<double>(std::reduce(row.begin(), row.end()));
  }
  Crossings half;
  double share = 0;
  for (std::size_t i = 0; i + 1 < flow.classes.shares.size() && share < 0.5; ++i) {
    half.extend(flow, i);
    share += flow.classes.shares[i];
  }
  const double visible = (sigmas + 1) * std::sqrt(half.entered + half.left + sigmas * sigmas);
  return visible < chains / 2 && share > 0
             ? fmt::format("a net {:.2g}% of the mass crossing the median of {}",
                           100 * visible / chains, flow.name)
             : "";
}

}  // namespace

std::string after_steps(std::uint64_t steps, std::string_view unit) {
  return fmt::format("after {} {}{}", grouped(steps), unit, steps == 1 ? "" : "s");
}

void look_at_flows(const judge::Test& test, const std::vector<Flow>& flows, const std::string& when,
                   double sigmas, std::vector<Outcome>& outcomes) {
  const auto count = static_cast<double>(flows.size());
  const Evidence net = worst_net_flow(flows);
  outcomes.push_back(test.outcome("net flow " + when, net.value,
                                  stats::log_bonferroni(net.log_p, count), net.finding));
  outcomes.back().sensitivity = flow_sensitivity(flows[0], sigmas);
  Evidence change;
  for (const Flow& flow : flows) {
    change.take(drift(flow, false));
    change.take(drift(flow, true));
  }
  outcomes.push_back(test.outcome("drift " + when, change.value,
                                  stats::log_bonferroni(change.log_p, 2 * count), change.finding));
}

// The bars are equally wide, since a flaw often shows in a class of very little mass.
void plot_flow(const judge::Test& test, const std::vector<Flow>& flows, const std::string& when,
               Result& result) {
  const Evidence worst = worst_net_flow(flows);
  const Flow* flow = worst.flow;
  if (flow == nullptr) {
    return;
  }
  Series bars{.name = "entered minus left", .shape = Series::Shape::bars, .x = {0.5}};
  for (std::size_t i = 0; i < flow->classes.shares.size(); ++i) {
    Crossings crossings{i};
    crossings.extend(*flow, i);
    bars.x.push_back(bars.x.back() + 1);
    bars.y.push_back(crossings.z());
  }
  const Series band{
      "chance (3 sd)", Series::Shape::band, Series::Role::chance, {0.5, bars.x.back()}, {-3, -3},
      {3, 3}};
  Plot plot{fmt::format("Net flow {}", when),
            fmt::format("Chains from exact draws should enter each class of {} as often as they "
                        "leave it. Of all the features, this one balanced worst.",
                        flow->name),
            {fmt::format("class of {}, from low to high", flow->name)},
            {"standard deviations"},
            {band, bars}};
  if (test.failed_in(result, "net flow " + when)) {
    const Crossings& set = worst.set;
    plot.series.push_back(
        take_faults(plot.series.back(), "at fault: " + flow->classes.describe(set.first, set.last),
                    [&](std::size_t i) { return i >= set.first && i <= set.last; }));
  }
  add_test_plot(result, test, std::move(plot));
}

}  // namespace assay::mcmc
