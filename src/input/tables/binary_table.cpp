// Little-endian values, bare or in an npy file.
#include <fmt/format.h>

#include <cstring>
#include <utility>

#include "src/input/npy.hpp"
#include "src/input/tables/formats.hpp"
#include "src/support/text.hpp"

namespace assay::input {
namespace {

// An array in Fortran order is turned round in memory.
constexpr std::uint64_t most_fortran_bytes = std::uint64_t{1} << 31;

using Converter = void (*)(const std::byte*, std::span<double>, std::span<std::int64_t>);

template <class Stored>
void convert(const std::byte* bytes, std::span<double> values, std::span<std::int64_t> integers) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = static_cast<double>(load<Stored>(bytes + i * sizeof(Stored)));
  }
  for (std::size_t i = 0; i < integers.size(); ++i) {
    if constexpr (std::is_floating_point_v<Stored>) {
      integers[i] = exact_integer(values[i]);
    } else {
      const auto stored = load<Stored>(bytes + i * sizeof(Stored));
      integers[i] =
          std::in_range<std::int64_t>(stored) ? static_cast<std::int64_t>(+stored) : not_an_integer;
    }
  }
}

Converter converter_for(char kind, unsigned size) {
  constexpr std::array<Converter, 4> natural{convert<std::uint8_t>, convert<std::uint16_t>,
                                             convert<std::uint32_t>, convert<std::uint64_t>};
  constexpr std::array<Converter, 4> whole{convert<std::int8_t>, convert<std::int16_t>,
                                           convert<std::int32_t>, convert<std::int64_t>};
  if (kind == 'f') {
    return size == 4 ? convert<float> : convert<double>;
  }
  return (kind == 'i' ? whole : natural).at(bits_needed(size) - 1);
}

class BinaryTable final : public Table {
 public:
  BinaryTable(std::unique_ptr<ByteReader> bytes, std::string_view type, const TableOptions& options)
      : bytes_(std::move(bytes)), width_(options.raw_columns) {
    name = bytes_->name();
    NpyHeader header{type[0], 0, {}};
    if (type == "npy") {
      header = read_npy_header(*bytes_);
      shape = header.shape;
      announced_ = header.count;
      const bool one_row =
          header.count == (shape.empty() ? 1 : shape.back()) && options.expected_columns == 1;
      width_ = shape.size() < 2 || one_row ? 1 : shape.back();
    } else {
      header.size = static_cast<unsigned>(std::stoul(std::string(type.substr(1)))) / 8;
    }
    width_ = options.flat ? 1 : width_;
    if (width_ == 0 || width_ > most_columns) {
      throw Error(fmt::format("{} has {} columns; from 1 to {} can be read", name, width_,
                              grouped(most_columns)));
    }
    size_ = header.size;
    format = fmt::format("{}{}{}", announced_ ? "npy of " : "",
                         header.kind == 'b' ? 'u' : header.kind, 8 * size_);
    precision.type = header.kind == 'f' && size_ == 4 ? precision::Type::f32 : precision::Type::f64;
    convert_ = converter_for(header.kind, size_);
    headings = numbered_headings(width_);
    if (header.fortran_order) {
      turn_round(header.count);
    }
  }

  void select(std::vector<std::size_t> columns) override { selected_ = std::move(columns); }

  std::size_t read(std::span<double> values, std::span<std::int64_t> integers) override {
    const std::size_t columns = selected_.empty() ? width_ : selected_.size();
    const std::size_t wanted = values.size() / columns;
    const std::size_t batch = std::max<std::size_t>(1, (1 << 19) / (width_ * size_));
    first_row_ = values_read_ / width_;
    std::size_t rows = 0;
    while (rows < wanted) {
      const std::size_t asked = std::min(batch, wanted - rows);
      const std::size_t got = read_rows(asked);
      convert_(keep_selected(got), values.subspan(rows * columns, got * columns),
               integers.empty() ? integers : integers.subspan(rows * columns, got * columns));
      rows += got;
      if (got < asked) {
        break;
      }
    }
    return rows;
  }

  [[nodiscard]] std::string place(std::size_t row) const override {
    return fmt::format("{} {} of {}", width_ == 1 ? "value" : "row", first_row_ + row + 1, name);
  }

 private:
  void check_count(std::uint64_t count) const {
    if (announced_ && *announced_ != count) {
      throw Error(
          fmt::format("{} holds {} values, but its header announces {}", name, count, *announced_));
    }
  }

  void turn_round(std::uint64_t count) {
    if (count * size_ > most_fortran_bytes) {
      throw npy_refusal(*bytes_, "in Fortran order it may hold up to 2 GiB; save it in C order");
    }
    std::vector<std::byte> stored;
    for (std::size_t got = 1; got > 0 && stored.size() <= count * size_;) {
      const std::size_t held = stored.size();
      stored.resize(held + (1 << 20));
      got = bytes_->read(std::span(stored).subspan(held));
      stored.resize(held + got);
    }
    check_count(stored.size() / size_);
    turned_.resize(count * size_);
    for (std::uint64_t index = 0; index < count; ++index) {
      std::uint64_t target = 0;
      std::uint64_t rest = index;
      for (const std::uint64_t extent : shape) {
        target = target * extent + rest % extent;
        rest /= extent;
      }
      std::memcpy(&turned_[target * size_], &stored[index * size_], size_);
    }
  }

  std::size_t read_rows(std::size_t rows) {
    const std::size_t row_size = width_ * size_;
    raw_.resize(rows * row_size);
    std::size_t filled = 0;
    if (turned_.empty()) {
      filled = bytes_->read(raw_);
    } else {
      filled = std::min(raw_.size(), turned_.size() - values_read_ * size_);
      std::memcpy(raw_.data(), turned_.data() + values_read_ * size_, filled);
    }
    values_read_ += filled / size_;
    if (filled < raw_.size() && bytes_->ended()) {
      check_count(values_read_);
      if (filled % row_size != 0) {
        throw Error(fmt::format("{} is cut off, or is not {}: it ends {} into {} {}", name, format,
                                describe_bytes(filled % row_size), width_ == 1 ? "value" : "row",
                                values_read_ / width_ + 1));
      }
    }
    return filled / row_size;
  }

  const std::byte* keep_selected(std::size_t rows) {
    if (selected_.empty() || (width_ == 1 && selected_.size() == 1)) {
      return raw_.data();
    }
    kept_.resize(rows * selected_.size() * size_);
    std::byte* next = kept_.data();
    for (std::size_t row = 0; row < rows; ++row) {
      for (const std::size_t column : selected_) {
        std::memcpy(next, &raw_[(row * width_ + column) * size_], size_);
        next += size_;
      }
    }
    return kept_.data();
  }

  std::unique_ptr<ByteReader> bytes_;
  std::size_t width_;
  unsigned size_ = 8;
  Converter convert_ = nullptr;
  std::optional<std::uint64_t> announced_;
  std::vector<std::size_t> selected_;
  std::uint64_t values_read_ = 0;
  std::uint64_t first_row_ = 0;
  std::vector<std::byte> raw_;
  std::vector<std::byte> kept_;
  std::vector<std::byte> turned_;
};

}  // namespace

std::unique_ptr<Table> read_binary_table(std::unique_ptr<ByteReader> bytes, std::string_view type,
                                         const TableOptions& options) {
  return std::make_unique<BinaryTable>(std::move(bytes), type, options);
}

}  // namespace assay::input
