#include "src/input/child.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <system_error>
#include <thread>
#include <vector>

#include "assay/error.hpp"
#include "src/support/text.hpp"

namespace assay::input {
namespace {

// Polls without reaping, so that the process group's number stays reserved.
std::optional<siginfo_t> await_exit(pid_t process, const Stop& stop) {
  for (;; std::this_thread::sleep_for(std::chrono::microseconds(200))) {
    siginfo_t status{};
    if (waitid(P_PID, static_cast<id_t>(process), &status, WEXITED | WNOHANG | WNOWAIT) != 0) {
      return std::nullopt;
    }
    if (status.si_pid != 0) {
      return status;
    }
    if (stop.requested()) {
      return std::nullopt;
    }
  }
}

std::string describe_ending(const siginfo_t& status) {
  const int code = status.si_status;
  return status.si_code == CLD_EXITED
             ? fmt::format("exited with status {}", code)
             : fmt::format("was killed by signal {} ({})", code, strsignal(code));
}

}  // namespace

Child::Child(std::string command, const std::filesystem::path& folder, std::uint64_t seed,
             std::optional<std::uint64_t> count, Log log)
    : command_(std::move(command)), log_(std::move(log)) {
  record(log_, "running ASSAY_SEED={} {}{}", seed,
         count ? fmt::format("ASSAY_COUNT={} ", *count) : "", command_);
  std::array<int, 2> ends{};
  int failure = pipe2(ends.data(), O_CLOEXEC) == 0 ? 0 : errno;
  if (failure == 0) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    if (!folder.empty()) {
      posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
    }
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t defaults;
    sigemptyset(&defaults);
    sigaddset(&defaults, SIGPIPE);
    posix_spawnattr_setsigdefault(&attributes, &defaults);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);

    std::string seed_variable = fmt::format("ASSAY_SEED={}", seed);
    std::vector<char*> environment{seed_variable.data()};
    std::string count_variable = fmt::format("ASSAY_COUNT={}", count.value_or(0));
    if (count) {
      environment.push_back(count_variable.data());
    }
    for (char** variable = environ; *variable != nullptr; ++variable) {
      const std::string_view setting = *variable;
      if (!setting.starts_with("ASSAY_SEED=") && !(count && setting.starts_with("ASSAY_COUNT="))) {
        environment.push_back(*variable);
      }
    }
    environment.push_back(nullptr);
    std::string shell = "/bin/sh";
    std::string flag = "-c";
    const std::array<char*, 4> arguments{shell.data(), flag.data(), command_.data(), nullptr};
    failure = posix_spawn(&process_, shell.c_str(), &actions, &attributes, arguments.data(),
                          environment.data());
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    output_ = ends[0];
    if (failure != 0) {
      close(output_);
    }
  }
  if (failure != 0) {
    throw Error(fmt::format("cannot start the command {}: {}", in_quotes(command_),
                            std::generic_category().message(failure)));
  }
  leftover_.emplace(process_);
}

// The pipe is closed last, or the command would complain of it.
Child::~Child() {
  const std::optional<siginfo_t> status = await_exit(process_, Stop(nullptr, 0));
  try {
    record(log_, "the command {} {}", in_quotes(command_),
           status ? describe_ending(*status) : "was still running, and is ended");
  } catch (...) {  // NOLINT(bugprone-empty-catch): the command must be ended, whatever a log does.
  }
  kill(-process_, SIGTERM);
  await_exit(process_, Stop(nullptr, 0.5));
  kill(-process_, SIGKILL);
  leftover_.reset();
  while (waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
  }
  close(output_);
}

void Child::check_status(const Stop& stop) const {
  // A command that closes its output and lingers has not failed; it is not awaited for long.
  std::optional<siginfo_t> status;
  for (int tenth = 0; tenth < 10 * patience && !status && !stop.requested(); ++tenth) {
    status = await_exit(process_, Stop(nullptr, 0.1));
  }
  if (!status || (status->si_code == CLD_EXITED && status->si_status == 0)) {
    return;
  }
  throw Error(fmt::format("the command {} {}", in_quotes(command_), describe_ending(*status)));
}

}  // namespace assay::input
