#include "src/support/workers.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <atomic>

namespace assay {

struct Workers::Team {
  explicit Team(int size) : arena(size), most_pending(std::min(4 * (size - 1), 32)) {}

  tbb::task_arena arena;
  tbb::task_group group;
  int most_pending;
  std::atomic<int> pending = 0;
};

Workers::Workers(unsigned threads) {
  const auto cores = threads == 1 ? 1U : static_cast<unsigned>(tbb::info::default_concurrency());
  const unsigned size = threads == 0 ? cores : std::min(threads, cores);
  if (size > 1) {
    team_ = std::make_unique<Team>(static_cast<int>(size));
  }
}

Workers::~Workers() { abandon(); }

void Workers::share(std::function<void()> task) {
  if (team_ && team_->pending < team_->most_pending) {
    queue(std::move(task));
  } else {
    task();
  }
}

void Workers::queue(std::function<void()> task) {
  if (!team_) {
    task();
    return;
  }
  ++team_->pending;
  team_->arena.execute([&] {
    team_->group.run([team = team_.get(), task = std::move(task)] {
      task();
      --team->pending;
    });
  });
}

void Workers::wait() {
  if (team_ && team_->arena.is_active()) {
    team_->arena.execute([&] { team_->group.wait(); });
  }
}

void Workers::abandon() noexcept {
  if (!team_) {
    return;
  }
  try {
    team_->group.cancel();
    wait();
  } catch (...) {  // NOLINT(bugprone-empty-catch): the caller is already handling a failure.
  }
  team_->pending = 0;
}

}  // namespace assay
