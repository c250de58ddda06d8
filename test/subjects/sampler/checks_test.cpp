// Each test of single draws finds its own kind of defect, and rounding is none.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "assay/run/test_sampler.hpp"
#include "assay/samplers/sampler.hpp"
#include "assay/samplers/variates.hpp"
#include "test/helpers.hpp"

namespace assay::testing {
namespace {

using Change =
    std::function<double(double draw, std::uint64_t index, const std::vector<double>& before)>;

// Normal draws, each of which `change` may replace.
Result changed_normals(const char* only, const Change& change) {
  Generator generator("pcg64");
  std::vector<double> before;
  return test_sampler(
      [&] {
        return before.emplace_back(change(standard_normal(generator), before.size(), before));
      },
      "normal", {.only = {only}, .count = 300'000});
}

Result printed(const char* law, const char* format, bool single, const char* claimed = nullptr) {
  const Sampler sampler(law);
  Generator generator("pcg64");
  std::string text;
  for (int i = 0; i < 100'000; ++i) {
    const double x = sampler(generator);
    text += single ? fmt::format(fmt::runtime(format), static_cast<float>(x))
                   : fmt::format(fmt::runtime(format), x);
    text += '\n';
  }
  const Folder folder;
  return run_check(
      {"sampler", {folder.write("draws", text)}, {{"law", claimed != nullptr ? claimed : law}}});
}

std::string cause_of(const char* drawn, const char* claimed) {
  return run_check({"sampler", {drawn}, {{"law", claimed}}}).likely_cause;
}

}  // namespace

TEST_CASE("each test of draws fails its own defect, and passes without it") {
  const std::vector<std::pair<const char*, Change>> defects{
      {"support", [](double x, auto i, const auto&) { return i == 70'000 ? NAN : x; }},
      {"extremes", [](double x, auto i, const auto&) { return i == 70'000 ? 9 : x; }},
      {"extremes", [](double x, auto, const auto&) { return x > 3.6 ? -x : x; }},
      {"tails", [](double x, auto, const auto&) { return x > 3.3 ? x - 1 : x; }},
      {"worst_cell",
       [](double x, auto, const auto&) { return x > 1 && x < 1.004 ? x + 0.004 : x; }},
      {"chi_square", [](double x, auto, const auto&) { return x + 0.003 * std::sin(40 * x); }},
      {"kolmogorov_smirnov", [](double x, auto, const auto&) { return x + 0.03; }},
      {"anderson_darling", [](double x, auto, const auto&) { return x * 1.03; }},
      {"moments", [](double x, auto, const auto&) { return x + 0.015 * (x * x - 1); }},
      {"ties", [](double x, auto i, const auto& old) { return i % 5000 == 4999 ? old[i / 2] : x; }},
      {"repeats",
       [](double x, auto i, const auto& old) { return i > 250'000 ? old[i - 250'001] : x; }},
      {"granularity", [](double x, auto, const auto&) { return static_cast<float>(x); }},
      {"autocorrelation",
       [](double x, auto i, const auto& old) {
         return i >= 64 ? 0.9998 * x + 0.02 * old[i - 64] : x;
       }},
      {"serial",
       [](double x, auto i, const auto& old) {
         return i % 30 == 2 ? std::copysign(x, old[i - 1] * old[i - 2]) : x;
       }},
      {"gap", [](double x, auto i, const auto& old) { return i % 20 == 5 ? old[i - 5] : x; }},
      {"runs",
       [](double x, auto i, const auto& old) { return i % 20 == 1 ? old[i - 1] + 1e-9 : x; }}};
  for (const auto& [test, change] : defects) {
    INFO(test);
    CHECK(changed_normals(test, change).verdict == Verdict::fail);
  }
  CHECK(changed_normals(
            "support,extremes,tails,worst_cell,chi_square,kolmogorov_smirnov,anderson_darling,"
            "moments,ties,repeats,granularity,autocorrelation,serial,gap,runs",
            [](double x, auto, const auto&) { return x; })
            .passed());
}

TEST_CASE("the second stage finds what pooling cancels") {
  const Result result = changed_normals("kolmogorov_smirnov", [](double x, auto i, const auto&) {
    return x + (i / 256 % 2 == 0 ? 0.25 : -0.25);
  });
  CHECK(std::ranges::any_of(result.results, [](const Outcome& outcome) {
    return outcome.verdict == Verdict::fail && outcome.statistic.starts_with("second stage");
  }));
}

TEST_CASE("stratified draws fit too well") {
  Generator generator("pcg64");
  double place = 0;
  const auto stratified = [&] {
    place = std::fmod(place + 37, 256);
    return (place + generator.uniform()) / 256;
  };
  CHECK_THAT(findings(test_sampler(stratified, "uniform", {.only = {"chi_square"}})),
             has("more even"));
}

TEST_CASE("the standard library's samplers pass on the Mersenne Twister") {
  std::mt19937 engine(3);
  std::normal_distribution<float> single;
  std::gamma_distribution<> tiny(1e-3);
  const Options quick{.battery = "quick"};
  CHECK(test_sampler([&] { return single(engine); }, "normal", quick).passed());
  CHECK(test_sampler([&] { return tiny(engine); }, "gamma(shape=1e-3)", quick).passed());
  CHECK(
      test_sampler(std::geometric_distribution<>(0.1), "geometric(p=0.1,start=0)", quick).passed());
}

TEST_CASE("correct draws pass however they were rounded for printing") {
  for (const char* law : {"normal(mean=1000,sd=0.5)", "uniform", "gamma(shape=0.01)",
                          "beta(a=0.02,b=0.02)", "cauchy"}) {
    for (const char* format : {"{:.6g}", "{:.6f}", "{:.3f}", "{}"}) {
      const bool open = std::string_view(law) == "uniform";
      const bool single = !open && std::string_view(format).size() % 4 == 2;
      const Result result = printed(law, format, single, open ? "uniform(open=both)" : law);
      INFO(format << result);
      CHECK(result.passed());
    }
  }
  CHECK(printed("normal(sd=1.03)", "{:.2f}", false, "normal").verdict == Verdict::fail);
  CHECK(printed("normal", "{:.0f}", false).verdict == Verdict::fail);
}

TEST_CASE("rounding hides no wrong law, and fails no right one") {
  CHECK(printed("uniform(low=0,high=1e-3)", "{:.1f}", false, "normal(sd=0.005)").verdict ==
        Verdict::inconclusive);
  CHECK(
      printed("uniform(low=1e31,high=1e33)", "{:g}", false, "normal(mean=2e31,sd=1e30)").verdict ==
      Verdict::fail);
  CHECK(printed("poisson(mean=1e7)", "{:g}", false).passed());
  CHECK(printed("poisson(mean=1e7)", "{:g}", false, "poisson(mean=10000200)").verdict ==
        Verdict::fail);
  CHECK(printed("lognormal(meanlog=18)", "{:#}", true).passed());
  CHECK(printed("affine(of=discrete_uniform(low=0,high=8),scale=0.125)", "{:.2f}", false).passed());
}

TEST_CASE("rounding hides nothing where the printed step changes") {
  CHECK(printed("poisson(mean=1e6)", "{:g}", false).passed());
  CHECK(printed("normal(mean=1000,sd=0.1)", "{:g}", true).passed());
  for (const auto& [law, middle] :
       {std::pair("poisson(mean=1e6)", 1e6 + 100), std::pair("normal(mean=1000,sd=0.1)", 1000.0)}) {
    const Sampler sampler(law);
    Generator generator("pcg64");
    std::string text;
    for (int i = 0; i < 20'000; ++i) {
      const double x = sampler(generator);
      text += fmt::format("{:g}\n", x > middle ? std::lerp(middle, x, 0.5) : x);
    }
    const Folder folder;
    CHECK(run_check({"sampler", {folder.write("draws", text)}, {{"law", law}}}).verdict ==
          Verdict::fail);
  }
}

// A float's uniform is exactly 1/2 once in 2^24 draws.
TEST_CASE("a float may be exactly 0 now and then, but not often") {
  const auto with_zero_in = [](std::uint64_t period) {
    return test_sampler(
        [period, count = std::uint64_t{0}](RandomBits& bits) mutable {
          return ++count % period == 0 ? 0 : static_cast<float>(standard_normal(bits));
        },
        "normal", {.only = {"support"}, .count = 1'000'000});
  };
  CHECK(with_zero_in(600'000).passed());
  CHECK(with_zero_in(20'000).verdict == Verdict::fail);
}

TEST_CASE("draws far from the law are plotted where they are") {
  const Result result = run_check({"sampler", {"normal(mean=100)"}, {{"law", "normal"}}});
  const Series& bars = result.plots.at(0).series.at(0);
  CHECK(bars.x.back() > 102);
  CHECK(std::reduce(bars.y.begin(), bars.y.end()) * (bars.x[1] - bars.x[0]) > 0.99);
  const Series& quantiles = result.plots.at(1).series.back();
  CHECK(quantiles.y.at(30) == Approx(100).margin(0.1));
  CHECK(quantiles.y.back() < 106);
  CHECK_THAT(findings(result), has("all draws lie") && !has("skewness"));
}

TEST_CASE("atoms on the reals allow a rounding, and no more") {
  const Options some{.count = 200'000};
  const Law tenths = Law::from_table(std::vector{0.1, 0.2, 0.3}, std::vector{1.0, 1.0, 1.0});
  CHECK(test_sampler(
            [](RandomBits& bits) { return 0.1 * static_cast<double>(1 + uniform_below(bits, 3)); },
            tenths, some)
            .passed());
  const Law halves = Law::from_table(std::vector{0.5, 1.0, 1.5}, std::vector{1.0, 1.0, 1.0});
  CHECK_FALSE(
      test_sampler(
          [](RandomBits& bits) { return std::array{0.5, 1.2, 1.5}[uniform_below(bits, 3)]; },
          halves, some)
          .passed());
  const Law spiked =
      Law::from_cdf([](double x) { return 0.9998 * x + (x >= 0.3 ? 0.0002 : 0); }, {0, 1});
  CHECK(
      test_sampler([](RandomBits& bits) { return bits.uniform() < 0.0002 ? 0.3 : bits.uniform(); },
                   spiked, some)
          .passed());
}

TEST_CASE("a wide law from a formula has its residues tested") {
  const Law flat = Law::from_pmf([](std::int64_t) { return 1.0; }, {0, 99'999});
  CHECK(test_sampler([](RandomBits& bits) { return uniform_below(bits, 100'000); }, flat,
                     {.count = 100'000})
            .passed());
  CHECK_THAT(findings(test_sampler([](RandomBits& bits) { return 2 * uniform_below(bits, 50'000); },
                                   flat)),
             has("residues"));
}

TEST_CASE("few bits in a double fail unless they are declared") {
  const auto coarse = [](RandomBits& bits) {
    return -std::log((static_cast<double>(bits() >> 32) + 0.5) * 0x1p-32);
  };
  CHECK_THAT(test_sampler(coarse, "exponential").likely_cause, has("--bits 32"));
  CHECK(test_sampler(coarse, "exponential", {.count = 3'000'000}, {.bits = 32}).passed());
}

TEST_CASE("a failure names the likely slip") {
  CHECK_THAT(cause_of("gamma(shape=2,scale=3)", "gamma(shape=2,rate=3)"),
             has("rate was used as a scale"));
  CHECK_THAT(cause_of("normal(sd=2)", "normal(sd=4)"), has("taken for the variance"));
  CHECK_THAT(cause_of("geometric(p=0.2,start=0)", "geometric(p=0.2)"), has("off by one"));
  CHECK_THAT(cause_of("beta(a=9,b=3)", "beta(a=3,b=9)"), has("swapped"));
  CHECK(cause_of("logistic", "normal").empty());
  CHECK_THAT(cause_of("gamma(shape=10)", "gamma(shape=10,scale=1.1)"), has("scale is wrong"));
}

TEST_CASE("scripted bits find a logarithm of zero, a value without mass and an endless loop") {
  const Options few{.count = 1000};
  const auto closed = [](RandomBits& bits) { return static_cast<double>(bits() >> 11) * 0x1p-53; };
  CHECK_THAT(findings(test_sampler([&](RandomBits& bits) { return -std::log(closed(bits)); },
                                   "exponential", few)),
             has("[all zeros]") && has("infinite"));
  CHECK_THAT(findings(test_sampler([&](RandomBits& bits) { return closed(bits) <= 0 ? 0 : 1; },
                                   "categorical(weights=[0,1])", few)),
             has("no mass"));
  const auto stuck = [&](RandomBits& bits) {
    const double first = closed(bits);
    while (first == 0 && closed(bits) >= first) {
    }
    return first;
  };
  CHECK_THAT(findings(test_sampler(stuck, "uniform", few)), has("takes more than"));
}

TEST_CASE("two samples of one law pass, with ties too, and of two laws fail") {
  const auto against = [](const char* drawn, const char* referred) {
    std::vector<double> reference(20'000);
    Generator generator("chacha20");
    Sampler(referred).fill(generator, reference);
    return test_sampler(Sampler(drawn), Law::from_sample(reference), {.count = 100'000}).verdict;
  };
  CHECK(against("normal", "normal") == Verdict::pass);
  CHECK(against("poisson(mean=2)", "poisson(mean=2)") == Verdict::pass);
  CHECK(against("normal(mean=0.1)", "normal") == Verdict::fail);
  CHECK(against("student_t(df=8)", "normal(sd=1.1)") == Verdict::fail);
  CHECK(against("poisson(mean=2.15)", "poisson(mean=2)") == Verdict::fail);
}

TEST_CASE("a sweep names the point that fails") {
  std::vector<SamplerCase> cases;
  for (const double shape : {0.5, 1.0, 5.0}) {
    cases.emplace_back(std::gamma_distribution<>(std::max(shape, 1.0)),
                       fmt::format("gamma(shape={})", shape));
  }
  const Result result = sweep_sampler(cases, {.count = 20'000});
  CHECK(result.verdict == Verdict::fail);
  CHECK(std::ranges::count(result.checks, Verdict::fail, &Result::verdict) == 1);
  CHECK(result.checks.at(0).title == "gamma(shape=0.5,rate=1)");
}

// At most 5% may fail; 20 or more of 150 has a chance below 1e-4 even then.
TEST_CASE("correct samplers keep the false-alarm rate, in small samples too") {
  for (const char* law : {"binomial(n=3,p=0.1)", "exponential"}) {
    int failures = 0;
    for (std::uint64_t seed = 0; seed < 150; ++seed) {
      const Options options{.count = seed % 2 == 0 ? 30 : 3000, .alpha = 0.05, .seed = seed};
      failures += run_check({"sampler", {law}}, options).passed() ? 0 : 1;
    }
    CHECK(failures < 20);
  }
}

}  // namespace assay::testing
