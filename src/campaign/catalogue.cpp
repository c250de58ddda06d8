#include "assay/catalogue.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"
#include "src/campaign/kinds.hpp"
#include "src/subjects/common/kind.hpp"
#include "src/support/text.hpp"

namespace assay {

std::vector<CatalogueEntry> catalogue() {
  std::vector<CatalogueEntry> entries;
  for (const subjects::Kind& kind : campaign::kinds()) {
    std::ranges::move(kind.catalogue(), std::back_inserter(entries));
  }
  return entries;
}

CatalogueEntry explain(std::string_view name) {
  name = trimmed(name.substr(0, name.find('(')));
  const std::vector<CatalogueEntry> entries = catalogue();
  const auto found = std::ranges::find(entries, name, &CatalogueEntry::name);
  if (found == entries.end()) {
    throw Error(fmt::format("there is no built-in, test or battery {}.{} See 'assay list'",
                            in_quotes(name), suggestion(name, names_in(entries))));
  }
  return *found;
}

}  // namespace assay
