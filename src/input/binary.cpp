#include "src/input/binary.hpp"

#include <fmt/format.h>

#include "assay/error.hpp"
#include "src/input/word_maps.hpp"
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
  BinaryReader(std::unique_ptr<ByteReader> bytes, std::string_view type, const Source& source)
      : bytes_(std::move(bytes)) {
    const auto width = static_cast<unsigned>(std::stoul(std::string(type.substr(1))));
    size_ = width / 8;
    format = {std::string(type), 0, width};
    if (type.starts_with('f')) {
      if (source.range) {
        throw Error("--range describes integers, but the input is floats");
      }
      format.bits = real_bits(width == 32 ? 24 : 53, source.bits);
      hint = source.bits ? "" : real_hint(format.bits);
      return;
    }
    integers_ = IntegerMap::declared(width, source.bits, source.range);
    format.bits = integers_->bits();
    whole_words_ = format.bits == width && !source.range;
    if (!integers_->note().empty()) {
      notes.push_back(integers_->note());
    }
  }

  std::size_t read(std::span<std::uint64_t> words) override {
    raw_.resize(words.size() * size_);
    const std::uint64_t before = count_;
    words = words.first(read_values(raw_));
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
      (size_ == 4 ? widen<float, double> : widen<double, double>)(raw_, reals_);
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
  std::size_t size_ = 0;
  std::optional<IntegerMap> integers_;
  bool whole_words_ = false;
  std::uint64_t count_ = 0;
  std::vector<std::byte> raw_;
  std::vector<double> reals_;
};

// The text between `open` and `close` that follows a key of the header's Python dictionary.
std::string_view header_value(std::string_view header, std::string_view key, char open,
                              char close) {
  const std::size_t found = header.find(key);
  const std::size_t start = header.find(open, header.find(':', found));
  const std::size_t end = start == std::string_view::npos ? start : header.find(close, start + 1);
  return end == std::string_view::npos ? "" : header.substr(start + 1, end - start - 1);
}

}  // namespace

Reader read_binary(std::unique_ptr<ByteReader> bytes, std::string_view type, const Source& source) {
  return std::make_unique<BinaryReader>(std::move(bytes), type, source);
}

bool looks_like_npy(std::string_view start) { return start.starts_with("\x93NUMPY"); }

Reader read_npy(std::unique_ptr<ByteReader> bytes, const Source& source) {
  const auto refusal = [&](std::string_view reason) {
    return Error(fmt::format("cannot read {} as npy: {}", bytes->name(), reason));
  };
  const std::string_view start = bytes->peek(12);
  if (start.size() < 12 || !looks_like_npy(start) || start[6] < 1 || start[6] > 3) {
    throw refusal("it does not begin as a file of version 1, 2 or 3 does");
  }
  const std::size_t length = start[6] == 1 ? std::size_t{10} + load<std::uint16_t>(&start[8])
                                           : std::size_t{12} + load<std::uint32_t>(&start[8]);
  std::string header(std::min<std::size_t>(length, 1 << 16), ' ');
  if (bytes->read(std::as_writable_bytes(std::span(header))) != length) {
    throw refusal("its header is cut off or too long");
  }
  const std::string_view type = header_value(header, "descr", '\'', '\'');
  constexpr std::string_view known = " |u1 |i1 <u2 <i2 <u4 <i4 <u8 <i8 <f4 <f8 ";
  if (type.size() != 3 || known.find(fmt::format(" {} ", type)) == std::string_view::npos) {
    throw refusal(
        fmt::format("its type is {}, not a little-endian integer, f4 or f8", in_quotes(type)));
  }
  std::uint64_t count = 1;
  int long_axes = 0;
  for (std::string_view shape = header_value(header, "shape", '(', ')'); !trimmed(shape).empty();) {
    const std::size_t comma = std::min(shape.find(','), shape.size());
    const std::uint64_t extent =
        std::strtoull(std::string(shape.substr(0, comma)).c_str(), nullptr, 10);
    count *= extent;
    long_axes += extent > 1 ? 1 : 0;
    shape.remove_prefix(std::min(comma + 1, shape.size()));
  }
  if (long_axes > 1 && trimmed(header_value(header, "fortran_order", ':', ',')) == "True") {
    throw refusal(
        "it is in Fortran order, so the order of the draws is unclear; save a flat array");
  }
  auto reader = std::make_unique<BinaryReader>(
      std::move(bytes), fmt::format("{}{}", type[1] == 'f' ? 'f' : 'u', 8 * (type[2] - '0')),
      source);
  reader->format.name = "npy of " + reader->format.name;
  reader->announced = count;
  return reader;
}

}  // namespace assay::input
