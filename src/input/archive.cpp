#include "src/input/archive.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <exception>

#include "assay/error.hpp"
#include "src/input/foreign.hpp"
#include "src/input/gzip.hpp"
#include "src/support/text.hpp"

namespace assay::input {
namespace {

using namespace std::string_view_literals;

// Data may unpack to this much, and to so many times what has been read of it.
constexpr std::uint64_t free_expansion = 256 << 20;
constexpr std::uint64_t most_expansion = 2000;
constexpr std::size_t most_members = 1000;
constexpr int most_layers = 3;

unsigned byte_at(std::string_view start, std::size_t index) {
  return index < start.size() ? static_cast<unsigned char>(start[index]) : 0;
}

// A short magic number alone would be met by chance, so the fields after it must be sound too.
bool looks_compressed(std::string_view start) {
  const bool gzip = start.starts_with("\x1f\x8b\x08") && byte_at(start, 3) < 32 &&
                    byte_at(start, 8) <= 4 && (byte_at(start, 9) < 20 || byte_at(start, 9) == 255);
  const bool bzip2 = start.starts_with("BZh") && start.size() >= 10 &&
                     (start.substr(4, 6) == "1AY&SY" || start.substr(4, 6) == "\x17rE8P\x90");
  const bool zstd = (start.starts_with("\x28\xb5\x2f\xfd") && (byte_at(start, 4) & 0x1bU) == 0) ||
                    start.starts_with("\x50\x2a\x4d\x18\x04\0\0\0"sv);
  return gzip || bzip2 || zstd || start.starts_with("\xfd\x37zXZ\0"sv);
}

bool looks_zipped(std::string_view start) {
  return start.starts_with("PK\x03\x04") && byte_at(start, 4) < 64 && byte_at(start, 5) < 20 &&
         byte_at(start, 9) == 0;
}

/// A zip file, whose list of members lies at its end. One from a pipe is held in memory.
struct ZipFile {
  explicit ZipFile(std::unique_ptr<ByteReader> source)
      : bytes(std::move(source)), held(bytes->seekable() ? "" : bytes->read_all(2)) {}

  [[nodiscard]] std::uint64_t size() const {
    return bytes->seekable() ? bytes->size().value_or(0) : held.size();
  }

  [[nodiscard]] std::size_t read_at(std::uint64_t offset, std::span<std::byte> target) const {
    const std::string_view rest = std::string_view(held).substr(std::min(offset, held.size()));
    return bytes->seekable() ? bytes->read_at(offset, target)
                             : rest.copy(reinterpret_cast<char*>(target.data()), target.size());
  }

  std::unique_ptr<ByteReader> bytes;
  std::string held;
};

/// One pass of libarchive over a compressed stream, or over a zip file.
class Unpacker {
 public:
  explicit Unpacker(std::unique_ptr<ByteReader> stream) : stream_(std::move(stream)) {
    for (const auto support : {archive_read_support_filter_bzip2, archive_read_support_filter_xz,
                               archive_read_support_filter_zstd, archive_read_support_format_raw,
                               archive_read_support_format_empty}) {
      support(archive_.get());
    }
    open();
  }

  explicit Unpacker(std::shared_ptr<const ZipFile> zip) : zip_(std::move(zip)) {
    archive_read_support_format_zip_seekable(archive_.get());
    archive_read_set_seek_callback(archive_.get(), seek);
    open();
  }

  Unpacker(const Unpacker&) = delete;
  Unpacker& operator=(const Unpacker&) = delete;
  ~Unpacker() = default;

  [[nodiscard]] const ByteReader& origin() const { return zip_ ? *zip_->bytes : *stream_; }

  [[nodiscard]] std::uint64_t taken() const { return taken_; }

  /// Moves to the next member, and gives its name.
  std::optional<std::string> next() {
    archive_entry* entry = nullptr;
    if (stopped_ || checked(archive_read_next_header(archive_.get(), &entry)) == ARCHIVE_EOF ||
        stopped_) {
      stopped_ = true;
      return std::nullopt;
    }
    const char* name = archive_entry_pathname(entry);
    name = name != nullptr ? name : archive_entry_pathname_utf8(entry);
    return name != nullptr ? name : "unnamed";
  }

  std::size_t read(std::span<std::byte> bytes) {
    const la_ssize_t count =
        stopped_ ? 0 : archive_read_data(archive_.get(), bytes.data(), bytes.size());
    // A wrong checksum is only a warning to libarchive.
    checked(count < 0 ? ARCHIVE_FATAL : count);
    return count < 0 ? 0 : static_cast<std::size_t>(count);
  }

 private:
  void open() {
    archive_read_set_read_callback(archive_.get(), supply);
    archive_read_set_callback_data(archive_.get(), this);
    checked(archive_read_open1(archive_.get()));
  }

  // A stream that a stop cut short is not damaged.
  la_ssize_t checked(la_ssize_t status) {
    if (failure_) {
      std::rethrow_exception(failure_);
    }
    if (status >= ARCHIVE_WARN) {
      return status;
    }
    stopped_ = origin().stop().requested();
    if (stopped_) {
      return 0;
    }
    const char* reason = archive_error_string(archive_.get());
    throw Error(fmt::format("cannot unpack {}, which is damaged or cut off: {}", origin().name(),
                            printable(trimmed(reason != nullptr ? reason : "it ends early"))));
  }

