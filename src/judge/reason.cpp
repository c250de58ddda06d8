// From the statistics of all attempts to the verdict, and the sentence that says why.
#include "src/judge/reason.hpp"

#include <fmt/format.h>

#include <fmt/ranges.h>
#include <algorithm>
#include <map>
#include "src/support/text.hpp"

namespace assay::judge {
namespace {

std::string count_of_tests(std::size_t count) {
  return fmt::format("{} test{}", count, count == 1 ? "" : "s");
}

// Why a run in which nothing failed is no pass; empty if it is one.
std::string obstacle(const Plan& plan, const Extent& extent, const Options& options,
                     const Attempt& main, const Trial& trial, const Result& result) {
  const std::string seen = amount_of(plan, result.count);
  if (plan.stop.interrupted()) {
    return fmt::format("The run was interrupted after {}, with no flaw found.", seen);
  }
  if (main.count < extent.needed && main.ending != Ending::time) {
    const bool sized = extent.needed == extent.limit && (options.bytes || options.count);
    return fmt::format("The {} after {} with no flaw found, but {} needs {}: {} more.",
                       main.ending == Ending::limit ? "run was capped" : "input ended", seen,
                       sized ? "the size asked for" : "this battery",
                       amount_of(plan, extent.needed), amount_of(plan, extent.needed - main.count));
  }
  if (main.count < plan.least) {
    return fmt::format("{} are too few for a pass; the least is {}.", seen, grouped(plan.least));
  }
  if (std::string why = trial.undecided(); !why.empty()) {
    return why;
  }
  return result.results.empty() ? fmt::format("No chosen test applies to these {}.", seen) : "";
}

}  // namespace

std::string amount_of(const Plan& plan, std::uint64_t count) {
  return plan.amount ? plan.amount(count) : fmt::format("{} {}", grouped(count), plan.subject.unit);
}

std::string unresolved(std::string_view names) {
  return fmt::format(" Unresolved: {} gave an unusual p-value, short of failing.", names);
}

std::string worst_parameter(const Result& result) {
  std::map<std::string, double> evidence;
  for (const Outcome& outcome : result.results) {
    if (!outcome.parameters.empty() && outcome.parameters[0].name == "parameter") {
      evidence[outcome.parameters[0].text()] +=
          outcome.verdict == Verdict::fail ? outcome.log10_p : 0;
    }
  }
  const auto worst =
      std::ranges::min_element(evidence, {}, [](const auto& one) { return one.second; });
  return evidence.size() > 1 && worst->second < 0 ? worst->first : "";
}

void decide(const Plan& plan, const Extent& extent, const Options& options, const Attempt& main,
            const Trial& trial, Result& result) {
  std::set<std::string> failing;
  std::set<std::string> tests;
  for (const Outcome& outcome : result.results) {
    tests.insert(outcome.test);
    if (outcome.verdict == Verdict::fail) {
      failing.insert(outcome.test);
    }
  }
  const std::string seen = amount_of(plan, result.count);
  if (!failing.empty()) {
    const std::string worst = worst_parameter(result);
    result.verdict = Verdict::fail;
    result.reason = fmt::format("{} found a flaw within {}{}.", count_of_tests(failing.size()),
                                seen, worst.empty() ? "" : ", worst in " + in_quotes(worst));
    result.doubts.clear();
  } else if (std::string why = obstacle(plan, extent, options, main, trial, result); !why.empty()) {
    result.verdict = Verdict::inconclusive;
    result.reason = std::move(why);
  } else {
    result.verdict = Verdict::pass;
    result.reason = fmt::format("{} found no flaw in {}.", count_of_tests(tests.size()), seen);
  }
  if (!result.doubts.empty()) {
    result.reason += unresolved(fmt::to_string(fmt::join(result.doubts, " and ")));
  }
  if (result.passed() && main.count < extent.requested && main.ending != Ending::time) {
    result.notes.push_back(
        fmt::format("The command wrote less than ASSAY_COUNT, {}. With a count or a battery, "
                    "that would be inconclusive.",
                    grouped(extent.requested)));
  }
  if (main.ending == Ending::failure) {
    result.notes.emplace_back(
        "The run stopped at its first failure, without the tests that need more data; "
        "--keep-going reads on.");
  }
}

}  // namespace assay::judge
