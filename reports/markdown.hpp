#pragma once

#include <string>
#include <vector>

#include "assay/run/result.hpp"

namespace assay::reports {

struct MarkdownReport {
  std::string text;
  /// The SVG files that it links to, in the order of `plot_file_name`.
  std::vector<std::string> plots;
};

/// For the file `stem`.md. With an empty stem it has no plots.
MarkdownReport markdown_report(const Result& result, const std::string& stem);

/// "report.plot1.svg" for the index 0.
std::string plot_file_name(const std::string& stem, std::size_t index);

}  // namespace assay::reports
