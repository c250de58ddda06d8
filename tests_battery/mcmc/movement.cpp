// Whether the kernel moves through its target.
//
// No finite run can tell a reducible kernel from a slow enough correct one, so the null hypothesis
// names a speed: correlations at lag n are at most exp(-n / T). Then a chain from an exact draw in
// a set A is outside it n steps later with probability at least (1 - P(A)) (1 - exp(-n / T)). The
// kernel fails if enough fresh chains all stay in one set. A single escape clears the set, and sets
// that short steps would explain are not tried, so most kernels far slower than T do not fail
// either. They are inconclusive, because their long chains disagree.
#include <fmt/format.h>

#include <cmath>

#include "src/stats/continuous.hpp"
#include "src/support/text.hpp"
#include "tests_battery/mcmc/barriers.hpp"
#include "tests_battery/mcmc/long_chains.hpp"
#include "tests_battery/mcmc/parts.hpp"
#include "tests_battery/mcmc/table.hpp"

namespace assay::mcmc {

const judge::Test movement_test{
    "movement", "The kernel cannot reach all of its target, or is too slow to be of use.",
    "A survey looks for sets that no chain left, and fresh chains are then started in each. The "
    "p-value bounds the chance that they all stay, for any kernel whose correlations at lag n are "
    "at most exp(-n / relaxation). Where the transition matrix can be worked out, its graph "
    "decides. A pass also needs 8 long chains to agree; otherwise the run is inconclusive."};

namespace {

constexpr std::size_t most_barriers = 16;

class Movement : public judge::Trial {
 public:
  Movement(const Mover& mover, const Context& context)
      : mover_(mover),
        walker_(mover.walker),
        context_(context),
        generator_(context.generator(Context::Use::movement)),
        pilot_(draw_pilot(walker_, context, 3)),
        // The likelihood depends on the data, so chains on different data keep it apart.
        features_(walker_, pilot_, mover.starts != Mover::Starts::prior) {}

  std::uint64_t advance(std::uint64_t count) override { return count; }

  // Its size is its own, so it runs once, at the first look.
  std::vector<Outcome> look(double sigmas) override {
    if (!long_chains_) {
      wanted_log_p_ = std::min(-30.0, stats::normal_tails(sigmas).log_upper - 3);
      investigate();
    }
    if (!tested()) {
      return {};
    }
    Outcome outcome = trapped_.value_or(
        movement_test.outcome("trapped chains", 0, 0, "no set held all its chains"));
    outcome.sensitivity =
        fmt::format("a closed set with about {:g}% of the mass, in a watched feature",
                    200 * least_trapped_mass);
    outcome.asymptotic = mover_.starts == Mover::Starts::prior;
    return {outcome};
  }

  [[nodiscard]] std::string undecided() const override {
    if (mover_.starts == Mover::Starts::arbitrary) {
      return "No exact draws from this target could be made, so invariance cannot be tested. Check "
             "that its mass is finite, and give its support, or in C++ its draws.";
    }
    if (!long_chains_ || long_chains_->disagreement().empty()) {
      return "";
    }
    return fmt::format(
        "No flaw was found, but {} long chains do not agree after {} steps each: {}. The kernel is "
        "{}; a larger count runs them for longer.",
        LongChains::count, grouped(long_chains_->steps()), long_chains_->disagreement(),
        mover_.irreducible == true ? "irreducible but slow"
                                   : "slow, or cannot reach all of its target");
  }

  void describe(Result& result) override {
    if (long_chains_) {
      long_chains_->describe(result);
    }
  }

 private:
  [[nodiscard]] bool tested() const {
    return mover_.starts != Mover::Starts::arbitrary && !mover_.irreducible.has_value();
  }

  void investigate() {
    RandomBits bits(generator_);
    std::vector<Barrier> barriers;
    if (mover_.starts != Mover::Starts::arbitrary) {
      add_slowest_features(features_, walker_, std::span(pilot_).first(512), bits);
      barriers = uncrossed_values(walker_, features_, pilot_, 32, bits, context_.stop);
    }
    if (mover_.starts == Mover::Starts::exact && often_repeated(walker_, pilot_)) {
      std::ranges::move(closed_orbit(walker_, pilot_, bits, context_.stop),
                        std::back_inserter(barriers));
    }
    try_all(barriers, bits);
    const std::uint64_t most_steps =
        trapped_ || mover_.irreducible == false || mover_.starts == Mover::Starts::arbitrary
            ? 30'000
            : 32 * std::clamp<std::uint64_t>(context_.count, 40'000, 1'000'000'000);
    long_chains_.emplace(walker_, features_, long_starts(barriers, bits), most_steps, bits,
                         context_.stop);
    if (tested() && !trapped_ && !long_chains_->disagreement().empty()) {
      // Longer chains show a barrier that short steps had hidden.
      try_all(uncrossed_values(walker_, features_, std::span(pilot_).first(512), 2048, bits,
                               context_.stop),
              bits);
    }
  }

