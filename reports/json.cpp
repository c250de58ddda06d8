// Writing the stored form of a result.
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>
#include <span>
#include <utility>

#include "assay/reports/reports.hpp"
#include "reports/checks.hpp"
#include "reports/comparison.hpp"
#include "reports/fields.hpp"
#include "src/support/text.hpp"

namespace assay {
namespace {

// The library spells numbers and strings. The layout is done here, because its own puts each of a
// plot's thousands of numbers on a line: here a list of numbers, or a table's row, is one line.
class JsonWriter {
 public:
  std::string document(const Result& result) {
    leave_out_unseen_plots(result);
    open('{');
    required("format_version", reports::format_version);
    reports::visit_fields(*this, result);
    close('}');
    return text_ + "\n";
  }

  void required(std::string_view name, const auto& value) {
    next_item();
    write(name);
    text_ += ": ";
    write(value);
  }

  void added(std::string_view name, const auto& value) { required(name, value); }

  template <class Value>
  void optional(std::string_view name, const Value& value) {
    if constexpr (requires { value.empty(); }) {
      if (!value.empty() && !left_out_.contains(&value)) {
        required(name, value);
      }
    } else if (value) {
      required(name, value);
    }
  }

 private:
  // They would be most of a large gate's file.
  void leave_out_unseen_plots(const Result& result) {
    if (result.subject.kind == reports::comparison_kind) {
      return;
    }
    const std::vector<reports::CheckRow> rows = reports::worst_first(reports::check_rows(result));
    for (const reports::CheckRow& row : std::span(rows).subspan(reports::checks_in_full(rows))) {
      left_out_.insert(&row.result->plots);
    }
  }

  void new_line() { text_.append("\n").append(2 * depth_, ' '); }

  void next_item() {
    text_ += first_ ? "" : one_line_ ? ", " : ",";
    first_ = false;
    if (!one_line_) {
      new_line();
    }
  }

  void open(char bracket) {
    text_ += bracket;
    first_ = true;
    ++depth_;
  }

  void close(char bracket) {
    --depth_;
    if (!first_ && !one_line_) {
      new_line();
    }
    text_ += bracket;
    first_ = false;
  }

  void spell(const nlohmann::json& value) { text_ += value.dump(); }

  // Bytes that are not UTF-8 are stored as the other reports show them.
  void write(std::string_view text) {
    try {
      spell(text);
    } catch (const nlohmann::json::type_error&) {
      spell(printable(text));
    }
  }

  void write(const std::string& text) { write(std::string_view(text)); }
  void write(std::integral auto number) { spell(number); }
  void write(Verdict verdict) { write(to_string(verdict)); }
  void write(Series::Shape shape) { write(reports::shape_names.at(std::size_t(shape))); }
  void write(Series::Role role) { write(reports::role_names.at(std::size_t(role))); }
  template <class Value>
  void write(const std::optional<Value>& value) {
    write(value.value_or(Value{}));
  }

  // JSON has no such numbers: NaN is null, and the infinities are strings.
  void write(double number) {
    if (std::isinf(number)) {
      spell(number > 0 ? "inf" : "-inf");
    } else {
      spell(number);
    }
  }

  void write(const std::vector<Parameter>& parameters) {
    const bool outer = std::exchange(one_line_, true);
    open('{');
    for (const Parameter& parameter : parameters) {
      std::visit([&](const auto& value) { required(parameter.name, value); }, parameter.value);
    }
    close('}');
    one_line_ = outer;
  }

  template <class Item>
  void write(const std::vector<Item>& items) {
    const bool outer = std::exchange(one_line_, one_line_ || std::is_same_v<Item, double>);
    open('[');
    for (const Item& item : items) {
      next_item();
      write(item);
    }
    close(']');
    one_line_ = outer;
  }

  template <class Record>
    requires std::is_class_v<Record>
  void write(const Record& record) {
    constexpr bool nests = std::is_same_v<Record, Result> || std::is_same_v<Record, Plot>;
    constexpr bool long_row = std::is_same_v<Record, Outcome> || std::is_same_v<Record, Subject>;
    const bool outer = std::exchange(one_line_, !nests && (!long_row || depth_ > 2));
    open('{');
    reports::visit_fields(*this, record);
    close('}');
    one_line_ = outer;
  }

  std::set<const void*> left_out_;
  std::string text_;
  std::size_t depth_ = 0;
  bool first_ = true;
  bool one_line_ = false;
};

}  // namespace

std::string to_json(const Result& result) { return JsonWriter().document(result); }

}  // namespace assay
