// A retry knows a command that repeats itself by its values.
#include "src/subjects/common/opening.hpp"
#include <algorithm>
#include "test/helpers.hpp"

namespace assay::testing {

TEST_CASE("a run that repeats another is known, whatever comes before its values") {
  const auto opening = [](double first, std::uint64_t seed, double share_of_zeros) {
    Generator generator("pcg64", seed);
    std::vector<double> values(100'000, first);
    std::generate(values.begin() + 1, values.end(),
                  [&] { return generator.uniform() < share_of_zeros ? 0 : 1; });
    subjects::Opening kept;
    kept.add(values);
    return kept;
  };
  for (const double share : {0.5, 0.999}) {
    CHECK(opening(4711, 1, share).repeats(opening(4712, 1, share)));
    CHECK(!opening(4711, 1, share).repeats(opening(4711, 2, share)));
  }
}

}  // namespace assay::testing