  // No exception may pass through libarchive.
  static la_ssize_t supply(archive* /*reader*/, void* data, const void** block) noexcept {
    Unpacker& self = *static_cast<Unpacker*>(data);
    try {
      self.buffer_.resize(1 << 15);
      const std::size_t count = self.zip_ ? self.zip_->read_at(self.offset_, self.buffer_)
                                          : self.stream_->read(self.buffer_);
      self.offset_ += count;
      self.taken_ += count;
      *block = self.buffer_.data();
      return static_cast<la_ssize_t>(count);
    } catch (...) {
      self.failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  }

  static la_int64_t seek(archive* /*reader*/, void* data, la_int64_t offset, int whence) noexcept {
    Unpacker& self = *static_cast<Unpacker*>(data);
    const std::uint64_t base = whence == SEEK_SET   ? 0
                               : whence == SEEK_CUR ? self.offset_
                                                    : self.zip_->size();
    self.offset_ = std::min(base + static_cast<std::uint64_t>(offset), self.zip_->size());
    return static_cast<la_int64_t>(self.offset_);
  }

  std::unique_ptr<ByteReader> stream_;
  std::shared_ptr<const ZipFile> zip_;
  std::vector<std::byte> buffer_;
  std::unique_ptr<archive, int (*)(archive*)> archive_{archive_read_new(), archive_read_free};
  std::uint64_t offset_ = 0;
  std::uint64_t taken_ = 0;
  bool stopped_ = false;
  std::exception_ptr failure_;
};

// Reads on, and counts in `given` what has come out.
template <class Stream>
std::size_t read_within_limit(Stream& stream, std::span<std::byte> target, std::uint64_t& given) {
  const std::size_t count = stream.read(target);
  given += count;
  if (given > free_expansion + most_expansion * stream.taken()) {
    throw Error(fmt::format(
        "{} unpacks to more than the limit of {} and {} times its size; unpack it first",
        stream.origin().name(), describe_bytes(free_expansion), grouped(most_expansion)));
  }
  return count;
}

template <class Stream>
std::unique_ptr<ByteReader> unpacked_bytes(const std::shared_ptr<Stream>& stream) {
  return std::make_unique<ByteReader>(
      [stream, given = std::uint64_t{0}](std::span<std::byte> target) mutable {
        return read_within_limit(*stream, target, given);
      },
      stream->origin(), stream->origin().name());
}

std::unique_ptr<ByteReader> decompressed(std::unique_ptr<ByteReader> bytes) {
  for (int layer = 0; layer < most_layers && looks_compressed(bytes->peek(16)); ++layer) {
    if (bytes->peek(1).starts_with('\x1f')) {
      bytes = unpacked_bytes(std::make_shared<GzipStream>(std::move(bytes)));
    } else {
      const auto unpacker = std::make_shared<Unpacker>(std::move(bytes));
      unpacker->next();
      bytes = unpacked_bytes(unpacker);
    }
  }
  if (looks_compressed(bytes->peek(16))) {
    throw Error(fmt::format("{} cannot be unpacked further; unpack it first", bytes->name()));
  }
  return bytes;
}

// Each member has a pass of its own, so that several can be read side by side.
std::unique_ptr<ByteReader> member_of(const std::shared_ptr<const ZipFile>& zip, std::size_t index,
                                      const std::string& name) {
  return std::make_unique<ByteReader>(
      [zip, index, unpacker = std::shared_ptr<Unpacker>(),
       given = std::uint64_t{0}](std::span<std::byte> target) mutable {
        if (!unpacker) {
          unpacker = std::make_shared<Unpacker>(zip);
          for (std::size_t passed = 0; passed <= index; ++passed) {
            unpacker->next();
          }
        }
        return read_within_limit(*unpacker, target, given);
      },
      *zip->bytes, fmt::format("{} in {}", in_quotes(name), zip->bytes->name()));
}

std::vector<Member> members_of(const std::shared_ptr<const ZipFile>& zip) {
  const std::string& whole = zip->bytes->name();
  std::vector<Member> members;
  Unpacker list(zip);
  for (std::size_t index = 0; const std::optional<std::string> name = list.next(); ++index) {
    if (name == "[Content_Types].xml" || name == "content.xml" || name->ends_with("data.pkl")) {
      throw Error(fmt::format("{} is {} file; save the numbers as CSV or npy", whole,
                              name->ends_with(".pkl") ? "a PyTorch pickle" : "an xlsx or ods"));
    }
    if (index == most_members) {
      throw Error(fmt::format("{} holds more than {} files", whole, grouped(most_members)));
    }
    if (!name->ends_with('/') && !name->starts_with("__MACOSX/") && !name->ends_with(".DS_Store")) {
      members.push_back({*name, member_of(zip, index, *name)});
    }
  }
  if (members.empty()) {
    throw Error(fmt::format("{} is a zip file with nothing in it", whole));
  }
  return members;
}

}  // namespace

bool looks_packed(std::string_view start) { return looks_compressed(start) || looks_zipped(start); }

std::vector<Member> unpack(std::unique_ptr<ByteReader> bytes, std::string_view type) {
  std::vector<Member> members;
  const bool raw = !type.empty() && type != "text" && type != "bits" && type != "npy";
  bytes = raw ? std::move(bytes) : decompressed(std::move(bytes));
  if (!raw && looks_zipped(bytes->peek(16))) {
    members = members_of(std::make_shared<const ZipFile>(std::move(bytes)));
  } else {
    members.push_back({"", std::move(bytes)});
  }
  for (Member& member : std::span(members).first(raw ? 0 : members.size())) {
    member.bytes = decompressed(std::move(member.bytes));
    if (type.empty()) {
      refuse_foreign(*member.bytes);
    }
  }
  return members;
}

}  // namespace assay::input
