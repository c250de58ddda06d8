#include "reports/markup.hpp"

#include <algorithm>
#include <array>

#include "src/support/text.hpp"

namespace assay::reports {
namespace {

bool starts_character(char byte) { return (byte & 0xc0) != 0x80; }

// Where the character with this index starts.
std::size_t offset_of_character(std::string_view text, std::size_t index) {
  std::size_t offset = 0;
  while (offset < text.size() && (!starts_character(text[offset]) || index-- > 0)) {
    ++offset;
  }
  return offset;
}

}  // namespace

std::size_t characters_in(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count_if(text, starts_character));
}

std::string clipped(std::string_view text, std::size_t most) {
  std::string whole = printable(text);
  const std::size_t count = characters_in(whole);
  if (count <= most) {
    return whole;
  }
  // Names that are alike often differ at their end.
  const std::size_t tail = most / 3;
  return whole.substr(0, offset_of_character(whole, std::max<std::size_t>(most - tail, 1) - 1)) +
         "…" + whole.substr(offset_of_character(whole, count - tail));
}

std::string xml_text(std::string_view text) {
  // XML has no way to write the last two, U+FFFE and U+FFFF.
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> replacements{
      {{"&", "&amp;"},
       {"<", "&lt;"},
       {">", "&gt;"},
       {"\"", "&quot;"},
       {"'", "&#39;"},
       {"\xef\xbf\xbe", R"(\xef\xbf\xbe)"},
       {"\xef\xbf\xbf", R"(\xef\xbf\xbf)"}}};
  std::string result;
  for (const char byte : printable(text)) {
    result += byte;
    for (const auto& [from, to] : replacements) {
      if (byte == from.back() && result.ends_with(from)) {
        result.replace(result.size() - from.size(), from.size(), to);
        break;
      }
    }
  }
  return result;
}

}  // namespace assay::reports
