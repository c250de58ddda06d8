#include "src/campaign/saved_jobs.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <fstream>

#include "assay/error.hpp"
#include "assay/reports/reports.hpp"
#include "src/support/text.hpp"

namespace assay::campaign {
namespace {

std::uint64_t digest_of(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  std::vector<std::uint64_t> words(1 << 13);
  std::uint64_t digest = 0;
  while (file.read(reinterpret_cast<char*>(words.data()), std::ssize(words) * 8).gcount() > 0) {
    for (const std::uint64_t word : words) {
      digest = mix(digest + word) + golden_gamma;
    }
    digest += static_cast<std::uint64_t>(file.gcount());
  }
  return digest;
}

// The time of a file's last change of status also moves when another is renamed over it.
bool changed_after(const std::filesystem::path& file, const std::filesystem::path& saved) {
  struct stat data{};
  struct stat result{};
  return stat(file.c_str(), &data) != 0 || stat(saved.c_str(), &result) != 0 ||
         std::pair(data.st_ctim.tv_sec, data.st_ctim.tv_nsec) >
             std::pair(result.st_mtim.tv_sec, result.st_mtim.tv_nsec);
}

}  // namespace

SavedJobs::SavedJobs(std::filesystem::path folder, std::string campaign, std::size_t jobs)
    : folder_(std::move(folder)), campaign_(std::move(campaign)), jobs_(jobs) {
  if (folder_.empty()) {
    return;
  }
  std::error_code failure;
  std::filesystem::create_directories(folder_, failure);
  if (failure) {
    throw Error(fmt::format("cannot make the folder {} for --resume: {}",
                            in_quotes(folder_.string()), failure.message()));
  }
  check_report_path(path_of(0));
}

std::filesystem::path SavedJobs::path_of(std::size_t number) const {
  return folder_ / fmt::format("job-{}.json", number + 1);
}

std::optional<Result> SavedJobs::load(std::size_t number, const Job& job) {
  if (folder_.empty()) {
    return std::nullopt;
  }
  std::string& digest = job_digests_[number];
  for (const std::filesystem::path& file : job.files) {
    const auto [known, fresh] = file_digests_.try_emplace(file);
    known->second = fresh ? digest_of(file) : known->second;
    digest = fmt::format("{:016x}", hash_text(digest) ^ known->second);
  }
  const std::filesystem::path path = path_of(number);
  if (std::error_code unknown; !std::filesystem::exists(path, unknown)) {
    return std::nullopt;
  }
  Result result = read_result(path);
  const Share share = std::exchange(result.share, std::nullopt).value_or(Share{});
  if (share.campaign != campaign_ || share.shard.index != number + 1) {
    throw Error(
        fmt::format("{} was saved by a run with other checks, options or seed; "
                    "remove its folder, or resume in another",
                    in_quotes(path.string())));
  }
  // A job that was saved without a digest goes by the files' times.
  const auto newer = [&](const auto& file) { return changed_after(file, path); };
  const bool stale =
      share.data.empty() ? std::ranges::any_of(job.files, newer) : share.data != digest;
  return stale ? std::nullopt : std::optional(std::move(result));
}

void SavedJobs::save(std::size_t number, Result result) const {
  if (!folder_.empty()) {
    result.share = Share{{number + 1, jobs_}, jobs_, campaign_, job_digests_.at(number)};
    write_report(result, path_of(number));
  }
}

}  // namespace assay::campaign
