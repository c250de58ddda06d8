#include "src/judge/randomness.hpp"

#include "assay/error.hpp"

namespace assay::judge {

// A generator may refuse a seed, as a multiplicative one does an even seed. The next are then
// tried.
Generator job_generator(const Options& options, int attempt, std::uint64_t job) {
  const std::string_view name =
      options.generator.empty() ? std::string_view("xoshiro256pp") : options.generator;
  std::uint64_t seed = job_seed(seed_of(options), attempt, job);
  for (int tries = 1;; ++tries, seed = mix(seed + golden_gamma)) {
    try {
      return Generator(name, seed);
    } catch (const Error&) {
      if (tries == 64) {
        throw;
      }
    }
  }
}

}  // namespace assay::judge
