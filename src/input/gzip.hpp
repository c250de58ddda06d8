#pragma once

#include <zlib.h>

#include <memory>
#include <span>
#include <vector>

#include "src/input/bytes.hpp"

namespace assay::input {

/// A gzip stream, of one member or several. It is read by zlib, since libarchive does not verify
/// gzip's checksums.
class GzipStream {
 public:
  explicit GzipStream(std::unique_ptr<ByteReader> packed);
  GzipStream(const GzipStream&) = delete;
  GzipStream& operator=(const GzipStream&) = delete;
  ~GzipStream();

  [[nodiscard]] const ByteReader& origin() const { return *packed_; }

  /// The packed bytes that were read.
  [[nodiscard]] std::uint64_t taken() const { return taken_; }

  /// Returns 0 at the end. Throws an Error if the stream is damaged or cut off.
  std::size_t read(std::span<std::byte> bytes);

 private:
  [[noreturn]] void refuse(const char* reason) const;

  std::unique_ptr<ByteReader> packed_;
  std::vector<std::byte> buffer_;
  z_stream state_{};
  std::uint64_t taken_ = 0;
  bool between_members_ = false;
};

}  // namespace assay::input
