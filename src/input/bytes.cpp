#include "src/input/bytes.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>
#include <system_error>
#include <thread>

#include <utility>
#include <vector>
#include "assay/error.hpp"
#include "src/support/memory.hpp"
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
    : stop_(stop), name_(plugin->name()) {
  producer_ = [held = std::shared_ptr(std::move(plugin))](std::span<std::byte> bytes) {
    return held->read(bytes);
  };
}

ByteReader::ByteReader(Producer producer, const ByteReader& origin, std::string name)
    : stop_(origin.stop_),
      producer_(std::move(producer)),
      name_(std::move(name)),
      size_(origin.size_) {}

std::unique_ptr<ByteReader> bytes_in_memory(std::string bytes, std::shared_ptr<ByteReader> origin) {
  const ByteReader& source = *origin;
  return std::make_unique<ByteReader>(
      [held = std::move(bytes), origin = std::move(origin),
       used = std::size_t{0}](std::span<std::byte> target) mutable {
        const std::size_t count = std::min(target.size(), held.size() - used);
        std::memcpy(target.data(), held.data() + std::exchange(used, used + count), count);
        return count;
      },
      source, source.name());
}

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
    if (producer_) {
      const std::size_t count = producer_(bytes.subspan(filled));
      filled += count;
      ended_ = count == 0 && !stop_.requested();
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

std::size_t ByteReader::read_at(std::uint64_t offset, std::span<std::byte> bytes) const {
  const ssize_t count =
      seekable() ? pread(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset)) : 0;
  if (count < 0) {
    cannot_read(name_, errno);
  }
  return static_cast<std::size_t>(count);
}

std::string ByteReader::read_all(double cost) {
  constexpr std::size_t piece = 1 << 20;
  std::string all;
  for (std::size_t count = piece; count == piece;) {
    const std::size_t held = all.size();
    require_memory(cost * static_cast<double>(std::max<std::uint64_t>(held, size_.value_or(0))),
                   name_, "save it as an npy or CSV file");
    all.resize(held + piece);
    count = read(std::as_writable_bytes(std::span(all).subspan(held)));
    all.resize(held + count);
  }
  return all;
}

void ByteReader::await_end() {
  const Stop clock;
  std::vector<std::byte> spare(child_ ? 1 << 16 : 0);
  pollfd waiting{descriptor_, POLLIN, 0};
  for (ssize_t extra = 0;
       child_ && !ended_ && !stop_.requested() && clock.elapsed() < Child::patience;) {
    if (poll(&waiting, 1, 50) > 0) {
      const ssize_t count = ::read(descriptor_, spare.data(), spare.size());
      extra += count;
      if (count == 0) {
        ended_ = true;
        child_->check_status(stop_);
      } else if (extra > 64 << 20 || clock.elapsed() > 1) {
        return;
      }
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
