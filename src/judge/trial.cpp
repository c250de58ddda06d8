// The looks and retries of every subject.
#include "src/judge/trial.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include <deque>
#include <tuple>
#include "assay/error.hpp"
#include "src/judge/randomness.hpp"
#include "src/judge/reason.hpp"
#include "src/judge/settings.hpp"
#include "src/judge/verdict_rule.hpp"
#include "src/spec/spec.hpp"
#include "src/stats/continuous.hpp"
#include "src/support/log.hpp"
#include "src/support/text.hpp"

namespace assay::judge {
namespace {

/// What counts in an attempt; all if it is empty.
using Names = std::set<std::string>;

Names chosen_tests(const Plan& plan, const Options& options) {
  const std::vector<std::string> known = names_in(plan.tests);
  Names names;
  for (const std::string& list : options.only) {
    for (const std::string_view name : spec::split_list(list)) {
      if (std::ranges::find(known, name) == known.end()) {
        throw Error(fmt::format("there is no test {} for this subject.{} Its tests are {}",
                                in_quotes(name), suggestion(name, known), fmt::join(known, ", ")));
      }
      names.emplace(name);
    }
  }
  return names;
}

/// Takes one trial through its looks.
class Hearing {
 public:
  Hearing(const Plan& plan, const Options& options, int number, std::uint64_t limit, Names only,
          const HardStop* stop)
      : plan_(plan),
        hard_stop_(stop),
        options_(options),
        rule_(options.alpha),
        limit_(limit),
        only_(std::move(only)),
        attempt_{.number = number, .ending = Ending::end_of_input} {}

  [[nodiscard]] const Attempt& attempt() const { return attempt_; }
  [[nodiscard]] Trial& trial() const { return *trial_; }

  void run(bool can_retry) {
    try {
      trial_ = stoppable([this] { return plan_.start(attempt_.number, limit_); });
      hear(can_retry);
    } catch (const Stopped&) {
      if (!trial_ && attempt_.number == 1) {
        throw;
      }
      abandon_step();
    } catch (const StaleData&) {
      record(options_.log, "attempt {}: it repeats earlier data", attempt_.number);
      attempt_ = {.number = attempt_.number, .ending = Ending::end_of_input};
    }
  }

 private:
  using Failures = std::map<std::tuple<std::size_t, std::string, std::string>, Outcome>;

  // Only what makes or reads data may be broken off.
  template <class Work>
  std::invoke_result_t<Work> stoppable(const Work& work) {
    const StopScope scope(hard_stop_);
    return work();
  }

  // The trial may hold half of a step, so its latest look stands as the last.
  void abandon_step() {
    record(options_.log, "attempt {}: broken off within a step", attempt_.number);
    attempt_.ending = plan_.stop.interrupted() ? Ending::interrupt : Ending::time;
    attempt_.count = attempt_.looks.empty() ? 0 : attempt_.looks.back().count;
    if (trial_) {
      trial_->finish();
      trial_->review(attempt_);
    }
  }

  void hear(bool can_retry) {
    if (!trial_) {
      record(options_.log, "attempt {}: no fresh data can be had", attempt_.number);
      return;
    }
    record(options_.log, "attempt {}: reading {}{}", attempt_.number,
           limit_ < most_words ? amount_of(plan_, limit_) : "all there is",
           only_.empty() ? "" : fmt::format(", for {}", fmt::join(only_, ", ")));
    attempt_.ending = early_looks();
    if (attempt_.ending != Ending::failure) {
      trial_->finish();
      // Whoever interrupts may be watching the run, so that look gets no more than an early one.
      look(attempt_.ending == Ending::interrupt
               ? rule_.early_level(attempt_.number)
               : rule_.last_level(attempt_.number, can_retry && attempt_.ending == Ending::limit));
    }
    trial_->review(attempt_);
  }

  Ending early_looks() {
    for (std::uint64_t next = plan_.first_look;; next *= plan_.doubling ? 2 : 4) {
      // Where looks are costly, one just short of the last would add nothing.
      const bool early = next > 0 && next <= (plan_.doubling ? limit_ : limit_ / 2);
      if (!read_to(early ? next : limit_)) {
        return plan_.stop.interrupted() ? Ending::interrupt
               : plan_.stop.timed_out() ? Ending::time
                                        : Ending::end_of_input;
      }
      if (!early) {
        return Ending::limit;
      }
      look(rule_.early_level(attempt_.number));
      if (attempt_.failed && !options_.keep_going) {
        return Ending::failure;
      }
    }
  }

