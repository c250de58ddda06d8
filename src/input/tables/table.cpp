#include "src/input/tables/table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include <set>
#include "src/input/foreign.hpp"
#include "src/input/npy.hpp"
#include "src/input/tables/formats.hpp"
#include "src/input/text/characters.hpp"
#include "src/input/text/fields.hpp"
#include "src/input/text/json.hpp"
#include "src/support/text.hpp"

namespace assay::input {
namespace {

// Some doubles, such as 0.1 and 0.3, consist of printable bytes.
bool holds_text(std::string_view start) {
  const bool one_odd_line = start.size() >= 64 &&
                            start.find_first_of("\r\n") == std::string_view::npos &&
                            16 * std::ranges::count_if(start, [](char byte) {
                              return static_cast<unsigned char>(byte) >= 0x80;
                            }) > std::ssize(start);
  return !looks_like_npy(start) && (start.empty() || (looks_like_text(start) && !one_odd_line));
}

// As doubles, integers are subnormal or NaN. The lower half of a double looks like a float of a
// usual size one time in four, unless it is constant.
void refuse_other_types(std::string_view start, const std::string& name) {
  std::set<std::uint64_t> seen;
  const bool integers = all_values<std::uint64_t>(start, [&](std::uint64_t word) {
    seen.insert(word);
    return word >> 52 == 0 || word >> 52 == 0xfff;
  });
  std::set<float> halves;
  const bool floats = all_values<float>(start, [&](float x) {
    halves.insert(x);
    return std::abs(x) > 0x1p-32F && std::abs(x) < 0x1p32F;
  });
  const bool plain =
      seen.size() > 1 && !seen.contains(0xfff0ULL << 48) && !seen.contains(0xfff8ULL << 48);
  if ((integers && plain) || (floats && halves.size() > 100)) {
    throw Error(fmt::format("{} seems to hold {}, not doubles; give its type, as in --input {}",
                            name, floats ? "32-bit floats" : "integers",
                            floats ? "f32" : "i64 or i32"));
  }
}

std::unique_ptr<Table> read_json_table(std::unique_ptr<ByteReader> bytes,
                                       const TableOptions& options) {
  JsonRows rows = json_as_rows(std::move(bytes));
  TableOptions plain = options;
  plain.expected_columns.reset();
  std::unique_ptr<Table> table = read_text_table(std::move(rows.text), plain);
  table->format = "JSON";
  table->notes = std::move(rows.notes);
  table->shape = std::move(rows.shape);
  if (!table->shape.empty()) {
    table->has_header = false;
    table->headings = numbered_headings(table->headings.size());
  }
  return table;
}

std::unique_ptr<Table> open_table(std::unique_ptr<ByteReader> bytes, const TableOptions& options) {
  const std::string_view start = bytes->peek(4096);
  const bool npy = looks_like_npy(start);
  const bool text = holds_text(start);
  if (options.input == "text" || (options.input.empty() && text)) {
    return looks_like_json(start, true) ? read_json_table(std::move(bytes), options)
                                        : read_text_table(std::move(bytes), options);
  }
  if (options.input.empty() && !npy) {
    refuse_other_types(start, bytes->name());
  }
  const std::string type = !options.input.empty() ? options.input : npy ? "npy" : "f64";
  const bool packed = looks_packed(start);
  const bool disguised = type != "npy" && (npy || packed || (text && start.size() >= 400));
  std::unique_ptr<Table> table = read_binary_table(std::move(bytes), type, options);
  if (options.input.empty() && !npy) {
    table->notes.emplace_back(
        "No --input was given, so the data was read as f64 values, not as f32 or i64.");
  } else if (disguised) {
    table->notes.push_back(fmt::format("The data looks {}, but was read as {} as asked.",
                                       npy      ? "like npy"
                                       : packed ? "compressed"
                                                : "like text",
                                       type));
  } else if (options.fallback && type != "npy") {
    table->notes.push_back(fmt::format("The data was read as {} values, like the draws.", type));
  }
  return table;
}

}  // namespace

std::vector<std::string> numbered_headings(std::size_t count) {
  std::vector<std::string> headings(count);
  for (std::size_t i = 0; i < count; ++i) {
    headings[i] = std::to_string(i + 1);
  }
  return headings;
}

std::string Table::list_headings() const {
  std::vector<std::string> shown;
  for (std::size_t i = 0; i < std::min<std::size_t>(headings.size(), 12); ++i) {
    shown.push_back(in_quotes(headings[i]));
  }
  return fmt::format("{}{}", fmt::join(shown, ", "), shown.size() < headings.size() ? ", ..." : "");
}

bool Table::headed(std::size_t column, std::initializer_list<std::string_view> names) const {
  std::string heading = lower_case(headings[column]);
  std::erase_if(heading, [](char letter) { return std::string_view(" ._-").find(letter) < 4; });
  return std::ranges::find(names, heading) != names.end();
}

std::size_t Table::column(std::string_view wanted) const {
  auto same = std::function([&](const std::string& heading) { return heading == wanted; });
  if (std::ranges::none_of(headings, same)) {
    same = [&](const std::string& heading) { return lower_case(heading) == lower_case(wanted); };
  }
  const auto matches = std::ranges::count_if(headings, same);
  if (matches > 1) {
    throw Error(fmt::format("{} has {} columns named {}; give the column's number", name, matches,
                            in_quotes(wanted)));
  }
  if (matches == 1) {
    return static_cast<std::size_t>(std::ranges::find_if(headings, same) - headings.begin());
  }
  const std::uint64_t number = parse_unsigned(wanted, 10).value_or(0);
  if (number > 0 && row_names && has_header) {
    throw Error(fmt::format(
        "{} begins each row with its name, so column {} could mean two things; name one of {}",
        name, number, list_headings()));
  }
  if (number == 0 || number > headings.size()) {
    throw Error(fmt::format("{} has no column {}.{} Its columns are {}", name, in_quotes(wanted),
                            has_header ? suggestion(wanted, headings) : "", list_headings()));
  }
  return number - 1;
}

std::size_t Table::read(std::span<double> values, std::span<std::int64_t> integers) {
  const std::size_t rows = read_rows(values, integers);
  if (watch) {
    watch(values.first(rows * selected()));
  }
  return rows;
}

std::vector<Member> unpack_tables(std::unique_ptr<ByteReader> bytes, TableOptions& options) {
  const std::vector<std::string> inputs{"f64", "f32", "f16", "i64", "i32",  "i16", "i8",
                                        "u8",  "u16", "u32", "u64", "text", "npy"};
  if (!options.input.empty() && std::ranges::find(inputs, options.input) == inputs.end()) {
    throw Error(fmt::format("there is no input type {}.{} The types are {}",
                            in_quotes(options.input), suggestion(options.input, inputs),
                            fmt::join(inputs, ", ")));
  }
  if (const std::string_view start = bytes->peek(4096);
      options.fallback && (looks_like_npy(start) || holds_text(start) || looks_packed(start) ||
                           options.input == "text" || options.input == "npy")) {
    options.input.clear();
    options.raw_columns = options.expected_columns.value_or(1);
  }
  return unpack(std::move(bytes), options.input);
}

std::unique_ptr<Table> read_member(Member member, const TableOptions& options) {
  std::unique_ptr<Table> table = open_table(std::move(member.bytes), options);
  if (member.name.ends_with(".npy") && table->headings.size() == 1 && !table->has_header) {
    table->headings = {member.name.substr(0, member.name.size() - 4)};
  }
  record(options.log, "reading {} as {}, with the columns {}. {}", table->name, table->format,
         table->list_headings(), fmt::join(table->notes, " "));
  return table;
}

std::unique_ptr<Table> read_table(std::unique_ptr<ByteReader> bytes, const TableOptions& options) {
  const std::string name = bytes->name();
  TableOptions settled = options;
  std::vector<Member> members = unpack_tables(std::move(bytes), settled);
  if (members.size() == 1) {
    return read_member(std::move(members[0]), settled);
  }
  const auto array = [](const Member& member) { return member.name.ends_with(".npy"); };
  if (!std::ranges::all_of(members, array) || options.flat) {
    throw Error(fmt::format("{} holds {} files, such as {} and {}; unpack it and give one", name,
                            members.size(), in_quotes(members[0].name),
                            in_quotes(members[1].name)));
  }
  std::unique_ptr<Table> table = read_arrays(std::move(members), settled);
  table->name = name;
  return table;
}

}  // namespace assay::input
