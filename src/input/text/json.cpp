#include "src/input/text/json.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "assay/error.hpp"
#include "src/input/text/fields.hpp"
#include "src/support/text.hpp"

namespace assay::input {
namespace {

constexpr std::size_t deepest_json = 32;
constexpr std::size_t most_json_keys = 1'000'000;

// Puts Python's NaN and Infinity in quotes, and all values at the top level in one list.
std::string as_strict_json(std::string_view text) {
  text.remove_prefix(text.starts_with("\xef\xbb\xbf") ? 3 : 0);
  std::string strict = "[";
  int depth = 0;
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char letter = text[i];
    if (quoted || letter == '"') {
      strict += text.substr(i, letter == '\\' ? 2 : 1);
      i += letter == '\\' ? 1 : 0;
      quoted = quoted != (letter == '"');
    } else if (letter == 'N' || letter == 'I' || text.substr(i).starts_with("-I")) {
      const std::size_t end = std::min(text.find_first_not_of("-NaInfity", i), text.size());
      strict += fmt::format("\"{}\"", text.substr(i, end - i));
      i = end - 1;
    } else {
      strict += letter;
      depth += letter == '[' || letter == '{' ? 1 : letter == ']' || letter == '}' ? -1 : 0;
      const bool closes = depth == 0 && (letter == ']' || letter == '}');
      strict +=
          closes && text.find_first_not_of(" \t\r\n", i + 1) != std::string_view::npos ? "," : "";
    }
  }
  return strict + "]";
}

/// The values under one path of keys.
struct JsonColumn {
  std::string name;
  /// Each followed by a line end.
  std::string values{};
  std::uint64_t count = 0;
  /// For each list around them, the greatest length.
  std::vector<std::uint64_t> shape{};
  /// How many of those lists lie outside the innermost object.
  std::size_t outer = 0;
  bool text = false;
};

class Gatherer final : public nlohmann::json_sax<nlohmann::json> {
 public:
  std::vector<JsonColumn> columns;

