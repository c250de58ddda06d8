#include "src/input/bytes.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>
#include <system_error>
#include <thread>

#include "assay/error.hpp"
#include "src/support/text.hpp"

namespace assay::input {
namespace {

[[noreturn]] void cannot_read(const std::string& name, int code) {
  throw Error(fmt::format("cannot read {}: {}", name, std::generic_category().message(code)));
}

}  // namespace

bool enlarge_pipe(int descriptor) { return fcntl(descriptor, F_SETPIPE_SZ, 1 << 20) > 0; }

ByteReader::ByteReader(const std::string& path, const Stop& stop)
    : stop_(stop), name_(path == "-" ? "standard input" : in_quotes(path)), owned_(path != "-") {
  if (owned_) {
    // Without O_NONBLOCK, opening a named pipe would wait for its writer, deaf to any stop.
    descriptor_ = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor_ < 0) {
      cannot_read(name_, errno);
    }
  }
  examine();
}

ByteReader::ByteReader(std::unique_ptr<Child> child, const Stop& stop)
    : stop_(stop),
      child_(std::move(child)),
      name_("the command's output"),
      descriptor_(child_->output()) {
  examine();
}

ByteReader::ByteReader(std::unique_ptr<Plugin> plugin, const Stop& stop)
    : stop_(stop), plugin_(std::move(plugin)), name_(plugin_->name()) {}

ByteReader::~ByteReader() {
  if (owned_) {
    close(descriptor_);
  }
}

void ByteReader::examine() {
  struct stat status{};
  if (fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)) {
    size_ = static_cast<std::uint64_t>(status.st_size);
  }
  large_pipe_ = enlarge_pipe(descriptor_);
}

std::size_t ByteReader::read_fresh(std::span<std::byte> bytes) {
  std::size_t filled = 0;
  while (filled < bytes.size() && !ended_ && !stop_.requested()) {
    if (plugin_) {
      const std::size_t count = plugin_->read(bytes.subspan(filled));
      filled += count;
      ended_ = count == 0;
      continue;
    }
    pollfd waiting{descriptor_, POLLIN, 0};
    if (!size_ && poll(&waiting, 1, 50) <= 0) {
      continue;
    }
    const ssize_t count = ::read(descriptor_, &bytes[filled], bytes.size() - filled);
    if (count > 0) {
      filled += static_cast<std::size_t>(count);
      // Keeping up with a writer of small pieces would cost both sides a wake-up for each.
      if (large_pipe_ && count < 1 << 17 && filled < bytes.size()) {
        std::this_thread::sleep_for(std::chrono::microseconds(100));
      }
    } else if (count == 0) {
      // Ctrl-C also kills the other end of a pipeline; that is no end of the data.
      ended_ = !stop_.interrupted();
      if (child_) {
        child_->check_status(stop_);
      }
    } else if (errno != EINTR && errno != EAGAIN) {
      cannot_read(name_, errno);
    }
  }
  return filled;
}

std::size_t ByteReader::read(std::span<std::byte> bytes) {
  const std::size_t held = std::min(bytes.size(), peeked_.size());
  if (held > 0) {
    std::memcpy(bytes.data(), peeked_.data(), held);
    peeked_.erase(0, held);
  }
  return held + read_fresh(bytes.subspan(held));
}

void ByteReader::await_end() {
  pollfd waiting{descriptor_, POLLIN, 0};
  for (int turn = 0; child_ && !ended_ && turn < 100 && !stop_.requested(); ++turn) {
    if (poll(&waiting, 1, 50) > 0) {
      if ((waiting.revents & POLLIN) == 0) {
        child_->check_status(stop_);
      }
      return;
    }
  }
}

std::string_view ByteReader::peek(std::size_t count) {
  if (const std::size_t held = peeked_.size(); held < count) {
    peeked_.resize(count);
    peeked_.resize(held + read_fresh(std::as_writable_bytes(std::span(peeked_).subspan(held))));
  }
  return std::string_view(peeked_).substr(0, count);
}

}  // namespace assay::input
