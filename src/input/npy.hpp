// The header of a NumPy .npy file.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "assay/error.hpp"
#include "src/input/bytes.hpp"

namespace assay::input {

/// One number of an array's items, or of raw input.
struct Field {
  /// 'u', 'i', 'f' or 'b' for Boolean, or any other letter of NumPy's for what is no number.
  char kind = 'f';
  std::size_t size = 8;
  bool big_endian = false;
  /// Within an item of a structured array.
  std::string name{};
  std::size_t offset = 0;

  [[nodiscard]] bool numeric() const;
  /// "f64", "i16".
  [[nodiscard]] std::string type() const;
};

/// That of a raw type, such as "u32".
Field raw_field(std::string_view type);

/// A number of IEEE's 16-bit type.
double half_value(std::uint16_t bits);

struct NpyHeader {
  /// One without a name, unless the items are records or complex numbers.
  std::vector<Field> fields;
  std::size_t item_size = 0;
  std::vector<std::uint64_t> shape{};
  std::uint64_t count = 1;
  /// The first axis runs fastest, and more than one axis is longer than 1.
  bool fortran_order = false;
};

bool looks_like_npy(std::string_view start);

/// Leaves `bytes` at the first value. Throws an Error for a header that cannot be read.
NpyHeader read_npy_header(ByteReader& bytes);

/// The axes of the array, without reading on; 0 if it is no npy file.
std::size_t npy_axes(ByteReader& bytes);

Error npy_refusal(const ByteReader& bytes, std::string_view reason);

}  // namespace assay::input
