#include "src/cli/signals.hpp"

#include <csignal>
#include <cstdint>
#include <ctime>

#include "src/support/leftovers.hpp"

namespace assay::cli {
namespace {

std::atomic<bool> interrupted = false;
std::atomic<std::int64_t> first_signal_milliseconds = 0;

void end_at_once(int signal) {
  clear_leftovers();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

// `timeout` sends its signal twice, to the program and to its group. That counts as one.
void end_in_order(int signal) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t milliseconds = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
  std::int64_t first = 0;
  if (!first_signal_milliseconds.compare_exchange_strong(first, milliseconds) &&
      milliseconds - first >= 50) {
    end_at_once(signal);
  }
  interrupted = true;
}

sighandler_t handler_of(int signal) {
  struct sigaction before{};
  return sigaction(signal, nullptr, &before) == 0 ? before.sa_handler : SIG_ERR;
}

// Without SA_RESTART, so that a read that waits returns.
void handle(int signal, sighandler_t handler) {
  struct sigaction action{};
  action.sa_handler = handler;
  sigaction(signal, &action, nullptr);
}

}  // namespace

// A signal that is ignored, or that a profiler or a sanitizer has taken, is left alone.
void clean_up_at_signals() {
  for (int signal = 1; signal <= SIGRTMAX; ++signal) {
    const bool harmless = signal == SIGCHLD || signal == SIGCONT || signal == SIGURG ||
                          signal == SIGWINCH || signal == SIGTSTP || signal == SIGTTIN ||
                          signal == SIGTTOU;
    if (!harmless && handler_of(signal) == SIG_DFL) {
      handle(signal, end_at_once);
    }
  }
}

const std::atomic<bool>* interrupt_at_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    if (signal != SIGHUP ||
        handler_of(signal) != SIG_IGN) {  // Under nohup, a hang-up is no reason.
      handle(signal, end_in_order);
    }
  }
  return &interrupted;
}

}  // namespace assay::cli
