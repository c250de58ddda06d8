// Defects in vectors, permutations and subsets fail; their repairs and rounded draws pass.
#include <fmt/format.h>

#include <fmt/ranges.h>

#include "test/helpers.hpp"
#include "test/tests_battery/joint/mutants.hpp"

namespace assay::testing {
namespace {

using joint_mutants::Mutant;
using joint_mutants::Row;

void check_twins(const std::vector<Mutant>& mutants) {
  for (const Mutant& mutant : mutants) {
    CAPTURE(mutant.name, mutant.law);
    const Result repaired = mutant.run(false, {.count = mutant.count});
    CAPTURE(findings(repaired));
    CHECK(repaired.passed());
    const Result broken = mutant.run(true, {.only = {mutant.test}, .count = mutant.count});
    CHECK(broken.verdict == Verdict::fail);
  }
}

const Mutant& mutant_named(const std::vector<Mutant>& mutants, std::string_view name) {
  return *std::ranges::find(mutants, name, &Mutant::name);
}

// The draws of `sampler`, printed in `format`, against `law`.
Result check_printed(const std::string& sampler, const std::string& law,
                     const std::string& format) {
  const Sampler draws(sampler);
  std::mt19937_64 engine(1);
  Row row(draws.dimension());
  std::string text;
  for (int i = 0; i < 30'000; ++i) {
    draws.fill(engine, row);
    text += fmt::format(fmt::runtime(format + "\n"), fmt::join(row, " "));
  }
  const Folder folder;
  return run_check({"sampler", {folder.write("draws.txt", text)}, {{"law", law}}});
}

}  // namespace

TEST_CASE("defective shuffles and subsets fail, and their repairs pass") {
  check_twins(joint_mutants::arrangements());
}

TEST_CASE("defective vectors fail, and their repairs pass") {
  check_twins(joint_mutants::vectors());
}

TEST_CASE("a failing vector says where, and names the slip") {
  const std::vector<Mutant> mutants = joint_mutants::vectors();
  const Result transposed =
      mutant_named(mutants, "a transposed Cholesky factor").run(true, {.count = 2000});
  CHECK_THAT(transposed.likely_cause, has("transposed"));
  CHECK_THAT(findings(transposed), has("coordinate 1 is too wide"));
  CHECK_THAT(findings(mutant_named(mutants, "gammas that all underflow").run(true, {.count = 100})),
             has("not finite"));
}

TEST_CASE("correct vectors pass as floats and as text") {
  for (const char* law :
       {"multivariate_normal(covariance=[[4,1.2,-0.6],[1.2,1,0.1],[-0.6,0.1,2]],mean=[100,-2,3])",
        "multivariate_normal(covariance=[[1,1,0],[1,2,1],[0,1,1]])",
        "multivariate_normal(covariance=[[1,0.9999999999],[0.9999999999,1]])",
        "multivariate_t(df=1,scale=[[1,0.5],[0.5,1]])",
        "gaussian_copula(correlation=[[1,0.9],[0.9,1]])", "dirichlet(alpha=[1e-4,1e-5,1e-4])",
        "dirichlet(alpha=[0.05,0.3,2,0.05])", "sphere(dimension=2)", "ball(dimension=3)"}) {
    const Sampler sampler(law);
    Row row(sampler.dimension());
    const Result floats = test_sampler(
        [&](RandomBits bits) {
          sampler.fill(bits, row);
          return std::vector<float>(row.begin(), row.end());
        },
        law, {.count = 30'000});
    const Result digits = check_printed(law, law, "{:.6g}");
    const Result decimals = check_printed(law, law, "{:.3f}");
    CAPTURE(law, findings(floats), findings(digits), findings(decimals));
    CHECK(floats.passed());
    CHECK(digits.passed());
    CHECK(decimals.passed());
  }
}

TEST_CASE("rounding leaves power against wrong dependence, or else gives a warning") {
  CHECK(check_printed("multivariate_normal(covariance=[[1,0.55],[0.55,1]])",
                      "multivariate_normal(covariance=[[1,0.5],[0.5,1]])", "{:.6g}")
            .verdict == Verdict::fail);
  const std::string narrow = "multivariate_normal(covariance=[[1,0.9999],[0.9999,1]])";
  const Result coarse = check_printed(narrow, narrow, "{:.2f}");
  CHECK(coarse.passed());
  REQUIRE(coarse.warnings.size() == 1);
  CHECK_THAT(coarse.warnings[0], has("would hide a smaller flaw"));
}

}  // namespace assay::testing
