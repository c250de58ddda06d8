// The looks, retries and verdict of every subject but a generator.
#include "src/judge/trial.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "assay/error.hpp"
#include "src/judge/randomness.hpp"
#include "src/judge/settings.hpp"
#include "src/judge/verdict_rule.hpp"
#include "src/spec/spec.hpp"
#include "src/stats/continuous.hpp"
#include "src/support/text.hpp"

namespace assay::judge {
namespace {

using TestNames = std::set<std::string>;

struct Attempt {
  std::unique_ptr<Trial> trial;
  std::uint64_t count = 0;
  std::vector<Outcome> outcomes;
  TestNames suspects;
  bool failed = false;
  bool exhausted = false;
};

class Judge {
 public:
  Judge(const Plan& plan, const Options& options)
      : plan_(plan),
        options_(options),
        rule_(options.alpha),
        planned_(planned_count(plan.sizes, options)),
        limit_(plan.supply == Supply::whole && !options.count ? most_words : planned_),
        can_retry_(plan.supply == Supply::fresh && !options.count) {}

  Result execute() {
    Attempt main = attempt(1, limit_, chosen_tests());
    Attempt confirmed = follow_up(main);
    decide(main);
    result_.alpha = options_.alpha;
    result_.subject = plan_.subject;
    result_.seed = seed_of(options_);
    result_.version = version();
    result_.battery = options_.battery.empty() ? "standard" : options_.battery;
    (confirmed.failed ? confirmed : main).trial->describe(result_);
    result_.seconds = plan_.stop.elapsed();
    return std::move(result_);
  }

 private:
  [[nodiscard]] TestNames chosen_tests() const {
    const std::vector<std::string> known = names_in(plan_.tests);
    TestNames names;
    for (const std::string& list : options_.only) {
      for (const std::string_view name : spec::split_list(list)) {
        if (std::ranges::find(known, name) == known.end()) {
          throw Error(fmt::format("there is no test {} for this subject.{} Its tests are {}",
                                  in_quotes(name), suggestion(name, known),
                                  fmt::join(known, ", ")));
        }
        names.emplace(name);
      }
    }
    return names;
  }

  [[nodiscard]] std::string amount(std::uint64_t count) const {
    return fmt::format("{} {}", grouped(count), plan_.subject.unit);
  }

  // Reads up to `target`. Returns false if the data ended first.
  bool read_to(Attempt& current, std::uint64_t target, Progress& progress) {
    while (current.count < target) {
      const std::uint64_t wanted = std::min(plan_.step, target - current.count);
      const std::uint64_t taken = plan_.stop.requested() ? 0 : current.trial->advance(wanted);
      current.count += taken;
      if (taken < wanted) {
        return false;
      }
      if (options_.progress) {
        progress.count = current.count;
        progress.seconds = plan_.stop.elapsed();
        options_.progress(progress);
      }
    }
    return true;
  }

  // A statistic that failed at an earlier look keeps that look's values unless it fails again.
  void look(Attempt& current, int number, double level, const TestNames& only) {
    const double usual_statistics = 64;
    const double sigmas =
        stats::normal_score(stats::Tails::from_upper(std::log(level / (2 * usual_statistics))));
    std::vector<Outcome> outcomes = current.trial->look(sigmas);
    std::erase_if(outcomes,
                  [&](const Outcome& one) { return !only.empty() && !only.contains(one.test); });
    const double log10_share = -std::log10(static_cast<double>(outcomes.size()));
    current.suspects.clear();
    for (Outcome& outcome : outcomes) {
      const auto text = std::ranges::find(plan_.tests, outcome.test, &TestText::name);
      if (text == plan_.tests.end() || std::isnan(outcome.log10_p)) {
        throw std::logic_error("an internal error spoiled the test " + outcome.label());
      }
      outcome.meaning = text->meaning;
      outcome.attempt = number;
      outcome.count = outcome.count == 0 ? current.count : outcome.count;
      outcome.log10_threshold = std::log10(level) + log10_share;
      if (outcome.log10_p <= outcome.log10_threshold) {
        outcome.verdict = Verdict::fail;
        outcome.sensitivity.clear();
        current.failed = true;
      } else if (outcome.log10_p <= std::log10(rule_.suspect_level()) + log10_share) {
        current.suspects.insert(outcome.test);
      }
    }
    for (const Outcome& old : current.outcomes) {
      if (old.verdict != Verdict::fail) {
        continue;
      }
      const auto same = std::ranges::find_if(outcomes, [&](const Outcome& one) {
        return one.statistic == old.statistic && one.label() == old.label();
      });
      if (same == outcomes.end()) {
        outcomes.push_back(old);
      } else if (same->verdict != Verdict::fail) {
        *same = old;
      }
    }
    current.outcomes = std::move(outcomes);
  }

