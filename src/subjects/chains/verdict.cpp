#include "src/subjects/chains/verdict.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "assay/error.hpp"
#include "src/precision/comparison.hpp"
#include "src/precision/hiding.hpp"
#include "src/precision/learner.hpp"
#include "src/subjects/chains/cases.hpp"
#include "src/subjects/chains/names.hpp"
#include "src/subjects/chains/stan.hpp"
#include "src/support/bits.hpp"
#include "src/support/text.hpp"
#include "src/support/workers.hpp"
#include "tests_battery/chains/advice.hpp"
#include "tests_battery/chains/agreement.hpp"
#include "tests_battery/chains/law_plots.hpp"
#include "tests_battery/chains/law_tests.hpp"
#include "tests_battery/chains/moments.hpp"
#include "tests_battery/chains/plots.hpp"
#include "tests_battery/chains/scores.hpp"
#include "tests_battery/chains/separation.hpp"
#include "tests_battery/chains/stalls.hpp"
#include "tests_battery/chains/table.hpp"

namespace assay::chains {
namespace {

class ChainTrial final : public judge::Trial {
 public:
  ChainTrial(const Evidence& evidence, const std::vector<Claim>& claims, const Options& options,
             const Stop& stop)
      : draws_(evidence.draws),
        reference_(evidence.reference),
        options_(options),
        stop_(stop),
        chain_names_(names_in(draws_.chains)),
        reference_names_(names_in(reference_.chains)),
        cases_(draws_.parameters.size()) {
    if (cases_.empty()) {
      return;
    }
    const std::vector<const laws::Law*> assigned = assign_laws(claims, draws_.parameters);
    const NameIndex in_reference(reference_.parameters, "the reference");
    // A lone column without a heading stands for any other.
    const bool lone = cases_.size() == 1 && reference_.parameters.size() == 1 &&
                      (draws_.parameters[0] == "1" || reference_.parameters[0] == "1");
    for (std::size_t i = 0; i < cases_.size(); ++i) {
      cases_[i].law = assigned[i];
      cases_[i].reference = lone ? 0 : in_reference.find(draws_.parameters[i]);
    }
    if (!reference_.chains.empty() &&
        std::ranges::none_of(cases_, [](const Case& one) { return one.reference.has_value(); })) {
      throw Error(fmt::format("the chains have {}, but the reference has only {}",
                              list_names(draws_.parameters), list_names(reference_.parameters)));
    }
  }

  // A count that the chains cannot share evenly is met by the most that they can.
  std::uint64_t advance(std::uint64_t count) override {
    const std::uint64_t held = draws_.chains.size() * draws_.length();
    return held > 0 && count - held < draws_.chains.size() ? count : held;
  }

  std::vector<Outcome> look(double sigmas) override {
    const NormalScores scores = scores_for(draws_.chains.size(), draws_.length());
    const NormalScores reference_scores = scores_for(reference_.chains.size(), reference_.length());
    // The parameters of a job use the same memory in turn.
    const std::size_t batch = (cases_.size() + 31) / 32;
    Workers(options_.threads).for_each(divide_up(cases_.size(), batch), [&](std::size_t job) {
      std::vector<double> values;
      Halves spare;
      const std::size_t end = std::min(cases_.size(), (job + 1) * batch);
      for (std::size_t i = job * batch; i < end && !stop_.interrupted(); ++i) {
        values = draws_.gather(i, std::move(values));
        Analysed parameter(draws_.parameters[i], {values, chain_names_.size()}, scores,
                           std::move(spare));
        examine(cases_[i], parameter, reference_scores, sigmas);
        spare = std::move(parameter.halves);
      }
    });
    std::erase_if(cases_, [](const Case& one) { return !one.done; });
    std::vector<Outcome> outcomes;
    for (Case& one : cases_) {
      std::ranges::move(one.outcomes, std::back_inserter(outcomes));
    }
    return outcomes;
  }

  [[nodiscard]] std::string undecided() const override {
    return obstacle_to_pass(cases_, chain_names_.size());
  }

  void describe(Result& result) override {
    if (result.count == 0 || stop_.interrupted()) {
      return;
    }
    for (const Case& one : cases_) {
      result.diagnostics.push_back(one.diagnostic);
    }
    add_warnings(result);
    add_notes(result);
    result.figures = figures_of(cases_);
    for (const std::size_t i : most_telling(result)) {
      add_plots(i, result);
    }
  }

