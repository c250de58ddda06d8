// assay list
#include <fmt/format.h>

#include "assay/catalogue.hpp"
#include "assay/error.hpp"
#include "src/cli/commands.hpp"
#include "src/cli/console.hpp"
#include "src/support/text.hpp"

namespace assay::cli {

int run_list(const std::string& kind) {
  std::string text;
  std::vector<std::string> headings;
  for (const CatalogueEntry& entry : catalogue()) {
    const std::string plural = entry.kind == "battery"
                                   ? "batteries"
                                   : entry.kind + (entry.kind.ends_with('s') ? "es" : "s");
    const bool first = headings.empty() || headings.back() != plural;
    if (first) {
      headings.push_back(plural);
    }
    if (kind.empty() || kind == entry.kind || kind == plural) {
      text += first ? fmt::format("{}{}:\n", text.empty() ? "" : "\n", plural) : "";
      text += fmt::format("  {:<21} {}\n", entry.name, entry.summary);
    }
  }
  if (text.empty()) {
    throw Error(fmt::format("there is no list of {}.{} Run 'assay list' for all", in_quotes(kind),
                            suggestion(kind, headings)));
  }
  write_output(text);
  return 0;
}

}  // namespace assay::cli
