// Calibration on checks of any kind: each runs at many seeds, and gives its p-values and verdicts.
#include <fmt/format.h>

#include <map>
#include <numbers>

#include <algorithm>
#include <cmath>
#include "assay/error.hpp"
#include "src/campaign/calibration_jobs.hpp"
#include "src/stats/worst.hpp"
#include "src/support/bits.hpp"
#include "src/support/text.hpp"

namespace assay::campaign {
namespace {

// A test's p-value in a run is the bound for the worst of its statistics. Retries are left out,
// since only unusual runs have them.
void keep_p_values(const Result& run, std::map<std::string, Outcome>& samples) {
  std::map<std::string, stats::Worst<bool>> tests;
  for (const Outcome& outcome : run.results) {
    if (outcome.attempt == 1) {
      tests[outcome.test].offer(outcome.log10_p * std::numbers::ln10, true);
    }
  }
  for (const auto& [test, worst] : tests) {
    samples[test].first_stage_statistics.push_back(worst.log_p());
  }
}

Result run_at_seeds(const Job& check, const Options& own, std::uint64_t first, std::uint64_t end) {
  Options options = check.options;
  options.alpha = check.expect_failure ? Options{}.alpha : calibration_alpha;
  options.keep_going = !check.expect_failure;
  options.threads = own.threads;
  options.interrupt = own.interrupt;
  options.log = own.log;
  std::map<std::string, Outcome> samples;
  for (std::uint64_t seed = first; seed != end; ++seed) {
    options.seed = seed;
    const Result run = check.run(options);
    if (own.interrupt != nullptr && *own.interrupt) {
      return {.reason = "It was stopped."};
    }
    if ((run.subject.source == "file" && !check.definition.empty()) || !run.checks.empty()) {
      throw Error(fmt::format(
          "{} cannot be calibrated: {}", in_quotes(check.title),
          run.checks.empty() ? "a file is the same at every seed" : "it is a sweep; give a grid"));
    }
    samples[check.expect_failure ? power_name : verdict_name].first_stage_statistics.push_back(
        static_cast<double>(run.verdict));
    if (!check.expect_failure) {
      keep_p_values(run, samples);
    }
  }
  Result result{.verdict = Verdict::pass, .reason = "It gave its p-values.", .count = end - first};
  for (auto& [name, sample] : samples) {
    sample.test = check.title;
    sample.statistic = name;
    for (const double value : sample.first_stage_statistics) {
      sample.first_stage_p_values.push_back(std::exp(std::min(value, 0.0)));
    }
    result.results.push_back(std::move(sample));
  }
  return result;
}

}  // namespace

std::vector<Job> jobs_at_seeds(const std::vector<Job>& checks, const CalibrationOptions& options) {
  // Enough jobs to keep the cores at work, and few enough for any gate.
  const std::uint64_t shares = std::clamp<std::uint64_t>(1000 / checks.size(), 1, 16);
  const std::uint64_t each = divide_up(options.seeds, shares);
  std::map<std::string, int> uses;
  std::vector<Job> jobs;
  for (Job check : checks) {
    if (const int use = ++uses[check.title]; use > 1) {
      check.title += fmt::format(" ({})", use);
    }
    for (std::uint64_t done = 0; done < options.seeds; done += each) {
      const std::uint64_t first = options.first_seed + done;
      const std::uint64_t end = first + std::min(each, options.seeds - done);
      jobs.push_back(
          {.title = fmt::format("{}, from seed {}", check.title, first),
           .run = [=](const Options& own) { return run_at_seeds(check, own, first, end); },
           .options = check.options,
           .definition = fmt::format("{} {} {}", check.definition, check.expect_failure, end)});
    }
  }
  return jobs;
}

}  // namespace assay::campaign
