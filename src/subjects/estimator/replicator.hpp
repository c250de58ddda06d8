// Runs replications on all cores.
#pragma once

#include <cstdint>
#include <vector>

#include "assay/generators/generator.hpp"
#include "assay/run/options.hpp"
#include "src/subjects/estimator/method.hpp"
#include "src/support/stop.hpp"
#include "src/support/workers.hpp"

namespace assay::estimator {

struct Batch {
  /// In order, and without their weights. There are fewer than asked for if the run was stopped.
  std::vector<std::vector<Estimate>> replications{};
  /// Processor time, over all threads.
  double seconds = 0;
};

/// A replication's random bits follow from its attempt, series and number alone.
class Replicator {
 public:
  /// Replications that share a generator. A batch must start at a multiple of this.
  static constexpr std::uint64_t job_size = 4;

  Replicator(const Options& options, int attempt, bool concurrent, const Stop& stop)
      : options_(options),
        attempt_(attempt),
        stop_(stop),
        workers_(concurrent ? options.threads : 1) {}

  /// Rethrows the exception of the earliest replication that threw.
  Batch run(const Replicate& replicate, std::uint64_t series, std::uint64_t first,
            std::uint64_t count);

  /// The generator of a series, for work on this thread.
  [[nodiscard]] Generator generator(std::uint64_t series, std::uint64_t job = 0) const;

  [[nodiscard]] bool stopped() const { return stop_.requested(); }

 private:
  const Options& options_;
  int attempt_;
  Stop stop_;
  Workers workers_;
};

}  // namespace assay::estimator
