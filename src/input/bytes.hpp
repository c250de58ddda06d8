#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include <functional>
#include "src/input/child.hpp"
#include "src/input/plugin.hpp"
#include "src/support/stop.hpp"

namespace assay::input {

/// The bytes of a file, of standard input, of a command or of a plug-in, read once from start to
/// end.
class ByteReader {
 public:
  /// "-" is standard input.
  ByteReader(const std::string& path, const Stop& stop);
  ByteReader(std::unique_ptr<Child> child, const Stop& stop);
  ByteReader(std::unique_ptr<Plugin> plugin, const Stop& stop);
  /// Bytes that are made from those of `origin`, such as by unpacking them. The producer fills the
  /// start of a span, and returns how much; 0 at the end.
  using Producer = std::function<std::size_t(std::span<std::byte>)>;
  ByteReader(Producer producer, const ByteReader& origin, std::string name);
  ByteReader(const ByteReader&) = delete;
  ByteReader& operator=(const ByteReader&) = delete;
  ~ByteReader();

  /// Fills `bytes`, unless the input ends or a stop is requested first. Returns how many it read.
  std::size_t read(std::span<std::byte> bytes);

  /// The next `count` bytes, or fewer as for `read`, which will still return them.
  std::string_view peek(std::size_t count);

  /// For a command that has written all that it was asked for: throws an Error if it then fails.
  /// One that writes on for a second or 64 MiB, or lingers for 15 seconds, is let be.
  void await_end();

  /// Reads at an offset, apart from `read`. It gives nothing but of a regular file as it is stored.
  [[nodiscard]] std::size_t read_at(std::uint64_t offset, std::span<std::byte> bytes) const;
  [[nodiscard]] bool seekable() const { return size_ && !producer_; }

  /// All that is left, within the limit on memory at so many bytes for each.
  std::string read_all(double cost);

  [[nodiscard]] const Stop& stop() const { return stop_; }

  /// For messages: a quoted path, "standard input" or "the command's output".
  [[nodiscard]] const std::string& name() const { return name_; }

  /// The size of the regular file that the bytes come from.
  [[nodiscard]] std::optional<std::uint64_t> size() const { return size_; }

  /// The end was reached, as opposed to a stop.
  [[nodiscard]] bool ended() const { return ended_; }

 private:
  void examine();
  std::size_t read_fresh(std::span<std::byte> bytes);

  Stop stop_;
  std::unique_ptr<Child> child_;
  Producer producer_;
  std::string name_;
  int descriptor_ = 0;
  bool owned_ = false;
  bool large_pipe_ = false;
  bool ended_ = false;
  std::optional<std::uint64_t> size_;
  std::string peeked_;
};

/// Bytes that are held in memory, and stand for those of `origin`, which they keep alive.
std::unique_ptr<ByteReader> bytes_in_memory(std::string bytes, std::shared_ptr<ByteReader> origin);

/// Asks for a 1 MiB buffer if the descriptor is a pipe, which then carries several GB/s.
/// Returns whether it has one.
bool enlarge_pipe(int descriptor);

}  // namespace assay::input
