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

  /// Helps until every task is done, and rethrows an exception from any of them.
  void wait();

  /// Waits for the tasks that have started, and drops the rest.
  void abandon() noexcept;

 private:
  struct Team;
  std::unique_ptr<Team> team_;
};

}  // namespace assay
