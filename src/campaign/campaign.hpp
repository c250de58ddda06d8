// A list of independent checks under one alpha: a gate, a sweep, a grid, or many seeds.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "src/subjects/common/kind.hpp"

namespace assay::campaign {

constexpr std::size_t most_jobs = 20'000;

struct Job {
  std::string title{};
  subjects::Prepared run{};
  /// Its size and tests. The campaign sets alpha, threads and stops; and the seed, if there is
  /// none, from its own and the title, so that adding a job leaves the others as they were.
  Options options{};
  bool expect_failure = false;
  /// After this many seconds it is stopped, as inconclusive.
  std::optional<double> timeout{};
  /// All else that decides its result, such as its command line. Shards must agree on it.
  std::string definition{};
  /// What it reads. A saved result stands only while these are unchanged.
  std::vector<std::filesystem::path> files{};
};

struct Campaign {
  Subject subject{};
  std::vector<Job> jobs{};
  std::vector<std::string> notes{};
  std::string replay{};
};

/// What a job takes over from its campaign's options: the size, the tests and the generator.
Options inherited(const Options& options);

/// How a note about one shard or one resumed run begins; merging leaves these out.
constexpr std::string_view share_note = "This run ";

/// Runs the jobs of the options' shard that were not saved before; their results are the `checks`.
/// With one thread and no time limits, they run on the calling thread.
Result run_jobs(Campaign campaign, const Options& options);

/// The same, concluded.
Result run_campaign(Campaign campaign, const Options& options);

/// Gives a campaign's result the verdict, reason and map of its `checks`.
void conclude(Result& result);

}  // namespace assay::campaign
