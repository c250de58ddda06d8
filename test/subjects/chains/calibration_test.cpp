// The tables of docs/chains.md.
#include <fmt/format.h>

#include "test/calibrating.hpp"
#include "test/helpers.hpp"
#include "test/subjects/chains/simulated.hpp"

namespace assay::testing {
namespace {

campaign::Job job_of(const SoundCase& chains, bool flawed = false) {
  return {.title = fmt::format("{}, {} × {}", chains.name, chains.chains, chains.length),
          .run =
              [chains](const Options& options) {
                return chains.run(options.seed.value_or(1), options.alpha);
              },
          .expect_failure = flawed};
}

TEST_CASE("sound chains keep the false-alarm rate", "[calibration]") {
  std::vector<campaign::Job> jobs;
  std::ranges::transform(sound_cases(), std::back_inserter(jobs),
                         [](const SoundCase& sound) { return job_of(sound); });
  calibrated(jobs, 8, 500);
}

// That is where the limit is farthest off.
TEST_CASE("chains of about 100 effective draws keep it in the far tail", "[calibration]") {
  const auto lognormal = [](double z) { return std::exp(2 * z); };
  calibrated(
      {job_of({"AR(1) 0.7", autoregression(0.7), "normal", 4, 180}),
       job_of({"Metropolis, exponential", exponential_metropolis(3), "exponential", 2, 800}),
       job_of({"lognormal", mapped(autoregression(0.3), lognormal), "lognormal(sdlog=2)", 2, 120})},
      200, 100'000);
}

TEST_CASE("chains with a wrong mean or spread are found", "[calibration]") {
  std::vector<campaign::Job> jobs;
  for (const auto& [phi, length] : {std::pair{0.0, 1000U}, {0.9, 5000U}}) {
    for (const auto& [shift, scale] : std::vector<std::pair<double, double>>{
             {0.1, 1}, {0.15, 1}, {0.2, 1}, {0.3, 1}, {0, 1.1}, {0, 1.2}, {0, 1.3}, {0, 0.8}}) {
      const Walk walk = mapped(autoregression(phi),
                               [mean = shift, sd = scale](double z) { return mean + sd * z; });
      jobs.push_back(
          job_of({fmt::format("mean {}, sd {}", shift, scale), walk, "normal", 4, length}, true));
    }
  }
  const auto power = calibrated(jobs, 4, 100);
  CHECK(power.at("mean 0.3, sd 1, 4 × 5000") >= 0.9);
  CHECK(power.at("mean 0, sd 1.3, 4 × 5000") >= 0.9);
}

}  // namespace
}  // namespace assay::testing
