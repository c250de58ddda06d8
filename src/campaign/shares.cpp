#include "src/campaign/shares.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"
#include "assay/reports/reports.hpp"
#include "assay/run/gate.hpp"
#include "src/campaign/calibration_jobs.hpp"
#include "src/subjects/common/replay.hpp"
#include "src/support/text.hpp"

namespace assay::campaign {
namespace {

// The shares in their order. Throws an Error for one that is foreign, doubled or missing.
std::vector<Result*> ordered_shares(std::vector<Result>& results,
                                    const std::vector<std::string>& labels) {
  const auto label = [&](const Result* result) {
    const auto index = static_cast<std::size_t>(result - results.data());
    return index < labels.size() ? in_quotes(labels[index]) : fmt::format("result {}", index + 1);
  };
  const Share first = results.at(0).share.value_or(Share{});
  std::vector<Result*> ordered(std::min<std::uint64_t>(first.shard.count, most_jobs));
  for (Result& result : results) {
    if (!result.share) {
      throw Error(
          fmt::format("{} is a whole run, and cannot be merged with shards", label(&result)));
    }
    const auto& [shard, jobs, campaign, data] = *result.share;
    if (campaign != first.campaign || jobs != first.jobs || shard.count != first.shard.count) {
      throw Error(
          fmt::format("{} and {} are shards of different runs: their checks, options, seeds "
                      "or numbers of shards differ",
                      label(results.data()), label(&result)));
    }
    if (shard.index < 1 || shard.index > ordered.size() || jobs > most_jobs ||
        result.checks.size() != (jobs + shard.count - shard.index) / shard.count) {
      throw Error(fmt::format("{} does not hold the checks of shard {}/{}", label(&result),
                              shard.index, shard.count));
    }
    if (const Result* earlier = std::exchange(ordered[shard.index - 1], &result)) {
      throw Error(fmt::format("{} and {} are both shard {}/{}", label(earlier), label(&result),
                              shard.index, shard.count));
    }
  }
  if (const auto gap = std::ranges::find(ordered, nullptr); gap != ordered.end()) {
    throw Error(fmt::format("shard {}/{} is missing", gap - ordered.begin() + 1, ordered.size()));
  }
  return ordered;
}

}  // namespace

std::string fingerprint(const std::vector<Job>& jobs, double alpha) {
  std::uint64_t hash = hash_text(fmt::format("{}", alpha));
  for (const Job& job : jobs) {
    hash = hash_text(
        fmt::format("{} {} {} {}", hash, job.expect_failure, job.options.seed.value_or(0),
                    subjects::replay_command("", {job.title, job.definition, job.options.generator},
                                             job.options, subjects::Spelling::frozen)));
  }
  return fmt::format("{:016x}", hash);
}

}  // namespace assay::campaign

namespace assay {

Result merge(std::vector<Result> shards, const std::vector<std::string>& labels) {
  if (shards.empty()) {
    throw Error("there are no shards to merge");
  }
  const std::vector<Result*> ordered = campaign::ordered_shares(shards, labels);
  std::vector<Result> checks(ordered[0]->share.value_or(Share{}).jobs);
  for (std::size_t job = 0; job < checks.size(); ++job) {
    checks[job] = std::move(ordered[job % ordered.size()]->checks[job / ordered.size()]);
  }
  const double seconds = std::ranges::max(shards, {}, &Result::seconds).seconds;
  Result whole = std::move(*ordered[0]);
  whole.checks = std::move(checks);
  whole.seconds = seconds;
  whole.share.reset();
  whole.replay.resize(std::min(whole.replay.size(), whole.replay.rfind(" --shard ")));
  std::erase_if(whole.notes,
                [](const std::string& note) { return note.starts_with(campaign::share_note); });
  if (whole.subject.kind == "calibration") {
    return campaign::calibration_report(std::move(whole));
  }
  campaign::conclude(whole);
  return whole;
}

}  // namespace assay
