#include "src/support/workers.hpp"

#include "assay/error.hpp"
#include "test/helpers.hpp"

namespace assay::testing {

TEST_CASE("every job runs once, and the earliest exception is passed on") {
  for (const unsigned threads : {1U, 2U, 5U}) {
    for (const bool watched : {false, true}) {
      Workers workers(threads);
      int watches = 0;
      const auto watch = watched ? std::function([&](bool) { ++watches; }) : nullptr;
      std::vector<int> runs(1000);
      workers.for_each(runs.size(), [&](std::size_t job) { ++runs[job]; }, watch);
      CHECK(runs == std::vector(1000, 1));
      CHECK((watches > 0) == watched);
      const auto throwing = [](std::size_t job) {
        if (job >= 300) {
          throw Error(std::to_string(job));
        }
      };
      CHECK(error_of([&] { workers.for_each(1000, throwing, watch); }) == "300");
    }
  }
}

}  // namespace assay::testing
