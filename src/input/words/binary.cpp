#include "src/input/words/binary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>
#include "assay/error.hpp"
#include "src/input/npy.hpp"
#include "src/input/words/fractions.hpp"
#include "src/input/words/word_maps.hpp"
#include "src/support/text.hpp"

namespace assay::input {
namespace {

template <class Stored, class Value>
void widen(std::span<const std::byte> bytes, std::span<Value> values) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = load<Stored>(&bytes[i * sizeof(Stored)]);
  }
}

class BinaryReader final : public WordReader {
 public:
  BinaryReader(std::unique_ptr<ByteReader> bytes, const Field& field, const Source& source)
      : bytes_(std::move(bytes)), size_(field.size), big_endian_(field.big_endian) {
    const auto width = static_cast<unsigned>(field.kind == 'b' ? 1 : 8 * size_);
    format = {field.type(), 0, width};
    if (field.kind == 'f') {
      if (source.range) {
        throw Error("--range describes integers, but the input is floats");
      }
      format.bits = real_bits(width == 16 ? 11 : width == 32 ? 24 : 53, source.bits);
      hinting_ = !source.bits;
      return;
    }
    integers_ = IntegerMap::declared(width, source.bits, source.range);
    format.bits = integers_->bits();
    whole_words_ = format.bits == 8 * size_ && !source.range && !big_endian_;
    if (!integers_->note().empty()) {
      notes.push_back(integers_->note());
    }
  }

  std::size_t read(std::span<std::uint64_t> words) override {
    raw_.resize(words.size() * size_);
    const std::uint64_t before = count_;
    words = words.first(read_values(raw_));
    for (std::size_t i = 0; big_endian_ && i < words.size(); ++i) {
      std::ranges::reverse(std::span(raw_).subspan(i * size_, size_));
    }
    const Place place = [&](std::size_t i) {
      return fmt::format("value {} of {}, read as {}", before + i + 1, bytes_->name(), format.name);
    };
    if (integers_) {
      using std::uint64_t;
      constexpr std::array by_size{widen<std::uint8_t, uint64_t>, widen<std::uint16_t, uint64_t>,
                                   widen<std::uint32_t, uint64_t>, widen<uint64_t, uint64_t>};
      by_size.at(bits_needed(size_) - 1)(raw_, words);
      integers_->check(words, place);
      integers_->apply(words);
    } else {
      reals_.resize(words.size());
      if (size_ == 2) {
        restore_halves();
      } else {
        (size_ == 4 ? widen<float, double> : widen<double, double>)(raw_, reals_);
      }
      if (std::exchange(hinting_, false)) {
        hint = real_hint(reals_, size_ == 8 ? 0x1p-52 : 0x1p-24, format.bits);
      }
      reals_to_words(reals_, format.bits, words, place);
    }
    return words.size();
  }

  std::size_t read_packed(std::span<std::uint64_t> packed, std::size_t words) override {
    return whole_words_ ? read_values(std::as_writable_bytes(packed).first(words * size_))
                        : WordReader::read_packed(packed, words);
  }

  /// The number of values that a header announced.
  std::optional<std::uint64_t> announced;

 private:
  // Half floats are either multiples of 2^-11, or were rounded from finer fractions.
  void restore_halves() {
    widen<std::uint16_t, double>(raw_, reals_);
    bool even = true;
    for (double& value : reals_) {
      value = half_value(static_cast<std::uint16_t>(value));
      even &= std::fmod(value, 0x1p-11) == 0;
    }
    if (!halves_) {
      halves_.emplace(precision::Precision{precision::Type::f16},
                      even ? std::optional(11U) : std::nullopt);
    }
    for (double& value : reals_) {
      value = value >= 0 && value <= 1 ? halves_->restore(value) : value;
    }
  }

  std::size_t read_values(std::span<std::byte> target) {
    const std::size_t filled = bytes_->read(target);
    count_ += filled / size_;
    if (filled < target.size() && bytes_->ended()) {
      if (announced && *announced != count_) {
        throw Error(fmt::format("{} holds {} values, but its header announces {}", bytes_->name(),
                                count_, *announced));
      }
      if (filled % size_ != 0) {
        notes.push_back(fmt::format("The last {} did not fill a word and went untested.",
                                    describe_bytes(filled % size_)));
      }
    }
    return filled / size_;
  }

  std::unique_ptr<ByteReader> bytes_;
  std::size_t size_;
  bool big_endian_;
  bool hinting_ = false;
  std::optional<Fractions> halves_;
  std::optional<IntegerMap> integers_;
  bool whole_words_ = false;
  std::uint64_t count_ = 0;
  std::vector<std::byte> raw_;
  std::vector<double> reals_;
};

}  // namespace

Reader read_binary(std::unique_ptr<ByteReader> bytes, const Field& field, const Source& source) {
  return std::make_unique<BinaryReader>(std::move(bytes), field, source);
}

Reader read_npy(std::unique_ptr<ByteReader> bytes, const Source& source) {
  const NpyHeader header = read_npy_header(*bytes);
  if (header.fortran_order) {
    throw npy_refusal(
        *bytes, "it is in Fortran order, so the order of the draws is unclear; save a flat array");
  }
  if (header.fields.size() != 1 || !header.fields[0].numeric() || header.item_size > 8 ||
      header.item_size != header.fields[0].size) {
    throw npy_refusal(*bytes,
                      "a generator is one stream of numbers of up to 64 bits; save one field");
  }
  auto reader = std::make_unique<BinaryReader>(std::move(bytes), header.fields[0], source);
  reader->format.name = "npy of " + reader->format.name;
  reader->announced = header.count;
  return reader;
}

}  // namespace assay::input
