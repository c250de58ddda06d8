#include "src/check/kind.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"
#include "src/input/plugin.hpp"
#include "src/run/replay.hpp"
#include "src/spec/number.hpp"
#include "src/support/text.hpp"

namespace assay::check {
std::string replay_command(const Check& check, const std::vector<std::string>& more,
                           const Options& options, std::optional<std::uint64_t> seed) {
  const Kind& kind = kind_named(check.kind);
  std::vector<std::string> words;
  words.reserve(check.subjects.size());
  for (const std::string& subject : check.subjects) {
    words.push_back(subject.size() > 1 && subject.starts_with('-') ? "./" + subject : subject);
  }
  for (const auto& [name, value] : check.settings) {
    const bool flag = std::ranges::find(kind.settings, name, &Setting::name)->value.empty();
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
  return run::replay_command(check.kind, words, options);
}

bool is_data_file(const std::filesystem::path& path) {
  std::error_code unknown;
  return !input::Plugin::named_by(path.string()) && std::filesystem::exists(path, unknown) &&
         !std::filesystem::is_directory(path, unknown);
}

std::string Request::path(const std::string& given) const {
  return given == "-" || given.empty() ? given : (check_.folder / given).string();
}

std::vector<std::string> Request::all(std::string_view name) const {
  std::vector<std::string> values;
  for (const auto& [key, value] : check_.settings) {
    if (key == name) {
      values.push_back(value);
    }
  }
  return values;
}

std::optional<std::string> Request::text(std::string_view name) const {
  const std::vector<std::string> values = all(name);
  return values.empty() ? std::nullopt : std::optional(values.front());
}

std::optional<double> Request::real(std::string_view name) const {
  const auto given = text(name);
  return given ? std::optional(spec::parse_number(fmt::format("--{}", name), *given))
               : std::nullopt;
}

std::optional<std::uint64_t> Request::count(std::string_view name, std::uint64_t least,
                                            std::uint64_t most) const {
  const auto given = text(name);
  if (!given) {
    return std::nullopt;
  }
  const std::uint64_t value = spec::parse_count(fmt::format("--{}", name), *given);
  if (value < least || value > most) {
    throw Error(fmt::format("--{} must be from {} to {}, not {}", name, least, most, value));
  }
  return value;
}

void Request::refuse(std::initializer_list<std::string_view> names, std::string_view reason) const {
  for (const std::string_view name : names) {
    if (has(name)) {
      throw Error(fmt::format("--{} {}", name, reason));
    }
  }
}

const Kind& kind_named(std::string_view name) {
  const auto found = std::ranges::find(kinds(), name, &Kind::name);
  if (found == kinds().end()) {
    throw Error(fmt::format("there is no kind of check {}.{}", in_quotes(name),
                            suggestion(name, names_in(kinds()))));
  }
  return *found;
}

Request make_request(const Check& check) {
  const Kind& kind = kind_named(check.kind);
  Request request(check);
  if (check.subjects.size() > 1 && !kind.many_subjects) {
    throw Error(fmt::format("'{}' takes one subject, but got {} and {}", kind.name,
                            in_quotes(check.subjects[0]), in_quotes(check.subjects[1])));
  }
  for (const auto& [name, value] : check.settings) {
    const auto setting = std::ranges::find(kind.settings, name, &Setting::name);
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

Prepared prepare(const Check& check) {
  return [check,
          run = kind_named(check.kind).prepare(make_request(check))](const Options& options) {
    Result result = run(options);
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

}  // namespace assay::check

namespace assay {

Result run_check(const Check& check, const Options& options) {
  return check::prepare(check)(options);
}

}  // namespace assay
