#include "src/support/workers.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <vector>
#include "src/support/stop.hpp"

namespace assay {

struct Workers::Team {
  explicit Team(int size) : arena(size), most_pending(std::min(4 * (size - 1), 32)) {}

  tbb::task_arena arena;
  tbb::task_group group;
  int most_pending;
  std::atomic<int> pending = 0;
};

Workers::Workers(unsigned threads) : threads_(threads) {
  const auto cores = threads == 1 ? 1U : static_cast<unsigned>(tbb::info::default_concurrency());
  threads_ = threads == 0 ? cores : threads;
  const unsigned size = std::min(threads_, cores);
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

void Workers::for_each(std::size_t count, const std::function<void(std::size_t)>& job,
                       const std::function<void(bool)>& watch) {
  std::vector<std::exception_ptr> failures(count);
  std::atomic<std::size_t> next = 0;
  std::atomic<bool> failed = false;
  const auto work = [&, stop = StopScope::current()] {
    const StopScope scope(stop);
    for (std::size_t index = 0; !failed && (index = next++) < count;) {
      try {
        job(index);
      } catch (...) {
        failures[index] = std::current_exception();
        failed = true;
      }
    }
  };
  std::vector<std::future<void>> apart;
  for (std::size_t hand = 0; hand < std::min<std::size_t>(threads_, count); ++hand) {
    if (watch) {
      apart.push_back(std::async(std::launch::async, work));
    } else if (count == 1) {
      work();
    } else {
      queue(work);
    }
  }
  wait();
  for (const std::future<void>& hand : apart) {
    for (bool done = false; !done; watch(failed)) {
      done = hand.wait_for(std::chrono::milliseconds(20)) == std::future_status::ready;
    }
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) {
      std::rethrow_exception(failure);
    }
  }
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
