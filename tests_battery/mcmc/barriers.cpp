#include "tests_battery/mcmc/barriers.hpp"

#include <fmt/format.h>

#include <cmath>
#include <memory>
#include <unordered_set>

#include "src/laws/targets/finite_space.hpp"
#include "src/support/text.hpp"

namespace assay::mcmc {
namespace {

// The values that one feature took in one chain.
struct Stretch {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  double first = 0;
  std::size_t chain = 0;
  bool still = false;
};

// The start is left out, since a kernel may round it once. Returns nothing for a broken chain.
std::vector<Stretch> stretches_of(const Walker& walker, const Features& features, State state,
                                  std::uint64_t steps, RandomBits& bits) {
  std::vector<Stretch> stretches(features.size());
  State previous;
  for (std::uint64_t step = 0; step < steps; ++step) {
    if (!walker.advance(state, bits)) {
      return {};
    }
    if (state == previous) {
      continue;
    }
    previous = state;
    for (std::size_t i = 0; i < stretches.size(); ++i) {
      const double value = features.value(i, walker, state);
      Stretch& stretch = stretches[i];
      stretch.first = step == 0 ? value : stretch.first;
      stretch.low = std::min(stretch.low, value);
      stretch.high = std::max(stretch.high, value);
    }
  }
  // A derived feature stands still if it changes by rounding alone, against the chain's motion.
  State lows(features.coordinates());
  State highs(features.coordinates());
  double motion = 0;
  for (std::size_t i = 0; i < stretches.size(); ++i) {
    Stretch& stretch = stretches[i];
    if (i < lows.size()) {
      lows[i] = stretch.low;
      highs[i] = stretch.high;
      motion = std::max(motion, features.standardised(highs, i) - features.standardised(lows, i));
    }
    stretch.still = stretch.high - stretch.low <= (i < lows.size() ? 0 : 1e-9 * motion);
  }
  return stretches;
}

// The chains of one feature, in the order of their first values.
class Survey {
 public:
  explicit Survey(std::vector<Stretch> stretches) : stretches_(std::move(stretches)) {
    std::ranges::sort(stretches_, {},
                      [](const Stretch& one) { return std::pair(one.first, one.chain); });
  }

  [[nodiscard]] std::size_t size() const { return stretches_.size(); }
  [[nodiscard]] const Stretch& operator[](std::size_t i) const { return stretches_[i]; }

  struct Gap {
    // How many chains lie below it.
    std::size_t below = 0;
    double value = 0;
    bool firm = false;
  };

  // The uncrossed value that divides the chains most evenly; a firm one if there is any.
  [[nodiscard]] std::optional<Gap> best_gap(double least_width) const {
    std::vector<double> lowest(size() + 1, HUGE_VAL);
    for (std::size_t i = size(); i-- > 0;) {
      lowest[i] = std::min(lowest[i + 1], stretches_[i].low);
    }
    const auto merit = [this](const Gap& gap) { return std::pair(gap.firm, lighter(gap)); };
    std::optional<Gap> best;
    double highest = -HUGE_VAL;
    for (std::size_t below = 1; below < size(); ++below) {
      highest = std::max(highest, stretches_[below - 1].high);
      const double width = lowest[below] - highest;
      Gap gap{below, highest + 0.41421356237309503 * width};
      if (std::isfinite(width) && width > least_width + 1e-13 * std::abs(highest) &&
          static_cast<double>(lighter(gap)) >= least_trapped_mass * static_cast<double>(size())) {
        gap.firm = settled(beside(gap, false), below) && settled(beside(gap, true), size() - below);
        best = !best || merit(gap) > merit(*best) ? gap : best;
      }
    }
    return best;
  }

  [[nodiscard]] std::size_t lighter(const Gap& gap) const {
    return std::min(gap.below, size() - gap.below);
  }

  // The nearest chains on one side.
  [[nodiscard]] std::span<const Stretch> beside(const Gap& gap, bool above) const {
    constexpr std::size_t nearest = 16;
    const std::span<const Stretch> all = stretches_;
    const std::span<const Stretch> side = above ? all.subspan(gap.below) : all.first(gap.below);
    const std::size_t count = std::min(nearest, side.size());
    return above ? side.first(count) : side.last(count);
  }

 private:
  // Where chains take short steps, gaps between them come by chance. They do not where most chains
  // pass the first values of dozens of others.
  [[nodiscard]] bool settled(std::span<const Stretch> chains, std::size_t side) const {
    const auto wide = static_cast<std::ptrdiff_t>(std::clamp<std::size_t>(side / 2, 2, 32));
    const auto count = std::ranges::count_if(chains, [&](const Stretch& one) {
      return one.still ||
             std::ranges::upper_bound(stretches_, one.high, {}, &Stretch::first) -
                     std::ranges::lower_bound(stretches_, one.low, {}, &Stretch::first) >=
                 wide;
    });
    return 2 * static_cast<std::size_t>(count) > chains.size();
  }

