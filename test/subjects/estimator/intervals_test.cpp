// Rows with intervals and other headings.
#include <atomic>
#include <functional>
#include <thread>
#include "assay/reports/reports.hpp"
#include "test/subjects/estimator/common.hpp"

namespace assay::testing {
namespace {

// A row for each of 2,000 means, whose truth is 1, of 20 skewed or 100 normal draws.
Result judged_rows(const std::string& heading, bool skewed,
                   const std::function<std::string(double, double)>& row) {
  Generator generator("pcg64");
  RandomBits bits(generator);
  std::string text = heading + "\n";
  for (int i = 0; i < 2000; ++i) {
    const Estimate mean = estimates::mean_of_draws(skewed ? 20 : 100, [&] {
      return skewed ? std::exp(1.5 * standard_normal(bits) - 1.125) : 1 + standard_normal(bits);
    });
    text += row(mean.value, mean.error) + "\n";
  }
  const Folder folder;
  return estimates::check(folder.write("rows", text), {{"truth", "1"}});
}

Verdict verdict_on_intervals(bool skewed, double z, double offset) {
  return judged_rows("estimate,se,lower,upper", skewed,
                     [=](double mean, double error) {
                       return fmt::format("{},{},{},{}", mean, error, mean + offset - z * error,
                                          mean + offset + z * error);
                     })
      .verdict;
}

}  // namespace

TEST_CASE("skew does not excuse intervals that are misplaced or short") {
  CHECK(verdict_on_intervals(true, 2.09, 0) != Verdict::fail);
  CHECK(verdict_on_intervals(true, 2.09, 1000) == Verdict::fail);
  CHECK(verdict_on_intervals(true, 1, 0) != Verdict::pass);
  CHECK(verdict_on_intervals(false, 1.984, 0) == Verdict::pass);
  CHECK(verdict_on_intervals(false, 1, 0) == Verdict::fail);
}

TEST_CASE("headings say what the columns of replications are") {
  const auto squared = [](double mean, double error) {
    return fmt::format("{},{}", error * error, mean);
  };
  CHECK(judged_rows("variance,estimate", false, squared).passed());
  CHECK(judged_rows("se,estimate", false, squared).verdict == Verdict::fail);
  CHECK_THAT(error_of([&] { judged_rows("sd,estimate", false, squared); }), has("--columns"));
  for (const double z : {1.984, 1.0}) {
    const auto ends = [z](double mean, double error) {
      return fmt::format("{},{}", mean - z * error, mean + z * error);
    };
    CHECK(judged_rows("lower,upper", false, ends).verdict ==
          (z > 1 ? Verdict::pass : Verdict::fail));
  }
}

TEST_CASE("an estimator runs on the caller's thread unless threads are asked for") {
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<int> elsewhere = 0;
  const Result result = test_estimator(
      [&](RandomBits& bits) {
        elsewhere += std::this_thread::get_id() == caller ? 0 : 1;
        return estimates::mean_of_draws(1000, [&] { return bits.uniform(); });
      },
      {.truth = 0.5});
  CHECK(result.passed());
  CHECK(elsewhere == 0);
  CHECK_THAT(to_text(result), has("assume that no large term") && !has("at most 1e-06"));
}

}  // namespace assay::testing
