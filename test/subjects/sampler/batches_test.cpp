// Batches whose draws each follow the law, but are not independent.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "assay/run/test_sampler.hpp"
#include "test/helpers.hpp"

namespace assay::testing {
namespace {

template <class Refill>
Result in_batches(const char* law, std::size_t size, Refill refill, const Options& options) {
  std::vector<double> batch(size);
  std::size_t next = 0;
  return test_sampler(
      [&] {
        if (next % size == 0) {
          refill(batch);
        }
        return batch[next++ % size];
      },
      law, options);
}

}  // namespace

TEST_CASE("a batch whose second half is antithetic to its first fails") {
  using Quantile = double (*)(double);
  for (const auto& law : std::vector<std::pair<const char*, Quantile>>{
           {"exponential", [](double u) { return -std::log1p(-u); }},
           {"discrete_uniform(low=0,high=5)", [](double u) { return std::floor(6 * u); }}}) {
    for (const bool antithetic : {false, true}) {
      std::mt19937_64 engine(1);
      std::uniform_real_distribution<> uniform;
      const auto refill = [&](std::vector<double>& batch) {
        for (std::size_t i = 0, half = batch.size() / 2; i < half; ++i) {
          const double u = uniform(engine);
          batch[i] = law.second(u);
          batch[half + i] = law.second(antithetic ? 1 - u : uniform(engine));
        }
      };
      const Result result =
          in_batches(law.first, 30'000, refill, {.only = {"repeats"}, .count = 100'000});
      INFO(law.first << findings(result));
      CHECK(result.verdict == (antithetic ? Verdict::fail : Verdict::pass));
    }
  }
}

TEST_CASE("integers that are drawn without replacement fail") {
  for (const bool replaced : {true, false}) {
    std::mt19937_64 engine(1);
    std::vector<double> urn(1000);
    std::iota(urn.begin(), urn.end(), 0);
    const auto refill = [&](std::vector<double>& batch) {
      for (std::size_t i = 0; i < batch.size(); ++i) {
        const std::size_t place =
            std::uniform_int_distribution<std::size_t>(replaced ? 0 : i, 999)(engine);
        std::swap(urn[i], urn[place]);
        batch[i] = urn[i];
      }
    };
    const Result result =
        in_batches("discrete_uniform(low=0,high=999)", 20, refill, {.count = 100'000});
    CHECK(result.verdict == (replaced ? Verdict::pass : Verdict::fail));
    CHECK(replaced == (findings(result).find("without replacement") == std::string::npos));
  }
}

TEST_CASE("the p-value of too few ties is a bound") {
  int below = 0;
  for (std::uint64_t seed = 1; seed <= 100; ++seed) {
    const Result result = run_check({"sampler", {"discrete_uniform(low=0,high=999)"}},
                                    {.only = {"ties"}, .count = 2000, .seed = seed});
    const auto found = std::ranges::find(result.results, "too few", &Outcome::statistic);
    REQUIRE(found != result.results.end());
    below += found->log10_p < -1 ? 1 : 0;
  }
  CHECK(below <= 10);
}

}  // namespace assay::testing
