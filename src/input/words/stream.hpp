// Every source becomes a stream of words of `bits` bits, claimed to be independent and uniform.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "assay/input/range.hpp"
#include "src/support/bits.hpp"
#include "src/support/stop.hpp"

namespace assay::input {

struct Format {
  /// How the input was read, for the report: "u32", "decimal text".
  std::string name;
  unsigned bits = 0;
  /// The bits that a word counts for in a size given in bytes: 1, 8, 16, 32 or 64.
  unsigned stored_bits = 0;

  [[nodiscard]] std::uint64_t bytes_of(std::uint64_t words) const {
    return divide_up(words * stored_bits, 8);
  }
};

/// The least of 8, 16, 32 and 64 that holds `bits`.
unsigned storage_for(unsigned bits);

/// Yields one word to an integer.
class WordReader {
 public:
  virtual ~WordReader() = default;

  /// Fills `words`, unless the input ends or stops first. Returns how many it read.
  virtual std::size_t read(std::span<std::uint64_t> words) = 0;

  /// Writes the same words end to end, lowest bit first, with `bits` bits to a word. `packed` has
  /// room for one more integer than they need.
  virtual std::size_t read_packed(std::span<std::uint64_t> packed, std::size_t words);

  Format format;
  Stop stop;
  /// What the user should know about how the input was read. It may grow until the input ends.
  std::vector<std::string> notes;
  /// How the input may have been described wrongly, for when it fails; may be empty.
  std::string hint;
};

using Reader = std::unique_ptr<WordReader>;

/// The same stream of 32-bit words, as words of 64 bits.
Reader join_word_pairs(Reader halves);

}  // namespace assay::input
