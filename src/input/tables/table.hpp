// Rows of numbers: raw, in an npy file, or in text as people save it.
#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <functional>
#include "src/input/archive.hpp"
#include "src/input/bytes.hpp"
#include "src/input/text/lexer.hpp"
#include "src/precision/precision.hpp"
#include "src/support/log.hpp"

namespace assay::input {

/// Stands for a value that is no 64-bit integer, among exact integers.
constexpr std::int64_t not_an_integer = std::numeric_limits<std::int64_t>::min();

struct TableOptions {
  /// A raw type such as u32 or f64, text or npy. If empty, formats are recognised and other data is
  /// f64.
  std::string input{};
  /// The values in a row of raw input.
  std::size_t raw_columns = 1;
  /// The columns that the caller can use, if it knows. It settles whether "1,5" is one number, and
  /// whether an unnamed first column that counts 1, 2, 3 is data or row numbers.
  std::optional<std::size_t> expected_columns{};
  /// Every value is a row of its own, in the order of the input.
  bool flat = false;
  /// A first row of 0, or of 0 and 1, is data unless the other rows show that it cannot be. Without
  /// this it is pandas' header for unnamed columns, if fractions follow.
  bool round_start = false;
  /// `input` and `raw_columns` hold only for data whose format is not recognised.
  bool fallback = false;
  /// Told how the table is read.
  Log log{};
};

/// Reads once from start to end. Anything that is not plainly a number is an Error with its line;
/// inf and nan are numbers. A column of row numbers is left out, with a note.
class Table {
 public:
  virtual ~Table() = default;

  /// Reads only these columns from now on, in this order. At first all are read.
  virtual void select(std::vector<std::size_t> columns) = 0;

  /// Fills `values` with whole rows, unless the input ends or stops first. If `integers` is not
  /// empty it gets the same values exactly. Returns the number of rows.
  std::size_t read(std::span<double> values, std::span<std::int64_t> integers = {});

  /// "line 7 of 'x.csv'" for a row of the last `read`.
  [[nodiscard]] virtual std::string place(std::size_t row) const = 0;

  /// A column by its heading, or by its number from 1. Throws an Error that lists the headings.
  [[nodiscard]] std::size_t column(std::string_view wanted) const;

  /// Whether a column's heading is one of these, whatever its case and punctuation.
  [[nodiscard]] bool headed(std::size_t column,
                            std::initializer_list<std::string_view> names) const;

  /// The first few, quoted, for a message.
  [[nodiscard]] std::string list_headings() const;

  /// For messages: a quoted path, "standard input" or "the command's output".
  std::string name;
  /// For the report: "f64", "text", "npy of f32".
  std::string format;
  /// One for each column. Without a header they are "1", "2", ...
  std::vector<std::string> headings;
  bool has_header = false;
  /// A line that could be either pandas' header 0, 1, 2, ... or the first row.
  std::optional<std::uint64_t> doubtful_line;
  /// A first column of row numbers or names was left out.
  bool row_names = false;
  /// Of an npy file or of nested JSON lists. Its last axis gives the columns, unless it has only
  /// one axis.
  std::vector<std::uint64_t> shape;
  /// Known for the selected columns after the first `read`.
  precision::Precision precision;
  /// The first 10,000, as far as the table has been read.
  std::vector<Comment> comments;
  /// Whether the text's last line lacked a line end, once it has been read.
  bool unterminated = false;
  /// What the user should know about how the input was read.
  std::vector<std::string> notes;
  /// If the input says how many rows it has.
  std::optional<std::uint64_t> known_rows;
  /// If set, it is shown all that `read` gives.
  std::function<void(std::span<const double>)> watch;

 private:
  virtual std::size_t read_rows(std::span<double> values, std::span<std::int64_t> integers) = 0;
  [[nodiscard]] virtual std::size_t selected() const = 0;
};

/// As `unpack`, for the type of input that the options give. It clears those that are only a
/// fallback, and do not apply.
std::vector<Member> unpack_tables(std::unique_ptr<ByteReader> bytes, TableOptions& options);

/// The table in one of those members.
std::unique_ptr<Table> read_member(Member member, const TableOptions& options);

/// Throws an Error for input that is unreadable. An input without rows is no error here.
std::unique_ptr<Table> read_table(std::unique_ptr<ByteReader> bytes, const TableOptions& options);

}  // namespace assay::input
