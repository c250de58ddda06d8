#include "src/support/buffer_pool.hpp"

#include <sys/mman.h>

#include <cstdlib>

#include "src/support/bits.hpp"

namespace assay {

void BufferPool::Free::operator()(std::uint64_t* memory) const { std::free(memory); }

BufferPool::Buffer BufferPool::take(std::size_t words) {
  // Sizes are rounded up to 5, 6, 7 or 8 times a power of two.
  const std::size_t wanted = std::max<std::size_t>(words, 1024);
  const unsigned shift = bits_needed(wanted - 1) - 3;
  const std::size_t steps = ((wanted - 1) >> shift) + 1;
  auto& spare = spare_.at(std::size_t{4} * shift + steps - 5);
  std::unique_ptr<std::uint64_t, Free> memory;
  {
    const std::lock_guard lock(mutex_);
    if (!spare.empty()) {
      memory = std::move(spare.back());
      spare.pop_back();
    }
  }
  if (!memory) {
    constexpr std::size_t huge_page = 1 << 21;
    const std::size_t bytes = 8 * (steps << shift);
    const std::size_t alignment = bytes >= huge_page ? huge_page : 64;
    memory.reset(
        static_cast<std::uint64_t*>(std::aligned_alloc(alignment, round_up(bytes, alignment))));
    if (!memory) {
      throw std::bad_alloc();
    }
#ifdef MADV_HUGEPAGE
    if (alignment == huge_page) {
      madvise(memory.get(), bytes, MADV_HUGEPAGE);
    }
#endif
  }
  return {memory.release(), [this, &spare](std::uint64_t* returned) {
            const std::lock_guard lock(mutex_);
            spare.emplace_back(returned);
          }};
}

}  // namespace assay
