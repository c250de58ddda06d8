#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

namespace assay {

/// Reuses memory, the most recently returned first: it is still in cache, and needs no page faults.
/// The pool outlives its buffers.
class BufferPool {
 public:
  /// Uninitialised, and returned to the pool with its last owner.
  using Buffer = std::shared_ptr<std::uint64_t>;

  Buffer take(std::size_t words);

 private:
  struct Free {
    void operator()(std::uint64_t* memory) const;
  };

  std::mutex mutex_;
  std::array<std::vector<std::unique_ptr<std::uint64_t, Free>>, 256> spare_;
};

}  // namespace assay
