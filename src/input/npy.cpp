#include "src/input/npy.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <bit>
#include <cmath>
#include <utility>
#include "src/input/text/fields.hpp"
#include "src/support/text.hpp"

namespace assay::input {
namespace {

constexpr std::size_t longest_header = 1 << 20;
constexpr std::size_t most_fields = 100'000;
constexpr std::uint64_t largest_item = 1 << 24;

/// The header is a Python literal: a word or a string, or brackets with more of them.
struct Literal {
  std::string text;
  std::vector<Literal> items;
  bool bracketed = false;
};

// A dictionary gives its keys and values in turn.
Literal parse_literal(std::string_view& rest, int depth) {
  const auto skip = [&] {
    rest.remove_prefix(std::min(rest.find_first_not_of(" \t\r\n,:"), rest.size()));
  };
  skip();
  if (rest.starts_with("u'") || rest.starts_with("u\"")) {
    rest.remove_prefix(1);
  }
  if (rest.empty() || depth > 16) {
    throw Error("its header is malformed");
  }
  Literal literal;
  if (const std::size_t kind = std::string_view("([{").find(rest[0]); kind < 3) {
    literal.bracketed = true;
    rest.remove_prefix(1);
    for (skip(); !rest.starts_with(")]}"[kind]); skip()) {
      literal.items.push_back(parse_literal(rest, depth + 1));
    }
    rest.remove_prefix(1);
    return literal;
  }
  const bool quoted = rest[0] == '\'' || rest[0] == '"';
  const std::size_t end = quoted ? rest.find(rest[0], 1) : rest.find_first_of(" \t\r\n,:)]}");
  if (end == 0 || end == std::string_view::npos) {
    throw Error("its header is malformed");
  }
  literal.text = quoted ? rest.substr(1, end - 1) : rest.substr(0, end);
  rest.remove_prefix(end + (quoted ? 1 : 0));
  return literal;
}

const Literal& entry_of(const Literal& dictionary, std::string_view key) {
  for (std::size_t i = 0; i + 1 < dictionary.items.size(); i += 2) {
    if (dictionary.items[i].text == key) {
      return dictionary.items[i + 1];
    }
  }
  throw Error(fmt::format("its header has no {}", key));
}

// Returns the product of the extents.
std::uint64_t read_shape(const Literal& tuple, std::vector<std::uint64_t>& shape) {
  std::uint64_t count = 1;
  for (const Literal& item : tuple.bracketed ? std::span(tuple.items) : std::span(&tuple, 1)) {
    std::string_view digits = item.text;
    digits.remove_suffix(digits.ends_with('L') ? 1 : 0);  // Python 2 marked long integers.
    const auto extent = parse_unsigned(digits, 10);
    if (!extent || *extent > low_mask(60) || Uint128{*extent} * count > low_mask(60)) {
      throw Error("its shape is unreadable or too large");
    }
    shape.push_back(*extent);
    count *= *extent;
  }
  return count;
}

std::string within(const std::string& outer, std::string_view inner) {
  return fmt::format("{}{}{}", outer, outer.empty() || inner.empty() ? "" : ".", inner);
}

// A type such as '<f8', '|u1', '<U10' or '<M8[s]'.
void add_simple(std::string_view type, const std::string& name, NpyHeader& header) {
  const std::string_view code = type.substr(std::min(type.find_first_not_of("<>=|"), type.size()));
  if (code.starts_with('O')) {
    throw Error("it holds Python objects, as a pickle; save an array of numbers");
  }
  const auto length =
      code.empty() ? std::nullopt : parse_unsigned(code.substr(1, code.find('[') - 1), 10);
  if (!length || *length > largest_item) {
    throw Error(fmt::format("its type {} is unknown", in_quotes(type)));
  }
  const bool complex = code[0] == 'c';
  Field field{complex ? 'f' : code[0],
              code[0] == 'U' ? 4 * *length
              : complex      ? *length / 2
                             : *length,
              type.starts_with('>')};
  for (const char* part : complex ? std::vector{"real", "imag"} : std::vector{""}) {
    field.name = within(name, part);
    field.offset = std::exchange(header.item_size, header.item_size + field.size);
    header.fields.push_back(field);
  }
}

// A record is a list of (name, type) or (name, type, shape).
void add_fields(const Literal& type, const std::string& name, NpyHeader& header,
                std::size_t& work) {
  if (++work > most_fields || header.item_size > largest_item) {
    throw Error("its items are too large");
  }
  if (!type.bracketed) {
    add_simple(type.text, name, header);
  }
  for (const Literal& part : type.items) {
    if (part.items.size() < 2) {
      throw Error("its header is malformed");
    }
    const Literal& title = part.items[0];
    const std::string own =
        within(name, title.items.empty() ? title.text : title.items.back().text);
    std::vector<std::uint64_t> shape;
    const std::uint64_t count = part.items.size() > 2 ? read_shape(part.items[2], shape) : 1;
    for (std::uint64_t i = 1; i <= count; ++i) {
      add_fields(part.items[1], within(own, shape.empty() ? "" : std::to_string(i)), header, work);
    }
  }
}

NpyHeader parse_header(std::string_view text) {
  const Literal dictionary = parse_literal(text, 0);
  NpyHeader header;
  std::size_t work = 0;
  add_fields(entry_of(dictionary, "descr"), "", header, work);
  // NumPy pads records with fields that have no name.
  std::erase_if(header.fields,
                [](const Field& field) { return field.kind == 'V' && field.name.empty(); });
  header.count = read_shape(entry_of(dictionary, "shape"), header.shape);
  const std::string& order = entry_of(dictionary, "fortran_order").text;
  if (order != "True" && order != "False") {
    throw Error("its fortran_order is neither True nor False");
  }
  header.fortran_order =
      order == "True" &&
      std::ranges::count_if(header.shape, [](std::uint64_t extent) { return extent > 1; }) > 1;
  return header;
}

}  // namespace

bool Field::numeric() const {
  const bool word = std::has_single_bit(size) && size <= 8;
  return kind == 'f' ? (word && size > 1) || size == sizeof(long double)
                     : word && (kind == 'u' || kind == 'i' || kind == 'b');
}

std::string Field::type() const { return fmt::format("{}{}", kind == 'b' ? 'u' : kind, 8 * size); }

Field raw_field(std::string_view type) {
  return {type[0], parse_unsigned(type.substr(1), 10).value_or(0) / 8};
}

double half_value(std::uint16_t bits) {
  const int exponent = (bits >> 10) & 31;
  const int fraction = bits & 1023;
  const double size =
      exponent == 31 ? (fraction == 0 ? HUGE_VAL : std::nan(""))
                     : std::ldexp(fraction + (exponent > 0 ? 1024 : 0), std::max(exponent, 1) - 25);
  return bits >> 15 != 0 ? -size : size;
}

bool looks_like_npy(std::string_view start) { return start.starts_with("\x93NUMPY"); }

Error npy_refusal(const ByteReader& bytes, std::string_view reason) {
  return Error{fmt::format("cannot read {} as npy: {}", bytes.name(), reason)};
}

std::size_t npy_axes(ByteReader& bytes) {
  if (!looks_like_npy(bytes.peek(12))) {
    return 0;
  }
  ByteReader copy(
      [start = std::string(bytes.peek(1 << 16))](std::span<std::byte> target) mutable {
        const std::size_t count = start.copy(reinterpret_cast<char*>(target.data()), target.size());
        start.erase(0, count);
        return count;
      },
      bytes, bytes.name());
  return read_npy_header(copy).shape.size();
}

NpyHeader read_npy_header(ByteReader& bytes) {
  const std::string_view start = bytes.peek(12);
  if (start.size() < 12 || !looks_like_npy(start) || start[6] < 1 || start[6] > 3) {
    throw npy_refusal(bytes, "it does not begin as a file of version 1, 2 or 3 does");
  }
  const std::size_t first = start[6] == 1 ? 10 : 12;
  const std::size_t length = start[6] == 1 ? first + load<std::uint16_t>(&start[8])
                                           : first + load<std::uint32_t>(&start[8]);
  std::string text(std::min(length, longest_header), ' ');
  if (bytes.read(std::as_writable_bytes(std::span(text))) != length) {
    throw npy_refusal(bytes, "its header is cut off or too long");
  }
  try {
    return parse_header(std::string_view(text).substr(std::min(first, length)));
  } catch (const Error& error) {
    throw npy_refusal(bytes, error.what());
  }
}

}  // namespace assay::input
