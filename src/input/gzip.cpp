#include "src/input/gzip.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <new>

#include "assay/error.hpp"

namespace assay::input {

GzipStream::GzipStream(std::unique_ptr<ByteReader> packed)
    : packed_(std::move(packed)), buffer_(1 << 15) {
  constexpr int gzip_wrapper = 16;
  if (inflateInit2(&state_, MAX_WBITS + gzip_wrapper) != Z_OK) {
    throw std::bad_alloc();
  }
}

GzipStream::~GzipStream() { inflateEnd(&state_); }

void GzipStream::refuse(const char* reason) const {
  throw Error(fmt::format("cannot unpack {}, which is damaged or cut off: {}", packed_->name(),
                          reason != nullptr ? reason : "it is no gzip stream"));
}

std::size_t GzipStream::read(std::span<std::byte> bytes) {
  const auto room = static_cast<uInt>(std::min<std::size_t>(bytes.size(), 1 << 30));
  state_.next_out = reinterpret_cast<Bytef*>(bytes.data());
  state_.avail_out = room;
  while (room > 0 && state_.avail_out == room) {
    if (state_.avail_in == 0) {
      state_.next_in = reinterpret_cast<Bytef*>(buffer_.data());
      state_.avail_in = static_cast<uInt>(packed_->read(buffer_));
      taken_ += state_.avail_in;
    }
    // A tape pads its last block with zeros.
    if (between_members_ && state_.avail_in > 0 && *state_.next_in == 0) {
      ++state_.next_in;
      --state_.avail_in;
      continue;
    }
    const int status = inflate(&state_, Z_NO_FLUSH);
    if (status == Z_BUF_ERROR && (between_members_ || packed_->stop().requested())) {
      break;
    }
    between_members_ = status == Z_STREAM_END;
    if (between_members_) {
      inflateReset(&state_);
    } else if (status != Z_OK) {
      refuse(status == Z_BUF_ERROR ? "it ends early" : state_.msg);
    }
  }
  return room - state_.avail_out;
}

}  // namespace assay::input