  // Returns false if the data ended first.
  bool read_to(std::uint64_t target) {
    while (attempt_.count < target) {
      const std::uint64_t wanted = std::min(plan_.step, target - attempt_.count);
      // What has arrived by the time of a stop is still looked at.
      const bool stopped = attempt_.count > 0 && plan_.stop.requested();
      const std::uint64_t taken = stopped ? 0 : stoppable([&] { return trial_->advance(wanted); });
      attempt_.count += taken;
      if (taken < wanted) {
        return false;
      }
      if (options_.progress) {
        options_.progress(
            {.seconds = plan_.stop.elapsed(),
             .attempt = attempt_.number,
             .unit = plan_.subject.unit,
             .count = attempt_.count,
             .total_count = limit_ < most_words ? std::optional(limit_) : std::nullopt});
      }
    }
    return true;
  }

  // The statistics that count, each with its owner.
  std::vector<std::pair<Suspect, Outcome>> statistics(double level) {
    const double tail = level / trial_->usual_statistics() / 2;
    std::vector<Outcome> all =
        trial_->look(stats::normal_score(stats::Tails::from_upper(std::log(tail))));
    std::vector<std::pair<Suspect, Outcome>> counted;
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (std::isnan(all[i].log10_p)) {
        throw std::logic_error("an internal error spoiled the test " + all[i].label());
      }
      if (Suspect owner = trial_->owner(i, all[i]); only_.empty() || only_.contains(owner.name)) {
        counted.emplace_back(std::move(owner), std::move(all[i]));
      }
    }
    return counted;
  }

  void look(double level) {
    if (attempt_.count == 0) {
      return;
    }
    std::vector<std::pair<Suspect, Outcome>> counted = statistics(level);
    const auto count = static_cast<double>(counted.size());
    LookRecord seen{attempt_.count, count, std::log10(level / std::max(count, 1.0))};
    Failures earlier = failures_;
    attempt_.outcomes.clear();
    attempt_.suspects.clear();
    for (auto& [owner, outcome] : counted) {
      double& least = seen.least_log10_p[outcome.test];
      least = std::min(least, outcome.log10_p);
      if (outcome.log10_p <= std::log10(rule_.suspect_level() / count)) {
        attempt_.suspects.insert(owner);
      }
      settle(owner, outcome, seen.log10_threshold, earlier);
      attempt_.outcomes.push_back(std::move(outcome));
    }
    for (auto& [key, failure] : earlier) {
      attempt_.outcomes.push_back(std::move(failure));
    }
    std::erase_if(attempt_.looks, [&](const LookRecord& old) { return old.count == seen.count; });
    if (count > 0) {
      log_look(seen);
      attempt_.looks.push_back(std::move(seen));
    }
  }

  void log_look(const LookRecord& seen) const {
    const auto& [test, log10_p] = *std::ranges::min_element(
        seen.least_log10_p, {}, [](const auto& entry) { return entry.second; });
    record(
        options_.log,
        "attempt {}: look at {} after {:.3f} s: the least of {} p-values is {} ({}); {} would fail",
        attempt_.number, amount_of(plan_, seen.count), plan_.stop.elapsed(), seen.statistics,
        describe_probability(log10_p), test, describe_probability(seen.log10_threshold));
  }

  // Gives an outcome its verdict. A failure stands, whatever later looks show, so one in `earlier`
  // takes the place of a pass.
  void settle(const Suspect& owner, Outcome& outcome, double log10_threshold, Failures& earlier) {
    outcome.attempt = attempt_.number;
    outcome.log10_threshold = log10_threshold;
    if (outcome.count == 0 && !plan_.subject.unit.empty()) {
      outcome.count = attempt_.count;
    }
    const bool fails = outcome.log10_p <= log10_threshold;
    if (!fails && earlier.empty()) {
      return;
    }
    const Failures::key_type key{owner.number, outcome.label(), outcome.statistic};
    Failures::node_type old = earlier.extract(key);
    if (fails) {
      outcome.verdict = Verdict::fail;
      outcome.sensitivity.clear();
      failures_[key] = outcome;
      attempt_.failed = true;
    } else if (old) {
      outcome = std::move(old.mapped());
    }
  }

  const Plan& plan_;
  const HardStop* hard_stop_;
  const Options& options_;
  VerdictRule rule_;
  std::uint64_t limit_;
  Names only_;
  std::unique_ptr<Trial> trial_;
  Attempt attempt_;
  Failures failures_;
};

class Judge {
 public:
  Judge(const Plan& plan, const Extent& extent, const Options& options)
      : plan_(plan), extent_(extent), options_(options) {}

