#include "src/spec/toml_keys.hpp"

#include <fmt/format.h>

#include "assay/error.hpp"

namespace assay::spec {

void refuse_deep_keys(std::string_view text, std::string_view name) {
  constexpr int most_parts = 64;
  std::size_t line = 1;
  int parts = 1;
  char closer = 0;  // Of the string or comment that is open. No key spans lines.
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char letter = text[i];
    if (letter == '\n') {
      ++line;
      parts = 1;
      closer = 0;
    } else if (closer != 0) {
      i += closer == '"' && letter == '\\' && !text.substr(i + 1).starts_with('\n') ? 1U : 0U;
      closer = letter == closer ? '\0' : closer;
    } else if (letter == '"' || letter == '\'' || letter == '#') {
      closer = letter == '#' ? '\n' : letter;
    } else if ((letter == '=' || letter == ']') && parts > most_parts) {
      throw Error(
          fmt::format("line {} of {}: a key has more than {} parts", line, name, most_parts));
    } else {
      parts = letter == ',' ? 1 : parts + (letter == '.' ? 1 : 0);
    }
  }
}

}  // namespace assay::spec
