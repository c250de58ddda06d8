// The seeds and generators that Assay supplies to a subject.
#pragma once

#include <cstdint>

#include "assay/generators/generator.hpp"
#include "assay/run/options.hpp"
#include "src/support/bits.hpp"

namespace assay::judge {

inline std::uint64_t seed_of(const Options& options) { return options.seed.value_or(default_seed); }

/// The seed of one job of an attempt. The very first job has the user's own seed, so that `emit`
/// writes what a test sees.
constexpr std::uint64_t job_seed(std::uint64_t seed, int attempt, std::uint64_t job = 0) {
  return attempt == 1 && job == 0
             ? seed
             : mix(mix(mix(seed) + golden_gamma * static_cast<std::uint64_t>(attempt)) + job);
}

/// The seed that a command is handed. Those of retries fit any language's seeding function.
constexpr std::uint64_t command_seed(std::uint64_t seed, int attempt) {
  return attempt == 1 ? seed : job_seed(seed, attempt) >> 33;
}

/// A job's own generator. It takes a few microseconds to make, so a job should be longer. Jobs that
/// are cut by number, not by thread, give one result on any number of threads.
Generator job_generator(const Options& options, int attempt, std::uint64_t job = 0);

}  // namespace assay::judge
