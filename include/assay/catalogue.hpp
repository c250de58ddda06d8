#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace assay {

/// Something that Assay ships.
struct CatalogueEntry {
  /// "generator", "test" or "battery".
  std::string kind{};
  std::string name{};
  std::string summary{};
  /// Paragraphs on its parameters and method. A battery's is its TOML file.
  std::string details{};
};

std::vector<CatalogueEntry> catalogue();

/// Throws an Error, with a suggestion, for an unknown name.
CatalogueEntry explain(std::string_view name);

}  // namespace assay
