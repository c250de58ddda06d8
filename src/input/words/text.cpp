#include "src/input/words/text.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "assay/error.hpp"
#include "src/input/text/fields.hpp"
#include "src/input/words/text_layout.hpp"
#include "src/input/words/word_maps.hpp"
#include "src/support/text.hpp"

namespace assay::input {
namespace {

constexpr std::size_t sample_size = 1 << 14;
constexpr std::size_t longest_token = 400;

class TextReader final : public WordReader {
 public:
  TextReader(std::unique_ptr<ByteReader> bytes, const Source& source)
      : lexer_(std::move(bytes), Lexer::Content::numbers),
        layout_(detect_layout(lexer_.look_ahead(sample_size, sample_size), lexer_.bytes().name())) {
    if (source.input == "bits") {
      layout_.notation = Notation::binary_digits;
    }
    lexer_.skip(layout_.preamble);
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
      lines_.push_back(lexer_.number());
    }
    count_ += lines_.size();
    if (lines_.size() < words.size() && lexer_.bytes().ended() &&
        layout_.announced_count.value_or(count_) != count_) {
      notes.push_back(fmt::format("The header announces {} values, but there are {}.",
                                  grouped(layout_.announced_count.value_or(0)), grouped(count_)));
      layout_.announced_count.reset();
    }
    words = words.first(lines_.size());
    const Place place = [this](std::size_t i) { return lexer_.place(lines_[i]); };
    if (integers_) {
      integers_->check(words, place);
      integers_->apply(words);
    } else {
      if (std::exchange(hinting_, false)) {
        hint = real_hint(reals_, 0x1p-52 + std::pow(10.0, -layout_.reals.decimals()), format.bits);
      }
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
    hinting_ = !source.bits;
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

  [[noreturn]] void malformed(std::string_view expected) const {
    throw Error(fmt::format(
        "{}: {} is not {}{}", lexer_.place(lexer_.number()), in_quotes(token_), expected,
        lexer_.number() == 1
            ? "; raw words need --input, and base64 or a dump must be decoded first"
            : ""));
  }

  bool next_line() {
    const std::optional<std::string_view> line = lexer_.next();
    next_value_ = 0;
    split_row(line.value_or(""), lexer_.continues(), layout_, values_);
    if (layout_.row_numbers && !lexer_.continues() && !values_.empty()) {
      token_ = values_[next_value_++];
      if (!parse_unsigned(token_, 16)) {
        malformed("a row number, as on the lines before");
      }
    }
    return line.has_value();
  }

  // Binary digits and hexadecimal bytes need nothing between them.
  bool next_token() {
    const bool bytes = layout_.notation == Notation::hex_bytes;
    while (rest_.empty()) {
      if (next_value_ < values_.size()) {
        rest_ = values_[next_value_++];
        rest_.remove_prefix(bytes && has_hex_prefix(rest_) ? 2 : 0);
      } else if (!next_line()) {
        return false;
      }
    }
    token_ = rest_.substr(0, layout_.notation == Notation::binary_digits ? 1
                             : bytes                                     ? 2
                                                                         : longest_token);
    rest_.remove_prefix(token_.size());
    if (token_.size() == longest_token) {
      malformed("a number of reasonable length");
    }
    return true;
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
    const auto value = parse_unsigned(token_.substr(sign), 10);
    if (!value) {
      malformed("a whole number from 0 to 2^64-1");
    }
    if (layout_.is_signed && *value > low_mask(layout_.width - 1) + (negative ? 1 : 0)) {
      malformed(fmt::format("a signed {}-bit number, as the other values are", layout_.width));
    }
    return negative ? (0 - *value) & low_mask(layout_.width) : *value;
  }

  double token_as_real() {
    const auto value = parse_field(token_, layout_.decimal_comma);
    if (!value) {
      malformed("a number");
    }
    return *value >= 0 && *value <= 1 ? layout_.reals.restore(*value) : *value;
  }

  Lexer lexer_;
  TextLayout layout_;
  std::optional<IntegerMap> integers_;
  std::uint64_t count_ = 0;
  bool hinting_ = false;
  /// The values of the line in hand, what is left of the value in hand, and its latest token.
  std::vector<std::string_view> values_;
  std::size_t next_value_ = 0;
  std::string_view rest_;
  std::string_view token_;
  std::vector<std::uint64_t> lines_;
  std::vector<double> reals_;
};

}  // namespace

Reader read_text(std::unique_ptr<ByteReader> bytes, const Source& source) {
  return std::make_unique<TextReader>(std::move(bytes), source);
}

}  // namespace assay::input
