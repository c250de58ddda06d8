// The tables of docs/chains.md. They take some minutes, and run only when they are asked for.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include "test/helpers.hpp"
#include "test/subjects/chains/simulated.hpp"

namespace assay::testing {
namespace {

TEST_CASE("the false alarms of sound chains", "[.chains-calibration]") {
  for (const SoundCase& sound : sound_cases()) {
    std::map<Verdict, int> verdicts;
    for (std::uint64_t seed = 1; seed <= 500; ++seed) {
      ++verdicts[sound.run(seed, 0.05).verdict];
    }
    WARN(fmt::format("| {} | {} × {} | {} | {} |", sound.name, sound.chains, sound.length,
                     verdicts[Verdict::fail], verdicts[Verdict::inconclusive]));
    // At a rate of 0.05, more would come up once in 600 times.
    CHECK(verdicts[Verdict::fail] <= 40);
  }
}

// With about 100 effective draws, where the limit is farthest off.
TEST_CASE("the far tail of the p-values of sound chains", "[.chains-calibration]") {
  constexpr std::uint64_t seeds = 100'000;
  const auto lognormal = [](double z) { return std::exp(2 * z); };
  for (const SoundCase& sound : std::vector<SoundCase>{
           {"AR(1) 0.7", autoregression(0.7), "normal", 4, 180},
           {"Metropolis, exponential", exponential_metropolis(3), "exponential", 2, 800},
           {"lognormal", mapped(autoregression(0.3), lognormal), "lognormal(sdlog=2)", 2, 120}}) {
    int all = 0;
    std::array<int, 4> below{};
    for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
      for (const Outcome& outcome : sound.run(seed, 0.05).results) {
        all += outcome.test != "support" && outcome.test != "stuck" &&
                       outcome.test != "separation" && outcome.test != "atoms"
                   ? 1
                   : 0;
        for (std::size_t i = 0; i < below.size(); ++i) {
          below[i] += outcome.log10_p < -3 - static_cast<double>(i) ? 1 : 0;
        }
      }
    }
    WARN(fmt::format("| {} | {} | {} |", sound.name, all, fmt::join(below, " | ")));
    CHECK(below[1] <= all * 1e-4);
  }
}

TEST_CASE("the power of the tests of chains", "[.chains-calibration]") {
  for (const auto& [phi, length] : {std::pair{0.0, 1000U}, {0.9, 5000U}}) {
    for (const auto& [shift, scale] : std::vector<std::pair<double, double>>{
             {0.1, 1}, {0.15, 1}, {0.2, 1}, {0.3, 1}, {0, 1.1}, {0, 1.2}, {0, 1.3}, {0, 0.8}}) {
      const Walk walk = mapped(autoregression(phi),
                               [mean = shift, sd = scale](double z) { return mean + sd * z; });
      int failures = 0;
      for (std::uint64_t seed = 1; seed <= 100; ++seed) {
        failures +=
            SoundCase{"", walk, "normal", 4, length}.run(seed, 1e-6).verdict == Verdict::fail ? 1
                                                                                              : 0;
      }
      WARN(fmt::format("| {} | mean {}, sd {} | {} |", phi, shift, scale, failures));
      CHECK((failures >= 90 || (shift < 0.3 && scale < 1.3)));
    }
  }
}

}  // namespace
}  // namespace assay::testing
