#include "src/subjects/common/replay.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "assay/run/result.hpp"
#include "src/support/text.hpp"

namespace assay::subjects {
namespace {

std::string frozen_word(std::string_view text) {
  if (printable(text) == text) {
    return shell_word(text);
  }
  std::string escaped;
  for (const char letter : text) {
    escaped += letter == '\'' || letter == '\\' ? std::string{'\\', letter} : std::string{letter};
  }
  return "$'" + printable(escaped) + "'";
}

}  // namespace

std::string replay_command(std::string_view kind, const std::vector<std::string>& source_arguments,
                           const Options& options, Spelling spelling) {
  const auto spell = spelling == Spelling::frozen ? frozen_word : shell_word;
  std::string command = fmt::format("assay {}", kind);
  const auto add = [&](std::string_view option, std::string_view value) {
    command += fmt::format(" {} {}", option, spell(value));
  };
  for (const std::string& word : source_arguments) {
    command += " " + spell(word);
  }
  if (!options.battery.empty()) {
    add("--battery", options.battery);
  }
  if (!options.only.empty()) {
    add("--only", fmt::to_string(fmt::join(options.only, ",")));
  }
  if (options.bytes) {
    add("--bytes", std::to_string(*options.bytes));
  }
  if (options.count) {
    add("--count", std::to_string(*options.count));
  }
  if (options.alpha != Options{}.alpha) {
    add("--alpha", fmt::to_string(options.alpha));
  }
  if (options.keep_going) {
    command += " --keep-going";
  }
  add("--recorded-with", spelling == Spelling::frozen ? "0.1.0" : version());
  if (options.shard) {
    add("--shard", fmt::format("{}/{}", options.shard->index, options.shard->count));
  }
  return command;
}

}  // namespace assay::subjects
