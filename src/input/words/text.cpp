#include "src/input/words/text.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "assay/error.hpp"
#include "src/input/text/characters.hpp"
#include "src/input/words/text_layout.hpp"
#include "src/input/words/word_maps.hpp"
#include "src/support/text.hpp"

namespace assay::input {
namespace {

constexpr std::size_t sample_size = 1 << 14;
constexpr std::size_t longest_token = 400;
constexpr std::uint64_t longest_silence = 1 << 24;

class TextReader final : public WordReader {
 public:
  TextReader(std::unique_ptr<ByteReader> bytes, const Source& source)
      : characters_(std::move(bytes)) {
    bool more = true;
    while (more && text_.size() < sample_size) {
      more = characters_.append_to(text_);
    }
    const std::size_t last_break = text_.find_last_of(" \t\n;,");
    const bool cut = more && last_break != std::string::npos && last_break > text_.size() / 2;
    layout_ = detect_layout(std::string_view(text_).substr(0, cut ? last_break : text_.size()),
                            characters_.bytes().name());
    if (source.input == "bits") {
      layout_.notation = Notation::binary_digits;
    }
    position_ = layout_.preamble;
    line_ = layout_.preamble_lines + 1;
    notes = layout_.notes;
    if (layout_.notation == Notation::real) {
      describe_reals(source);
    } else {
      describe_integers(source);
    }
  }

  std::size_t read(std::span<std::uint64_t> words) override {
    lines_.clear();
    reals_.clear();
    while (lines_.size() < words.size() && next_token()) {
      if (integers_) {
        words[lines_.size()] = token_as_integer();
      } else {
        reals_.push_back(token_as_real());
      }
      lines_.push_back(line_);
    }
    count_ += lines_.size();
    if (lines_.size() < words.size() && characters_.bytes().ended() &&
        layout_.announced_count.value_or(count_) != count_) {
      notes.push_back(fmt::format("The header announces {} values, but there are {}.",
                                  grouped(layout_.announced_count.value_or(0)), grouped(count_)));
      layout_.announced_count.reset();
    }
    words = words.first(lines_.size());
    const Place place = [this](std::size_t i) { return place_of(lines_[i]); };
    if (integers_) {
      integers_->check(words, place);
      integers_->apply(words);
    } else {
      reals_to_words(reals_, format.bits, words, place);
    }
    return words.size();
  }

 private:
  void describe_reals(const Source& source) {
    if (source.range) {
      throw Error("--range describes integers, but the input is floats");
    }
    const unsigned bits = layout_.reals.bits(source.bits);
    format = {"text of floats", bits, storage_for(bits)};
    if (bits < source.bits.value_or(0)) {
      notes.push_back(
          fmt::format("The values have {} places after the point, which carry only {} bits.",
                      layout_.reals.decimals(), bits));
    }
    hint = source.bits ? "" : real_hint(bits);
  }

  void describe_integers(const Source& source) {
    const bool digits = layout_.notation == Notation::binary_digits;
    const bool flexible =
        layout_.notation == Notation::decimal || layout_.notation == Notation::hex;
    std::optional<unsigned> bits = source.bits;
    if (flexible) {
      bits = bits || source.range ? bits : layout_.announced_bits;
      const unsigned declared =
          source.range ? bits_needed(source.range->greatest) : bits.value_or(0);
      layout_.width = layout_.is_signed && bits ? *bits : std::max(layout_.width, declared);
    }
    integers_ = IntegerMap::declared(digits ? 1 : std::min(layout_.width, 64U), bits, source.range);
    hint = bits || source.range ? "" : layout_.hint;
    const char* name = layout_.notation == Notation::decimal ? "decimal text" : "hexadecimal text";
    format = {digits ? "text of binary digits" : name, integers_->bits(),
              digits ? 1 : storage_for(integers_->bits())};
    if (!integers_->note().empty()) {
      notes.push_back(integers_->note());
    }
  }

  [[nodiscard]] std::string place_of(std::uint64_t line) const {
    return fmt::format("line {} of {}", line, characters_.bytes().name());
  }

