// Independent chains from exact draws.
#include <fmt/format.h>

#include "tests_battery/mcmc/figures.hpp"
#include "tests_battery/mcmc/flow.hpp"
#include "tests_battery/mcmc/parts.hpp"
#include "tests_battery/mcmc/plots.hpp"
#include "tests_battery/mcmc/ranks.hpp"
#include "tests_battery/mcmc/short_chain.hpp"
#include "tests_battery/mcmc/state_counts.hpp"
#include "tests_battery/mcmc/table.hpp"

namespace assay::mcmc {

const judge::Test invariance_test{
    "invariance", "The kernel does not keep its target.",
    "Independent chains start from exact draws. Of those that enter or leave a range of a feature, "
    "the number that enter is binomial with probability 1/2 (net flow). The change in a feature's "
    "normal score, and in its square, has mean zero, which a betting bound tests (drift). Both "
    "hold at any size, for any kernel that keeps the target, however slow."};

const judge::Test rank_test{
    "rank", "The kernel is not reversible with respect to its target.",
    "An exact draw is put at a random place of a chain of up to 16 states that runs both ways from "
    "it. With ties broken at random, its rank in each feature is exactly uniform. The counts are "
    "fitted exactly, at any size."};

const judge::Test joint_test{
    "joint", "The kernel does not keep the model's posteriors.",
    "Geweke's chain redraws the data from the model and then moves the parameters, and so keeps "
    "their joint law. Independent chains of 4 such rounds start from that law, and get the exact "
    "statistics of the test invariance, with the log-likelihood among the features."};

namespace {

struct InvarianceDesign {
  judge::Test test;
  Context::Use use;
  std::uint64_t steps;
  std::string_view step_name;
  bool reversible;
  // Null for the joint law of a model.
  const targets::Facts* facts;
};

class Invariance : public judge::Trial {
 public:
  Invariance(const Walker& walker, const Context& context, const InvarianceDesign& design,
             const std::vector<State>& pilot)
      : walker_(walker),
        context_(context),
        design_(design),
        features_(walker, pilot, true),
        space_(design.facts != nullptr ? design.facts->space.get() : nullptr),
        paired_(design.reversible && (space_ != nullptr || often_repeated(walker, pilot))),
        ranks_(empty_ranks(features_, RankLayout(design.steps))),
        ends_(space_ != nullptr ? space_->size() : 0),
        turns_(features_),
        no_figures_(walker.watched(pilot[0])),
        figures_(no_figures_) {
    std::vector<double> values(pilot.size());
    for (std::size_t i = 0; i < features_.size(); ++i) {
      std::ranges::transform(pilot, values.begin(), [&](const State& state) {
        return features_.steady(i, walker, state);
      });
      early_.push_back({features_.name(i), Classes::of(values)});
    }
    late_ = early_;
  }

  std::uint64_t advance(std::uint64_t count) override {
    const auto work = [this](const Walker& walker, std::uint64_t chains, RandomBits& bits,
                             stats::Noise& noise) { return run(walker, chains, bits, noise); };
    for (const Batch& batch : run_jobs<Batch>(context_, design_.use, job_, count, walker_, work)) {
      gather(batch);
    }
    chains_ += count;
    return count;
  }

  std::vector<Outcome> look(double sigmas) override {
    std::vector<Outcome> outcomes{
        strays_.outcome(design_.facts != nullptr ? "chains" : "joint chains", chains_)};
    look_at_flows(design_.test, early_, after_steps(1, design_.step_name), sigmas, outcomes);
    if (design_.steps > 1) {
      look_at_flows(design_.test, late_, lateness(), sigmas, outcomes);
    }
    if (design_.reversible) {
      outcomes.push_back(
          look_at_ranks(rank_test, ranks_, sigmas, context_.noise(design_.use, job_)));
      outcomes.push_back(turns_.look());
    }
    if (space_ != nullptr) {
      outcomes.push_back(look_at_ends(*space_, ends_, context_.noise(design_.use, job_ + 1)));
    }
    pairs_.look(context_.noise(design_.use, job_ + 2), outcomes);
    job_ += 3;
    for (Outcome& outcome : outcomes) {
      outcome.count = chains_;
      outcome.asymptotic = design_.facts != nullptr && design_.facts->numerical_draws &&
                           outcome.test != support_test.name;
    }
    return outcomes;
  }

