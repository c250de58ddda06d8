#pragma once

#include <fmt/format.h>

#include <optional>
#include <utility>

#include "assay/error.hpp"
#include "src/input/text/characters.hpp"

namespace assay::input {

/// Text, a line at a time.
class LineReader {
 public:
  static constexpr std::size_t longest_line = std::size_t{64} << 20;

  explicit LineReader(std::unique_ptr<ByteReader> bytes) : characters_(std::move(bytes)) {}

  /// Without its line end, and valid until the next call. A line that a stop cut short is dropped.
  std::optional<std::string_view> next() {
    std::size_t end = text_.find('\n', start_);
    while (end == std::string::npos) {
      text_.erase(0, std::exchange(start_, 0));
      const std::size_t searched = text_.size();
      if (searched > longest_line) {
        throw Error(fmt::format("line {} of {} is longer than 64 MiB", number_ + 1,
                                characters_.bytes().name()));
      }
      if (!characters_.append_to(text_, 1 << 17)) {
        if (text_.empty() || !characters_.bytes().ended()) {
          return std::nullopt;
        }
        unterminated_ = true;
        text_ += '\n';
      }
      end = text_.find('\n', searched);
    }
    ++number_;
    const std::size_t start = std::exchange(start_, end + 1);
    return std::string_view(text_).substr(start, end - start);
  }

  /// Of the last line returned, from 1.
  [[nodiscard]] std::uint64_t number() const { return number_; }
  [[nodiscard]] bool unterminated() const { return unterminated_; }

 private:
  CharacterReader characters_;
  std::string text_;
  std::size_t start_ = 0;
  std::uint64_t number_ = 0;
  bool unterminated_ = false;
};

}  // namespace assay::input
