// The header of a NumPy .npy file.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "assay/error.hpp"
#include "src/input/bytes.hpp"

namespace assay::input {

struct NpyHeader {
  /// 'u', 'i', 'f' or 'b', and the bytes of a value.
  char kind = 'f';
  unsigned size = 8;
  std::vector<std::uint64_t> shape;
  std::uint64_t count = 1;
  /// The first axis runs fastest, and more than one axis is longer than 1.
  bool fortran_order = false;
};

bool looks_like_npy(std::string_view start);

/// Leaves `bytes` at the first value. Throws an Error unless the values are little-endian numbers.
NpyHeader read_npy_header(ByteReader& bytes);

Error npy_refusal(const ByteReader& bytes, std::string_view reason);

}  // namespace assay::input
