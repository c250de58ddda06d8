// Rows of numbers in text.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "src/input/tables/formats.hpp"
#include "src/input/tables/layout.hpp"
#include "src/input/text/lines.hpp"
#include "src/input/words/text_layout.hpp"
#include "src/support/text.hpp"

namespace assay::input {
namespace {

constexpr std::size_t sampled_lines = 200;
constexpr std::size_t sampled_characters = 1 << 18;
constexpr std::size_t sampled_values = 1 << 16;
constexpr std::size_t most_comments = 10000;

bool names_summary(std::string_view field) {
  if (field.size() < 3 || field[0] < 'A') {
    return false;
  }
  const std::string word = lower_case(field);
  return word.find("total") != std::string::npos || word == "sum" || word == "mean" ||
         word == "average";
}

// What the digits of the first values say about their precision.
class PrecisionSurvey {
 public:
  void add(std::string_view field, double value) {
    if (!std::isfinite(value)) {
      return;
    }
    const WrittenDigits written = written_digits(field);
    const bool whole = field.find_first_of(".,eE") == std::string_view::npos;
    int& digits = whole ? whole_digits_ : digits_;
    digits = std::max(digits, written.significant);
    fractions_ += whole ? 0 : 1;
    rounded_whole_ |= !whole && std::abs(value) >= 1e7 && written.significant <= 7;
    decimals_ = std::max(decimals_, std::min(written.decimals, 400));
    const double size = std::abs(value);
    if (size > 3.403e38 || (size > 0 && size < 1e-45)) {
      in_range_ = false;
    } else if (written.significant >= 8 && floats_) {
      const double error = std::abs(static_cast<float>(std::min(size, 3.4e38)) - size);
      // Zeros at the end may only be padding, as in 123456790.0.
      const std::string_view mantissa = field.substr(0, field.find_first_of("eE"));
      const auto padding =
          std::ranges::count(mantissa.substr(mantissa.find_last_not_of("0.,") + 1), '0');
      floats_ = error <= 0.501 * std::pow(10.0, padding - written.decimals) + 1e-15 * size;
    }
  }

  // R writes a large value whole, with more digits than it gives the others; and among
  // whole numbers, it writes 1e+09 for all that round to that in seven digits.
  [[nodiscard]] precision::Precision result() const {
    const int digits =
        fractions_ >= 50 && digits_ >= 5
            ? digits_
            : std::max(digits_, rounded_whole_ ? std::min(whole_digits_, 7) : whole_digits_);
    return {.single = in_range_ && floats_ && digits >= 8 && decimals_ > 0,
            .maybe_single = in_range_ && digits < 8,
            .digits = std::max(digits, 1),
            .decimals = decimals_};
  }

 private:
  int digits_ = 0;
  int whole_digits_ = 0;
  int fractions_ = 0;
  int decimals_ = 0;
  bool in_range_ = true;
  bool rounded_whole_ = false;
  bool floats_ = true;
};

class TextTable final : public Table {
 public:
  TextTable(std::string source, std::unique_ptr<ByteReader> bytes, const TableOptions& options)
      : lines_(std::move(bytes)) {
    name = std::move(source);
    format = "text";
    std::size_t characters = 0;
    while (held_.size() < sampled_lines && (characters < sampled_characters || held_.size() < 4)) {
      const auto line = next_fresh(held_.size());
      if (!line) {
        break;
      }
      held_.push_back({lines_.number(), std::string(*line)});
      characters += line->size();
    }
    std::string_view comment;
    for (const Comment& early : comments) {
      comment = early.rows_before == 0 ? std::string_view(early.text).substr(1) : comment;
    }
    layout_ = detect_table_layout(held_, comment, options, name);
    next_held_ = layout_.preamble;
    for (Comment& early : comments) {
      early.rows_before -= std::min<std::uint64_t>(early.rows_before, layout_.preamble);
    }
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

  void select(std::vector<std::size_t> columns) override { selected_ = std::move(columns); }

  std::size_t read(std::span<double> values, std::span<std::int64_t> integers) override {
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
          survey_.add(field, *value);
        }
        values[filled++] = *value;
      }
      row_lines_.push_back(line_);
      ++rows_;
    }
    if (!std::exchange(surveyed_, true)) {
      precision = survey_.result();
    }
    note_blank_rows();
    return row_lines_.size();
  }

  [[nodiscard]] std::string place(std::size_t row) const override {
    return fmt::format("line {} of {}", row_lines_.at(row), name);
  }

 private:
  // The next line that is neither blank nor a comment.
  std::optional<std::string_view> next_fresh(std::uint64_t rows_before) {
    std::uint64_t blanks = 0;
    while (const auto line = lines_.next()) {
      const std::size_t first = line->find_first_not_of(" \t,;\v\f");
      if (first == std::string_view::npos) {
        ++blanks;
      } else if ((*line)[first] == '#' && starts_comment(line->substr(first))) {
        if (comments.size() < most_comments) {
          comments.push_back({rows_before, std::string(line->substr(first, 1000))});
        }
      } else {
        blank_rows_ += rows_before > 0 ? blanks : 0;
        unterminated = lines_.unterminated();
        return in_list_ || (*line)[first] == '[' ? without_brackets(*line, in_list_) : line;
      }
    }
    return std::nullopt;
  }

  bool next_row(bool try_plain) {
    if (layout_.flat && ++first_field_ < fields_.size()) {
      return true;
    }
    std::optional<std::string_view> line;
    if (next_held_ < held_.size()) {
      line_ = held_[next_held_].number;
      line = held_[next_held_++].text;
    } else {
      line = next_fresh(rows_);
      line_ = lines_.number();
    }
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

  void note_blank_rows() {
    constexpr std::string_view start = "Blank rows were skipped: ";
    if (blank_rows_ > 0) {
      std::erase_if(notes, [&](const std::string& note) { return note.starts_with(start); });
      notes.push_back(fmt::format("{}{}.", start, grouped(blank_rows_)));
    }
  }

  LineReader lines_;
  /// The lines from which the layout was found.
  std::vector<NumberedLine> held_;
  std::size_t next_held_ = 0;
  TableLayout layout_;
  std::vector<std::size_t> selected_;
  std::vector<std::string_view> fields_;
  /// Whether the row is in `plain_values_` in place of `fields_`.
  bool plain_ = false;
  bool in_list_ = false;
  std::vector<double> plain_values_;
  std::size_t first_field_ = 0;
  std::uint64_t line_ = 0;
  std::uint64_t rows_ = 0;
  std::uint64_t blank_rows_ = 0;
  /// The rows that begin with a word such as "Total", and the last of them.
  std::uint64_t summaries_ = 0;
  std::uint64_t summary_row_ = 0;
  std::vector<std::uint64_t> row_lines_;
  PrecisionSurvey survey_;
  bool surveyed_ = false;
};

}  // namespace

std::unique_ptr<Table> read_text_table(std::unique_ptr<ByteReader> bytes,
                                       const TableOptions& options) {
  std::string name = bytes->name();
  return std::make_unique<TextTable>(std::move(name), std::move(bytes), options);
}

}  // namespace assay::input
