#include "src/cli/logging.hpp"

#include <fmt/ranges.h>
#include <spdlog/logger.h>
#include <spdlog/sinks/basic_file_sink.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <algorithm>
#include <filesystem>

#include "assay/error.hpp"
#include "assay/run/result.hpp"

namespace assay::cli {
namespace {

spdlog::sink_ptr file_sink(const std::string& path, const std::vector<std::string>& words) {
  const auto same = [&](const std::string& word) {
    std::error_code absent;
    return word == path || word == "--log=" + path ||
           std::filesystem::equivalent(word, path, absent);
  };
  if (std::ranges::count_if(words, same) > 1) {
    throw Error(fmt::format("the log {} is also an input or a report", in_quotes(path)));
  }
  try {
    return std::make_shared<spdlog::sinks::basic_file_sink_mt>(path);
  } catch (const spdlog::spdlog_ex& error) {
    throw Error(
        fmt::format("cannot write the log {}: {}", in_quotes(path), printable(error.what())));
  }
}

}  // namespace

Log open_log(const LogArguments& arguments, const std::vector<std::string>& words) {
  const auto logger = std::make_shared<spdlog::logger>("assay");
  if (arguments.verbose) {
    logger->sinks().push_back(std::make_shared<spdlog::sinks::stderr_sink_mt>());
  }
  if (arguments.path) {
    logger->sinks().push_back(file_sink(*arguments.path, words));
  }
  if (logger->sinks().empty()) {
    return {};
  }
  logger->set_pattern("%Y-%m-%d %H:%M:%S.%e %v");
  logger->flush_on(spdlog::level::info);
  const Log log = [logger](std::string_view line) {
    logger->log(spdlog::level::info, spdlog::string_view_t(line.begin(), line.size()));
  };
  std::vector<std::string> quoted(words.size());
  std::ranges::transform(words, quoted.begin(), shell_word);
  record(log, "assay {}: {}", version(), fmt::join(quoted, " "));
  return log;
}

}  // namespace assay::cli
