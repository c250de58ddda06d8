#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace assay {

/// Something that Assay ships.
struct CatalogueEntry {
  /// "generator", "test" or "battery" for generators; otherwise such as "sampler" or "process
  /// test".
  std::string kind{};
  std::string name{};
  std::string summary{};
  /// Paragraphs on its parameters and method. A battery's is its TOML file.
  std::string details{};
};

std::vector<CatalogueEntry> catalogue();

/// The first entry of that name. Throws an Error, with a suggestion, if there is none.
CatalogueEntry explain(std::string_view name);

}  // namespace assay
