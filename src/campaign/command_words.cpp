#include "src/campaign/command_words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "assay/error.hpp"
#include "src/support/text.hpp"

namespace assay::campaign {
namespace {

// Whether a quote that comes next is sure to open a string. After a construct with rules of its
// own, such as a here-document, nothing is sure.
bool ends_unquoted(std::string_view command) {
  constexpr std::array<std::string_view, 7> special{"`", "<<", "$((", "$'", " #", "\n#", "\t#"};
  char quote = 0;
  for (std::size_t i = 0; i < command.size(); ++i) {
    const std::string_view rest = command.substr(i);
    const auto begins = [rest](std::string_view mark) { return rest.starts_with(mark); };
    if (quote == '\'') {
      quote = rest[0] == '\'' ? '\0' : quote;
    } else if (rest[0] == '\\') {
      if (++i == command.size()) {
        return false;
      }
    } else if (quote == '"' ? begins("`") || begins("$(") : std::ranges::any_of(special, begins)) {
      return false;
    } else if (rest[0] == '"' || (rest[0] == '\'' && quote == 0)) {
      quote = quote == 0 ? rest[0] : '\0';
    }
  }
  return quote == 0;
}

}  // namespace

// Quoted text is often a script for another interpreter, so escaping it for this shell is not
// enough.
std::string value_in_command(std::string_view before, const std::string& value) {
  if (shell_word(value) == value) {
    return value;
  }
  if (ends_unquoted(before)) {
    return single_quoted(value);
  }
  if (printable(value) != value || value.find_first_of("'\"`$\\;&|<>#!{}") != std::string::npos) {
    throw Error(fmt::format(
        "the grid's value {} could run as code where the command has it; put its place outside "
        "quotes, and before any comment or here-document",
        in_quotes(value)));
  }
  return value;
}

}  // namespace assay::campaign
