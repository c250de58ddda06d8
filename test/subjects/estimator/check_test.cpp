// The ways in, and what a result holds.
#include <random>
#include <thread>

#include "assay/error.hpp"
#include "test/subjects/estimator/common.hpp"

namespace assay::testing::estimates {
namespace {

// Means of 50 exponentials, plus an offset, in the given format.
std::string rows_of(std::size_t count, const std::string& format = "{},{}\n", double offset = 0) {
  Generator engine("xoshiro256pp");
  std::string text;
  for (std::size_t row = 0; row < count; ++row) {
    const Estimate mean = mean_of_draws(50, [&] { return standard_exponential(engine); });
    text += fmt::format(fmt::runtime(format), mean.value + offset, mean.error,
                        mean.value + offset - mean.error, mean.value + offset + mean.error);
  }
  return text;
}

TEST_CASE("rows of estimates are read with or without a header, in any order of columns") {
  const Folder folder;
  const Settings truth{{"truth", "1"}};
  const Result bare = check(folder.write("bare.csv", rows_of(1500)), truth);
  CHECK(bare.passed());
  CHECK(bare.count == 1500);
  for (const std::string& text :
       {"estimate,se\n" + rows_of(1500), "Std. Error,Estimate\n" + rows_of(1500, "{1},{0}\n"),
        "n,mean,mcse\n" + rows_of(1500, "50,{},{}\n"), rows_of(1500, "{} {}\n")}) {
    const Result result = check(folder.write("rows.csv", text), truth);
    CHECK(result.passed());
    CHECK(figure(result, "mean estimate") == figure(bare, "mean estimate"));
  }
  const std::string wide = folder.write("wide.csv", rows_of(1500, "{},{},{},{}\n"));
  CHECK_THAT(error_of([&] { check(wide, truth); }), has("--columns"));
  CHECK(check(wide, {{"truth", "1"}, {"columns", "1,2,3,4"}, {"level", "0.6827"}}).passed());
  CHECK(fails(check(wide, {{"truth", "1"}, {"columns", "1,2,3,4"}}), "coverage"));
  CHECK(check(folder.path("bare.csv"), {{"problem", "minus_log"}}).passed());
  CHECK(fails(check(folder.path("bare.csv"), {{"truth", "1.1"}}), "bias"));
  const Result command =
      run_check({"estimator", {}, {{"exec", "cat bare.csv"}, {"truth", "1"}}, folder.path("")});
  CHECK(command.passed());
  CHECK(command.subject.source == "command");
}

TEST_CASE("the ends of an interval are used, and columns that are not are named") {
  const Folder folder;
  const std::string rows = rows_of(1500, "{},{},{},{}\n");
  CHECK(fails(check(folder.write("ends.csv", "estimate,se,lcl,ucl\n" + rows), {{"truth", "1"}}),
              "coverage"));
  const Result other =
      check(folder.write("other.csv", "estimate,se,a,b\n" + rows), {{"truth", "1"}});
  CHECK(other.passed());
  CHECK_THAT(other.notes.back(), has("not used: 'a', 'b'") && has("--columns"));
}

TEST_CASE("a truth may be a formula, and one coordinate may be called x1") {
  const Folder folder;
  const std::string file = folder.write("rows.csv", rows_of(1500));
  CHECK(check(file, {{"truth", "exp(0)"}}).passed());
  CHECK(fails(check(file, {{"truth", "pi"}}), "bias"));
  CHECK_THAT(error_of([&] { check(file, {{"truth", "pie"}}); }), has("--truth"));
  CHECK(check("plain", {{"problem", "integral(of=x1*x)"}, {"truth", "1/3"}, {"size", "50"}})
            .passed());
}

TEST_CASE("replications that share seeds fail, but an estimator with few values does not") {
  for (const bool discrete : {false, true}) {
    const auto seeded = [discrete](const std::function<std::uint64_t(std::uint64_t)>& seed_of) {
      std::uint64_t row = 0;
      const auto estimator = [&] {
        std::mt19937_64 engine(seed_of(row++));
        return mean_of_draws(40, [&] {
          return discrete ? static_cast<double>(engine() % 2) : 0.5 + standard_normal(engine);
        });
      };
      return test_estimator(estimator, {.truth = 0.5}, {.count = 2000});
    };
    CHECK(seeded(std::identity()).passed());
    CHECK(fails(seeded([](auto row) { return row / 2; }), "copies"));
    const Result batches = seeded([](auto row) { return row % 100; });
    CHECK(fails(batches, "copies"));
    CHECK_THAT(batches.likely_cause, has("one seed"));
  }
}

TEST_CASE("rounded rows and a rounded truth pass") {
  const Folder folder;
  const Settings strict{{"truth", "10001"}, {"bias-tolerance", "0"}, {"error-tolerance", "0"}};
  CHECK(check(folder.write("six.csv", rows_of(20'000, "{:.6g},{:.6g}\n", 1e4)), strict).passed());
  const Result coarse =
      check(folder.write("five.csv", rows_of(2000, "{:.5g},{:.5g}\n", 1e4)), strict);
  CHECK(coarse.verdict == Verdict::inconclusive);
  CHECK_THAT(coarse.reason, has("more digits"));
  const std::string large = folder.write("large.csv", rows_of(2000, "{},{}\n", 123'455.4));
  CHECK(check(large, {{"truth", "1.23456e5"}}).passed());
  CHECK(fails(check(large, {{"truth", "1.23456e5"}, {"truth-error", "0"}}), "bias"));
}

TEST_CASE("a zero or negative error, or too few rows, gets a message that says so") {
  const Folder folder;
  const auto with = [&](const std::string& text) {
    return check(folder.write("rows.csv", text), {{"truth", "1"}});
  };
  CHECK_THAT(error_of([&] { with(rows_of(99) + "1.02,0\n"); }), has("line 100") && has("is zero"));
  CHECK_THAT(error_of([&] { with(rows_of(99, "{},0\n")); }), has("line 1 ") && has("is zero"));
  CHECK_THAT(error_of([&] { with(rows_of(6) + "1.02,-0.1\n"); }), has("line 7") && has("negative"));
  CHECK_THAT(error_of([&] { with(rows_of(6) + "nan,0.1\n"); }), has("line 7") && has("finite"));
  CHECK_THAT(error_of([&] { with(rows_of(50, "{}\n")); }), has("one column"));
  for (const std::size_t count : {0U, 1U, 2U, 29U}) {
    const Result few = with("estimate,se\n" + rows_of(count));
    CHECK(few.verdict == Verdict::inconclusive);
    CHECK_THAT(few.reason, has("too few"));
  }
  CHECK_THAT(with("").reason, has("too few"));
  const Result exact = with(rows_of(50, "1.0,0\n"));
  CHECK(exact.verdict == Verdict::inconclusive);
  CHECK_THAT(exact.reason, has("is zero"));
  CHECK_THAT(error_of([] { test_estimator([] { return std::pair(1.0, -1.0); }, {.truth = 1}); }),
             has("replication 1") && has("negative"));
}

TEST_CASE("settings that do not apply are refused") {
  const auto refusal = [](const std::string& subject, const Settings& settings) {
    return error_of([&] { check(subject, settings); });
  };
  const Folder folder;
  const std::string file = folder.write("rows.csv", rows_of(3));
  CHECK_THAT(refusal("antithetc", {}), has("Did you mean 'antithetic'"));
  CHECK_THAT(refusal("plain", {{"problem", "brige"}}), has("Did you mean 'bridge'"));
  CHECK_THAT(refusal("plain", {{"problem", "ruin"}}), has("lacks"));
  CHECK_THAT(refusal("plain(shifts=2)", {}), has("no parameter"));
  CHECK_THAT(refusal("plain", {{"problem", "integral(of=x)"}}), has("needs --truth"));
  CHECK_THAT(refusal("plain", {{"level", "95"}}), has("--level"));
  CHECK_THAT(refusal("plain", {{"net", "0"}}), has("needs --points"));
  CHECK_THAT(refusal("importance(parameters=[1,2])", {}), has("has 2 parameters"));
  CHECK_THAT(refusal("pathwise", {{"truth", "1"}}), has("several"));
  CHECK_THAT(refusal(file, {}), has("need --truth"));
  CHECK_THAT(refusal(file, {{"truth", "1"}, {"size", "50"}}), has("--size"));
  CHECK_THAT(error_of([] { test_estimator([] { return Estimate{}; }, {}); }), has("needs a truth"));
}

TEST_CASE("replications give one result on any number of threads") {
  for (const std::string method : {"self_normalised", "least_variance", "pathwise"}) {
    const auto on = [&](unsigned threads) {
      return check(method, {{"size", "200"}}, {.count = 1301, .threads = threads});
    };
    const Result one = on(1);
    const Result all = on(0);
    CHECK(one.results == all.results);
    CHECK(one.plots == all.plots);
    for (const Figure& each : one.figures) {
      CHECK((each.name.ends_with("time") || each.value == figure(all, each.name)));
    }
  }
}

TEST_CASE("a callable with state stays on the calling thread, and its exceptions come through") {
  bool strayed = false;
  Generator engine("xoshiro256pp");
  const auto own = [&, home = std::this_thread::get_id()] {
    strayed = strayed || std::this_thread::get_id() != home;
    return std::pair(standard_normal(engine), 1.0);
  };
  CHECK(test_estimator(own, {.truth = 0}).passed());
  CHECK_FALSE(strayed);
  CHECK(error_of([] {
          test_estimator([](RandomBits&) -> Estimate { throw Error("mine"); }, {.truth = 0});
        }) == "mine");
}

TEST_CASE("a result has the rate, the gains and the two plots") {
  const Result pairs = check("antithetic", {{"size", "1024"}}, {.count = 4000});
  CHECK(near(figure(pairs, "convergence rate"), 0.5, 0.1));
  CHECK(near(figure(pairs, "gain over plain Monte Carlo in variance"), 1 / (1 - 0.76864), 0.1));
  CHECK(figure(pairs, "gain over plain Monte Carlo in variance × time") > 0);
  REQUIRE(pairs.plots.size() == 2);
  CHECK((pairs.plots[0].x.logarithmic && pairs.plots[0].y.logarithmic));
  CHECK(pairs.plots[0].series.back().x == std::vector<double>{16, 64, 256, 1024});
  const std::vector<Series>& intervals = pairs.plots[1].series;
  CHECK(intervals[0].x.size() + intervals[1].x.size() == 100);
  for (std::size_t i = 0; i < intervals[1].x.size(); ++i) {
    CHECK((intervals[1].y[i] > bridge_truth || intervals[1].upper[i] < bridge_truth));
  }
  // A shifted grid integrates a function of bounded variation with an error of order 1/N.
  const Result grid = check("lattice", {{"problem", "exp_sqrt"}, {"size", "2048"}});
  CHECK(near(figure(grid, "convergence rate"), 1, 0.1));
}

}  // namespace
}  // namespace assay::testing::estimates
