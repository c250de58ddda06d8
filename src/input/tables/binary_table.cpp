// Binary values, bare or in an npy file.
#include <fmt/format.h>

#include <cstring>
#include <utility>

#include <numeric>
#include "src/input/npy.hpp"
#include "src/input/tables/formats.hpp"
#include "src/support/memory.hpp"
#include "src/support/text.hpp"

namespace assay::input {
namespace {

// An array in Fortran order is turned round in memory.
constexpr std::uint64_t most_fortran_bytes = std::uint64_t{1} << 31;

/// Every `stride`-th item of the bytes goes to every `spacing`-th place of the values.
struct Transfer {
  std::size_t count;
  std::size_t stride;
  std::size_t spacing;
  bool big_endian;
};

using Converter = void (*)(const Transfer&, const std::byte*, double*, std::int64_t*);

struct Half {
  std::uint16_t bits;
  explicit operator double() const { return half_value(bits); }
};

template <class Stored>
void convert(const Transfer& transfer, const std::byte* bytes, double* values,
             std::int64_t* integers) {
  const auto [count, stride, spacing, big_endian] = transfer;
  for (std::size_t i = 0; i < count; ++i) {
    auto stored = load<Stored>(bytes + i * stride);
    if (big_endian) {
      std::array<std::byte, sizeof(Stored)> turned{};
      std::reverse_copy(bytes + i * stride, bytes + i * stride + sizeof(Stored), turned.begin());
      stored = load<Stored>(turned.data());
    }
    const auto value = static_cast<double>(stored);
    values[i * spacing] = value;
    if (integers == nullptr) {
      continue;
    }
    if constexpr (std::is_integral_v<Stored>) {
      integers[i * spacing] =
          std::in_range<std::int64_t>(stored) ? static_cast<std::int64_t>(+stored) : not_an_integer;
    } else {
      integers[i * spacing] = exact_integer(value);
    }
  }
}

Converter converter_for(const Field& field) {
  constexpr std::array<Converter, 4> natural{convert<std::uint8_t>, convert<std::uint16_t>,
                                             convert<std::uint32_t>, convert<std::uint64_t>};
  constexpr std::array<Converter, 4> whole{convert<std::int8_t>, convert<std::int16_t>,
                                           convert<std::int32_t>, convert<std::int64_t>};
  constexpr std::array<Converter, 4> real{convert<Half>, convert<float>, convert<double>,
                                          convert<long double>};
  const unsigned index = bits_needed(field.size) - 1;
  return field.kind == 'f' ? real.at(index - 1) : (field.kind == 'i' ? whole : natural).at(index);
}

precision::Type type_of(const Field& field) {
  using precision::Type;
  return field.kind != 'f' || field.size > 4 ? Type::f64 : field.size == 4 ? Type::f32 : Type::f16;
}

class BinaryTable final : public Table {
 public:
  BinaryTable(std::unique_ptr<ByteReader> bytes, const NpyHeader& header, bool npy,
              const TableOptions& options)
      : bytes_(std::move(bytes)),
        fields_(header.fields),
        width_(options.raw_columns),
        size_(header.item_size) {
    name = bytes_->name();
    has_header = !fields_[0].name.empty();
    if (npy) {
      shape = header.shape;
      announced_ = header.count;
      const bool one_row =
          header.count == (shape.empty() ? 1 : shape.back()) && options.expected_columns == 1;
      width_ = shape.size() < 2 || one_row || has_header ? 1 : shape.back();
    }
    width_ = options.flat ? 1 : width_;
    if (width_ == 0 || width_ > most_columns) {
      throw Error(fmt::format("{} has {} columns; from 1 to {} can be read", name, width_,
                              grouped(most_columns)));
    }
    if (options.flat && fields_.size() > 1) {
      throw Error(fmt::format("{} has named fields; choose one with --column", name));
    }
    format = fmt::format("{}{}", npy ? "npy of " : "", has_header ? "records" : fields_[0].type());
    headings = has_header ? names_in(fields_) : numbered_headings(width_);
    if (npy || bytes_->seekable()) {
      known_rows = announced_.value_or(bytes_->size().value_or(0) / size_) / width_;
    }
    if (header.fortran_order) {
      turn_round(header.count);
    }
    if (has_header) {
      shape.push_back(fields_.size());
    }
    selected_.resize(headings.size());
    std::iota(selected_.begin(), selected_.end(), 0);
    precision.type = type_of(fields_[0]);
  }

  [[nodiscard]] std::size_t selected() const override { return selected_.size(); }

  void select(std::vector<std::size_t> columns) override { selected_ = std::move(columns); }

  std::size_t read_rows(std::span<double> values, std::span<std::int64_t> integers) override {
    const std::size_t columns = selected_.size();
    const std::size_t wanted = values.size() / columns;
    const std::size_t batch = std::max<std::size_t>(1, (1 << 19) / (width_ * size_));
    first_row_ = values_read_ / width_;
    std::size_t rows = 0;
    while (rows < wanted) {
      const std::size_t asked = std::min(batch, wanted - rows);
      const std::size_t got = fetch(asked);
      if (got > 0) {
        convert_rows(got, &values[rows * columns],
                     integers.empty() ? nullptr : &integers[rows * columns]);
      }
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
    if (count > most_fortran_bytes / size_) {
      throw npy_refusal(*bytes_, "in Fortran order it may hold up to 2 GiB; save it in C order");
    }
    require_memory(3 * static_cast<double>(count * size_), name, "save it in C order");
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

  std::size_t fetch(std::size_t rows) {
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

  void convert_rows(std::size_t rows, double* values, std::int64_t* integers) {
    const bool whole = !has_header && selected_.size() == width_ &&
                       std::ranges::is_sorted(selected_) &&
                       std::ranges::adjacent_find(selected_) == selected_.end();
    precision.type = has_header ? precision::Type::f64 : precision.type;
    for (std::size_t i = 0; i < (whole ? 1 : selected_.size()); ++i) {
      const Field& field = fields_[has_header ? selected_[i] : 0];
      if (!field.numeric()) {
        throw Error(
            fmt::format("the field {} of {} holds no numbers", in_quotes(field.name), name));
      }
      precision.type = std::max(precision.type, type_of(field));
      const Transfer transfer =
          whole ? Transfer{rows * width_, size_, 1, field.big_endian}
                : Transfer{rows, width_ * size_, selected_.size(), field.big_endian};
      converter_for(field)(transfer, &raw_[has_header ? field.offset : selected_[i] * size_],
                           values + i, integers == nullptr ? nullptr : integers + i);
    }
  }

  std::unique_ptr<ByteReader> bytes_;
  std::vector<Field> fields_;
  /// The items in a row, and the bytes of one.
  std::size_t width_;
  std::size_t size_;
  std::optional<std::uint64_t> announced_;
  std::vector<std::size_t> selected_;
  std::uint64_t values_read_ = 0;
  std::uint64_t first_row_ = 0;
  std::vector<std::byte> raw_;
  std::vector<std::byte> turned_;
};

}  // namespace

std::unique_ptr<Table> read_binary_table(std::unique_ptr<ByteReader> bytes, std::string_view type,
                                         const TableOptions& options) {
  const bool npy = type == "npy";
  const NpyHeader header =
      npy ? read_npy_header(*bytes) : NpyHeader{{raw_field(type)}, raw_field(type).size};
  if (std::ranges::none_of(header.fields, &Field::numeric)) {
    throw NoNumbers(npy_refusal(*bytes, "it holds no numbers of a type that NumPy has").what());
  }
  return std::make_unique<BinaryTable>(std::move(bytes), header, npy, options);
}

}  // namespace assay::input
