#include "src/cli/console.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <system_error>

#include "assay/error.hpp"
#include "src/cli/signals.hpp"
#include "src/support/text.hpp"

namespace assay::cli {
namespace {

constexpr std::string_view erase_line = "\r\x1b[K";

// Returns errno's value, or 0.
int write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.begin(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EAGAIN) {
      pollfd waiting{descriptor, POLLOUT, 0};
      poll(&waiting, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

}  // namespace

bool write_output(std::string_view bytes) {
  const int failure = write_all(STDOUT_FILENO, bytes);
  if (failure != 0 && failure != EPIPE) {
    throw Error("cannot write to standard output: " + std::generic_category().message(failure));
  }
  return failure == 0;
}

void say(std::string_view message) {
  write_all(STDERR_FILENO, fmt::format("assay: {}\n", message));
}

ProgressLine::ProgressLine()
    : terminal_(isatty(STDERR_FILENO) != 0), next_time_(terminal_ ? 0.05 : 1) {}

ProgressLine::~ProgressLine() {
  if (terminal_ && shown_) {
    write_all(STDERR_FILENO, erase_line);
  }
}

void ProgressLine::watch(Options& options, bool quiet) {
  options.interrupt = interrupt_at_signals();
  if (!quiet) {
    options.progress = [this](const Progress& progress) { show(progress); };
  }
}

void ProgressLine::show(const Progress& progress) {
  if (progress.seconds < next_time_) {
    return;
  }
  next_time_ = progress.seconds + (terminal_ ? 0.1 : std::min(60.0, 1 + progress.seconds));
  shown_ = true;
  const std::string amount =
      progress.unit.empty()
          ? describe_bytes(progress.bytes) +
                (progress.total_bytes ? " of " + describe_bytes(*progress.total_bytes) : "")
          : grouped(progress.count) +
                (progress.total_count ? " of " + grouped(*progress.total_count) : "") + " " +
                progress.unit;
  const std::string line =
      fmt::format("{} {} in {:.1f} s", progress.attempt > 1 ? "retrying a suspect: read" : "tested",
                  amount, progress.seconds);
  if (terminal_) {
    write_all(STDERR_FILENO, fmt::format("{}{}", erase_line, line));
  } else {
    say(line);
  }
}

}  // namespace assay::cli
