#include "src/input/tables/table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "src/input/npy.hpp"
#include "src/input/tables/formats.hpp"
#include "src/input/text/characters.hpp"
#include "src/input/text/fields.hpp"
#include "src/support/text.hpp"

namespace assay::input {
namespace {

// Files that would otherwise be taken for raw doubles, and fail.
void refuse_packaging(std::string_view start, const std::string& name) {
  using namespace std::string_view_literals;
  constexpr auto marks = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"\x1f\x8b\x08"sv, "gzip or R data"},
       {"PK\x03\x04"sv, "zip, npz or xlsx"},
       {"\x28\xb5\x2f\xfd"sv, "zstd"},
       {"\xfd\x37zXZ"sv, "xz"},
       {"BZh91AY"sv, "bzip2"},
       {"\x89HDF"sv, "HDF5"},
       {"PAR1"sv, "Parquet"},
       {"MATLAB"sv, "MATLAB"},
       {"\xd0\xcf\x11\xe0"sv, "xls"},
       {"\xff\xfe\0\0"sv, "UTF-32"}});
  if (start.starts_with("\177ELF") || start.starts_with("#!/")) {
    throw Error(fmt::format("{} is a program; to test what it writes, give it to --exec", name));
  }
  for (const auto& [mark, kind] : marks) {
    if (start.starts_with(mark) && (kind != "UTF-32" || start.substr(5, 3) == "\0\0\0"sv)) {
      throw Error(fmt::format(
          "{} looks like a {} file; save it as text or npy, or give --input if it is raw values",
          name, kind));
    }
  }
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

namespace {

std::unique_ptr<Table> open_table(std::unique_ptr<ByteReader> bytes, const TableOptions& options) {
  const std::vector<std::string> inputs{"f64", "f32", "i64",  "u8", "u16",
                                        "u32", "u64", "text", "npy"};
  if (!options.input.empty() && std::ranges::find(inputs, options.input) == inputs.end()) {
    throw Error(fmt::format("there is no input type {}.{} The types are {}",
                            in_quotes(options.input), suggestion(options.input, inputs),
                            fmt::join(inputs, ", ")));
  }
  const std::string_view start = bytes->peek(4096);
  const bool npy = looks_like_npy(start);
  // Some doubles, such as 0.1 and 0.3, consist of printable bytes.
  const bool one_odd_line = start.size() >= 64 &&
                            start.find_first_of("\r\n") == std::string_view::npos &&
                            16 * std::ranges::count_if(start, [](char byte) {
                              return static_cast<unsigned char>(byte) >= 0x80;
                            }) > std::ssize(start);
  const bool text = !npy && (start.empty() || (looks_like_text(start) && !one_odd_line));
  if (options.input.empty()) {
    refuse_packaging(start, bytes->name());
  }
  if (options.input == "text" || (options.input.empty() && text)) {
    return read_text_table(std::move(bytes), options);
  }
  const std::string type = !options.input.empty() ? options.input : npy ? "npy" : "f64";
  const bool disguised = type != "npy" && (npy || (text && start.size() >= 400));
  std::unique_ptr<Table> table = read_binary_table(std::move(bytes), type, options);
  if (options.input.empty() && !npy) {
    table->notes.emplace_back(
        "No --input was given, so the data was read as f64 values, not as f32 or i64.");
  } else if (disguised) {
    table->notes.push_back(fmt::format("The data looks like {}, but was read as {} as asked.",
                                       npy ? "npy" : "text", type));
  }
  return table;
}

}  // namespace

std::unique_ptr<Table> read_table(std::unique_ptr<ByteReader> bytes, const TableOptions& options) {
  std::unique_ptr<Table> table = open_table(std::move(bytes), options);
  record(options.log, "reading {} as {}, with the columns {}. {}", table->name, table->format,
         table->list_headings(), fmt::join(table->notes, " "));
  return table;
}

}  // namespace assay::input
