// The one way from text to lines of content, for tables and for a generator's words.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "src/input/text/characters.hpp"

namespace assay::input {

/// A line of text that begins with '#', and the lines of content before it.
struct Comment {
  std::uint64_t rows_before = 0;
  std::string text;
};

struct NumberedLine {
  std::uint64_t number = 0;
  std::string text;
  /// It is a later piece of a long line.
  bool continues = false;
};

/// More lines than this before the first value are no titles.
constexpr std::size_t most_preamble_lines = 20;

/// Gives lines without comments, blank lines, the brackets of printed lists and R's "[1]". A line
/// break inside quotes belongs to its line.
class Lexer {
 public:
  enum class Content : std::uint8_t {
    /// Rows, whose fields may be text.
    table,
    /// Nothing but numbers after any titles. A long line comes in pieces, cut between two values.
    numbers
  };

  Lexer(std::unique_ptr<ByteReader> bytes, Content content)
      : characters_(std::move(bytes)), content_(content) {}

  /// The first lines, from which a layout can be found; `next` will still give them. It stops at
  /// `most` lines, or beyond `size` characters once there are a few.
  std::span<const NumberedLine> look_ahead(std::size_t most, std::size_t size);

  /// Passes over so many of those lines.
  void skip(std::size_t count) { next_held_ += count; }

  /// Valid until the next call. A value that a stop may have cut short is dropped.
  std::optional<std::string_view> next();

  /// Of the line that `next` gave last; it counts from 1.
  [[nodiscard]] std::uint64_t number() const { return number_; }
  [[nodiscard]] bool continues() const { return continues_; }
  /// "line 7 of 'x.csv'".
  [[nodiscard]] std::string place(std::uint64_t number) const;

  /// The first 10,000, as far as the text has been read.
  [[nodiscard]] const std::vector<Comment>& comments() const { return comments_; }
  /// Those between lines of content.
  [[nodiscard]] std::uint64_t blank_lines() const { return blank_lines_; }
  /// Whether the last line of content lacked a line end.
  [[nodiscard]] bool unterminated() const { return unterminated_; }
  [[nodiscard]] const ByteReader& bytes() const { return characters_.bytes(); }

 private:
  std::optional<std::string_view> next_fresh();
  std::optional<std::string_view> next_raw();
  std::string_view take(std::size_t end, bool whole);
  std::string_view with_quoted_breaks(std::string_view line);
  std::string_view without_comment(std::string_view line);

  CharacterReader characters_;
  Content content_;
  std::string text_;
  std::size_t start_ = 0;
  /// Whether `text_` holds a '#' or a '"' at all.
  bool marked_ = false;
  /// Of the latest raw line: its number, and whether it goes on from the one before, goes on in the
  /// next, or lacks its end.
  std::uint64_t raw_number_ = 0;
  bool resumed_ = false;
  bool cut_ = false;
  bool open_ = false;
  bool in_comment_ = false;
  bool in_list_ = false;
  std::string joined_;
  std::vector<NumberedLine> held_;
  std::size_t next_held_ = 0;
  std::uint64_t number_ = 0;
  bool continues_ = false;
  std::uint64_t rows_ = 0;
  std::vector<Comment> comments_;
  std::uint64_t blank_lines_ = 0;
  bool unterminated_ = false;
};

}  // namespace assay::input
