#pragma once

#include <atomic>
#include <chrono>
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

}  // namespace assay