  Result execute() {
    const Subject& subject = plan_.subject;
    record(options_.log, "testing the {} {} ({}){}{}, at seed {} and alpha {:g}", subject.kind,
           subject.name, subject.source, subject.law.empty() ? "" : " against ", subject.law,
           seed_of(options_), options_.alpha);
    const Hearing& main = hear(1, chosen_tests(plan_, options_));
    follow_up();
    const Hearing& last = hearings_.back();
    decide(plan_, extent_, options_, main.attempt(), main.trial(), result_);
    if (last.attempt().ending == Ending::time) {
      result_.notes.emplace_back("The time limit ended the run.");
    }
    result_.alpha = options_.alpha;
    result_.subject = plan_.subject;
    result_.seed = seed_of(options_);
    result_.version = version();
    result_.battery = options_.battery.empty() ? "standard" : options_.battery;
    (last.attempt().failed ? last : main).trial().describe(result_);
    result_.seconds = plan_.stop.elapsed();
    record(options_.log, "{} after {:.3f} s: {}", to_string(result_.verdict), result_.seconds,
           result_.reason);
    return std::move(result_);
  }

 private:
  // Each retry is twice as long as the attempt before it.
  const Hearing& hear(int number, Names only) {
    const std::uint64_t limit = std::min(most_words, extent_.limit << (number - 1));
    Hearing& hearing =
        hearings_.emplace_back(plan_, options_, number, limit, std::move(only), hard_stop_);
    hearing.run(extent_.can_retry);
    result_.count += hearing.attempt().count;
    std::ranges::copy(hearing.attempt().outcomes, std::back_inserter(result_.results));
    return hearing;
  }

  // Only the suspects' statistics count in a retry.
  void follow_up() {
    for (const Attempt* last = &hearings_.back().attempt();
         !last->failed && !last->suspects.empty();) {
      const std::vector<std::string> names = names_in(last->suspects);
      const std::string unusual =
          fmt::format("{} gave an unusual p-value", fmt::join(names, " and "));
      const bool possible = extent_.can_retry && last->number < VerdictRule::attempts &&
                            last->ending == Ending::limit && !plan_.stop.requested();
      if (possible) {
        last = &hear(last->number + 1, {names.begin(), names.end()}).attempt();
      }
      if (!possible || last->count == 0) {
        result_.notes.push_back(unusual + ", short of failing. More data would settle it.");
        result_.doubts = names;
        return;
      }
      const bool cleared = last->suspects.empty() && last->ending == Ending::limit;
      result_.doubts = cleared || last->failed ? std::vector<std::string>{} : names;
      result_.notes.push_back(fmt::format("{}; a retry on {} of fresh data {}.", unusual,
                                          amount_of(plan_, last->count),
                                          last->failed ? "confirmed the flaw"
                                          : cleared    ? "cleared it"
                                                       : "did not settle it"));
    }
  }

  const Plan& plan_;
  const Extent& extent_;
  const Options& options_;
  const HardStop* hard_stop_ = StopScope::current();
  StopScope unstoppable_{nullptr};
  std::deque<Hearing> hearings_;
  Result result_;
};

}  // namespace

std::uint64_t planned_count(const Sizes& sizes, const Options& options) {
  check_ranges(options);
  refuse_shares(options);
  if (options.bytes) {
    throw Error("--bytes is for generators; give --count");
  }
  const std::string& battery = options.battery;
  if (!battery.empty() && battery != "quick" && battery != "standard" && battery != "deep") {
    throw Error(fmt::format(
        "--battery must be quick, standard or deep, not {}; battery files are for generators",
        in_quotes(battery)));
  }
  return options.count.value_or(battery == "quick"  ? sizes.quick
                                : battery == "deep" ? sizes.deep
                                                    : sizes.standard);
}

Result run(const Plan& plan, const Extent& extent, const Options& options) {
  return Judge(plan, extent, options).execute();
}

Result run(const Plan& plan, const Options& options) {
  const std::uint64_t planned = planned_count(plan.sizes, options);
  return run(plan,
             {.limit = plan.supply == Supply::whole && !options.count ? most_words : planned,
              .needed = options.count || !options.battery.empty() ? planned : 0,
              .requested = plan.subject.source == "command" ? planned : 0,
              .can_retry = plan.supply == Supply::fresh && !options.count},
             options);
}

}  // namespace assay::judge
