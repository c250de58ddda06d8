// Text in UTF-8, UTF-16 or a code page, with any line ends, as plain characters and '\n'.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "src/input/bytes.hpp"

namespace assay::input {

struct Encoding {
  /// 1, or 2 for UTF-16.
  std::size_t unit = 1;
  bool big_endian = false;
  std::size_t mark_length = 0;
};

/// The encoding that the first bytes suggest, by their byte-order mark or their zeros.
Encoding detect_encoding(std::string_view start);

/// Whether the first bytes are text in that encoding. Random bytes pass with a chance below 1e-20
/// once there are 400 of them.
bool looks_like_text(std::string_view start);

class CharacterReader {
 public:
  explicit CharacterReader(std::unique_ptr<ByteReader> bytes);

  /// Appends the text of the next `size` bytes, an even number. Returns false when there is no
  /// more.
  bool append_to(std::string& text, std::size_t size = 1 << 14);

  [[nodiscard]] const ByteReader& bytes() const { return *bytes_; }

 private:
  std::unique_ptr<ByteReader> bytes_;
  Encoding encoding_;
  bool after_return_ = false;
  std::string raw_;
};

}  // namespace assay::input
