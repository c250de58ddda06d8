// The names of parameters. Stan's theta.1.2 and the usual theta[1,2] are one name.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace assay::chains {

class NameIndex {
 public:
  /// Throws an Error, which names the `source`, if a name is given twice.
  NameIndex(std::span<const std::string> names, std::string_view source);

  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const;

 private:
  std::map<std::string, std::size_t, std::less<>> places_;
};

/// The places of the names that `wanted` stands for: itself, or else all its elements, or all names
/// for "*". If there is none it throws an Error that begins with `option`, and names the `source`.
std::vector<std::size_t> places_named(std::string_view wanted, std::span<const std::string> names,
                                      std::string_view option, std::string_view source);

/// "'a', 'b' and 7 more".
std::string list_names(std::span<const std::string> names);

}  // namespace assay::chains
