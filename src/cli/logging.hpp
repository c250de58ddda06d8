// --verbose and --log.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "src/support/log.hpp"

namespace assay::cli {

struct LogArguments {
  bool verbose = false;
  std::optional<std::string> path;
};

/// A log that writes to standard error, appends to a file, or both; empty if neither is asked for.
/// Throws an Error if the file cannot be written, or is named elsewhere among the command's
/// `words`.
Log open_log(const LogArguments& arguments, const std::vector<std::string>& words);

}  // namespace assay::cli
