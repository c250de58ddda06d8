#pragma once

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "assay/run/options.hpp"
#include "assay/run/result.hpp"

namespace assay {

/// One check, in the words of the command line or of a gate file:
///
///     assay::run_check({"sampler", {"draws.csv"}, {{"law", "gamma(shape=2)"}, {"column", "x"}}});
struct Check {
  /// The sub-command: "generator", "sampler", "process", "mcmc" or "estimator".
  std::string kind{};
  /// A built-in, the paths of files, or "-". Empty if the setting "exec" gives a command.
  std::vector<std::string> subjects{};
  /// The sub-command's own options, without their dashes. A flag has the value "true".
  std::vector<std::pair<std::string, std::string>> settings{};
  /// Where relative paths start and commands run; the current folder if empty.
  std::filesystem::path folder{};
};

/// Throws an Error for bad settings or unreadable input.
Result run_check(const Check& check, const Options& options = {});

}  // namespace assay
