// Jobs that were saved as they ended.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "src/campaign/campaign.hpp"

namespace assay::campaign {

/// A folder with a result file for each finished job. Shards and ranks may share it.
class SavedJobs {
 public:
  /// With an empty path nothing is saved. Throws an Error if the folder cannot be written.
  SavedJobs(std::filesystem::path folder, std::string campaign, std::size_t jobs);

  /// Nothing if the job is yet to be run, or its files have changed since. It must come before
  /// `save`. Throws an Error if the saved job belongs to another campaign.
  [[nodiscard]] std::optional<Result> load(std::size_t number, const Job& job);

  void save(std::size_t number, Result result) const;

 private:
  [[nodiscard]] std::filesystem::path path_of(std::size_t number) const;

  std::filesystem::path folder_;
  std::string campaign_;
  std::size_t jobs_;
  std::map<std::filesystem::path, std::uint64_t> file_digests_;
  std::map<std::size_t, std::string> job_digests_;
};

}  // namespace assay::campaign
