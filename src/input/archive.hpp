// Compressed streams and zip files.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "src/input/bytes.hpp"

namespace assay::input {

struct Member {
  /// Its name in a zip file; empty for any other input.
  std::string name;
  std::unique_ptr<ByteReader> bytes;
};

/// What an input holds: itself, what its gzip, bzip2, xz or zstd stream unpacks to, or the files of
/// its zip or npz archive. Nothing is unpacked before it is read. A raw `type` of input means the
/// bytes as they are; without any, a format that is known but cannot be read is refused.
std::vector<Member> unpack(std::unique_ptr<ByteReader> bytes, std::string_view type);

/// Whether the first bytes begin one of those. Random bytes do so less than once in 1e10.
bool looks_packed(std::string_view start);

}  // namespace assay::input
