#include "src/input/npy.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "src/input/text/fields.hpp"
#include "src/support/text.hpp"

namespace assay::input {
namespace {

// The text between `open` and `close` that follows a key of the header's Python dictionary.
std::string_view header_value(std::string_view header, std::string_view key, char open,
                              char close) {
  const std::size_t found = header.find(key);
  const std::size_t start = header.find(open, header.find(':', found));
  const std::size_t end = start == std::string_view::npos ? start : header.find(close, start + 1);
  return end == std::string_view::npos ? "" : header.substr(start + 1, end - start - 1);
}

}  // namespace

bool looks_like_npy(std::string_view start) { return start.starts_with("\x93NUMPY"); }

Error npy_refusal(const ByteReader& bytes, std::string_view reason) {
  return Error{fmt::format("cannot read {} as npy: {}", bytes.name(), reason)};
}

NpyHeader read_npy_header(ByteReader& bytes) {
  const std::string_view start = bytes.peek(12);
  if (start.size() < 12 || !looks_like_npy(start) || start[6] < 1 || start[6] > 3) {
    throw npy_refusal(bytes, "it does not begin as a file of version 1, 2 or 3 does");
  }
  const std::size_t length = start[6] == 1 ? std::size_t{10} + load<std::uint16_t>(&start[8])
                                           : std::size_t{12} + load<std::uint32_t>(&start[8]);
  std::string text(std::min<std::size_t>(length, 1 << 16), ' ');
  if (bytes.read(std::as_writable_bytes(std::span(text))) != length) {
    throw npy_refusal(bytes, "its header is cut off or too long");
  }
  const std::string_view type = header_value(text, "descr", '\'', '\'');
  constexpr std::string_view known = " |b1 |u1 |i1 <u2 <i2 <u4 <i4 <u8 <i8 <f4 <f8 ";
  if (type.size() != 3 || known.find(fmt::format(" {} ", type)) == std::string_view::npos) {
    throw npy_refusal(bytes, fmt::format("its type is {}, not a little-endian integer, f4 or f8",
                                         in_quotes(type)));
  }
  NpyHeader header{type[1], static_cast<unsigned>(type[2] - '0'), {}};
  for (std::string_view shape = header_value(text, "shape", '(', ')'); !trimmed(shape).empty();) {
    const std::size_t comma = std::min(shape.find(','), shape.size());
    std::string_view digits = trimmed(shape.substr(0, comma));
    digits.remove_suffix(digits.ends_with('L') ? 1 : 0);  // Python 2 marked long integers.
    const auto extent = parse_unsigned(digits, 10);
    if (!extent || Uint128{*extent} * header.count > low_mask(60)) {
      throw npy_refusal(bytes, "its shape is unreadable or too large");
    }
    header.shape.push_back(*extent);
    header.count *= *extent;
    shape.remove_prefix(std::min(comma + 1, shape.size()));
  }
  header.fortran_order =
      std::ranges::count_if(header.shape, [](std::uint64_t extent) { return extent > 1; }) > 1 &&
      trimmed(header_value(text, "fortran_order", ':', ',')) == "True";
  return header;
}

}  // namespace assay::input
