#include "src/input/tables/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "assay/error.hpp"
#include "src/support/text.hpp"

namespace assay::input {
namespace {

using Fields = std::vector<std::string_view>;
using Lines = std::span<const NumberedLine>;

Fields fields_of(std::string_view line, char delimiter) {
  Fields fields;
  split_fields(line, delimiter, fields);
  return fields;
}

bool is_number(std::string_view field) {
  return parse_field(field, false) || parse_field(field, true);
}

// Text that is neither a number, nor a spoiled or missing one.
bool is_word(std::string_view field) {
  const std::string_view last = field.substr(field.rfind(' ') + 1);
  const bool ends_in_fraction = last.find('.') != std::string_view::npos && is_number(last);
  const bool full_width_digits = field.starts_with("\xef\xbc");
  if (is_number(field) || marks_missing_value(field) || (ends_in_fraction && field.size() < 24) ||
      full_width_digits) {
    return false;
  }
  const auto letters = std::ranges::count_if(field, [](char letter) {
    return static_cast<unsigned char>(letter) > '9' && letter != 'e' && letter != 'E';
  });
  return letters > 1 || field.find_first_of("0123456789+-.") != 0;
}

bool counts_up(std::span<const Fields> rows) {
  const auto first = rows.empty() ? std::nullopt : parse_field(rows[0][0], false);
  if (rows.size() < 3 || (first != 0 && first != 1)) {
    return false;
  }
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (parse_field(rows[i][0], false) != first.value_or(0) + static_cast<double>(i)) {
      return false;
    }
  }
  return true;
}

// "1,5" on each line: one number with a decimal comma, or two integers?
bool is_one_column(Lines lines, const TableOptions& options) {
  std::vector<Fields> pairs;
  std::optional<bool> header_has_comma;
  bool telling = false;
  for (const NumberedLine& line : lines) {
    Fields fields = fields_of(line.text, ',');
    if (!parse_field(fields_of(line.text, no_delimiter)[0], true) || fields[0].empty()) {
      if (!pairs.empty() && std::ranges::all_of(fields, is_number)) {
        return false;
      }
      header_has_comma = pairs.empty() ? fields.size() > 1 : header_has_comma;
    } else if (fields.size() == 2) {
      telling |= fields[0] == "-0" || (fields[1].size() > 1 && fields[1].starts_with('0'));
      pairs.push_back(std::move(fields));
    }
  }
  if (2 * pairs.size() < lines.size() / 2 || pairs.empty()) {
    return false;
  }
  return telling || header_has_comma == false ||
         (!header_has_comma && options.expected_columns == 1 && !counts_up(pairs));
}

char find_delimiter(Lines lines, const TableOptions& options) {
  const Lines rows = lines.subspan(std::min(lines.size() / 2, most_preamble_lines));
  const auto splits = [&](char delimiter) {
    const auto count = std::ranges::count_if(
        rows, [&](const NumberedLine& line) { return fields_of(line.text, delimiter).size() > 1; });
    return 2 * static_cast<std::size_t>(count) >= rows.size();
  };
  for (const char delimiter : {';', '\t', '|'}) {
    if (splits(delimiter)) {
      return delimiter;
    }
  }
  const bool spaced_numbers =
      splits(blank_delimiter) && std::ranges::all_of(rows, [](const NumberedLine& line) {
        return std::ranges::all_of(fields_of(line.text, blank_delimiter), [](auto field) {
          return is_number(field) && !field.ends_with(',') && !field.starts_with(',');
        });
      });
  if (!spaced_numbers && splits(',')) {
    return is_one_column(lines, options) ? no_delimiter : ',';
  }
  return splits(blank_delimiter) ? blank_delimiter : no_delimiter;
}

// The usual number of fields, without those at the end that are empty in every row.
std::size_t usual_width(std::span<const Fields> rows) {
  std::map<std::size_t, std::size_t> tally;
  std::size_t used = 1;
  for (const Fields& row : rows) {
    ++tally[row.size()];
    for (std::size_t i = used; i < row.size(); ++i) {
      used = row[i].empty() ? used : i + 1;
    }
  }
  const auto usual = std::ranges::max_element(
      tally, {}, [](const auto& entry) { return std::pair(entry.second, entry.first); });
  return std::min(usual->first, used);
}

// Whoever writes 2.0 or 0.250 would not write a bare 0.
bool pads_with_zeros(std::span<const Fields> rows) {
  return std::ranges::any_of(rows, [](const Fields& row) {
    return row.back().ends_with('0') && row.back().find_first_of(".,") != std::string_view::npos &&
           row.back().find_first_of("eE") == std::string_view::npos;
  });
}

bool is_pandas_header(std::span<const Fields> rows, bool round_start) {
  const auto has_fractions = [](const Fields& row) {
    return std::ranges::all_of(row, [](std::string_view field) {
      return field.find_first_of(".,e") != std::string_view::npos;
    });
  };
  if (!counts_columns(rows[0]) || rows[0][0].empty()) {
    return counts_columns(rows[0]);
  }
  return rows.size() > 5 && std::ranges::all_of(rows.subspan(1), has_fractions) &&
         (!round_start || rows[0].size() > 2 || pads_with_zeros(rows));
}

// A title or header has a word and, unless it is of another width, no number where the rows have
// theirs. Only the very first line may mix them, as in "path,0.5,1.0".
bool is_preamble(const Fields& row, const std::vector<bool>& numeric, bool first) {
  bool word = false;
  bool number = false;
  for (std::size_t i = 0; i < std::min(numeric.size(), row.size()); ++i) {
    word |= (numeric[i] || row.size() < numeric.size()) && is_word(row[i]);
    number |= numeric[i] && is_number(row[i]);
  }
  const bool other_width =
      row.size() < numeric.size() || (!row.back().empty() && row.size() > numeric.size());
  return word && (!number || ((first || other_width) && is_word(row[0])));
}

bool names_every_column(const Fields& line, std::size_t width) {
  const auto named = static_cast<std::size_t>(
      std::ranges::count_if(line, [](std::string_view field) { return !field.empty(); }));
  return named == width || (named + 1 == width && (line.size() == named || line[0].empty()));
}

std::size_t find_preamble(std::span<const Fields> rows, std::size_t width, bool round_start) {
  const auto later = rows.subspan(std::min(rows.size() / 2, most_preamble_lines));
  std::vector<bool> numeric(width);
  for (std::size_t i = 0; i < width; ++i) {
    const auto numbers = std::ranges::count_if(
        later, [i](const Fields& row) { return i < row.size() && is_number(row[i]); });
    numeric[i] = 2 * numbers >= std::ssize(later);
  }
  if (std::ranges::count(numeric, true) == 0) {
    return is_word(rows[0].back()) ? 1 : 0;
  }
  // "Results;;" is a title only if a header follows. Otherwise it is a row whose values are
  // missing.
  const auto is_padded = [](const Fields& row) {
    return std::ranges::count(row, "") + (is_word(row[0]) ? 1 : 0) == std::ssize(row);
  };
  std::size_t count = 0;
  for (std::size_t i = 0; i < std::min(rows.size(), most_preamble_lines); ++i) {
    const bool headed = count > 0 && names_every_column(rows[count - 1], width);
    if ((!headed && is_pandas_header(rows.subspan(i), round_start)) ||
        is_preamble(rows[i], numeric, i == 0)) {
      count = i + 1;
    } else if (!is_padded(rows[i])) {
      break;
    }
  }
  // Below a header, "about 1069" is a spoiled value.
  const std::string_view last = count > 1 && width == 1 ? rows[count - 1][0] : "";
  return is_number(last.substr(last.rfind(' ') + 1)) ? count - 1 : count;
}

void take_header(TableLayout& layout, Lines lines, std::span<const Fields> rows) {
  // Of several candidates, the first is a title above one column, or names above units.
  std::optional<std::size_t> header;
  for (std::size_t i = 0; i < layout.preamble; ++i) {
    const bool better = !header || layout.fields == 1 || rows[*header].size() < rows[i].size() ||
                        layout.delimiter == blank_delimiter;
    const bool lone_title =
        layout.fields == 2 && rows[i].size() == 1 && !counts_up(rows.subspan(layout.preamble));
    header = better && !lone_title && names_every_column(rows[i], layout.fields) ? i : header;
  }
  if (!header && layout.preamble > 0 && rows[layout.preamble - 1].size() >= layout.fields &&
      layout.delimiter != blank_delimiter) {
    header = layout.preamble - 1;
  }
  for (std::size_t i = 0; i < layout.preamble; ++i) {
    layout.notes.push_back(fmt::format("Line {} was read as {}: {}.", lines[i].number,
                                       header == i ? "the header" : "a title",
                                       in_quotes(lines[i].text)));
  }
  if (header) {
    layout.headings.assign(rows[*header].begin(), rows[*header].end());
    if (layout.headings.size() < layout.fields) {  // R gives its row names no heading.
      layout.headings.emplace(layout.headings.begin());
    }
    layout.headings.resize(layout.fields);
  }
}

void find_row_names(TableLayout& layout, std::span<const Fields> rows,
                    const TableOptions& options) {
  const bool unnamed = !layout.headings.empty() && heads_row_names(layout.headings[0]);
  const bool spare = options.expected_columns == layout.fields - 1 && counts_up(rows);
  layout.row_names = layout.fields > 1 && (unnamed || spare);
  if (layout.row_names) {
    layout.notes.emplace_back("The first column was read as the rows' numbers or names.");
    if (!layout.headings.empty()) {
      layout.headings.erase(layout.headings.begin());
    }
  }
}

// A comma is decimal if more numbers have one than a point. "1,234" alone could be thousands.
bool has_decimal_commas(std::span<const Fields> rows, const std::string& name) {
  std::size_t commas = 0;
  std::size_t points = 0;
  bool only_thousands = true;
  for (const Fields& row : rows) {
    for (std::string_view field : row) {
      field.remove_prefix(field.starts_with('-') ? 1 : 0);
      const std::size_t mark = field.find_first_of(".,");
      if (mark != std::string_view::npos && is_number(field)) {
        ++(field[mark] == ',' ? commas : points);
        only_thousands &= field[mark] == '.' ||
                          (mark <= 3 && field.size() == mark + 4 && !field.starts_with('0'));
      }
    }
  }
  if (commas > points && only_thousands) {
    throw Error(fmt::format(
        "the commas in {} could mark decimals or thousands; save it with decimal points and no "
        "grouping",
        name));
  }
  return commas > points;
}

}  // namespace

