#pragma once

#include <functional>
#include <memory>

namespace assay {

/// Shares tasks between the calling thread and others. With one thread, each runs at once.
class Workers {
 public:
  /// 0 uses all cores.
  explicit Workers(unsigned threads);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  /// Runs the task here and now if the others have enough to do. That bounds the memory in flight,
  /// and keeps the thread that reads the stream at work. Tasks may call this too.
  void share(std::function<void()> task);

  /// Queues a task that holds little memory, however many are waiting.
  void queue(std::function<void()> task);

  /// Runs the jobs 0 to count - 1, which start in that order. None starts once one has thrown, and
  /// the exception of the earliest is passed on, so it is the same on any number of threads.
  ///
  /// With `watch`, the jobs have threads of their own, even beyond the cores, since they may wait
  /// for long. The caller then calls `watch(failed)` every 20 ms, and at the end.
  void for_each(std::size_t count, const std::function<void(std::size_t)>& job,
                const std::function<void(bool failed)>& watch = {});

  /// As asked for, or else the number of cores.
  [[nodiscard]] unsigned threads() const { return threads_; }

  /// Helps until every task is done, and rethrows an exception from any of them.
  void wait();

  /// Waits for the tasks that have started, and drops the rest.
  void abandon() noexcept;

 private:
  struct Team;
  unsigned threads_;
  std::unique_ptr<Team> team_;
};

}  // namespace assay
