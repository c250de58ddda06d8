#include "reports/summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <span>

#include <tuple>
#include "src/judge/reason.hpp"
#include "src/support/text.hpp"

namespace assay::reports {
namespace {

std::pair<bool, double> mildness(const Outcome& outcome) {
  return {outcome.verdict != Verdict::fail, outcome.log10_p};
}

void add_assumptions(const Result& result, std::set<std::string_view>& assumptions) {
  if (std::ranges::any_of(result.results, &Outcome::asymptotic)) {
    if (!result.diagnostics.empty()) {
      assumptions.insert("no part of a chain is too slow to show in its draws");
    } else if (result.subject.kind == "estimator") {
      assumptions.insert("no large term of an estimate is too rare for the replications to meet");
    }
  }
  for (const Result& check : result.checks) {
    add_assumptions(check, assumptions);
  }
}

}  // namespace

std::vector<FailedTest> failed_tests(const Result& result) {
  std::vector<const Outcome*> failures;
  for (const Outcome& outcome : result.results) {
    if (outcome.verdict == Verdict::fail) {
      failures.push_back(&outcome);
    }
  }
  const std::string leader = judge::worst_parameter(result);
  std::ranges::sort(failures, {}, [&](const Outcome* outcome) {
    const bool leads = !outcome->parameters.empty() && outcome->parameters[0].text() == leader;
    return std::tuple(!leader.empty() && !leads, outcome->log10_p, outcome);
  });
  std::vector<FailedTest> tests;
  for (const Outcome* failure : failures) {
    const auto known = std::ranges::find_if(
        tests, [&](const FailedTest& test) { return test.worst->test == failure->test; });
    ++(known != tests.end() ? *known : tests.emplace_back(FailedTest{failure})).statistics;
  }
  return tests;
}

std::vector<std::string> headline_sensitivities(const Result& result, std::size_t most) {
  std::vector<const Outcome*> passes;
  for (const Outcome& outcome : result.results) {
    if (!outcome.sensitivity.empty() && outcome.attempt == 1) {
      passes.push_back(&outcome);
    }
  }
  // Sizes that differ by a few words count as equal, which leaves those in the battery's order.
  std::ranges::sort(passes, {}, [&](const Outcome* outcome) {
    const double share = static_cast<double>(outcome->bytes) /
                         static_cast<double>(std::max<std::uint64_t>(result.bytes, 1));
    return std::pair(-std::lround(10 * share), outcome);
  });
  // What a test would have seen is of no interest once it has seen something.
  std::set<std::string> tests;
  for (const FailedTest& test : failed_tests(result)) {
    tests.insert(test.worst->test);
  }
  std::vector<std::string> lines;
  for (const Outcome* outcome : passes) {
    if (lines.size() < most && tests.insert(outcome->test).second) {
      lines.push_back(fmt::format("{} ({})", outcome->sensitivity, outcome->test));
    }
  }
  return lines;
}

std::vector<std::pair<std::string, std::uint64_t>> data_seen(const Result& result) {
  std::map<std::string, std::uint64_t> most;
  for (const Outcome& outcome : result.results) {
    if (outcome.attempt == 1) {
      most[outcome.test] = std::max(most[outcome.test], outcome.bytes);
    }
  }
  std::vector<std::pair<std::string, std::uint64_t>> tests(most.begin(), most.end());
  std::ranges::sort(tests, {},
                    [](const auto& test) { return std::pair(~test.second, test.first); });
  return tests;
}

std::string title_of(const Subject& subject) {
  return subject.name == "-" ? "standard input" : subject.name;
}

std::string law_of(const Subject& subject) {
  return subject.law == subject.name ? "" : subject.law;
}

std::string verdict_word(Verdict verdict) {
  return verdict == Verdict::pass ? "PASS" : verdict == Verdict::fail ? "FAIL" : "INCONCLUSIVE";
}

std::string describe_words(const Subject& subject) {
  const bool outside = subject.source != "built-in" && subject.source != "callable";
  return fmt::format("{}-bit words{}", subject.bits, outside ? ", read as " + subject.input : "");
}

const Outcome* worst_outcome(const Result& result) {
  const auto worst = std::ranges::min_element(result.results, {}, mildness);
  return worst == result.results.end() ? nullptr : &*worst;
}

std::vector<const Outcome*> worst_of_each_test(const Result& result) {
  std::vector<const Outcome*> worst;
  std::map<std::string_view, std::size_t> places;
  for (const Outcome& outcome : result.results) {
    const auto [place, fresh] = places.try_emplace(outcome.test, worst.size());
    if (fresh) {
      worst.push_back(&outcome);
    } else if (mildness(outcome) < mildness(*worst[place->second])) {
      worst[place->second] = &outcome;
    }
  }
  return worst;
}

std::string describe_data(const Subject& subject, std::uint64_t bytes, std::uint64_t count) {
  return subject.unit.empty() ? describe_bytes(bytes) : grouped(count) + " " + subject.unit;
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", grouped(count), noun, count == 1 ? "" : "s");
}

std::string some_of(const std::vector<std::string>& names, std::size_t most) {
  const std::size_t shown = std::min(names.size(), most);
  return fmt::format("{}{}", fmt::join(std::span(names).first(shown), ", "),
                     shown < names.size() ? " and " + grouped(names.size() - shown) + " more" : "");
}

std::string describe_number(double value, int digits) {
  return std::isnan(value) ? "n/a" : fmt::format("{:.{}g}", value, digits);
}

std::string describe_rate(const Result& result) {
  std::set<std::string_view> assumptions;
  add_assumptions(result, assumptions);
  return assumptions.empty() ? fmt::format("at most {}", result.alpha)
                             : fmt::format("not guaranteed: the tests, at level {}, assume that {}",
                                           result.alpha, fmt::join(assumptions, ", and that "));
}

std::string describe_exactness(const Result& result) {
  if (result.subject.unit.empty() || result.subject.kind == "calibration" ||
      result.results.empty()) {
    return "";
  }
  std::map<std::string, std::set<bool>> kinds;
  for (const Outcome& outcome : result.results) {
    kinds[outcome.test].insert(outcome.asymptotic);
  }
  std::vector<std::string> exact;
  std::vector<std::string> asymptotic;
  for (const auto& [test, seen] : kinds) {
    (seen.contains(true) ? asymptotic : exact)
        .push_back(test + (seen.size() > 1 ? " (in part)" : ""));
  }
  constexpr std::size_t most = 40;
  if (asymptotic.empty()) {
    return "Every p-value is exact, or a bound.";
  }
  return fmt::format("Asymptotic, so their error rate is approximate: {}.{}",
                     some_of(asymptotic, most),
                     exact.empty() ? "" : " Exact, or bounds: " + some_of(exact, most) + ".");
}

std::vector<const Diagnostic*> varying_parameters(const Result& result, std::size_t most) {
  std::vector<const Diagnostic*> rows;
  for (const Diagnostic& row : result.diagnostics) {
    if (!row.constant) {
      rows.push_back(&row);
    }
  }
  if (rows.size() > most) {
    // How far each is towards the usual limits, an R-hat of 1.01 and an effective size of 400.
    std::ranges::sort(rows, {}, [](const Diagnostic* row) {
      const double trouble =
          std::fmax((row->rhat - 1) / 0.01, 400 / std::fmin(row->ess_bulk, row->ess_tail));
      return std::pair(std::isnan(trouble) ? -HUGE_VAL : -trouble, row);
    });
    rows.resize(most);
  }
  return rows;
}

std::vector<std::string> constant_parameters(const Result& result) {
  std::vector<std::string> names;
  for (const Diagnostic& row : result.diagnostics) {
    if (row.constant) {
      names.push_back(row.name + " = " + describe_number(row.mean));
    }
  }
  return names;
}

}  // namespace assay::reports