  Attempt attempt(int number, std::uint64_t limit, const TestNames& only) {
    Attempt current{plan_.start(number, limit), 0, {}, {}, false};
    if (!current.trial) {
      return current;
    }
    Progress progress{.attempt = number, .unit = plan_.subject.unit};
    if (limit < most_words) {
      progress.total_count = limit;
    }
    for (std::uint64_t next = plan_.first_look == 0 ? limit : plan_.first_look;; next *= 4) {
      // A look just short of the last one would add nothing.
      const std::uint64_t target = next > limit / 2 ? limit : next;
      const bool more = read_to(current, target, progress);
      const bool last = !more || target == limit;
      current.exhausted = last;
      out_of_time_ = !more && !plan_.stop.interrupted() && plan_.stop.timed_out();
      if (current.count > 0) {
        // Whoever interrupts may be watching the run, so that look gets no more than an early one.
        const bool watched = !more && plan_.stop.interrupted();
        look(current, number,
             last && !watched ? rule_.last_level(number, can_retry_ && more)
                              : rule_.early_level(number),
             only);
      }
      if (last || (current.failed && !options_.keep_going)) {
        break;
      }
    }
    result_.count += current.count;
    result_.results.insert(result_.results.end(), current.outcomes.begin(), current.outcomes.end());
    return current;
  }

  // Each retry is twice as long, and only the suspects' statistics count in it.
  Attempt follow_up(const Attempt& main) {
    Attempt last{nullptr, main.count, {}, main.failed ? TestNames{} : main.suspects, false};
    for (int number = 2; !last.failed && !last.suspects.empty(); ++number) {
      const std::string unusual =
          fmt::format("{} gave an unusual p-value", fmt::join(last.suspects, " and "));
      const bool possible = can_retry_ && number <= VerdictRule::attempts &&
                            last.count == limit_ << (number - 2) && !plan_.stop.requested();
      last = possible ? attempt(number, limit_ << (number - 1), last.suspects) : Attempt{};
      if (last.count == 0) {
        result_.notes.push_back(unusual + ", short of failing. More data would settle it.");
        break;
      }
      result_.notes.push_back(fmt::format(
          "{}; a retry on {} of fresh data {}.", unusual, amount(last.count),
          last.failed                                                     ? "confirmed the flaw"
          : last.suspects.empty() && last.count == limit_ << (number - 1) ? "cleared it"
                                                                          : "did not settle it"));
    }
    return last;
  }

  void decide(const Attempt& main) {
    TestNames failing;
    TestNames tests;
    for (const Outcome& outcome : result_.results) {
      tests.insert(outcome.test);
      if (outcome.verdict == Verdict::fail) {
        failing.insert(outcome.test);
      }
    }
    const auto plural = [](std::size_t count) {
      return fmt::format("{} test{}", count, count == 1 ? "" : "s");
    };
    const bool asked = options_.count || !options_.battery.empty();
    const bool timed_out = main.count < limit_ && plan_.stop.timed_out();
    const std::string seen = amount(result_.count);
    result_.verdict = Verdict::inconclusive;
    if (!failing.empty()) {
      result_.verdict = Verdict::fail;
      result_.reason = fmt::format("{} found a flaw within {}.", plural(failing.size()), seen);
    } else if (plan_.stop.interrupted()) {
      result_.reason = fmt::format("The run was interrupted after {}, with no flaw found.", seen);
    } else if (asked && main.count < planned_ && !timed_out) {
      result_.reason =
          fmt::format("The input ended after {} with no flaw found, but {} needs {}: {} more.",
                      seen, options_.count ? "the size asked for" : "this battery",
                      amount(planned_), amount(planned_ - main.count));
    } else if (main.count < plan_.least) {
      result_.reason =
          fmt::format("{} are too few for a pass; the least is {}.", seen, grouped(plan_.least));
    } else if (std::string why = main.trial->undecided(); !why.empty()) {
      result_.reason = std::move(why);
    } else if (tests.empty()) {
      result_.reason = fmt::format("No chosen test applies to these {}.", seen);
    } else {
      result_.verdict = Verdict::pass;
      result_.reason = fmt::format("{} found no flaw in {}.", plural(tests.size()), seen);
    }
    if (!asked && result_.passed() && main.count < planned_ && plan_.subject.source == "command" &&
        !timed_out) {
      result_.notes.push_back(
          fmt::format("The command wrote less than ASSAY_COUNT, {}. With a count or a battery, "
                      "that would be inconclusive.",
                      grouped(planned_)));
    }
    if (main.failed && !options_.keep_going && !main.exhausted) {
      result_.notes.emplace_back(
          "The run stopped at its first failure, without the tests that need more data; "
          "--keep-going reads on.");
    }
    if (out_of_time_) {
      result_.notes.emplace_back("The time limit ended the run.");
    }
  }

  const Plan& plan_;
  const Options& options_;
  VerdictRule rule_;
  std::uint64_t planned_;
  std::uint64_t limit_;
  bool can_retry_;
  bool out_of_time_ = false;
  Result result_;
};

}  // namespace

std::vector<CatalogueEntry> catalogue_of(std::string_view kind,
                                         const std::vector<TestText>& tests) {
  std::vector<CatalogueEntry> entries;
  entries.reserve(tests.size());
  for (const TestText& test : tests) {
    entries.push_back({std::string(kind), std::string(test.name),
                       fmt::format("fails if: {}", test.meaning), std::string(test.details)});
  }
  return entries;
}

Outcome make_outcome(std::string_view test, std::string statistic, double value, double log_p,
                     std::string finding) {
  return {.test = std::string(test),
          .statistic = std::move(statistic),
          .value = value,
          .log10_p = std::clamp(log_p / std::numbers::ln10, log10_impossible, 0.0),
          .finding = std::move(finding)};
}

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

Result run(const Plan& plan, const Options& options) { return Judge(plan, options).execute(); }

}  // namespace assay::judge
