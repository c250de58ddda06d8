// Simulation-based calibration that is exact for a chain of any speed.
//
// The parameters that made a data set are an exact draw from its posterior. They are ranked among
// the draws of a chain from an independent start. That rank is uniform only once the chain has
// mixed, so it is not compared with the uniform law. It is compared with the rank, among the same
// draws, of where the kernel takes the true parameters: if the kernel keeps the posterior, the two
// ranks have one law. A reversible kernel also gets the uniform ranks of ranks.hpp.
#include <fmt/format.h>

#include "tests_battery/mcmc/flow.hpp"
#include "tests_battery/mcmc/posteriors.hpp"
#include "tests_battery/mcmc/short_chain.hpp"
#include "tests_battery/mcmc/table.hpp"

namespace assay::mcmc {

const judge::Test sbc_test{
    "sbc", "The kernel's draws are not calibrated against the parameters that made the data.",
    "The true parameters and their log-likelihood are ranked among up to 15 draws of a chain from "
    "the prior. Running the kernel from the true parameters must not change the law of those "
    "ranks, which is exact whether or not the chain has mixed. A reversible kernel also gets the "
    "exactly uniform ranks of the test rank."};

namespace {

class Calibration : public judge::Trial {
 public:
  Calibration(const Posteriors& posteriors, const Context& context)
      : posteriors_(posteriors),
        context_(context),
        walker_(model_walker(posteriors.model)),
        features_(walker_, draw_pilot(walker_, context, 2), true),
        layout_(context.settings.steps),
        exact_(empty_ranks(features_, layout_)),
        classical_(exact_) {
    Classes midranks;
    midranks.shares.assign(2 * layout_.others + 1, 1 / static_cast<double>(2 * layout_.others + 1));
    for (std::uint64_t i = 0; i < 2 * layout_.others; ++i) {
      midranks.cuts.push_back(1.25 + static_cast<double>(i) / 2);
    }
    for (std::size_t i = 0; i < features_.size(); ++i) {
      flows_.push_back({fmt::format("the rank of {}", features_.name(i)), midranks});
    }
  }

  std::uint64_t advance(std::uint64_t count) override {
    const auto work = [this](const Walker& walker, std::uint64_t sets, RandomBits& bits,
                             stats::Noise& noise) { return run(walker, sets, bits, noise); };
    for (const Batch& batch : run_jobs<Batch>(context_, use, job_, count, walker_, work)) {
      for (std::size_t at = 0; at < batch.marks.size(); ++at) {
        const std::size_t i = at % features_.size();
        const Marks& marks = batch.marks[at];
        ++flows_[i].counts[marks.truth][marks.moved];
        ++classical_[i].counts[marks.classical];
        ++exact_[i].counts[marks.exact];
      }
      strays_.add(batch.strays);
    }
    sets_ += count;
    return count;
  }

  std::vector<Outcome> look(double sigmas) override {
    std::vector<Outcome> outcomes{strays_.outcome("posterior chains", sets_)};
    look_at_flows(sbc_test, flows_, after_steps(context_.settings.steps), sigmas, outcomes);
    if (context_.settings.reversible) {
      outcomes.push_back(look_at_ranks(sbc_test, exact_, sigmas, context_.noise(use, job_++)));
    }
    for (Outcome& outcome : outcomes) {
      outcome.count = sets_;
    }
    return outcomes;
  }

  void describe(Result& result) override {
    const bool exact = context_.settings.reversible;
    plot_ranks(sbc_test, exact ? exact_ : classical_, "Simulation-based calibration",
               exact ? "In a reversible chain through the true parameters, their rank is "
                       "uniform. Of all the features, this one fitted worst."
                     : "The rank of the true parameters in a short chain from the prior, for the "
                       "feature that fitted worst. A slow chain is uneven here too, so the test "
                       "compares it with the rank after further steps.",
               result);
  }

 private:
  static constexpr Context::Use use = Context::Use::calibration;

  struct Marks {
    std::uint8_t truth;
    std::uint8_t moved;
    std::uint8_t classical;
    std::uint8_t exact;
  };
  struct Batch {
    std::vector<Marks> marks;
    Strays strays;
  };

  // Ranks among the second half of a chain from the prior. Whatever these draws are, they depend on
  // the true parameters only through the data.
  void compare_with_draws(const Walker& walker, State state, Ranking& truth, Ranking& moved,
                          RandomBits& bits) const {
    const std::span<double> parameters = std::span(state).first(walker.names.size());
    bool sound = draw_independent_start(posteriors_.model, parameters,
                                        Point(state).subspan(parameters.size()), bits);
    for (std::uint64_t draw = 0; sound && draw < 2 * layout_.others; ++draw) {
      for (std::uint64_t step = 0; sound && step < layout_.thinning; ++step) {
        sound = walker.advance(state, bits);
      }
      if (sound && draw >= layout_.others) {
        truth.compare(state);
        moved.compare(state);
      }
    }
  }

  Batch run(Walker walker, std::uint64_t sets, RandomBits& bits, stats::Noise& noise) const {
    const std::size_t size = walker.names.size();
    Step kernel;
    walker.step = [&kernel, size](State& state, RandomBits& source) {
      kernel(std::span(state).first(size), source);
    };
    Batch batch;
    ShortChain chain(features_, walker, context_.settings.steps, context_.settings.reversible);
    Ranking truth(features_, walker);
    Ranking moved(features_, walker);
    for (; sets > 0; --sets) {
      walker.draw(chain.start, bits);
      kernel = posteriors_.kernel(Point(chain.start).subspan(size));
      if (!chain.run(bits, noise, batch.strays)) {
        continue;
      }
      truth.start(chain.start);
      moved.start(chain.end);
      compare_with_draws(walker, chain.start, truth, moved, bits);
      for (std::size_t i = 0; i < features_.size(); ++i) {
        batch.marks.push_back({truth.doubled_midrank(i), moved.doubled_midrank(i),
                               truth.rank(i, noise), chain.ranking.rank(i, noise)});
      }
    }
    return batch;
  }

  const Posteriors& posteriors_;
  const Context& context_;
  Walker walker_;
  Features features_;
  RankLayout layout_;
  std::vector<RankCounts> exact_;
  std::vector<RankCounts> classical_;
  std::vector<Flow> flows_;
  Strays strays_;
  std::uint64_t sets_ = 0;
  std::uint64_t job_ = 0;
};

}  // namespace

Part calibration_part(const Posteriors& posteriors, const Context& context) {
  return std::make_unique<Calibration>(posteriors, context);
}

}  // namespace assay::mcmc