 private:
  // Those against a law or a reference come first if they show a failure.
  void add_plots(std::size_t index, Result& result) const {
    const Case& one = cases_[index];
    const auto failed = [&](std::string_view statistic) {
      return std::ranges::any_of(result.results, [&](const Outcome& outcome) {
        return outcome.verdict == Verdict::fail && outcome.statistic == statistic &&
               outcome.parameters[0].text() == one.diagnostic.name;
      });
    };
    const std::vector<double> values = draws_.gather(index);
    const Diagnosed parameter{{values, draws_.chains.size()}, one.diagnostic};
    std::vector<Plot> plots = chain_plots(draws_.parameters[index], parameter.draws, chain_names_);
    const auto add = [&plots](const std::vector<Plot>& more, bool first) {
      plots.insert(first ? plots.begin() : plots.end(), more.begin(), more.end());
    };
    if (one.reference) {
      const std::vector<double> trusted = reference_.gather(*one.reference);
      const bool fault = failed("against the reference");
      add(reference_plots(parameter, {{trusted, reference_.chains.size()}, one.of_reference},
                          fault),
          fault);
    }
    if (one.law != nullptr) {
      const bool fault = failed("against the law") || failed("impossible draws");
      add(law_plots(parameter, *one.law, draws_.precision, fault), fault);
    }
    std::ranges::move(plots, std::back_inserter(result.plots));
  }

  void examine(Case& current, const Analysed& parameter, const NormalScores& reference_scores,
               double sigmas) const {
    const auto add = [&](const std::vector<Outcome>& more) {
      current.outcomes.insert(current.outcomes.end(), more.begin(), more.end());
    };
    current.diagnostic = parameter.diagnostic;
    current.finite = all_finite(parameter.draws.values);
    const Agreement agreement = test_agreement(parameter, chain_names_, sigmas);
    add(agreement.outcomes);
    current.doubtful = agreement.doubtful;
    if (const std::optional<Outcome> separation = test_separation(parameter, chain_names_)) {
      current.outcomes.push_back(*separation);
    }
    current.stall = find_stall(parameter, chain_names_);
    current.other_effective_size = other_effective_size(parameter);
    const precision::Precision precision =
        precision::in_effect(parameter.draws.values, draws_.precision);
    if (current.law != nullptr) {
      current.blurred = arithmetic_blur(*current.law, precision) > 0.005;
      add(test_law(
          parameter, chain_names_, *current.law,
          precision::hiding_precision(parameter.draws.values, precision, mass_in(*current.law)),
          sigmas));
    }
    if (current.reference) {
      const std::vector<double> trusted = reference_.gather(*current.reference);
      const Analysed reference("", {trusted, reference_.chains.size()}, reference_scores);
      const precision::Precision trusted_precision =
          precision::in_effect(trusted, reference_.precision);
      current.of_reference = reference.diagnostic;
      current.same_constant = parameter.diagnostic.constant && reference.diagnostic.constant &&
                              precision::may_be_equal(parameter.draws.values[0], precision,
                                                      trusted[0], trusted_precision);
      if (current.stall.empty()) {
        const std::string stall = find_stall(reference, reference_names_);
        current.stall = stall.empty() ? "" : "the reference " + stall;
      }
      add(test_reference(parameter, precision, reference, trusted_precision, sigmas));
    }
    current.done = true;
  }

  template <class Condition>
  [[nodiscard]] std::vector<std::string> names_where(Condition condition) const {
    std::vector<std::string> names;
    for (const Case& one : cases_) {
      if (condition(one)) {
        names.push_back(one.diagnostic.name);
      }
    }
    return names;
  }

  void add_warnings(Result& result) const {
    for (const auto& more : {diagnostic_warnings(result.diagnostics, draws_.chains.size()),
                             sampler_warnings(draws_), draws_.warnings, reference_.warnings}) {
      result.warnings.insert(result.warnings.end(), more.begin(), more.end());
    }
    if (const auto names = names_where([](const Case& one) { return !one.finite; });
        !names.empty()) {
      result.warnings.push_back(fmt::format(
          "Some draws of {} are inf or nan. A parameter with a nan has no diagnostics, and "
          "between chains a nan is compared as if it were inf.",
          list_names(names)));
    }
  }

