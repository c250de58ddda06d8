#pragma once

#include <atomic>
#include <chrono>
#include <exception>
#include <optional>

namespace assay {

/// Tells a reader to give up waiting, because of an interrupt or a time limit. Once true, each
/// condition stays true.
class Stop {
 public:
  Stop() = default;
  Stop(const std::atomic<bool>* interrupt, std::optional<double> seconds)
      : interrupt_(interrupt), seconds_(seconds) {}

  [[nodiscard]] double elapsed() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }
  [[nodiscard]] bool interrupted() const { return interrupt_ != nullptr && interrupt_->load(); }
  [[nodiscard]] bool timed_out() const { return seconds_ && elapsed() >= *seconds_; }
  [[nodiscard]] bool requested() const { return interrupted() || timed_out(); }

 private:
  const std::atomic<bool>* interrupt_ = nullptr;
  std::optional<double> seconds_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// Thrown by `poll_stop`.
struct Stopped : std::exception {};

/// A stop that is enforced, after a grace in which the run may end in order.
class HardStop {
 public:
  explicit HardStop(const Stop& stop) : stop_(stop) {}

  [[nodiscard]] bool due() const;

 private:
  Stop stop_;
  mutable std::atomic<double> first_seen_ = -1;
};

/// While it lives, `poll_stop` on this thread heeds the given stop; null stands for none.
class StopScope {
 public:
  explicit StopScope(const HardStop* stop);
  StopScope(const StopScope&) = delete;
  StopScope& operator=(const StopScope&) = delete;
  ~StopScope();

  static const HardStop* current();

 private:
  const HardStop* outer_;
};

/// For work without a bound between two steps of a run, such as one path or a set-up. Throws
/// Stopped if this thread's stop is due.
void poll_stop();

}  // namespace assay
