#include "src/input/foreign.hpp"

#include <fmt/format.h>

#include <array>

#include <algorithm>
#include "assay/error.hpp"
#include "src/input/text/characters.hpp"

namespace assay::input {
namespace {

using namespace std::string_view_literals;

struct Signature {
  /// '?' stands for any byte.
  std::string_view pattern;
  std::string_view format;
  std::size_t offset = 0;
};

constexpr std::string_view pickle = "a Python pickle";
constexpr std::string_view program = "a program";
constexpr std::string_view tar = "a tar archive";
constexpr std::string_view fortran = "a Fortran file of records";

constexpr auto signatures =
    std::to_array<Signature>({{"\x80?\x95????\0\0\0\0"sv, pickle},
                              {"\x80?cnumpy", pickle},
                              {"\x80?cpandas", pickle},
                              {"\x80?]q\0("sv, pickle},
                              {"\x80?}q\0("sv, pickle},
                              {"\x80?}q\0X"sv, pickle},
                              {"\x80\x02\x8a\x0al\xfc", pickle},
                              {"SQLite format 3", "an SQLite database"},
                              {"CDF?????\0\0\0"sv, "a NetCDF file"},
                              {"CDF\x05\0\0"sv, "a NetCDF file"},
                              {"\x89HDF\r\n", "an HDF5 or NetCDF file"},
                              {"X\n\0\0\0?\0"sv, "an RDS file"},
                              {"RDX?\nX\n", "an RData file"},
                              {"ARROW1", "an Arrow or Feather file"},
                              {"FEA1\0\0\0\0"sv, "an Arrow or Feather file"},
                              {"\xff\xff\xff\xff??\0\0\x10\0\0\0"sv, "an Arrow stream"},
                              {"PAR1\x15", "a Parquet file"},
                              {"MATLAB ?.?", "a MATLAB file"},
                              {"\xd0\xcf\x11\xe0\xa1\xb1", "an xls file"},
                              {"\0\0\0\0{\""sv, "a safetensors file", 4},
                              {"<stata_dta>", "a Stata file"},
                              {"SIMPLE  =", "a FITS file"},
                              {"RIFF????WAVE", "a WAV file"},
                              {"\x89PNG\r\n", "a PNG image"},
                              {"%PDF-", "a PDF file"},
                              {"7z\xbc\xaf\x27\x1c", "a 7z archive"},
                              {"ustar", tar, 257},
                              {"\xff\xfe\0\0?\0\0\0"sv, "UTF-32 text"},
                              {"\177ELF??\x01", program}});

bool matches(std::string_view start, const Signature& signature) {
  const auto& [pattern, format, offset] = signature;
  return start.size() >= offset + pattern.size() &&
         std::ranges::equal(pattern, start.substr(offset, pattern.size()),
                            [](char wanted, char seen) { return wanted == '?' || wanted == seen; });
}

// Each record stands between two copies of its length. Small integers often repeat, so short
// records must come many in a row.
bool holds_records(ByteReader& bytes) {
  const auto word_at = [&](std::uint64_t offset) -> std::optional<std::uint32_t> {
    std::array<std::byte, 4> word{};
    if (bytes.seekable()) {
      return bytes.read_at(offset, word) == 4 ? std::optional(load<std::uint32_t>(word.data()))
                                              : std::nullopt;
    }
    const std::string_view seen = offset < 1 << 20 ? bytes.peek(offset + 4) : "";
    return seen.size() == offset + 4 ? std::optional(load<std::uint32_t>(&seen[offset]))
                                     : std::nullopt;
  };
  std::uint64_t offset = 0;
  for (int records = 0; records < 16; ++records) {
    const std::uint32_t length = word_at(offset).value_or(0);
    if (length == 0 || length % 4 != 0 || word_at(offset + 4 + length) != length) {
      return false;
    }
    // A stuck generator's words are all alike.
    if (word_at(offset + 4) == length && (length == 4 || word_at(offset + 8) == length)) {
      return false;
    }
    offset += length + std::uint64_t{8};
    if (length >= 256 && (records > 0 || !word_at(offset))) {
      break;
    }
  }
  return true;
}

}  // namespace

std::string_view foreign_format(ByteReader& bytes) {
  const std::string_view start = bytes.peek(4096);
  for (const Signature& signature : signatures) {
    if (matches(start, signature) && (signature.offset == 0 || !looks_like_text(start))) {
      return signature.format;
    }
  }
  if (looks_like_text(start)) {
    return start.starts_with("#!/") ? program : "";
  }
  return holds_records(bytes) ? fortran : "";
}

void refuse_foreign(ByteReader& bytes) {
  const std::string_view format = foreign_format(bytes);
  if (!format.empty()) {
    throw Error(fmt::format("{} is {}; {}, or give --input if its bytes are raw values",
                            bytes.name(), format,
                            format == program   ? "to test what it writes, give it to --exec"
                            : format == fortran ? "write it with access='stream'"
                            : format.ends_with("archive") ? "unpack it"
                                                          : "save the numbers as CSV or npy"));
  }
}

}  // namespace assay::input