  bool null() override { return add("null"); }
  bool boolean(bool value) override { return add(value ? "1" : "0"); }
  bool number_integer(std::int64_t value) override { return add(std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) override { return add(std::to_string(value)); }
  bool number_float(double /*value*/, const std::string& text) override { return add(text); }
  bool string(std::string& text) override {
    return add(text, parse_field(text, false).has_value());
  }
  bool binary(binary_t& /*value*/) override { return false; }

  bool start_object(std::size_t /*size*/) override {
    enter();
    objects_.emplace_back(key_.size(), places_.size());
    return true;
  }

  bool key(std::string& text) override {
    key_.resize(objects_.back().first);
    key_ += (key_.empty() ? "" : ".") + text;
    current_.reset();
    return true;
  }

  bool end_object() override {
    key_.resize(objects_.back().first);
    objects_.pop_back();
    current_.reset();
    return true;
  }

  bool start_array(std::size_t /*size*/) override {
    enter();
    places_.push_back(0);
    return true;
  }

  bool end_array() override {
    places_.pop_back();
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    const std::string_view message = error.what();
    throw Error(printable(message.substr(message.find("] ") + 2, 160)));
  }

 private:
  // Counts a value in the list that holds it, if a list does.
  void enter() {
    if (!places_.empty() && (objects_.empty() || objects_.back().second < places_.size())) {
      ++places_.back();
    }
    if (places_.size() + objects_.size() > deepest_json || columns.size() > most_json_keys) {
      throw Error("it is nested too deeply, or has too many keys");
    }
  }

  bool add(std::string_view value, bool number = true) {
    enter();
    if (!current_) {
      current_ = indices_.try_emplace(key_, columns.size()).first->second;
    }
    if (*current_ == columns.size()) {
      columns.push_back(
          {key_, "", 0, places_, objects_.empty() ? 0 : objects_.back().second, !number});
    }
    JsonColumn& column = columns[*current_];
    if (column.text) {
      return true;
    }
    const bool missing = value == "null" && (column.count > 0 || places_.size() > 1);
    if (!number || missing || places_.size() != column.shape.size()) {
      throw Error(fmt::format("value {}{} is {}, not a number{}", grouped(column.count + 1),
                              key_.empty() ? "" : " of " + in_quotes(key_), in_quotes(value),
                              number && !missing ? " in lists as deep as the others" : ""));
    }
    std::ranges::transform(column.shape, places_, column.shape.begin(), std::ranges::max);
    column.values.append(value) += '\n';
    ++column.count;
    return true;
  }

  std::string key_;
  /// For each open object, the length of the key and the number of lists before it.
  std::vector<std::pair<std::size_t, std::size_t>> objects_;
  /// For each open list, the values so far.
  std::vector<std::uint64_t> places_;
  std::map<std::string, std::size_t> indices_;
  std::optional<std::size_t> current_;
};

// Without single values and text, and without the list around the top level unless it held several.
std::vector<JsonColumn> columns_in(const std::string& text, std::vector<std::string>& notes) {
  Gatherer gatherer;
  nlohmann::json::sax_parse(as_strict_json(text), &gatherer);
  std::vector<JsonColumn> columns;
  std::vector<std::string> others;
  for (JsonColumn& column : gatherer.columns) {
    if (column.shape[0] == 1) {
      column.shape.erase(column.shape.begin());
      column.outer -= std::min<std::size_t>(column.outer, 1);
    }
    if (!column.text && !column.shape.empty()) {
      columns.push_back(std::move(column));
    } else if (others.size() < 8) {
      others.push_back(in_quotes(column.name));
    }
  }
  if (!others.empty()) {
    notes.push_back(
        fmt::format("Keys without a list of numbers were left out: {}.", fmt::join(others, ", ")));
  }
  if (columns.empty()) {
    throw Error("it holds no list of numbers");
  }
  for (const JsonColumn& column : columns) {
    double count = 1;
    for (const std::uint64_t extent : column.shape) {
      count *= static_cast<double>(extent);
    }
    if (count != static_cast<double>(column.count) || column.shape != columns[0].shape) {
      throw Error(fmt::format("its lists differ in length{}",
                              column.name.empty() ? "" : ", at the key " + in_quotes(column.name)));
    }
  }
  return columns;
}

std::string rows_of_lists(JsonColumn& column, JsonRows& rows) {
  rows.shape = column.shape;
  rows.columns = rows.shape.size() > 1 ? rows.shape.back() : 1;
  std::size_t ends = 0;
  for (char& letter : column.values) {
    letter = letter == '\n' && ++ends % rows.columns != 0 ? '\t' : letter;
  }
  return fmt::format("{}\n{}", fmt::join(std::vector<std::string>(rows.columns, "value"), "\t"),
                     column.values);
}

std::string rows_of_keys(const std::vector<JsonColumn>& columns, JsonRows& rows) {
  const JsonColumn& first = columns[0];
  const bool chains = first.shape.size() == 2 && first.outer == 1;
  if (first.shape.size() > 1 && !chains) {
    throw Error(fmt::format("{} holds lists of lists, whose axes have no names; save them as npz",
                            in_quotes(first.name)));
  }
  rows.columns = columns.size() + (chains ? 1 : 0);
  std::string text = chains ? "chain\t" : "";
  std::vector<std::string_view> rests;
  for (const JsonColumn& column : columns) {
    std::string name = printable(column.name);
    std::ranges::replace(name, '"', '\'');
    // A bare number would be taken for a value.
    text += fmt::format("\"{}{}\"\t", name.empty() || parse_field(name, false) ? "key " : "", name);
    rests.emplace_back(column.values);
  }
  for (std::uint64_t row = 0; row < first.count; ++row) {
    text.back() = '\n';
    text += chains ? fmt::format("{}\t", row / first.shape[1] + 1) : "";
    for (std::string_view& rest : rests) {
      const std::size_t end = rest.find('\n');
      text.append(rest.substr(0, end)) += '\t';
      rest.remove_prefix(end + 1);
    }
  }
  text.back() = '\n';
  return text;
}

}  // namespace

bool looks_like_json(std::string_view start, bool lists) {
  std::string marks;
  for (const char letter : start.substr(start.starts_with("\xef\xbb\xbf") ? 3 : 0)) {
    if (letter != ' ' && letter != '\t' && letter != '\r' && (letter != '\n' || !marks.empty())) {
      marks += letter;
    }
  }
  const std::string line = marks.substr(0, marks.find('\n'));
  std::erase(marks, '\n');
  return marks.starts_with("{\"") || marks.starts_with("[{") ||
         (lists && line.starts_with('[') &&
          (line == "[" || line.starts_with("[[[") || line.find("],[") != std::string::npos ||
           (line.starts_with("[[") && line.size() > 2048 && line.find(',') != std::string::npos)));
}

JsonRows json_as_rows(std::unique_ptr<ByteReader> bytes) {
  const std::string json = bytes->read_all(6);
  JsonRows rows;
  std::string text;
  try {
    std::vector<JsonColumn> columns = columns_in(json, rows.notes);
    const bool lists =
        columns.size() == 1 &&
        (columns[0].name.empty() || (columns[0].shape.size() > 1 && columns[0].outer == 0));
    text = lists ? rows_of_lists(columns[0], rows) : rows_of_keys(columns, rows);
  } catch (const Error& error) {
    throw Error(fmt::format("cannot read {} as JSON: {}", bytes->name(), error.what()));
  }
  rows.text = bytes_in_memory(std::move(text), std::move(bytes));
  return rows;
}

}  // namespace assay::input
