#pragma once

#include "assay/input/source.hpp"
#include "src/input/bytes.hpp"
#include "src/input/words/stream.hpp"
#include "src/support/log.hpp"

namespace assay::input {

struct Opened {
  Reader reader;
  /// "built-in", "file", "pipe", "command", "plug-in" or "callable".
  std::string kind;
  std::string name;
  std::uint64_t seed = 0;
  /// The size of a regular file, which is tested whole unless a size is asked for.
  std::optional<std::uint64_t> file_size;
  /// The words of a command line that name the same source; none for a callable.
  std::vector<std::string> arguments;
  /// Of a command; the reader owns it.
  ByteReader* command = nullptr;
};

/// Throws an Error for a source that is unknown, unreadable or wrongly described.
Opened open_source(const Source& source, const Stop& stop, const Log& log = {});

}  // namespace assay::input