  std::vector<Stretch> stretches_;
};

Barrier barrier_at(const Walker& walker, const Features& features, std::size_t feature,
                   const Survey& survey, const Survey::Gap& gap) {
  const bool above = survey.lighter(gap) != gap.below;
  const auto value = [&walker, &features, feature](Point state) {
    return features.value(feature, walker, state);
  };
  Barrier barrier{
      .holds = [=, cut = gap.value](Point state) { return (value(state) > cut) == above; },
      .name = fmt::format("the states with {} {} {:.4g}", features.name(feature),
                          above ? "above" : "up to", gap.value),
      .mass = static_cast<double>(survey.lighter(gap)) / static_cast<double>(survey.size()),
      .firm = gap.firm};
  const std::span<const Stretch> near = survey.beside(gap, above);
  if (2 * static_cast<std::size_t>(std::ranges::count_if(near, &Stretch::still)) > near.size()) {
    const double spread = survey[survey.size() * 5 / 6].first - survey[survey.size() / 6].first;
    barrier.stirred = [=](Point start, Point state) {
      const double first = value(start);
      return std::abs(value(state) - first) > 1e-6 * (spread + std::abs(first));
    };
  }
  return barrier;
}

}  // namespace

std::vector<Barrier> uncrossed_values(const Walker& walker, const Features& features,
                                      std::span<const State> starts, std::uint64_t steps,
                                      RandomBits& bits, const Stop& stop) {
  std::vector<std::vector<Stretch>> by_feature(features.size());
  for (std::size_t chain = 0; chain < starts.size(); ++chain) {
    if (stop.requested()) {
      return {};
    }
    std::vector<Stretch> stretches = stretches_of(walker, features, starts[chain], steps, bits);
    for (std::size_t i = 0; i < stretches.size(); ++i) {
      stretches[i].chain = chain;
      by_feature[i].push_back(stretches[i]);
    }
  }
  std::vector<Barrier> barriers;
  for (std::size_t i = 0; i < by_feature.size(); ++i) {
    const Survey survey(std::move(by_feature[i]));
    if (const auto gap = survey.best_gap(i < features.coordinates() ? 0 : 1e-6)) {
      Barrier barrier = barrier_at(walker, features, i, survey, *gap);
      const std::size_t middle = survey.lighter(*gap) / 2;
      const bool above = survey.lighter(*gap) != gap->below;
      barrier.example = starts[survey[above ? gap->below + middle : middle].chain];
      for (std::size_t k = 0; k < std::min<std::size_t>(4, survey.lighter(*gap)); ++k) {
        barrier.edge.push_back(starts[survey[above ? gap->below + k : gap->below - 1 - k].chain]);
      }
      // Masses within a factor of 2 count as equal, so that plain features stay in front.
      const auto place = std::ranges::find_if(
          barriers, [&](const Barrier& other) { return 2 * other.mass < barrier.mass; });
      barriers.insert(place, std::move(barrier));
    }
  }
  return barriers;
}

std::vector<Barrier> closed_orbit(const Walker& walker, std::span<const State> starts,
                                  RandomBits& bits, const Stop& stop) {
  constexpr std::uint64_t most_steps = 1 << 17;
  constexpr std::size_t most_states = 1 << 12;
  State state = starts[0];
  const auto orbit = std::make_shared<std::unordered_set<std::uint64_t>>();
  orbit->insert(targets::fingerprint(state));
  std::uint64_t last_new = 0;
  for (std::uint64_t step = 0; step < std::min(most_steps, 8 * last_new + 4096); ++step) {
    if (!walker.advance(state, bits) || orbit->size() > most_states ||
        (step % 1024 == 0 && stop.requested())) {
      return {};
    }
    last_new = orbit->insert(targets::fingerprint(state)).second ? step : last_new;
  }
  const auto visited = [orbit](Point one) { return orbit->contains(targets::fingerprint(one)); };
  const double share = static_cast<double>(std::ranges::count_if(starts, visited)) /
                       static_cast<double>(starts.size());
  if (std::min(share, 1 - share) < least_trapped_mass) {
    return {};
  }
  const bool within = share <= 0.5;
  const auto holds = [=](Point one) { return visited(one) == within; };
  return {{.holds = holds,
           .name = fmt::format("the states {} the {} that a chain reached from {}",
                               within ? "among" : "outside", grouped(orbit->size()),
                               targets::describe_state(starts[0])),
           .mass = std::min(share, 1 - share),
           .example = *std::ranges::find_if(starts, holds),
           // A chain that goes on finding new states is only slow.
           .firm = 2 * last_new < most_steps}};
}

}  // namespace assay::mcmc
