// Writing a report to its path, whole or not at all.
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <fstream>

#include <deque>
#include "assay/error.hpp"
#include "assay/reports/reports.hpp"
#include "reports/document.hpp"
#include "reports/markdown.hpp"
#include "reports/svg.hpp"
#include "src/support/leftovers.hpp"
#include "src/support/text.hpp"

namespace assay {
namespace {

namespace fs = std::filesystem;

struct ReportFormat {
  std::string_view ending;
  std::string (*render)(const Result&);
};

constexpr std::array<ReportFormat, 4> report_formats{
    {{".md", to_markdown}, {".html", to_html}, {".json", to_json}, {".xml", to_junit}}};

struct ReportFile {
  fs::path path;
  std::string text;
};

Error cannot_write(const fs::path& path, std::string_view reason) {
  return Error{fmt::format("cannot write the report {}: {}", in_quotes(path.string()), reason)};
}

Error cannot_write(const fs::path& path, int failure) {
  return cannot_write(path, std::generic_category().message(failure));
}

const ReportFormat& format_of(const fs::path& path) {
  const std::string ending = lower_case(path.extension().string());
  const auto* format = std::ranges::find(report_formats, ending, &ReportFormat::ending);
  if (format == report_formats.end()) {
    throw cannot_write(path, "its name must end in .md, .html, .json or .xml");
  }
  return *format;
}

// A link is written through, not replaced, even if it leads to no file yet. A loop of links is left
// for the attempt to write to refuse.
fs::path target_of(const fs::path& path) {
  constexpr int most_links = 40;
  fs::path target = path;
  for (int links = 0; links < most_links; ++links) {
    std::error_code no_link;
    const fs::path next = fs::read_symlink(target, no_link);
    if (no_link) {
      return target;
    }
    target = target.parent_path() / next;
  }
  return path;
}

// A device or a pipe cannot be replaced, and has no place for plots beside it.
bool is_device(const fs::path& path) {
  std::error_code unknown;
  return fs::is_other(path, unknown);
}

fs::path plot_path(const fs::path& report, std::size_t index) {
  return report.parent_path() / reports::plot_file_name(report.stem().string(), index);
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

// Files that wait beside their targets, and are removed unless they have taken their places.
class Drafts {
 public:
  Drafts() = default;
  Drafts(const Drafts&) = delete;
  Drafts& operator=(const Drafts&) = delete;
  ~Drafts() {
    for (const auto& [draft, target] : drafts_) {
      std::remove(draft.c_str());
    }
  }

  void add(const ReportFile& file) {
    const fs::path target = target_of(file.path);
    if (std::error_code unknown; fs::is_directory(target, unknown)) {
      throw cannot_write(file.path, "it is a folder");
    }
    if (access(target.c_str(), W_OK) != 0 && errno != ENOENT) {
      throw cannot_write(file.path, errno);
    }
    const std::string name =
        fmt::format(".assay-{}-{}-{}.part", getpid(), gettid(), drafts_.size());
    drafts_.emplace_back(target.parent_path() / name, target);
    leftovers_.emplace_back(drafts_.back().first.string());
    if (const int failure = write_file(drafts_.back().first, file.text); failure != 0) {
      throw cannot_write(file.path, failure);
    }
  }

  void publish() const {
    for (const auto& [draft, target] : drafts_) {
      if (std::rename(draft.c_str(), target.c_str()) != 0) {
        throw cannot_write(target, errno);
      }
    }
  }

 private:
  std::vector<std::pair<fs::path, fs::path>> drafts_;
  std::deque<Leftover> leftovers_;
};

// Those of an earlier report at this path, which would pass for this one's.
void remove_stale_plots(const fs::path& report, std::size_t first) {
  for (std::size_t index = first; !is_device(plot_path(report, index)); ++index) {
    std::string start(reports::svg_file_start.size(), ' ');
    std::ifstream(plot_path(report, index))
        .read(start.data(), static_cast<std::streamsize>(start.size()));
    if (start != reports::svg_file_start || std::remove(plot_path(report, index).c_str()) != 0) {
      return;
    }
  }
}

}  // namespace

void check_report_path(const fs::path& path) {
  const bool plots = format_of(path).render == to_markdown;
  if (is_device(path)) {
    if (access(path.c_str(), W_OK) != 0) {
      throw cannot_write(path, errno);
    }
    return;
  }
  Drafts drafts;
  drafts.add({path, ""});
  for (std::size_t index = 0; plots && index < reports::Limits{}.plots(); ++index) {
    const fs::path plot = plot_path(target_of(path), index);
    if (access(plot.c_str(), F_OK) == 0 || errno != ENOENT) {
      drafts.add({plot, ""});
    }
  }
}

void write_report(const Result& result, const fs::path& path) {
  const ReportFormat& format = format_of(path);
  if (is_device(path)) {
    if (const int failure = write_file(path, format.render(result)); failure != 0) {
      throw cannot_write(path, failure);
    }
    return;
  }
  Drafts drafts;
  if (format.render != to_markdown) {
    drafts.add({path, format.render(result)});
    drafts.publish();
    return;
  }
  const fs::path target = target_of(path);
  const reports::MarkdownReport report = reports::markdown_report(result, target.stem().string());
  for (std::size_t index = 0; index < report.plots.size(); ++index) {
    drafts.add({plot_path(target, index), report.plots[index]});
  }
  drafts.add({path, report.text});
  drafts.publish();
  remove_stale_plots(target, report.plots.size());
}

}  // namespace assay
