// A kernel together with the law that it claims to keep, as the tests see them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include <utility>
#include "assay/run/test_kernel.hpp"
#include "src/judge/randomness.hpp"
#include "src/judge/trial.hpp"
#include "src/laws/targets/target.hpp"
#include "src/stats/noise.hpp"
#include "src/support/workers.hpp"
#include "tests_battery/mcmc/table.hpp"

namespace assay::mcmc {

using targets::Point;
using targets::State;
using Step = std::function<void(std::span<double>, RandomBits&)>;

struct Walker {
  /// Of the coordinates that are watched. They come first in a state; a model's data follows.
  std::vector<std::string> names{};
  std::function<void(State&, RandomBits&)> draw{};
  std::function<void(State&, RandomBits&)> step{};
  /// The log-density or the log-likelihood, never NaN.
  std::function<double(Point)> height{};
  std::string height_name{};

  [[nodiscard]] Point watched(Point state) const { return state.first(names.size()); }

  /// Takes a step. Returns false if a coordinate is no longer finite, which ends the chain.
  bool advance(State& state, RandomBits& bits) const;

  /// Whether the state has no density, and rounding to float32 would not explain that.
  [[nodiscard]] bool outside(Point state) const;
};

/// For a completed target with draws.
Walker target_walker(const Target& target, Step step);

/// What all the parts of one attempt share.
struct Context {
  Options options;
  KernelSettings settings;
  Stop stop;
  int attempt = 1;
  /// The units that the attempt will take.
  std::uint64_t count = 0;
  /// Copies of the subject may run on other threads.
  bool parallel = false;

  /// Each use of randomness has its own range of job numbers.
  enum class Use : std::uint8_t { invariance, joint, calibration, pilot, movement, long_chains };

  [[nodiscard]] Generator generator(Use use, std::uint64_t job = 0) const {
    return judge::job_generator(options, attempt, number(use, job));
  }
  [[nodiscard]] stats::Noise noise(Use use, std::uint64_t job) const {
    return stats::Noise(judge::job_seed(judge::seed_of(options), attempt, number(use, job)));
  }

 private:
  static std::uint64_t number(Use use, std::uint64_t job) {
    return ((static_cast<std::uint64_t>(use) + 1) << 48) + job;
  }
};

/// Cuts `count` units into jobs by number, and returns what `work(subject, units, bits, noise)`
/// makes of each, in their order. `next_job` is advanced.
template <class Record, class Subject, class Work>
std::vector<Record> run_jobs(const Context& context, Context::Use use, std::uint64_t& next_job,
                             std::uint64_t count, const Subject& subject, const Work& work) {
  constexpr std::uint64_t job_size = 256;
  const bool shared = context.parallel && context.options.threads != 1;
  std::vector<Record> records(divide_up(count, job_size));
  const std::uint64_t first = std::exchange(next_job, next_job + records.size());
  Workers(shared ? context.options.threads : 1).for_each(records.size(), [&](std::size_t i) {
    Generator generator = context.generator(use, first + i);
    RandomBits bits(generator);
    stats::Noise noise = context.noise(use, first + i);
    const std::uint64_t units = std::min(job_size, count - i * job_size);
    records[i] =
        shared ? work(Subject(subject), units, bits, noise) : work(subject, units, bits, noise);
  });
  return records;
}

/// The first state that a chain should not have reached, and how many chains reached one.
struct Strays {
  std::uint64_t count = 0;
  std::string first{};

  void add(Point start, Point stray);
  void add(const Strays& others);
  [[nodiscard]] Outcome outcome(std::string statistic, std::uint64_t chains) const;
};

/// Rounds `start` if `next` shows that the kernel holds its states as float32. Otherwise a rejected
/// step would look like a move.
void match_precision(std::span<double> start, Point next);

}  // namespace assay::mcmc
