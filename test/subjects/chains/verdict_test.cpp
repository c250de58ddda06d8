#include <set>

#include "test/helpers.hpp"
#include "test/subjects/chains/simulated.hpp"
#include "tests_battery/chains/long_run_variance.hpp"
#include "tests_battery/chains/scores.hpp"

namespace assay::testing {
namespace {

bool fails_by(const Result& result, std::string_view test) {
  return result.verdict == Verdict::fail &&
         std::ranges::any_of(result.results, [&](const Outcome& outcome) {
           return outcome.test == test && outcome.verdict == Verdict::fail;
         });
}

// Replaces each draw of one chain, given the share of the chain before it.
Chains altered(Chains chains, std::size_t chain, const std::function<double(double, double)>& map) {
  Path& path = chains.draws[chain];
  for (std::size_t t = 0; t < path.size(); ++t) {
    path[t] = map(path[t], static_cast<double>(t) / static_cast<double>(path.size()));
  }
  return chains;
}

TEST_CASE("a faint, slow part seldom makes chains fail") {
  int failures = 0;
  for (std::uint64_t seed = 1; seed <= 300; ++seed) {
    failures += test_chains(simulate_chains(two_speeds(0.05, 0.999), 4, 1000, seed)).verdict ==
                        Verdict::fail
                    ? 1
                    : 0;
  }
  CHECK(failures <= 12);  // The rest look just like a chain that is off.
}

TEST_CASE("failing chains lead with their worst parameter") {
  Chains chains = simulate_chains(autoregression(0), 4, 1000, 1, 3);
  for (std::size_t draw = 0; draw < 1000; ++draw) {
    chains.draws[0][3 * draw] += 0.8;
    chains.draws[0][3 * draw + 2] += 50;
  }
  CHECK_THAT(test_chains(chains).reason, has("worst in 'x.3'"));
}

// The expected values are SciPy's.
TEST_CASE("the scores of draws, and the bound on Student's t, are right") {
  CHECK(std::abs(chains::scores_between(0, 1)[chains::variance_score] - 0.9205369256363) < 1e-9);
  CHECK(std::abs(chains::uniform_variances()[chains::variance_score] - 1.2323681368234) < 1e-9);
  const chains::Scores atom = chains::scores_between(0.01, 0.3);
  CHECK(std::abs(atom[chains::mean_score] + 1.1006962468388) < 1e-9);
  CHECK(std::abs(atom[chains::variance_score] - 1.3882711998948) < 1e-9);
  CHECK(std::abs(atom[chains::first_quantile_score] - 0.04 / 0.29) < 1e-12);
  for (const auto& [t, degrees, log_p] : std::vector<std::array<double, 3>>{
           {3, 5, -3.50326}, {57, 4, -14.3825}, {6, 48, -15.1989}, {30, 48, -73.7374}}) {
    const double bound = chains::Contrast(t, 1, degrees).log_p();
    CHECK(bound >= log_p);
    CHECK(bound < log_p + 1);
  }
}

TEST_CASE("sound chains fail no more often than alpha") {
  constexpr std::uint64_t seeds = 20;
  int failures = 0;
  for (const SoundCase& sound : sound_cases()) {
    int own = 0;
    for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
      own += sound.run(seed, 0.05).verdict == Verdict::fail ? 1 : 0;
    }
    CAPTURE(sound.name);
    // At a rate of 0.05, more would come up once in 30,000 times.
    CHECK(own <= 6);
    failures += own;
  }
  CHECK(failures <= 0.05 * seeds * static_cast<double>(sound_cases().size()));
}

TEST_CASE("a slow chain passes its law, and one that is too short is inconclusive") {
  const ChainClaims normal{.laws = {"normal"}};
  const Result slow = test_chains(simulate_chains(autoregression(0.99), 4, 20'000, 1), normal);
  CHECK(slow.passed());
  CHECK(slow.plots.size() == 5);
  for (const Outcome& outcome : slow.results) {
    CHECK(outcome.asymptotic == (outcome.test != "support" && outcome.test != "extremes"));
  }
  const Result brief = test_chains(simulate_chains(autoregression(0.99), 4, 1000, 1), normal);
  CHECK(brief.verdict == Verdict::inconclusive);
  CHECK_THAT(brief.reason, has("needs 100 effective draws"));
  CHECK_THAT(brief.warnings.at(0), has("R-hat is above 1.01 for 'x'"));
}

TEST_CASE("chains fail a wrong mean, variance, shape or support") {
  const Chains chains = simulate_chains(autoregression(0.8), 4, 10'000, 1);
  const auto against = [&](const std::string& law) { return test_chains(chains, {.laws = {law}}); };
  CHECK(against("x=normal").passed());
  CHECK(fails_by(against("x=normal(mean=0.2)"), "mean"));
  CHECK(fails_by(against("x=normal(mean=1e6)"), "mean"));
  CHECK(fails_by(against("x=normal(sd=1.15)"), "variance"));
  CHECK(fails_by(against("x=normal(sd=0.87)"), "variance"));
  CHECK(against("x=normal(sd=1e6)").verdict == Verdict::fail);
  CHECK(against("x=normal(sd=1e-6)").verdict == Verdict::fail);
  CHECK(fails_by(against("x=uniform(low=-1.7,high=1.7)"), "support"));
  CHECK(fails_by(against("x=gumbel(location=-0.45,scale=0.78)"), "quantiles"));

  const Chains coins = simulate_chains(sticky_coin(0.3, 0.3), 4, 5000, 1);
  CHECK(test_chains(coins, {.laws = {"bernoulli(p=0.3)"}}).passed());
  CHECK(fails_by(test_chains(coins, {.laws = {"bernoulli(p=0.45)"}}), "mean"));
  CHECK(fails_by(test_chains(altered(coins, 0, [](double x, double) { return x / 2; }),
                             {.laws = {"bernoulli(p=0.3)"}}),
                 "support"));
}

TEST_CASE("chains fail wrong tails, against a law and against a reference") {
  const Walk sound = autoregression(0.2);
  const auto judged = [&](const std::function<double(double)>& map, const ChainClaims& claims) {
    return test_chains(simulate_chains(mapped(sound, map), 4, 10'000, 1), claims);
  };
  const ChainClaims law{.laws = {"normal"}};
  const ChainClaims reference{.reference = simulate_chains(autoregression(0), 1, 40'000, 2)};
  for (const ChainClaims& claims : {law, reference}) {
    CHECK(judged([](double x) { return x; }, claims).passed());
    CHECK(fails_by(judged([](double x) { return x > 2 ? 1000 * x : x; }, claims), "tails"));
    CHECK(fails_by(judged([](double x) { return std::max(x, -2.0); }, claims), "tails"));
    CHECK(fails_by(judged([](double x) { return std::min(x, 2.0); }, claims), "tails"));
  }
}

TEST_CASE("one draw too far out fails, however slow the chain") {
  const ChainClaims normal{.laws = {"normal"}};
  Chains chains = simulate_chains(autoregression(0.99), 4, 500, 1);
  CHECK(test_chains(chains, normal).verdict == Verdict::inconclusive);
  chains.draws[1].back() = -9;
  CHECK(fails_by(test_chains(chains, normal), "extremes"));

  chains = simulate_chains(autoregression(0), 4, 500, 1);
  chains.draws[1][0] = 12;
  CHECK(test_chains(chains, normal).passed());
  std::fill_n(chains.draws[1].begin(), 130, 12);
  CHECK_THAT(findings(test_chains(chains, normal)), has("--warmup"));
  chains.warmup = 130;
  CHECK(test_chains(chains, normal).passed());
  chains.draws[1][300] = 12;
  CHECK(fails_by(test_chains(chains, normal), "extremes"));
  CHECK_THAT(findings(test_chains(chains, normal)), !has("--warmup"));

  // A uniform float may be 0.
  const Walk floats = mapped(autoregression(0), [](double z) {
    return static_cast<float>(std::erfc(z / std::numbers::sqrt2) / 2);
  });
  chains = simulate_chains(floats, 4, 500, 1);
  chains.draws[0][100] = 0;
  CHECK(test_chains(chains, {.laws = {"uniform"}}).passed());
}

TEST_CASE("chains are compared with reference draws") {
  const ChainClaims claims{.reference = simulate_chains(autoregression(0), 1, 5000, 2)};
  const auto scaled = [&](double shift, double scale) {
    const Walk walk = mapped(autoregression(0.7), [=](double z) { return shift + scale * z; });
    return test_chains(simulate_chains(walk, 4, 5000, 1), claims);
  };
  CHECK(scaled(0, 1).passed());
  CHECK(fails_by(scaled(0.3, 1), "mean"));
  CHECK(fails_by(scaled(50, 1), "mean"));
  CHECK(fails_by(scaled(0, 1.3), "variance"));
  const Result thin = test_chains(simulate_chains(autoregression(0), 4, 500, 1),
                                  {.reference = simulate_chains(autoregression(0), 1, 30, 2)});
  CHECK(thin.verdict == Verdict::inconclusive);
  CHECK_THAT(thin.reason, has("the reference for 'x'"));
}

TEST_CASE("chains that plainly disagree fail, though their joint effective size is tiny") {
  const Chains sound = simulate_chains(autoregression(0.8), 4, 2000, 1);
  CHECK(test_chains(sound).passed());
  const auto changed = [&](const std::function<double(double, double)>& map) {
    return test_chains(altered(sound, 2, map));
  };
  const Result apart = changed([](double x, double) { return x + 5; });
  CHECK(apart.diagnostics[0].ess_bulk < 20);
  CHECK(fails_by(apart, "agreement"));
  CHECK_THAT(findings(apart), has("of chain 3 is"));
  CHECK(fails_by(changed([](double x, double) { return x + 1; }), "agreement"));
  CHECK(fails_by(changed([](double x, double) { return x / 3; }), "agreement"));
  CHECK(fails_by(changed([](double x, double) { return x * 3; }), "agreement"));
  CHECK(fails_by(changed([](double x, double t) { return x + 4 * (t - 0.5); }), "drift"));
  CHECK(fails_by(changed([](double x, double t) { return x + 400 * (t - 0.5); }), "drift"));
  CHECK(fails_by(changed([](double x, double t) { return x + (t < 0.5 ? -3 : 3); }), "drift"));
  CHECK(fails_by(changed([](double, double) { return 0.0; }), "stuck"));
  CHECK(fails_by(test_chains({.draws = {Path(2000, 1), Path(2000, 2)}}), "stuck"));
  CHECK(fails_by(test_chains(altered(simulate_chains(autoregression(0.5), 1, 2000, 1), 0,
                                     [](double x, double t) { return x + 3 * t; })),
                 "drift"));
}

TEST_CASE("chains far apart fail though they are slow, and nearer ones seem to differ") {
  const auto shifted = [](const Chains& chains, std::size_t chain, double shift) {
    return altered(chains, chain, [shift](double x, double) { return x + shift; });
  };
  const Chains four = simulate_chains(autoregression(0.99), 4, 1000, 1);
  const Chains two = simulate_chains(autoregression(0.99), 2, 1000, 1);
  CHECK(test_chains(four).verdict == Verdict::inconclusive);
  CHECK(fails_by(test_chains(shifted(four, 0, 2000)), "separation"));
  CHECK(fails_by(test_chains(shifted(shifted(four, 0, -1e4), 3, -1e4)), "separation"));
  CHECK(fails_by(test_chains(shifted(two, 0, 1e4)), "separation"));
  CHECK_THAT(test_chains(shifted(two, 0, 5)).reason, has("The chains seem to differ in 'x'"));

  Chains mixed = simulate_chains(autoregression(0), 4, 1000, 1);
  mixed.draws[2] = simulate_chains(normal_metropolis(1e-3), 1, 1000, 2).draws[0];
  CHECK(test_chains(mixed).verdict != Verdict::pass);
  CHECK(fails_by(test_chains(shifted(mixed, 2, 50)), "separation"));
}

TEST_CASE("a chain that freezes, crawls or turns to nan does not pass") {
  const Path crawl = simulate_chains(normal_metropolis(1e-3), 1, 2000, 2).draws[0];
  for (const std::size_t count : {1U, 4U, 32U}) {
    CAPTURE(count);
    const Chains sound = simulate_chains(autoregression(0.3), count, 2000, 1);
    const auto from = [&](double start, const std::function<double(double)>& value) {
      return test_chains(
          altered(sound, 0, [&](double x, double t) { return t < start ? x : value(t); }));
    };
    const auto crawling = [&](double t) {
      return crawl[static_cast<std::size_t>(t * 2000)] - crawl[0];
    };
    CHECK(test_chains(sound).passed());
    CHECK_FALSE(from(0.5, [](double) { return 0.1; }).passed());
    CHECK_THAT(from(0.975, [](double) { return 0.0; }).reason, has("at 0 for its last 50 draws"));
    CHECK_FALSE(from(0, crawling).passed());
    CHECK_FALSE(from(0.75, crawling).passed());
    CHECK_THAT(from(0.99, [](double) { return std::nan(""); }).reason, has("at nan for its last"));
  }
  const Chains spikes =
      simulate_chains(product(sticky_coin(0.97, 0.02), autoregression(0)), 4, 20'000, 1);
  CHECK(test_chains(spikes).passed());
  const Chains frozen = altered(simulate_chains(autoregression(0), 1, 2000, 2), 0,
                                [](double x, double t) { return t < 0.98 ? x : 0; });
  CHECK_THAT(
      test_chains(simulate_chains(autoregression(0), 2, 500, 1), {.reference = frozen}).reason,
      has("the reference"));
}

TEST_CASE("a parameter with some nan is still compared between chains") {
  Chains chains = simulate_chains(autoregression(0), 4, 1000, 1, 2);
  const auto change = [&](std::size_t chain, const std::function<double(double)>& map) {
    for (std::size_t i = 0; i < chains.draws[chain].size(); i += 2) {
      chains.draws[chain][i] = map(chains.draws[chain][i]);
    }
  };
  for (std::size_t chain = 0; chain < 4; ++chain) {
    change(chain, [](double x) { return std::sqrt(x + 1); });
  }
  CHECK(test_chains(chains).passed());
  change(0, [](double x) { return x + 3; });
  CHECK(fails_by(test_chains(chains), "agreement"));
  change(0, [](double) { return std::nan(""); });
  CHECK(fails_by(test_chains(chains), "stuck"));
}

TEST_CASE("constant parameters stand apart, and bear on no verdict") {
  Chains chains = simulate_chains(autoregression(0), 2, 500, 1, 3);
  for (Path& path : chains.draws) {
    for (std::size_t i = 0; i < path.size(); i += 3) {
      path[i] = 1;
      path[i + 1] = i == 30 ? std::nan("") : path[i + 1];
    }
  }
  const Result result = test_chains(chains);
  CHECK(result.passed());
  CHECK(result.diagnostics[0].constant);
  CHECK_FALSE(result.diagnostics[1].constant);
  CHECK_THAT(result.warnings.back(), has("Some draws of 'x.2' are inf or nan"));
  CHECK_THAT(test_chains(chains, {.laws = {"x[1]=normal"}}).reason, has("'x.1' never moves"));
  CHECK(fails_by(test_chains(chains, {.laws = {"x[2]=normal"}}), "support"));
  CHECK(test_chains({.draws = {Path(500, 1), Path(500, 1)}}).verdict == Verdict::inconclusive);
}

TEST_CASE("a law on one element takes the place of that on all") {
  const Chains chains = simulate_chains(autoregression(0), 2, 500, 1, 3);
  const Result result = test_chains(chains, {.laws = {"x.2=normal(mean=1)", "x=normal"}});
  std::set<std::string> failing;
  for (const Outcome& outcome : result.results) {
    if (outcome.verdict == Verdict::fail) {
      failing.insert(outcome.parameters[0].text());
    }
  }
  CHECK(failing == std::set<std::string>{"x.2"});
  CHECK(result.plots[0].title == "Draws of x.2 against the law");
}

TEST_CASE("the result for chains does not depend on the threads") {
  const Chains chains = simulate_chains(autoregression(0.5), 4, 301, 1, 70);
  CHECK(test_chains(chains, {.laws = {"*=normal"}}, {.threads = 1}).results ==
        test_chains(chains, {.laws = {"*=normal"}}, {.threads = 4}).results);
}

TEST_CASE("bad chains in memory are refused") {
  const Chains two = simulate_chains(autoregression(0), 2, 100, 1, 2);
  const auto refusal = [](const Chains& chains, const ChainClaims& claims) {
    return error_of([&] { test_chains(chains, claims); });
  };
  CHECK_THAT(refusal({}, {}), has("no chains"));
  CHECK_THAT(refusal({.draws = {{1, 2}, {}}}, {}), has("chain 2 holds no draws"));
  CHECK_THAT(refusal({.names = {"a", "b"}, .draws = {{1, 2, 3}}}, {}), has("chain 1 has 3 values"));
  CHECK_THAT(refusal({.names = {"a", "a"}, .draws = {{1, 2}}}, {}),
             has("two parameters named 'a'"));
  CHECK_THAT(refusal({.draws = {{1, 2}}, .warmup = 2}, {}), has("after a warm-up of 2"));
  CHECK_THAT(refusal(two, {.laws = {"normal"}}), has("must name its parameter"));
  CHECK_THAT(refusal(two, {.laws = {"y=normal"}}), has("no parameter 'y'"));
  CHECK_THAT(refusal(two, {.laws = {"x=normal", "x=cauchy"}}), has("two laws"));
  CHECK_THAT(refusal(two, {.reference = two}), has("the same draws"));
  CHECK_THAT(refusal(two, {.reference = {.names = {"y"}, .draws = {{1}}}}), has("has only 'y'"));
}

}  // namespace
}  // namespace assay::testing
