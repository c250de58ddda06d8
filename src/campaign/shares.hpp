// Parts of a campaign: the jobs of one shard, and jobs that were saved as they ended.
#pragma once

#include <optional>

#include "src/campaign/campaign.hpp"

namespace assay::campaign {

/// A digest of all that decides the jobs' results. They must have their seeds.
std::string fingerprint(const std::vector<Job>& jobs, double alpha);

/// A folder with a result file for each finished job. Shards and ranks may share it.
class SavedJobs {
 public:
  /// With an empty path nothing is saved. Throws an Error if the folder cannot be written.
  SavedJobs(std::filesystem::path folder, std::string campaign, std::size_t jobs);

  /// Throws an Error if the file belongs to another campaign.
  [[nodiscard]] std::optional<Result> load(std::size_t job) const;
  void save(std::size_t job, Result result) const;

 private:
  [[nodiscard]] std::filesystem::path path_of(std::size_t job) const;

  std::filesystem::path folder_;
  std::string campaign_;
  std::size_t jobs_;
};

}  // namespace assay::campaign
