// Writing a report to its path, whole or not at all.
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>

#include "assay/error.hpp"
#include "assay/reports/reports.hpp"
#include "src/support/text.hpp"

namespace assay {
namespace {

namespace fs = std::filesystem;
using Renderer = std::string(const Result&);

Error cannot_write(const fs::path& path, std::string_view reason) {
  return Error{fmt::format("cannot write the report {}: {}", in_quotes(path.string()), reason)};
}

Renderer* renderer_for(const fs::path& path) {
  const std::string ending = lower_case(path.extension().string());
  if (ending != ".md" && ending != ".json") {
    throw cannot_write(path, "its name must end in .md or .json");
  }
  return ending == ".md" ? to_markdown : to_json;
}

// A link is written through, not replaced.
fs::path target_of(const fs::path& path) {
  std::error_code failure;
  const fs::path resolved = fs::canonical(path, failure);
  return failure ? path : resolved;
}

fs::path draft_of(const fs::path& target) {
  return target.parent_path() / fmt::format(".assay-{}-{}.part", getpid(), gettid());
}

// Returns errno's value, or 0.
int write_file(const fs::path& path, std::string_view text) {
  std::FILE* file = std::fopen(path.c_str(), "we");
  if (file == nullptr) {
    return errno;
  }
  const int failure = std::fwrite(text.begin(), 1, text.size(), file) == text.size() ? 0 : errno;
  return std::fclose(file) == 0 || failure != 0 ? failure : errno;
}

}  // namespace

void check_report_path(const fs::path& path) {
  renderer_for(path);
  const fs::path target = target_of(path);
  std::error_code unknown;
  if (fs::is_directory(target, unknown)) {
    throw cannot_write(path, "it is a folder");
  }
  int failure = access(target.c_str(), W_OK) != 0 && errno != ENOENT ? errno : 0;
  if (failure == 0 && !fs::is_other(target, unknown)) {
    failure = write_file(draft_of(target), "");
    fs::remove(draft_of(target), unknown);
  }
  if (failure != 0) {
    throw cannot_write(path, std::generic_category().message(failure));
  }
}

void write_report(const Result& result, const fs::path& path) {
  const std::string text = renderer_for(path)(result);
  const fs::path target = target_of(path);
  std::error_code unknown;
  int failure = 0;
  if (fs::is_other(target, unknown)) {  // A device or a pipe cannot be replaced.
    failure = write_file(target, text);
  } else {
    const fs::path draft = draft_of(target);
    failure = write_file(draft, text);
    if (failure == 0 && std::rename(draft.c_str(), target.c_str()) != 0) {
      failure = errno;
    }
    fs::remove(draft, unknown);
  }
  if (failure != 0) {
    throw cannot_write(path, std::generic_category().message(failure));
  }
}

}  // namespace assay
