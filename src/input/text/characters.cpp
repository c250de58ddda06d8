#include "src/input/text/characters.hpp"

#include <fmt/format.h>

#include <utility>

#include "assay/error.hpp"

namespace assay::input {
namespace {

constexpr char32_t byte_order_mark = 0xfeff;
constexpr char32_t end_of_file_mark = 0x1a;

char32_t unit_at(std::string_view bytes, std::size_t index, const Encoding& encoding) {
  const char32_t first = static_cast<unsigned char>(bytes[index]);
  if (encoding.unit == 1) {
    return first;
  }
  const char32_t second = static_cast<unsigned char>(bytes[index + 1]);
  return encoding.big_endian ? (first << 8) | second : (second << 8) | first;
}

void append_utf8(std::string& text, char32_t code) {
  if (code >= 0x800) {
    text += static_cast<char>(0xe0 | (code >> 12));
    text += static_cast<char>(0x80 | ((code >> 6) & 0x3f));
  } else {
    text += static_cast<char>(0xc0 | (code >> 6));
  }
  text += static_cast<char>(0x80 | (code & 0x3f));
}

}  // namespace

Encoding detect_encoding(std::string_view start) {
  if (start.starts_with("\xef\xbb\xbf")) {
    return {1, false, 3};
  }
  if (start.starts_with("\xff\xfe") || start.starts_with("\xfe\xff")) {
    return {2, start[0] == '\xfe', 2};
  }
  if (start.size() >= 4 && (start[0] == 0) != (start[1] == 0) &&
      (start[0] == 0) == (start[2] == 0) && (start[1] == 0) == (start[3] == 0)) {
    return {2, start[0] == 0, 0};
  }
  return {};
}

bool looks_like_text(std::string_view start) {
  const Encoding encoding = detect_encoding(start);
  std::size_t plain = 0;
  std::size_t other = 0;
  std::size_t control = 0;
  for (std::size_t i = encoding.mark_length; i + encoding.unit <= start.size();
       i += encoding.unit) {
    const char32_t code = unit_at(start, i, encoding);
    const bool space = code >= '\t' && code <= '\r';
    ++(code >= 0x7f ? other : code >= ' ' || space ? plain : control);
  }
  // A stray control character leaves it text, so that the line it spoils can be named.
  return 10 * plain > other && plain + other > 100 * control;
}

CharacterReader::CharacterReader(std::unique_ptr<ByteReader> bytes)
    : bytes_(std::move(bytes)), encoding_(detect_encoding(bytes_->peek(4))) {
  std::array<std::byte, 3> mark{};
  bytes_->read(std::span(mark).first(encoding_.mark_length));
}

bool CharacterReader::append_to(std::string& text, std::size_t size) {
  std::string& raw = raw_;
  raw.resize(size);
  raw.resize(bytes_->read(std::as_writable_bytes(std::span(raw))));
  if (raw.size() % encoding_.unit != 0 && bytes_->ended()) {
    throw Error(fmt::format("{} is UTF-16 but ends in the middle of a character", bytes_->name()));
  }
  if (encoding_.unit == 1 && !after_return_ && raw.find('\r') == std::string::npos &&
      raw.find(static_cast<char>(end_of_file_mark)) == std::string::npos) {
    text += raw;
    return !raw.empty();
  }
  for (std::size_t i = 0; i + encoding_.unit <= raw.size(); i += encoding_.unit) {
    const char32_t code = unit_at(raw, i, encoding_);
    const bool follows_return = std::exchange(after_return_, code == '\r');
    if ((code == '\n' && follows_return) || code == byte_order_mark || code == end_of_file_mark) {
      continue;
    }
    if (code < 0x80 || encoding_.unit == 1) {
      text += code == '\r' ? '\n' : static_cast<char>(code);
    } else {
      append_utf8(text, code);
    }
  }
  return !raw.empty();
}

}  // namespace assay::input