  void add_notes(Result& result) const {
    const std::size_t chains = draws_.chains.size();
    result.notes.push_back(fmt::format(
        "{} chain{} of {} draws, with {} parameter{}.", grouped(chains), chains == 1 ? "" : "s",
        grouped(draws_.length()), grouped(cases_.size()), cases_.size() == 1 ? "" : "s"));
    result.notes.insert(result.notes.end(), draws_.notes.begin(), draws_.notes.end());
    for (const std::string& note : reference_.notes) {
      result.notes.push_back("Of the reference: " + note);
    }
    const auto unclaimed =
        names_where([](const Case& one) { return one.law == nullptr && !one.reference; });
    if (unclaimed.size() == cases_.size() && result.passed()) {
      result.notes.push_back(fmt::format(
          "With no law or reference, a pass says only that {}, not that the target is right.",
          chains == 1 ? "the chain is steady" : "the chains are steady and agree"));
    } else if (!unclaimed.empty() && unclaimed.size() < cases_.size()) {
      result.notes.push_back(
          fmt::format("There is no law or reference for {}.", list_names(unclaimed)));
    }
  }

  // The parameters to plot: those that failed worst, then those with the fewest effective draws.
  [[nodiscard]] std::vector<std::size_t> most_telling(const Result& result) const {
    constexpr std::size_t most_plotted = 3;
    const NameIndex index(draws_.parameters, "the chains");
    std::vector<double> rank(cases_.size());
    std::ranges::transform(cases_, rank.begin(), [](const Case& one) {
      return std::fmin(one.diagnostic.ess_bulk, laws::infinity);
    });
    for (const Outcome& outcome : result.results) {
      if (outcome.verdict == Verdict::fail) {
        double& own = rank[index.find(outcome.parameters[0].text()).value_or(0)];
        own = std::min(own, outcome.log10_p);
      }
    }
    std::vector<std::size_t> order = numbers_from(0, cases_.size());
    std::erase_if(order, [&](std::size_t i) { return cases_[i].diagnostic.constant; });
    std::ranges::sort(order, {}, [&](std::size_t i) { return std::pair(rank[i], i); });
    order.resize(std::min(order.size(), most_plotted));
    return order;
  }

  const ChainSet& draws_;
  const ChainSet& reference_;
  const Options& options_;
  Stop stop_;
  std::vector<std::string> chain_names_;
  std::vector<std::string> reference_names_;
  std::vector<Case> cases_;
};

}  // namespace

void check_options(const Options& options) {
  judge::planned_count(battery_sizes, options);
  if (!options.generator.empty()) {
    throw Error("--generator is for kernels, not for chains that are already drawn");
  }
}

Result judge_chains(Evidence evidence, const std::vector<Claim>& claims, const Options& options,
                    const Stop& stop) {
  if (!evidence.draws.chains.empty()) {
    trim(evidence.draws, evidence.warmup, options.count.value_or(UINT64_MAX));
  }
  std::vector<std::string> claimed;
  claimed.reserve(claims.size() + 1);
  for (const Claim& claim : claims) {
    claimed.push_back(claim.text);
  }
  if (!evidence.reference.chains.empty()) {
    trim(evidence.reference, evidence.reference_warmup, UINT64_MAX);
    claimed.emplace_back("reference draws");
  }
  refuse_copies(evidence.draws, evidence.reference);
  Subject subject = evidence.subject;
  subject.kind = "mcmc";
  subject.input = evidence.draws.format;
  subject.law = fmt::format("{}", fmt::join(claimed, "; "));
  subject.unit = "draws";
  // The draws are in hand, so a time limit that ended the reading does not keep them from a look.
  const Stop judging(options.interrupt, std::nullopt);
  const double reading_seconds = stop.elapsed();
  const bool timed_out = stop.timed_out();
  Result result =
      judge::run({.subject = subject,
                  .tests = tests(),
                  .sizes = battery_sizes,
                  .step = UINT64_MAX,
                  .supply = judge::Supply::whole,
                  .stop = judging,
                  .start =
                      [&](int, std::uint64_t) {
                        return std::make_unique<ChainTrial>(evidence, claims, options, judging);
                      }},
                 options);
  result.seconds += reading_seconds;
  if (timed_out) {
    result.notes.emplace_back("The time limit ended the reading.");
  }
  return result;
}

}  // namespace assay::chains
