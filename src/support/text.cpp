#include "src/support/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <vector>

#include "assay/run/result.hpp"

namespace assay {
namespace {

// Insertions, deletions, replacements and swaps of neighbours count one each.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  std::iota(cost[0].begin(), cost[0].end(), std::size_t{0});
  for (std::size_t i = 1; i <= a.size(); ++i) {
    cost[i][0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      cost[i][j] = std::min({cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1),
                             cost[i - 1][j] + 1, cost[i][j - 1] + 1});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost.back().back();
}

// The length of the printable UTF-8 character that starts the text, or 0.
std::size_t printable_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) {
    return lead >= 0x20 && lead != 0x7f ? 1 : 0;
  }
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length < 2 || length > 4 || length > text.size()) {
    return 0;
  }
  std::uint32_t code = lead & (0x7fU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    const auto next = static_cast<unsigned char>(text[i]);
    if ((next & 0xc0U) != 0x80) {
      return 0;
    }
    code = (code << 6) | (next & 0x3fU);
  }
  constexpr std::array<std::uint32_t, 5> least{0, 0, 0xa0, 0x800, 0x10000};
  const bool surrogate = code >= 0xd800 && code < 0xe000;
  return code >= least[length] && code <= 0x10ffff && !surrogate ? length : 0;
}

}  // namespace

std::string grouped(std::uint64_t value) {
  std::string digits = std::to_string(value);
  for (std::size_t end = digits.size(); end > 3; end -= 3) {
    digits.insert(end - 3, ",");
  }
  return digits;
}

std::string describe_bytes(std::uint64_t bytes) {
  if (bytes < (1U << 20) && (bytes % 1024 != 0 || bytes == 0)) {
    return grouped(bytes) + (bytes == 1 ? " byte" : " bytes");
  }
  constexpr std::array units{"KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
  const unsigned step = (bits_needed(bytes) - 1) / 10;
  const double amount = std::ldexp(static_cast<double>(bytes), -10 * static_cast<int>(step));
  return fmt::format("{:.{}g} {}", amount, amount < 999 ? 3 : 4, units[step - 1]);
}

std::string decimal(Uint128 value) { return fmt::to_string(value); }

std::string describe_probability(double log10_p) {
  if (log10_p <= log10_impossible) {
    return "0";
  }
  if (log10_p > -300) {
    std::string text = fmt::format("{:.2g}", std::pow(10.0, log10_p));
    if (const std::size_t padded = text.find("e-0"); padded != std::string::npos) {
      text.erase(padded + 2, 1);
    }
    return text;
  }
  return fmt::format("1e{:.0f}", log10_p);
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    result += length > 0 ? std::string(text.substr(0, length))
                         : fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t longest = 200;
  return "'" + printable(text.substr(0, longest)) + (text.size() > longest ? "...'" : "'");
}

std::string single_quoted(std::string_view text) {
  std::string result = "'";
  for (const char letter : text) {
    result += letter == '\'' ? "'\\''" : std::string{letter};
  }
  return result + "'";
}

std::string shell_word(std::string_view text) {
  constexpr std::string_view safe =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./,:=@%";
  if (!text.empty() && text.find_first_not_of(safe) == std::string_view::npos) {
    return std::string(text);
  }
  if (printable(text) == text) {
    return single_quoted(text);
  }
  // A substitution drops line breaks at its end, so those stand for themselves.
  const std::size_t end = text.find_last_not_of('\n') + 1;
  std::string format;
  for (const char letter : text.substr(0, end)) {
    const bool plain = letter >= ' ' && letter <= '~' && letter != '%' && letter != '\\' &&
                       (letter != '-' || !format.empty());
    format +=
        plain ? std::string{letter} : fmt::format("\\{:03o}", static_cast<unsigned char>(letter));
  }
  return fmt::format("\"$(printf {})\"{}", single_quoted(format),
                     end < text.size() ? single_quoted(text.substr(end)) : "");
}

std::string suggestion(std::string_view name, std::span<const std::string> candidates) {
  const std::string wanted = lower_case(name.substr(0, 64));
  const std::string* best = nullptr;
  std::size_t least = 2 + wanted.size() / 3;
  for (const std::string& candidate : candidates) {
    std::size_t distance = edit_distance(wanted, lower_case(candidate));
    if (wanted.size() >= 3 && candidate.find(wanted) != std::string::npos) {
      distance = std::min<std::size_t>(distance, 2);
    }
    if (distance < least && distance < std::max(wanted.size(), candidate.size())) {
      least = distance;
      best = &candidate;
    }
  }
  return best != nullptr ? fmt::format(" Did you mean '{}'?", *best) : "";
}

std::uint64_t hash_text(std::string_view text) {
  std::uint64_t hash = golden_gamma;
  for (const char letter : text) {
    hash = mix(hash + static_cast<unsigned char>(letter)) + golden_gamma;
  }
  return hash;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view space = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(space), text.size()));
  return text.substr(0, text.find_last_not_of(space) + 1);
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') {
      letter = static_cast<char>(letter - 'A' + 'a');
    }
  }
  return result;
}

}  // namespace assay