  [[noreturn]] void malformed(std::string_view expected) const {
    throw Error(fmt::format(
        "{}: {} is not {}{}", place_of(line_), in_quotes(token_), expected,
        line_ == 1 ? "; raw words need --input, and base64 or a dump must be decoded first" : ""));
  }

  std::optional<char> peek() {
    while (position_ == text_.size()) {
      text_.clear();
      position_ = 0;
      if (!characters_.append_to(text_)) {
        return std::nullopt;
      }
    }
    return text_[position_];
  }

  bool at_comment() {
    if (text_.size() - position_ < 8) {
      text_.erase(0, std::exchange(position_, 0));
      characters_.append_to(text_);
    }
    return starts_comment(std::string_view(text_).substr(position_));
  }

  // Moves past separators and comments. Returns false at the end of the text.
  bool skip_blanks() {
    bool comment = false;
    for (std::uint64_t skipped = 0; skipped < longest_silence; ++skipped, ++position_) {
      const auto letter = peek();
      if (!letter) {
        return false;
      }
      comment = comment ? *letter != '\n' : *letter == '#' && at_comment();
      if (*letter == '\n') {
        ++line_;
        line_start_ = true;
      } else if (!comment && !layout_.separates(*letter)) {
        return true;
      }
    }
    throw Error(fmt::format("{}: no value in the last {} of text", place_of(line_),
                            describe_bytes(longest_silence)));
  }

  void take_letters(std::size_t most) {
    token_.clear();
    for (auto letter = peek(); letter && !layout_.separates(*letter) && token_.size() < most;
         letter = peek()) {
      token_ += *letter;
      ++position_;
    }
  }

  bool next_token() {
    while (skip_blanks()) {
      if (std::exchange(line_start_, false) && layout_.row_numbers) {
        take_letters(longest_token);
        if (!parse_unsigned(token_, 16)) {
          malformed("a row number, as on the lines before");
        }
        continue;
      }
      const bool bytes = layout_.notation == Notation::hex_bytes;
      take_letters(layout_.notation == Notation::binary_digits ? 1 : bytes ? 2 : longest_token);
      if (token_.size() == longest_token) {
        malformed("a number of reasonable length");
      }
      if (!bytes || token_ != "0x") {
        return peek() || characters_.bytes().ended();  // A stop may have cut the token short.
      }
    }
    return false;
  }

  [[nodiscard]] std::uint64_t token_as_integer() const {
    if (layout_.notation != Notation::decimal) {
      const bool binary = layout_.notation == Notation::binary_digits;
      const auto value = parse_unsigned(token_, binary ? 2 : 16);
      if (!value || (layout_.notation == Notation::hex_bytes && token_.size() != 2)) {
        malformed(binary ? "a binary digit" : "a hexadecimal number, as the other values are");
      }
      return *value;
    }
    const bool negative = layout_.is_signed && token_.starts_with('-');
    const std::size_t sign = negative || token_.starts_with('+') ? 1 : 0;
    const auto value = parse_unsigned(std::string_view(token_).substr(sign), 10);
    if (!value) {
      malformed("a whole number from 0 to 2^64-1");
    }
    if (layout_.is_signed && *value > low_mask(layout_.width - 1) + (negative ? 1 : 0)) {
      malformed(fmt::format("a signed {}-bit number, as the other values are", layout_.width));
    }
    return negative ? (0 - *value) & low_mask(layout_.width) : *value;
  }

  double token_as_real() {
    const auto value = parse_decimal_real(token_);
    if (!value) {
      malformed("a number");
    }
    return *value >= 0 && *value <= 1 ? layout_.reals.restore(*value) : *value;
  }

  CharacterReader characters_;
  TextLayout layout_;
  std::optional<IntegerMap> integers_;
  std::string text_;
  std::size_t position_ = 0;
  std::uint64_t line_ = 1;
  bool line_start_ = true;
  std::uint64_t count_ = 0;
  std::string token_;
  std::vector<std::uint64_t> lines_;
  std::vector<double> reals_;
};

}  // namespace

Reader read_text(std::unique_ptr<ByteReader> bytes, const Source& source) {
  return std::make_unique<TextReader>(std::move(bytes), source);
}

}  // namespace assay::input
