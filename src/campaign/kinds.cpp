#include "src/campaign/kinds.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"
#include "src/campaign/grid.hpp"
#include "src/campaign/sweep.hpp"
#include "src/judge/randomness.hpp"
#include "src/subjects/common/replay.hpp"
#include "src/subjects/estimator/kind.hpp"
#include "src/subjects/generator/kind.hpp"
#include "src/subjects/mcmc/kind.hpp"
#include "src/subjects/process/kind.hpp"
#include "src/subjects/sampler/kind.hpp"
#include "src/support/stop.hpp"
#include "src/support/text.hpp"

namespace assay::campaign {
namespace {

Result run_until_stopped(const Check& check, const subjects::Prepared& run,
                         const Options& options) {
  const Stop stop(options.interrupt, options.seconds);
  const HardStop hard(stop);
  const StopScope scope(&hard);
  try {
    return run(options);
  } catch (const Stopped&) {
    return {.reason = stop.interrupted() ? "The run was interrupted during its set-up."
                                         : "The time limit ended the run during its set-up.",
            .alpha = options.alpha,
            .subject = Subject{.kind = check.kind, .name = title_of(check), .source = "built-in"},
            .seed = judge::seed_of(options),
            .version = std::string(version()),
            .seconds = stop.elapsed()};
  }
}

}  // namespace

std::span<const subjects::Kind> kinds() {
  static const std::vector<subjects::Kind> table{
      generator::generator_kind(), sampler::kind(), process::kind(), mcmc::kind(),
      estimator::kind(),
  };
  return table;
}

std::string replay_command(const Check& check, const std::vector<std::string>& more,
                           const Options& options, std::optional<std::uint64_t> seed,
                           subjects::Spelling spelling) {
  const subjects::Kind& kind = kind_named(check.kind);
  std::vector<std::string> words;
  words.reserve(check.subjects.size());
  for (const std::string& subject : check.subjects) {
    words.push_back(subject.size() > 1 && subject.starts_with('-') ? "./" + subject : subject);
  }
  for (const auto& [name, value] : check.settings) {
    const bool flag =
        std::ranges::find(kind.settings, name, &subjects::Setting::name)->value.empty();
    if (!flag && value.starts_with('-')) {
      words.push_back(fmt::format("--{}={}", name, value));
    } else if (!flag) {
      words.insert(words.end(), {"--" + name, value});
    } else if (value == "true") {
      words.push_back("--" + name);
    }
  }
  words.insert(words.end(), more.begin(), more.end());
  if (seed) {
    words.insert(words.end(), {"--seed", std::to_string(*seed)});
  }
  if (!options.generator.empty()) {
    words.insert(words.end(), {"--generator", options.generator});
  }
  return subjects::replay_command(check.kind, words, options, spelling);
}

const subjects::Kind& kind_named(std::string_view name) {
  const auto found = std::ranges::find(kinds(), name, &subjects::Kind::name);
  if (found == kinds().end()) {
    throw Error(fmt::format("there is no kind of check {}.{}", in_quotes(name),
                            suggestion(name, names_in(kinds()))));
  }
  return *found;
}

subjects::Request make_request(const Check& check) {
  const subjects::Kind& kind = kind_named(check.kind);
  subjects::Request request(check);
  if (check.subjects.size() > 1 && !kind.many_subjects) {
    throw Error(fmt::format("'{}' takes one subject, but got {} and {}", kind.name,
                            in_quotes(check.subjects[0]), in_quotes(check.subjects[1])));
  }
  for (const auto& [name, value] : check.settings) {
    const auto setting = std::ranges::find(kind.settings, name, &subjects::Setting::name);
    if (setting == kind.settings.end()) {
      throw Error(fmt::format("'{}' has no setting {}.{}", kind.name, in_quotes(name),
                              suggestion(name, names_in(kind.settings))));
    }
    if (!setting->repeatable && request.all(name).size() > 1) {
      throw Error(fmt::format("--{} is given twice", name));
    }
    if (setting->value.empty() && value != "true" && value != "false") {
      throw Error(fmt::format("{} must be true or false, not {}", name, in_quotes(value)));
    }
  }
  return request;
}

subjects::Prepared prepare(const Check& check) {
  const subjects::Kind& kind = kind_named(check.kind);
  const subjects::Request request = make_request(check);
  const auto sweep = kind.sweep != nullptr ? kind.sweep(request) : std::nullopt;
  return [check,
          run = sweep ? prepare_sweep(*sweep) : kind.prepare(request)](const Options& options) {
    Result result = run_until_stopped(check, run, options);
    if (result.replay.empty()) {
      Options replayed = options;
      if (options.seconds && result.seconds >= *options.seconds && result.count > 0 &&
          result.checks.empty()) {
        replayed.count = result.count;
      }
      const bool seeded = result.subject.source != "file" && result.subject.source != "pipe";
      result.replay =
          replay_command(check, {}, replayed, seeded ? std::optional(result.seed) : options.seed);
    }
    if (!check.folder.empty()) {
      result.replay =
          fmt::format("(cd {} && {})", shell_word(check.folder.string()), result.replay);
    }
    return result;
  };
}

}  // namespace assay::campaign

namespace assay {

Result run_check(const Check& check, const Options& options) {
  return campaign::prepare(check)(options);
}

}  // namespace assay