  // Some long chains start behind barriers, which a light mode would otherwise hide.
  std::vector<State> long_starts(const std::vector<Barrier>& barriers, RandomBits& bits) const {
    std::vector<State> starts(LongChains::count);
    State state;
    for (State& start : starts) {
      (mover_.restart ? mover_.restart : walker_.draw)(state, bits);
      start = state;
    }
    for (std::size_t i = 0;
         mover_.starts == Mover::Starts::exact && i < std::min<std::size_t>(3, barriers.size());
         ++i) {
      starts[starts.size() - 1 - i] = barriers[i].example;
    }
    std::ranges::copy(context_.settings.start, starts[0].begin());
    return starts;
  }

  void try_all(const std::vector<Barrier>& barriers, RandomBits& bits) {
    std::size_t tried = 0;
    // Slow escapes from many sets must not multiply the time.
    steps_left_ = 300 * context_.settings.relaxation;
    for (const Barrier& barrier : barriers) {
      if (tested() && !trapped_ && barrier.firm && tried++ < most_barriers / 2 && steps_left_ > 0) {
        try_barrier(barrier, bits);
      }
    }
  }

  // Under a model, the parameters that made the data must lie outside the set. Otherwise the
  // posterior itself may lie within it.
  bool draw_within(const Barrier& barrier, State& state, RandomBits& bits) const {
    for (int trial = 0; trial < 20'000; ++trial) {
      walker_.draw(state, bits);
      if (barrier.holds(state) && (mover_.starts == Mover::Starts::exact ||
                                   !barrier.holds(Point(state).last(walker_.names.size())))) {
        return true;
      }
    }
    return false;
  }

  // Whether a chain stays in the set. `still` is cleared if its state changes at all.
  bool stays(const Barrier& barrier, const State& start, std::uint64_t steps, bool& still,
             RandomBits& bits) {
    State state = start;
    State previous = start;
    for (std::uint64_t step = 0; step < steps; ++step) {
      steps_left_ -= steps_left_ > 0 ? 1 : 0;
      if (!walker_.advance(state, bits) || (step % 1024 == 0 && context_.stop.requested())) {
        return false;
      }
      if (state == previous) {
        continue;
      }
      if (!barrier.holds(state) || (barrier.stirred && barrier.stirred(start, state))) {
        return false;
      }
      still = still && step == 0;
      previous = state;
    }
    return true;
  }

  // A bound on the mass outside the set, by Hoeffding's inequality, that is wrong with probability
  // below exp(log_error).
  double mass_outside(const Barrier& barrier, double log_error, RandomBits& bits) const {
    const auto draws = static_cast<std::uint64_t>(-200 * log_error);
    double outside = 0;
    State state;
    for (std::uint64_t i = 0; i < draws; ++i) {
      walker_.draw(state, bits);
      outside += barrier.holds(state) ? 0 : 1;
    }
    const auto count = static_cast<double>(draws);
    return outside / count - std::sqrt(-log_error / (2 * count));
  }

  void try_barrier(const Barrier& barrier, RandomBits& bits) {
    const std::uint64_t relaxation = context_.settings.relaxation;
    const std::uint64_t steps = divide_up(relaxation, 4);
    const double log_share = wanted_log_p_ - std::log(2.0 * most_barriers);
    bool still = true;
    State start;
    const auto fresh_chain_stays = [&] {
      return draw_within(barrier, start, bits) && stays(barrier, start, steps, still, bits);
    };
    // The p-value does not count these. They spare a kernel that is ever stickier towards a tail or
    // a pole, where a set is nearly closed but leaks at its edge.
    const auto edge_stays = [&](const State& state) {
      return !barrier.holds(state) || stays(barrier, state, 5 * relaxation, still, bits);
    };
    if (!fresh_chain_stays() || !std::ranges::all_of(barrier.edge, edge_stays)) {
      return;
    }
    const double outside = mass_outside(barrier, log_share, bits);
    if (outside < 0.25) {
      return;
    }
    const double log_stay = std::log1p(
        outside * std::expm1(-static_cast<double>(steps) / static_cast<double>(relaxation)));
    const auto chains = static_cast<std::uint64_t>(std::ceil(log_share / log_stay));
    for (std::uint64_t chain = 1; chain < chains; ++chain) {
      if (!fresh_chain_stays()) {
        return;
      }
    }
    const std::string finding =
        still ? fmt::format("none of {} chains moved at all in {} steps each, from {}",
                            grouped(chains), grouped(steps), barrier.name)
              : fmt::format("none of {} chains left {} in {} steps each", grouped(chains),
                            barrier.name, grouped(steps));
    trapped_ = movement_test.outcome(
        "trapped chains", static_cast<double>(chains), wanted_log_p_,
        fmt::format("{}; these hold about {:.2g}% of the mass. The kernel is reducible, or needs "
                    "more than {} steps to forget its start",
                    finding, 100 * barrier.mass, grouped(relaxation)));
    trapped_->count = chains;
  }

  const Mover& mover_;
  const Walker& walker_;
  const Context& context_;
  Generator generator_;
  std::vector<State> pilot_;
  Features features_;
  double wanted_log_p_ = 0;
  std::uint64_t steps_left_ = 0;
  std::optional<Outcome> trapped_;
  std::optional<LongChains> long_chains_;
};

}  // namespace

Part movement_part(const Mover& mover, const Context& context) {
  return std::make_unique<Movement>(mover, context);
}

}  // namespace assay::mcmc
