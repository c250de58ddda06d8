// The readers between which `read_table` chooses.
#pragma once

#include "src/input/tables/table.hpp"

namespace assay::input {

constexpr std::size_t most_columns = 1'000'000;

/// `type` is u8, u16, u32, u64, i64, f32, f64 or npy.
std::unique_ptr<Table> read_binary_table(std::unique_ptr<ByteReader> bytes, std::string_view type,
                                         const TableOptions& options);

std::unique_ptr<Table> read_text_table(std::unique_ptr<ByteReader> bytes,
                                       const TableOptions& options);

/// "1", "2", ...
std::vector<std::string> numbered_headings(std::size_t count);

/// The same number as an integer, or `not_an_integer`.
inline std::int64_t exact_integer(double value) {
  const bool fits = value > -0x1p63 && value < 0x1p63;
  return fits && static_cast<double>(static_cast<std::int64_t>(value)) == value
             ? static_cast<std::int64_t>(value)
             : not_an_integer;
}

}  // namespace assay::input
