// assay explain
#include <fmt/format.h>

#include "assay/assay.hpp"
#include "src/cli/commands.hpp"
#include "src/cli/console.hpp"

namespace assay::cli {
namespace {

std::string wrapped(std::string text) {
  constexpr std::size_t width = 88;
  for (std::size_t start = 0; text.size() - start > width;) {
    std::size_t end = text.find('\n', start);
    if (end - start > width) {
      end = text.rfind(' ', start + width);
      if (end == std::string::npos || end < start) {
        break;
      }
      text[end] = '\n';
    }
    start = end + 1;
  }
  return text;
}

}  // namespace

int run_explain(const std::string& name) {
  const CatalogueEntry entry = explain(name);
  // A battery is shown as its file, ready to be saved and edited.
  write_output(entry.kind == "battery"
                   ? entry.details + "\n"
                   : wrapped(fmt::format("{} ({}): {}\n\n{}\n", entry.name, entry.kind,
                                         entry.summary, entry.details)));
  return 0;
}

}  // namespace assay::cli
