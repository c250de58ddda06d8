#include "src/subjects/chains/names.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"
#include "src/support/text.hpp"

namespace assay::chains {
namespace {

// Stan's complex parts and the items of its tuples are elements, as are an array's.
bool names_element(std::string_view rest) {
  for (const std::string_view part : {".real", ".imag"}) {
    rest.remove_suffix(rest.ends_with(part) ? part.size() : 0);
  }
  return rest.find_first_not_of("0123456789.:") == rest.npos;
}

std::string with_dots(std::string_view name) {
  const std::size_t bracket = name.find('[');
  std::string dotted(name.substr(0, bracket));
  for (const char letter : name.substr(dotted.size())) {
    if (letter != ']' && letter != ' ') {
      dotted += letter == '[' || letter == ',' ? '.' : letter;
    }
  }
  return dotted;
}

}  // namespace

NameIndex::NameIndex(std::span<const std::string> names, std::string_view source) {
  for (const std::string& name : names) {
    if (!places_.emplace(with_dots(name), places_.size()).second) {
      throw Error(fmt::format("{} has two parameters named {}", source, in_quotes(name)));
    }
  }
}

std::optional<std::size_t> NameIndex::find(std::string_view name) const {
  const auto found = places_.find(with_dots(name));
  return found == places_.end() ? std::nullopt : std::optional(found->second);
}

std::vector<std::size_t> places_named(std::string_view wanted, std::span<const std::string> names,
                                      std::string_view option, std::string_view source) {
  const std::string whole = with_dots(wanted);
  std::vector<std::size_t> places;
  for (std::size_t place = 0; place < names.size(); ++place) {
    const std::string name = with_dots(names[place]);
    if (name == whole) {
      return {place};
    }
    // R's sigma.y is no element of sigma.
    const std::string_view rest =
        std::string_view(name).substr(std::min(whole.size(), name.size()));
    const bool element = name.starts_with(whole) && rest.find_first_of(".:") == 0 &&
                         (names[place].ends_with(']') || names_element(rest));
    if (element || wanted == "*") {
      places.push_back(place);
    }
  }
  if (places.empty()) {
    throw Error(fmt::format("{}: there is no parameter {} in {}.{} There is {}", option,
                            in_quotes(wanted), source, suggestion(wanted, names),
                            list_names(names)));
  }
  return places;
}

std::string list_names(std::span<const std::string> names) {
  const std::size_t shown = names.size() <= 8 ? names.size() : 6;
  std::string text;
  for (std::size_t i = 0; i < shown; ++i) {
    text += (i == 0 ? "" : i + 1 == names.size() ? " and " : ", ") + in_quotes(names[i]);
  }
  return shown == names.size() ? text
                               : fmt::format("{} and {} more", text, grouped(names.size() - shown));
}

}  // namespace assay::chains
