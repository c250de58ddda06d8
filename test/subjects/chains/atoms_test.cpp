// Values that many draws share: by a defect, or because their type runs out.
#include <cfloat>

#include "test/helpers.hpp"
#include "test/subjects/chains/simulated.hpp"

namespace assay::testing {
namespace {

Walk of_uniforms(const std::function<double(double)>& map) {
  return mapped(autoregression(0.5),
                [map](double z) { return map(std::erfc(z / std::numbers::sqrt2) / 2); });
}

}  // namespace

TEST_CASE("a chain that keeps returning to one value fails, but a rounded one passes") {
  const auto run = [](const Walk& walk) {
    return test_chains(simulate_chains(walk, 4, 10'000, 1), {.laws = {"normal"}},
                       {.only = {"atoms"}});
  };
  const Walk reset = mapped(autoregression(0.5), [](double x) {
    return std::fmod(std::abs(x) * 1e6, 1) < 0.02 ? 0.1 : x;
  });
  CHECK(run(reset).verdict == Verdict::fail);
  CHECK(run(autoregression(0.5)).passed());
  CHECK(
      run(mapped(autoregression(0.5), [](double x) { return std::round(10 * x) / 10; })).passed());
}

TEST_CASE("chains pass where their type runs out, however a program deals with that") {
  using Store = double (*)(double);
  const std::vector<std::pair<const char*, Store>> stores{
      {"as it is", [](double x) { return x; }},
      {"flushed", [](double x) { return x < DBL_MIN ? 0 : x; }},
      {"clamped", [](double x) { return std::clamp(x, DBL_MIN, 1 - DBL_EPSILON); }},
      {"float", [](double x) -> double { return static_cast<float>(x); }},
      {"clamped float", [](double x) -> double {
         return std::clamp(static_cast<float>(x), FLT_MIN, 1 - FLT_EPSILON);
       }}};
  for (const bool upper : {false, true}) {
    // The power 1/a of a uniform is beta(a, 1).
    const auto chains = [upper](double shape, Store store, std::uint64_t seed) {
      const auto draw = [=](double u) {
        return store(upper ? 1 - std::pow(u, 1 / shape) : std::pow(u, 1 / shape));
      };
      return simulate_chains(of_uniforms(draw), 4, 10'000, seed);
    };
    const double shape = upper ? 0.02 : 0.002;
    const ChainClaims law{.laws = {upper ? "beta(a=1,b=0.02)" : "beta(a=0.002,b=1)"}};
    const ChainClaims reference{.reference = chains(shape, stores[0].second, 2)};
    for (const auto& [name, store] : stores) {
      INFO(name << (upper ? " at 1" : " at 0"));
      for (const ChainClaims& claims : {law, reference}) {
        const Result sound = test_chains(chains(shape, store, 1), claims);
        INFO(sound.reason << findings(sound));
        CHECK(sound.passed());
        CHECK(test_chains(chains(1.5 * shape, store, 1), claims).verdict == Verdict::fail);
      }
    }
  }
}

}  // namespace assay::testing
