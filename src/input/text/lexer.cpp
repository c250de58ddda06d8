#include "src/input/text/lexer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <tuple>
#include "assay/error.hpp"
#include "src/input/text/fields.hpp"
#include "src/support/text.hpp"

namespace assay::input {
namespace {

constexpr std::size_t longest_line = std::size_t{64} << 20;
constexpr std::size_t longest_piece = 1 << 14;
constexpr std::uint64_t longest_silence = 1 << 24;
constexpr std::size_t most_comments = 10000;
constexpr std::size_t none = std::string_view::npos;

// Whether the text begins with a '#' that is not a spreadsheet's error, such as #N/A.
bool starts_comment(std::string_view text) {
  const auto errors = {"#N/A", "#DIV/0", "#VALUE", "#NUM!", "#REF!", "#NAME?", "#NULL!"};
  return text.starts_with('#') &&
         std::ranges::none_of(errors, [=](const char* error) { return text.starts_with(error); });
}

// A quote opens only at the start of a field, so that 5" is text.
bool ends_in_quotes(std::string_view line, bool quoted) {
  for (std::size_t i = line.find('"'); i != none; i = line.find('"', i + 1)) {
    quoted = !quoted && (i == 0 || std::string_view(" \t,;|\"").find(line[i - 1]) != none);
  }
  return quoted;
}

// Among fields of text, "run #3" is no comment, but one that follows a number or the last field is.
bool follows_values(std::string_view before, std::string_view rest) {
  if (!before.ends_with(' ') && !before.ends_with('\t')) {
    return false;
  }
  before = before.substr(0, before.find_last_not_of(" \t,;") + 1);
  const std::string_view last = before.substr(before.find_last_of(" \t,;|") + 1);
  return parse_field(last, false) ||
         (rest.starts_with("# ") && rest.find_first_of(",;|\t") == none);
}

// The length of the text up to its last break between values. A comma may be a decimal one. If it
// `must` be cut, digits without any break are cut between two bytes.
std::size_t whole_values(std::string_view text, bool must) {
  std::size_t last = text.find_last_of(" \t;|");
  last = last == none ? text.rfind(',') : last;
  return last != none ? last + 1 : must ? text.size() / 2 * 2 : 0;
}

}  // namespace

std::string Lexer::place(std::uint64_t number) const {
  return fmt::format("line {} of {}", number, bytes().name());
}

std::string_view Lexer::take(std::size_t end, bool whole) {
  resumed_ = std::exchange(cut_, !whole);
  raw_number_ += resumed_ ? 0 : 1;
  const std::size_t start = std::exchange(start_, std::min(end + (whole ? 1 : 0), text_.size()));
  return std::string_view(text_).substr(start, end - start);
}

std::optional<std::string_view> Lexer::next_raw() {
  const bool pieces = content_ == Content::numbers;
  std::size_t end = text_.find('\n', start_);
  while (end == none) {
    text_.erase(0, std::exchange(start_, 0));
    const std::size_t searched = text_.size();
    if (searched > longest_line) {
      throw Error(place(raw_number_ + 1) + " is longer than 64 MiB");
    }
    const bool full = pieces && searched >= longest_piece;
    if (full || !characters_.append_to(text_, pieces ? longest_piece : 1 << 17)) {
      if (!full && bytes().ended()) {
        open_ = true;
        return text_.empty() ? std::nullopt : std::optional(take(searched, true));
      }
      const std::size_t length = whole_values(text_, full);
      return pieces && length > 0 ? std::optional(take(length, false)) : std::nullopt;
    }
    marked_ = text_.find('#') != none || text_.find('"') != none;
    end = text_.find('\n', searched);
  }
  return take(end, true);
}

std::string_view Lexer::with_quoted_breaks(std::string_view line) {
  if (content_ == Content::numbers || !ends_in_quotes(line, false)) {
    return line;
  }
  joined_ = line;
  for (bool quoted = true; quoted;) {
    const auto more = next_raw();
    if (!more && !bytes().ended()) {
      return {};
    }
    if (!more || joined_.size() > longest_line) {
      throw Error(place(number_) + " opens a quote that is never closed");
    }
    joined_.append(" ").append(*more);
    quoted = ends_in_quotes(*more, true);
  }
  return joined_;
}

std::string_view Lexer::without_comment(std::string_view line) {
  for (std::size_t mark = line.find('#'); mark != none; mark = line.find('#', mark + 1)) {
    const std::string_view before = line.substr(0, mark);
    if (starts_comment(line.substr(mark)) && !ends_in_quotes(before, false) &&
        (content_ == Content::numbers ? !before.ends_with('.')
                                      : follows_values(before, line.substr(mark)))) {
      in_comment_ = true;
      return before.substr(0, before.find_last_not_of(" \t") + 1);
    }
  }
  return line;
}

std::optional<std::string_view> Lexer::next_fresh() {
  std::uint64_t blanks = 0;
  std::uint64_t silence = 0;
  while (const auto raw = next_raw()) {
    if (silence > longest_silence && content_ == Content::numbers) {
      throw Error(fmt::format("{}: no value in the last {} of text", place(raw_number_),
                              describe_bytes(longest_silence)));
    }
    silence += raw->size() + 1;
    in_comment_ &= resumed_;
    const std::size_t first = raw->find_first_not_of(" \t,;\v\f");
    if (first == none || in_comment_) {
      ++blanks;
    } else if ((*raw)[first] == '#' && starts_comment(raw->substr(first))) {
      in_comment_ = true;
      if (comments_.size() < most_comments) {
        comments_.push_back({rows_, std::string(raw->substr(first, 1000))});
      }
    } else {
      blank_lines_ += rows_++ > 0 ? blanks : 0;
      std::tie(number_, continues_) = std::pair(raw_number_, resumed_);
      const bool listed = in_list_ || (*raw)[first] == '[';
      const std::string_view line = marked_ ? with_quoted_breaks(without_comment(*raw)) : *raw;
      unterminated_ = open_;
      if (line.empty()) {
        break;
      }
      return listed ? without_brackets(line, in_list_) : line;
    }
  }
  return std::nullopt;
}

std::span<const NumberedLine> Lexer::look_ahead(std::size_t most, std::size_t size) {
  const std::size_t few = content_ == Content::table ? 4 : 1;
  for (std::size_t seen = 0; held_.size() < most && (seen < size || held_.size() < few);) {
    const auto line = next_fresh();
    if (!line) {
      break;
    }
    held_.push_back({number_, std::string(*line), continues_});
    seen += line->size() + 1;
  }
  return held_;
}

std::optional<std::string_view> Lexer::next() {
  if (next_held_ >= held_.size()) {
    return next_fresh();
  }
  const NumberedLine& line = held_[next_held_++];
  std::tie(number_, continues_) = std::pair(line.number, line.continues);
  return line.text;
}

}  // namespace assay::input
