// Generators that belong to the platform: the C library's rand, and the kernel's entropy.
#include <sys/random.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "assay/error.hpp"
#include "generators/families.hpp"

namespace assay::generators {
namespace {

class WithoutJump : public Engine {
 public:
  [[nodiscard]] bool can_jump() const final { return false; }

 private:
  void leap(Uint128 /*steps*/) final { throw Error("this generator cannot jump"); }
};

// glibc's rand is random() on a 128-byte state, which random_r runs without touching the program's
// own. Other libraries offer only the shared state.
class LibraryRand final : public WithoutJump {
 public:
  explicit LibraryRand(unsigned seed) {
#ifdef __GLIBC__
    initstate_r(seed, table_.data(), table_.size(), &data_);
#else
    std::srand(seed);
#endif
  }

  [[nodiscard]] Range range() const override { return {0, RAND_MAX}; }

  void fill(std::span<std::uint64_t> words) override {
    for (std::uint64_t& word : words) {
      std::int32_t value = 0;
#ifdef __GLIBC__
      random_r(&data_, &value);
#else
      value = std::rand();
#endif
      word = static_cast<std::uint64_t>(value);
    }
  }

#ifdef __GLIBC__
 private:
  alignas(std::int32_t) std::array<char, 128> table_{};
  random_data data_{};
#endif
};

class SystemEntropy final : public WithoutJump {
 public:
  [[nodiscard]] Range range() const override { return range_of_bits(64); }

  void fill(std::span<std::uint64_t> words) override {
    for (auto rest = std::as_writable_bytes(words); !rest.empty();) {
      const ssize_t count = getrandom(rest.data(), rest.size(), 0);
      if (count < 0 && errno != EINTR) {
        throw Error("cannot read the system's entropy: " + std::generic_category().message(errno));
      }
      rest = rest.subspan(count < 0 ? 0 : static_cast<std::size_t>(count));
    }
  }
};

}  // namespace

EnginePointer make_rand(spec::Spec& /*spec*/, std::uint64_t seed) {
  return std::make_unique<LibraryRand>(static_cast<unsigned>(seed));
}

EnginePointer make_system(spec::Spec& /*spec*/, std::uint64_t /*seed*/) {
  return std::make_unique<SystemEntropy>();
}

}  // namespace assay::generators