TableLayout detect_table_layout(Lines lines, std::string_view comment, const TableOptions& options,
                                const std::string& name) {
  TableLayout layout;
  if (!lines.empty() && lines[0].text.size() == 5 && lines[0].text.starts_with("sep=")) {
    layout = detect_table_layout(lines.subspan(1), comment, options, name);
    ++layout.preamble;
    return layout;
  }
  if (lines.empty()) {
    return layout;
  }
  layout.delimiter = find_delimiter(lines, options);
  std::vector<Fields> all;
  all.reserve(lines.size());
  for (const NumberedLine& line : lines) {
    all.push_back(fields_of(line.text, layout.delimiter));
    all.back().resize(std::max<std::size_t>(all.back().size(), 1));
  }
  const std::span<const Fields> every(all);
  layout.fields = usual_width(every.subspan(std::min(all.size() / 2, most_preamble_lines)));
  layout.preamble = find_preamble(every, layout.fields, options.round_start);
  if (!options.round_start && counts_columns(all[0]) && !all[0][0].empty() &&
      all[0].size() == layout.fields && !pads_with_zeros(every)) {
    layout.doubtful_line = lines[0].number;
  }
  const auto rows = every.subspan(layout.preamble);
  take_header(layout, lines, every);
  layout.decimal_comma = has_decimal_commas(rows, name);
  if (layout.decimal_comma) {
    layout.notes.emplace_back("Commas were read as decimal points.");
  }
  const bool one_line = rows.size() == 1 && layout.fields > 1 && layout.headings.empty();
  layout.flat = options.flat || (one_line && options.expected_columns == 1);
  if (const Fields names = fields_of(comment, layout.delimiter);
      layout.headings.empty() && names.size() == layout.fields && layout.fields > 1 &&
      std::ranges::all_of(names, is_word)) {
    layout.headings.assign(names.begin(), names.end());
  }
  find_row_names(layout, rows, layout.flat ? TableOptions{} : options);
  return layout;
}

}  // namespace assay::input
