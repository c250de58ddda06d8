#pragma once

#include <exception>
#include <functional>
#include <vector>

#include "src/support/workers.hpp"

namespace assay {

/// Runs the jobs 0 to count - 1. If some throw, the first one's exception is passed on, on any
/// number of threads.
inline void for_each_job(std::size_t count, unsigned threads,
                         const std::function<void(std::size_t)>& job) {
  std::vector<std::exception_ptr> failures(count);
  Workers workers(count > 1 ? threads : 1);
  for (std::size_t i = 0; i < count; ++i) {
    workers.queue([&, i] {
      try {
        job(i);
      } catch (...) {
        failures[i] = std::current_exception();
      }
    });
  }
  workers.wait();
  for (const std::exception_ptr& failure : failures) {
    if (failure) {
      std::rethrow_exception(failure);
    }
  }
}

}  // namespace assay
