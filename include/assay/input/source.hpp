#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "assay/input/range.hpp"

namespace assay {

/// Many streams of a built-in generator, tested as one by taking a word from each in turn.
struct Streams {
  std::uint64_t count = 1;
  /// How stream i is made: "seeds" (seed + i), "bits" (the seed with bit i-1 flipped), "jump" (i
  /// jumps ahead), or the number i as the generator's "stream" or "substream".
  std::string from = "seeds";
  /// The length of a jump, such as "2^100"; 2^64 if empty.
  std::string jump{};
  /// If set, each stream gives only this many words, and then the next `count` streams follow.
  std::optional<std::uint64_t> first_outputs{};
};

/// Where a generator's output comes from. Give either `name` or `command`.
struct Source {
  /// A built-in such as "lcg(a=5,c=1,m=2^32)", the path of a file, or "-" for standard input.
  std::string name{};
  /// A shell command whose output is read. It finds the seed in ASSAY_SEED.
  std::string command{};
  std::optional<std::uint64_t> seed{};
  /// Takes the seed from the system's entropy. The result records it.
  bool random_seed = false;
  /// u8, u16, u32, u64, i64, f32, f64, text, bits or npy. If empty, text and npy are recognised,
  /// and other data is u32.
  std::string input{};
  /// The bits in use: of each integer, or the leading ones of each float.
  std::optional<unsigned> bits{};
  /// The integers in use, if `bits` cannot describe them.
  std::optional<Range> range{};
  std::optional<Streams> streams{};
  /// Where a relative path starts and a command runs; the current folder if empty.
  std::filesystem::path folder{};
};

struct EmitOptions {
  /// With neither limit, output goes on until the sink refuses it.
  std::optional<std::uint64_t> bytes{};
  std::optional<std::uint64_t> count{};
  /// One decimal number to a line, in place of little-endian words.
  bool text = false;
  /// Leaves out unused bits, so that words lie end to end, for tools that test every bit.
  bool packed = false;
  /// Told first, which options of `assay generator` read the output back.
  std::function<void(std::string_view)> announce{};
};

/// Writes the words that a test of `source` would see. The sink returns false to stop. Returns
/// notes on how the source was read.
std::vector<std::string> emit(const Source& source, const EmitOptions& options,
                              const std::function<bool(std::string_view)>& sink);

}  // namespace assay
