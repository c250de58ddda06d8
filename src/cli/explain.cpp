// assay explain
#include <fmt/format.h>

#include "assay/catalogue.hpp"
#include "assay/error.hpp"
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
  const std::string known = explain(name).name;
  std::string text;
  for (const CatalogueEntry& entry : catalogue()) {
    if (entry.name == known) {
      text += text.empty() ? "" : "\n";
      // A battery is shown as its file, ready to be saved and edited.
      text += entry.kind == "battery"
                  ? entry.details + "\n"
                  : wrapped(fmt::format("{} ({}): {}\n\n{}\n", entry.name, entry.kind,
                                        entry.summary, entry.details));
    }
  }
  write_output(text);
  return 0;
}

}  // namespace assay::cli
