// What holds for every built-in sampler. The gate in test/gates/samplers.toml tests their laws.
#include "assay/samplers/sampler.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <numeric>
#include <sstream>

#include "samplers/distributions/table.hpp"
#include "src/laws/law.hpp"
#include "test/helpers.hpp"
#include "test/samplers/scripted_words.hpp"
#include "tests_battery/joint/joint_tests.hpp"

namespace assay::testing {
namespace {

// Every method at every point of its sweep that it serves.
std::vector<Sampler> swept_samplers() {
  std::vector<Sampler> all;
  for (const samplers::Definition& definition : samplers::definitions()) {
    for (const std::string_view method : definition.methods) {
      const std::size_t before = all.size();
      for (const std::string_view point : definition.sweep) {
        const std::string error = error_of([&] { all.emplace_back(point, method); });
        CAPTURE(point, method, error);
        CHECK((error == "no error" ||
               (method != definition.methods[0] && error.find(method) != std::string::npos)));
      }
      CAPTURE(definition.name, method);
      CHECK(all.size() >= before + 2);
      CHECK(definition.details.find(method) != std::string_view::npos);
    }
  }
  return all;
}

joint::FaultFinder faults_of(const Sampler& sampler) {
  if (joint::names_law(sampler.name())) {
    return joint::make_law(sampler.name()).fault_finder({});
  }
  return [law = laws::make_law(sampler.name())](std::span<const double> x) {
    return std::string(std::isfinite(x[0]) && x[0] >= law.low && x[0] <= law.high ? "" : "outside");
  };
}

struct Average {
  double value = 0;
  double words = 0;
};

Average average_of(const Sampler& sampler, int count = 200'000) {
  ScriptedWords engine;
  double sum = 0;
  for (int i = 0; i < count; ++i) {
    sum += sampler(engine);
  }
  return {sum / count, static_cast<double>(engine.used) / count};
}

std::string refusal_of(std::string_view specification, std::string_view method = "") {
  return error_of([&] { const Sampler sampler(specification, method); });
}

}  // namespace

TEST_CASE("every sampler stays in its support on runs of zeros and ones") {
  for (const Sampler& sampler : swept_samplers()) {
    const joint::FaultFinder fault = faults_of(sampler);
    std::vector<double> row(sampler.dimension());
    ScriptedWords engine;
    // The bits of `pattern` below its highest say which words are ones.
    for (unsigned pattern = 2; pattern < 128; ++pattern) {
      engine.script.clear();
      engine.used = 0;
      for (unsigned rest = pattern; rest > 1; rest /= 2) {
        engine.script.push_back(rest % 2 == 1 ? ones_word : 0);
      }
      sampler.fill(engine, row);
      if (!fault(row).empty() || engine.used > 100'000) {
        FAIL_CHECK(sampler.name() << " by " << sampler.method() << " gives " << row[0] << " on "
                                  << pattern << " after " << engine.used << " words");
      }
    }
  }
}

TEST_CASE("draws do not depend on how they are cut into calls, nor on a copy or the name") {
  for (const Sampler& sampler : swept_samplers()) {
    CAPTURE(sampler.name(), sampler.method());
    std::vector<double> whole(5 * sampler.dimension());
    std::vector<double> pieces(whole.size());
    ScriptedWords first;
    ScriptedWords second;
    sampler.fill(first, whole);
    Sampler(sampler.name(), sampler.method())
        .fill(second, std::span(pieces).first(sampler.dimension()));
    Sampler(sampler).fill(second, std::span(pieces).subspan(sampler.dimension()));
    CHECK(whole == pieces);
  }
}

TEST_CASE("the gate sweeps every sampler and method") {
  std::stringstream gate;
  gate << std::ifstream(ASSAY_FIXTURES "/../gates/samplers.toml").rdbuf();
  const std::string text = gate.str();
  for (const samplers::Definition& definition : samplers::definitions()) {
    CAPTURE(definition.name);
    const std::size_t start = text.find("sampler = \"" + std::string(definition.name) + '"');
    REQUIRE(start != std::string::npos);
    const std::string entry = text.substr(start, text.find("[[check]]", start) - start);
    CHECK_THAT(entry, has("sweep = true"));
    for (const std::string_view method : definition.methods) {
      CHECK_THAT(entry, has('"' + std::string(method) + '"'));
    }
  }
}

TEST_CASE("samplers have the means and acceptance rates of theory") {
  // Two words a trial; the standard error is 0.0007.
  CHECK(std::abs(2 / average_of(Sampler("truncated(of=normal,low=1)")).words - 0.87647) < 0.004);
  // (1/r + 1/e) / Γ(r) is largest near r = 0.8. A trial is two words and an exponential.
  const double trial = 2 + average_of(Sampler("exponential")).words;
  CHECK(std::abs(average_of(Sampler("gamma(shape=0.8)", "ahrens_dieter")).words / trial - 1.38966) <
        0.01);
  CHECK(std::abs(average_of(Sampler("truncated(of=normal,low=10)")).value - 10.098093) < 0.0012);
  CHECK(std::abs(average_of(Sampler("truncated(of=normal,high=-1000)")).value + 1000.001) < 1.2e-5);
  CHECK(std::abs(average_of(Sampler("binomial(n=64279706454719456,p=6.27043e-17)")).value -
                 4.0306) < 0.025);
  CHECK(std::abs(average_of(Sampler("binomial(n=1000,p=0.001238)")).value - 1.238) < 0.014);
}

TEST_CASE("integers beyond 2^53 have every last digit") {
  for (const char* name :
       {"binomial(n=2^56,p=0.5)", "poisson(mean=1e18)", "geometric(p=1e-17)",
        "hypergeometric(population=2^62,successes=2^61,draws=2^60)",
        "negative_binomial(n=99,p=1e-15)", "affine(of=poisson(mean=1e17),location=1,scale=-3)",
        "truncated(of=poisson(mean=1e17),low=1e17)",
        "order_statistic(of=poisson(mean=1e17),n=3,k=2)",
        "mixture(of=[poisson(mean=1e17),poisson(mean=1e18)])"}) {
    CAPTURE(name);
    std::vector<std::int64_t> values(4000);
    std::minstd_rand engine;
    Sampler(name).fill(engine, values);
    const auto odd = std::ranges::count_if(values, [](std::int64_t k) { return k % 2 != 0; });
    CHECK(std::abs(odd - 2000) < 175);
  }
}

TEST_CASE("laws with one value give it") {
  ScriptedWords engine;
  for (const auto& [name, value] : std::initializer_list<std::pair<const char*, std::int64_t>>{
           {"poisson(mean=0)", 0},
           {"binomial(n=0,p=0.3)", 0},
           {"binomial(n=9,p=0)", 0},
           {"binomial(n=9,p=1)", 9},
           {"geometric(p=1)", 1},
           {"negative_binomial(n=2,p=1)", 0},
           {"categorical(weights=[0,5,0])", 1},
           {"hypergeometric(population=5,successes=2,draws=5)", 2},
           {"truncated(of=poisson(mean=4),low=49.5,high=50.5)", 50}}) {
    CAPTURE(name);
    CHECK(Sampler(name).integer(engine) == value);
    if (std::ranges::count(samplers::find_definition(name)->methods, "inversion") > 0) {
      CHECK(Sampler(name, "inversion").integer(engine) == value);
    }
  }
}

TEST_CASE("a sampler refuses by name what it cannot serve") {
  CHECK_THAT(refusal_of("gama(shape=2)"), has("Did you mean 'gamma'?"));
  CHECK_THAT(refusal_of("normal", "zigurat"), has("Did you mean 'ziggurat'?"));
  CHECK_THAT(refusal_of("normal(variance=2)"), has("no parameter 'variance'"));
  CHECK_THAT(refusal_of("normal(sd=0)"), has("sd must be"));
  CHECK_THAT(refusal_of("gamma(shape=2,rate=1,scale=1)"), has("not both"));
  CHECK_THAT(refusal_of("inverse_gamma(shape=0.001)"), has("shape must be"));
  CHECK_THAT(refusal_of("poisson(mean=1e19)"), has("mean must be"));
  CHECK_THAT(refusal_of("poisson(mean=501)", "product"), has("for the method product, mean"));
  CHECK_THAT(refusal_of("poisson(mean=1e16)", "inversion"), has("inversion, mean"));
  CHECK_THAT(refusal_of("gamma(shape=2)", "ahrens_dieter"), has("ahrens_dieter, shape"));
  CHECK_THAT(refusal_of("categorical(weights=[1,-1])"), has("weights must"));
  CHECK_THAT(refusal_of("reciprocal(of=poisson(mean=3))"), has("the value 0"));
  CHECK_THAT(refusal_of("truncated(of=exponential,high=-1)"), has("low and high"));
  CHECK_THAT(refusal_of("truncated(of=gamma(shape=1e9),low=2e9)"), has("between low and high"));
  CHECK_THAT(refusal_of("affine(of=sphere(dimension=2))"), has("one number"));
  CHECK_THAT(refusal_of("multivariate_normal(covariance=[[1,2],[2,1]])"),
             has("covariance is not positive semi-definite"));
  CHECK_THAT(refusal_of("multivariate_normal(covariance=[[1,0.5],[0,1]])"), has("not symmetric"));
  CHECK_THAT(refusal_of("multivariate_normal(covariance=[[1]],mean=[0,0])"), has("mean has 2"));
  CHECK_THAT(refusal_of("conditional_normal(covariance=[[1,0],[0,1]],given=[0],values=[1])"),
             has("given must"));
  CHECK_THAT(refusal_of("subset(n=5,k=6)"), has("k must be"));
  CHECK_THAT(refusal_of("cycle_weighted_permutation(n=20,penalties=[-5])"), has("penalties"));

  ScriptedWords engine;
  std::vector<double> three(3);
  CHECK_THAT(error_of([&] { Sampler("sphere(dimension=2)").fill(engine, three); }),
             has("2 values at a time"));
  CHECK_THAT(error_of([&] { static_cast<void>(Sampler("normal").integer(engine)); }),
             has("does not draw integers"));
}

}  // namespace assay::testing
