#include "src/subjects/common/kind.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"
#include "src/input/plugin.hpp"
#include "src/spec/number.hpp"
#include "src/support/text.hpp"

namespace assay::subjects {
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

}  // namespace assay::subjects
