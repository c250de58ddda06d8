// The readers between which `read_table` chooses.
#pragma once

#include "assay/error.hpp"
#include "src/input/tables/table.hpp"

namespace assay::input {

constexpr std::size_t most_columns = 1'000'000;

/// Of an npy file of text or dates.
struct NoNumbers : Error {
  using Error::Error;
};

/// `type` is npy, or a raw one such as u32.
std::unique_ptr<Table> read_binary_table(std::unique_ptr<ByteReader> bytes, std::string_view type,
                                         const TableOptions& options);

std::unique_ptr<Table> read_text_table(std::unique_ptr<ByteReader> bytes,
                                       const TableOptions& options);

/// The arrays of an npz file side by side, each named for its file.
std::unique_ptr<Table> read_arrays(std::vector<Member> members, const TableOptions& options);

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
