// Rows of numbers in text.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "src/input/tables/formats.hpp"
#include "src/input/tables/layout.hpp"
#include "src/input/text/fields.hpp"
#include "src/input/text/lexer.hpp"
#include "src/support/text.hpp"

namespace assay::input {
namespace {

constexpr std::size_t sampled_lines = 200;
constexpr std::size_t sampled_characters = 1 << 18;
constexpr std::size_t sampled_values = 1 << 16;

bool names_summary(std::string_view field) {
  if (field.size() < 3 || field[0] < 'A') {
    return false;
  }
  const std::string word = lower_case(field);
  return word.find("total") != std::string::npos || word == "sum" || word == "mean" ||
         word == "average";
}

class TextTable final : public Table {
 public:
  TextTable(std::string source, std::unique_ptr<ByteReader> bytes, const TableOptions& options)
      : lexer_(std::move(bytes), Lexer::Content::table) {
    name = std::move(source);
    format = "text";
    const auto first_lines = lexer_.look_ahead(sampled_lines, sampled_characters);
    std::string_view comment;
    for (const Comment& early : lexer_.comments()) {
      comment = early.rows_before == 0 ? std::string_view(early.text).substr(1) : comment;
    }
    layout_ = detect_table_layout(first_lines, comment, options, name);
    lexer_.skip(layout_.preamble);
    take_remarks();
    row_names = layout_.row_names;
    const std::size_t columns = layout_.flat ? 1 : layout_.fields - (row_names ? 1 : 0);
    if (columns > most_columns) {
      throw Error(fmt::format("{} has more than {} columns", name, grouped(most_columns)));
    }
    has_header = !layout_.headings.empty() && !layout_.flat;
    headings = has_header ? layout_.headings : numbered_headings(columns);
    notes = layout_.notes;
    doubtful_line = layout_.doubtful_line;
    selected_.resize(columns);
    std::iota(selected_.begin(), selected_.end(), 0);
  }

  [[nodiscard]] std::size_t selected() const override { return selected_.size(); }

  void select(std::vector<std::size_t> columns) override { selected_ = std::move(columns); }

  std::size_t read_rows(std::span<double> values, std::span<std::int64_t> integers) override {
    row_lines_.clear();
    std::size_t filled = 0;
    const bool may_be_plain = integers.empty() && !layout_.flat && !layout_.decimal_comma;
    while (filled + selected_.size() <= values.size() &&
           next_row(may_be_plain && (surveyed_ || filled >= sampled_values))) {
      for (const std::size_t column : selected_) {
        if (plain_) {
          values[filled++] = plain_values_[first_field_ + column];
          continue;
        }
        const std::string_view field = fields_[first_field_ + column];
        const auto value = parse_field(field, layout_.decimal_comma);
        if (!value) {
          refuse_field(field, column);
        }
        if (!integers.empty()) {
          integers[filled] = field_integer(field, *value);
        }
        if (!surveyed_ && filled < sampled_values) {
          learner_.add(*value, written_digits(field));
        }
        values[filled++] = *value;
      }
      row_lines_.push_back(line_);
      ++rows_;
    }
    if (!std::exchange(surveyed_, true)) {
      precision = learner_.result();
    }
    take_remarks();
    return row_lines_.size();
  }

  [[nodiscard]] std::string place(std::size_t row) const override {
    return lexer_.place(row_lines_.at(row));
  }

 private:
  bool next_row(bool try_plain) {
    if (layout_.flat && ++first_field_ < fields_.size()) {
      return true;
    }
    const std::optional<std::string_view> line = lexer_.next();
    line_ = lexer_.number();
    if (!line) {
      if (summaries_ == 1 && summary_row_ + 1 == rows_) {
        throw Error(fmt::format(
            "the last row of {} looks like a total or a mean, not like data; remove it", name));
      }
      fields_.clear();
      return false;
    }
    first_field_ = row_names ? 1 : 0;
    plain_values_.resize(layout_.fields);
    plain_ = try_plain && parse_plain_row(*line, layout_.delimiter, plain_values_);
    if (plain_) {
      return true;
    }
    split_fields(*line, layout_.delimiter, fields_);
    while (fields_.size() > (layout_.flat ? 1 : layout_.fields) && fields_.back().empty()) {
      fields_.pop_back();
    }

    if (!fields_.empty() && names_summary(fields_[0])) {
      ++summaries_;
      summary_row_ = rows_;
    }
    if (layout_.flat ? fields_.size() <= first_field_ : fields_.size() != layout_.fields) {
      throw Error(
          fmt::format("line {} of {} has {} field{}, but the other rows have {}{}", line_, name,
                      fields_.size(), fields_.size() == 1 ? "" : "s", layout_.fields,
                      fields_.size() < layout_.fields ? "; is the file cut off there?" : ""));
    }
    return true;
  }

  [[noreturn]] void refuse_field(std::string_view field, std::size_t column) const {
    const std::string where =
        fmt::format("line {} of {}{}", line_, name,
                    headings.size() > 1 ? ", column " + in_quotes(headings[column]) : "");
    if (marks_missing_value(field)) {
      throw Error(fmt::format("{}: a value is missing{}", where,
                              field.empty() ? "" : fmt::format(" ({})", in_quotes(field))));
    }
    throw Error(fmt::format("{}: {} is not a number{}", where, in_quotes(field),
                            parse_field(field, !layout_.decimal_comma)
                                ? " with the same decimal mark as the others"
                                : ""));
  }

  // What the lexer has passed over so far.
  void take_remarks() {
    for (const Comment& fresh : std::span(lexer_.comments()).subspan(comments.size())) {
      const std::uint64_t titles = std::min<std::uint64_t>(fresh.rows_before, layout_.preamble);
      comments.push_back({fresh.rows_before - titles, fresh.text});
    }
    unterminated = lexer_.unterminated();
    constexpr std::string_view start = "Blank rows were skipped: ";
    if (lexer_.blank_lines() > 0 && rows_ > 0) {
      std::erase_if(notes, [&](const std::string& note) { return note.starts_with(start); });
      notes.push_back(fmt::format("{}{}.", start, grouped(lexer_.blank_lines())));
    }
  }

  Lexer lexer_;
  TableLayout layout_;
  std::vector<std::size_t> selected_;
  std::vector<std::string_view> fields_;
  /// Whether the row is in `plain_values_` in place of `fields_`.
  bool plain_ = false;
  std::vector<double> plain_values_;
  std::size_t first_field_ = 0;
  std::uint64_t line_ = 0;
  std::uint64_t rows_ = 0;
  /// The rows that begin with a word such as "Total", and the last of them.
  std::uint64_t summaries_ = 0;
  std::uint64_t summary_row_ = 0;
  std::vector<std::uint64_t> row_lines_;
  precision::Learner learner_;
  bool surveyed_ = false;
};

}  // namespace

std::unique_ptr<Table> read_text_table(std::unique_ptr<ByteReader> bytes,
                                       const TableOptions& options) {
  std::string name = bytes->name();
  return std::make_unique<TextTable>(std::move(name), std::move(bytes), options);
}

}  // namespace assay::input
