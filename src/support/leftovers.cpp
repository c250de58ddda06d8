#include "src/support/leftovers.hpp"

#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <utility>

namespace assay {
namespace {

// More than there can be open files under the usual limit. Any further ones go unlisted.
std::array<std::atomic<const Leftover*>, 4096> leftover_slots{};
std::atomic<bool> clearing = false;

}  // namespace

Leftover::Leftover(pid_t group) : group_(group) { enlist(); }

Leftover::Leftover(std::string file) : file_(std::move(file)) { enlist(); }

void Leftover::enlist() {
  for (; slot_ < leftover_slots.size(); ++slot_) {
    if (const Leftover* empty = nullptr;
        leftover_slots[slot_].compare_exchange_strong(empty, this)) {
      return;
    }
  }
}

// Another thread may be reading this object on its way out, so it is not freed then.
Leftover::~Leftover() {
  if (slot_ < leftover_slots.size()) {
    leftover_slots[slot_] = nullptr;
  }
  while (clearing) {
    pause();
  }
}

void clear_leftovers() noexcept {
  clearing = true;
  for (const std::atomic<const Leftover*>& slot : leftover_slots) {
    if (const Leftover* leftover = slot; leftover != nullptr && leftover->group_ > 0) {
      kill(-leftover->group_, SIGKILL);
    } else if (leftover != nullptr) {
      unlink(leftover->file_.c_str());
    }
  }
}

}  // namespace assay
