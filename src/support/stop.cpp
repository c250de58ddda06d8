#include "src/support/stop.hpp"

#include <utility>

namespace assay {
namespace {

constexpr double grace_seconds = 0.25;
thread_local const HardStop* stop_in_force = nullptr;

}  // namespace

bool HardStop::due() const {
  if (!stop_.requested()) {
    return false;
  }
  const double now = stop_.elapsed();
  double first = -1;
  return !first_seen_.compare_exchange_strong(first, now) && now - first > grace_seconds;
}

StopScope::StopScope(const HardStop* stop) : outer_(std::exchange(stop_in_force, stop)) {}

StopScope::~StopScope() { stop_in_force = outer_; }

const HardStop* StopScope::current() { return stop_in_force; }

void poll_stop() {
  if (stop_in_force != nullptr && stop_in_force->due()) {
    throw Stopped();
  }
}

}  // namespace assay
