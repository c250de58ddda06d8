#include "src/subjects/estimator/replicator.hpp"

#include <ctime>

#include "src/judge/randomness.hpp"

namespace assay::estimator {
namespace {

double thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

}  // namespace

Generator Replicator::generator(std::uint64_t series, std::uint64_t job) const {
  return judge::job_generator(options_, attempt_, (series << 56) + job);
}

Batch Replicator::run(const Replicate& replicate, std::uint64_t series, std::uint64_t first,
                      std::uint64_t count) {
  const std::uint64_t jobs = (count + job_size - 1) / job_size;
  std::vector<Batch> parts(jobs);
  workers_.for_each(jobs, [&](std::size_t job) {
    if (stopped()) {
      return;
    }
    const Replicate own = replicate;
    Generator engine = generator(series, first / job_size + job);
    RandomBits bits(engine);
    const double start = thread_seconds();
    for (std::uint64_t i = job * job_size; i < std::min(count, (job + 1) * job_size); ++i) {
      for (Estimate& estimate : parts[job].replications.emplace_back(own(bits))) {
        estimate.weights = std::vector<double>();
      }
    }
    parts[job].seconds = thread_seconds() - start;
  });
  Batch batch;
  for (std::uint64_t job = 0; job < jobs && !parts[job].replications.empty(); ++job) {
    std::ranges::move(parts[job].replications, std::back_inserter(batch.replications));
    batch.seconds += parts[job].seconds;
  }
  return batch;
}

}  // namespace assay::estimator