  void describe(Result& result) override {
    const std::string first = after_steps(1, design_.step_name);
    const bool early =
        design_.test.failed_in(result, first) && !design_.test.failed_in(result, lateness());
    plot_flow(design_.test, early ? early_ : late_, early ? first : lateness(), result);
    if (design_.facts == nullptr) {
      return;
    }
    if (design_.reversible) {
      plot_ranks(
          rank_test, ranks_, "Rank of the exact draw",
          "In a reversible chain through an exact draw, that draw's rank is uniform. Of all the "
          "features, this one fitted worst.",
          result);
    }
    std::ranges::move(figures_.figures(walker_.names, design_.facts->means),
                      std::back_inserter(result.figures));
  }

 private:
  // Of one feature in one chain: three classes and a rank.
  struct Marks {
    std::uint8_t start;
    std::uint8_t second;
    std::uint8_t end;
    std::uint8_t rank;
  };
  struct Batch {
    std::vector<Marks> marks;
    // The start and the second state of each chain, end to end.
    std::vector<double> first_steps;
    std::vector<std::size_t> ends;
    Strays strays;
    std::optional<ChainFigures> figures;
  };

  [[nodiscard]] std::string lateness() const {
    return after_steps(design_.steps, design_.step_name);
  }

  Batch run(const Walker& walker, std::uint64_t chains, RandomBits& bits,
            stats::Noise& noise) const {
    Batch batch;
    ChainFigures& figures = batch.figures.emplace(no_figures_);
    ShortChain chain(features_, walker, design_.steps, design_.reversible);
    for (; chains > 0; --chains) {
      walker.draw(chain.start, bits);
      if (!chain.run(bits, noise, batch.strays)) {
        continue;
      }
      for (std::size_t i = 0; i < features_.size(); ++i) {
        const auto mark = [&](Point state) {
          return early_[i].classes.index(features_.steady(i, walker, state));
        };
        batch.marks.push_back(
            {mark(chain.start), mark(chain.second), mark(chain.end), chain.ranking.rank(i, noise)});
      }
      figures.add(chain.start, chain.second, chain.end, chain.moved);
      if (paired_) {
        batch.first_steps.insert(batch.first_steps.end(), chain.start.begin(), chain.start.end());
        batch.first_steps.insert(batch.first_steps.end(), chain.second.begin(), chain.second.end());
      }
      if (const auto end = space_ != nullptr ? space_->index_of(chain.end) : std::nullopt) {
        batch.ends.push_back(*end);
      }
    }
    return batch;
  }

  void gather(const Batch& batch) {
    State from(features_.size());
    State to(features_.size());
    for (std::size_t at = 0; at < batch.marks.size(); ++at) {
      const std::size_t i = at % features_.size();
      const Marks& marks = batch.marks[at];
      ++early_[i].counts[marks.start][marks.second];
      ++late_[i].counts[marks.start][marks.end];
      ++ranks_[i].counts[marks.rank];
      const auto middle = static_cast<double>(early_[i].classes.cuts.size()) / 2;
      from[i] = marks.start - middle;
      to[i] = marks.second - middle;
      if (i + 1 == features_.size()) {
        turns_.add(from, to);
      }
    }
    const std::size_t size = features_.coordinates();
    const Point steps = batch.first_steps;
    for (std::size_t at = 0; at < steps.size(); at += 2 * size) {
      pairs_.add(steps.subspan(at, size), steps.subspan(at + size, size));
    }
    for (const std::size_t end : batch.ends) {
      ++ends_[end];
    }
    strays_.add(batch.strays);
    figures_.add(batch.figures.value_or(no_figures_));
  }

  const Walker& walker_;
  const Context& context_;
  InvarianceDesign design_;
  Features features_;
  const targets::FiniteSpace* space_;
  bool paired_;
  std::vector<Flow> early_;
  std::vector<Flow> late_;
  std::vector<RankCounts> ranks_;
  std::vector<std::uint64_t> ends_;
  PairCounts pairs_;
  Turns turns_;
  Strays strays_;
  ChainFigures no_figures_;
  ChainFigures figures_;
  std::uint64_t chains_ = 0;
  std::uint64_t job_ = 0;
};

}  // namespace

Part invariance_part(const Walker& walker, const targets::Facts& facts, const Context& context) {
  const InvarianceDesign design{
      invariance_test, Context::Use::invariance,    context.settings.steps,
      "step",          context.settings.reversible, &facts};
  return std::make_unique<Invariance>(walker, context, design, draw_pilot(walker, context, 0));
}

Part joint_part(const Walker& walker, const Context& context) {
  const InvarianceDesign design{joint_test, Context::Use::joint, joint_rounds, "round", false,
                                nullptr};
  return std::make_unique<Invariance>(walker, context, design, draw_pilot(walker, context, 1));
}

}  // namespace assay::mcmc
