// The data of a subject outside Assay: a file, a pipe, a command or a plug-in.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "src/input/tables/table.hpp"
#include "src/judge/trial.hpp"
#include "src/subjects/common/kind.hpp"
#include "src/subjects/common/opening.hpp"

namespace assay::subjects {

/// The settings "exec" and "input", which a Feed reads.
std::vector<Setting> feed_settings();

/// Throws an Error unless the request names just one of an existing file, "-" and a command. For a
/// missing file it suggests the nearest of the kind's built-ins.
void check_feed(const Request& request, const std::string& subject,
                const std::vector<std::string>& built_ins);

/// Starts a subject whose source is "plug-in" or "command". A plug-in sets `options.input`.
std::unique_ptr<input::ByteReader> start_producer(const Subject& subject,
                                                  const std::filesystem::path& folder,
                                                  std::uint64_t seed, std::uint64_t count,
                                                  input::TableOptions& options, const Stop& stop);

class Feed {
 public:
  /// `subject` is a path or "-", or empty for the request's command. `options.input` is taken from
  /// the request.
  Feed(const Request& request, std::string subject, input::TableOptions options, const Options& run,
       const Stop& stop);

  /// The data of an attempt that takes `count` units. A pipe goes on where it was. A command starts
  /// anew with the attempt's ASSAY_SEED and ASSAY_COUNT. Reading it throws `judge::StaleData` if
  /// the command repeats its values at another seed.
  std::shared_ptr<input::Table> open(int attempt, std::uint64_t count);

  /// Judges the plan. Throws an Error in place of a pass if the command failed after its last
  /// value.
  [[nodiscard]] Result judge(const judge::Plan& plan, const Options& options) const;

  /// "file", "pipe", "command" or "plug-in".
  [[nodiscard]] const std::string& source() const { return source_; }
  /// The path, "standard input" or the command.
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] judge::Supply supply() const {
    return source_ == "file" ? judge::Supply::whole : judge::Supply::fresh;
  }

 private:
  std::string path_;
  std::filesystem::path folder_;
  input::TableOptions options_;
  std::uint64_t seed_;
  Stop stop_;
  std::string source_;
  std::string name_;
  std::shared_ptr<input::Table> continuing_;
  std::vector<Opening> openings_;
  /// Each run of the command, and the table that owns its reader.
  std::vector<std::pair<input::ByteReader*, std::shared_ptr<input::Table>>> runs_;
};

}  // namespace assay::subjects
