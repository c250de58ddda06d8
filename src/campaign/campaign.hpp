// A list of independent checks under one alpha: a gate, a sweep, a grid, or many seeds.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "src/check/kind.hpp"

namespace assay::campaign {

constexpr std::size_t most_jobs = 20'000;

struct Job {
  std::string title{};
  check::Prepared run{};
  /// Its size and tests. The campaign sets alpha, threads and stops; and the seed, if there is
  /// none, from its own and the title, so that adding a job leaves the others as they were.
  Options options{};
  bool expect_failure = false;
  /// After this many seconds it is stopped, as inconclusive.
  std::optional<double> timeout{};
};

struct Campaign {
  Subject subject{};
  std::vector<Job> jobs{};
  std::vector<std::string> notes{};
  std::string replay{};
};

/// What a job takes over from its campaign's options: the size, the tests and the generator.
Options inherited(const Options& options);

/// With one thread and no time-outs, the jobs run on the calling thread.
Result run_campaign(Campaign campaign, const Options& options);

/// Gives a campaign's result the verdict, reason and map of its `checks`.
void conclude(Result& result);

}  // namespace assay::campaign
