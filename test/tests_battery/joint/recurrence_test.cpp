// Rows that come again, and integers that favour some remainders.
#include <algorithm>
#include <cmath>
#include <random>

#include "test/helpers.hpp"

namespace assay::testing {
namespace {

using Draws = std::vector<std::vector<double>>;

Draws rows_of(const std::string& law, std::size_t count) {
  const Sampler sampler(law);
  std::mt19937_64 engine(1);
  Draws rows(count, std::vector<double>(sampler.dimension()));
  for (std::vector<double>& row : rows) {
    sampler.fill(engine, row);
  }
  return rows;
}

Result check_rows(const Draws& rows, const std::string& law, std::vector<std::string> only = {}) {
  const Folder folder;
  std::string bytes;
  for (const std::vector<double>& row : rows) {
    bytes.append(reinterpret_cast<const char*>(row.data()), 8 * row.size());
  }
  return run_check({"sampler", {folder.write("rows", bytes)}, {{"law", law}, {"input", "f64"}}},
                   {.only = std::move(only)});
}

}  // namespace

TEST_CASE("a stretch of rows that comes again fails, under any joint law") {
  for (const char* law :
       {"multivariate_normal(covariance=[[1,0],[0,1]])", "dirichlet(alpha=[1e-4,1e-5,1e-4])",
        "multinomial(n=2,p=[1,2])", "permutation(n=3)", "subset(n=4,k=2)",
        "cycle_weighted_permutation(n=4,penalties=[1])"}) {
    CAPTURE(law);
    Draws rows = rows_of(law, 5000);
    CHECK(check_rows(rows, law).passed());
    std::copy_n(rows.begin() + 100, 500, rows.begin() + 3900);
    CHECK_THAT(findings(check_rows(rows, law, {"repeats"})), has("come again 3,800 draws later"));
  }
}

TEST_CASE("scattered rows that come again fail where chance cannot explain them") {
  for (const char* law :
       {"multivariate_t(df=3,scale=[[1,0],[0,1]])",
        "gaussian_copula(correlation=[[1,0.5],[0.5,1]])", "sphere(dimension=2)",
        "ball(dimension=3)", "dirichlet(alpha=[0.05,1,2])", "multinomial(n=1e6,p=[1,0,2,3,4])",
        "cycle_weighted_permutation(n=20,penalties=[1])"}) {
    CAPTURE(law);
    Draws rows = rows_of(law, 3000);
    CHECK(check_rows(rows, law).passed());
    for (std::size_t i = 0; i < 20; ++i) {
      rows[2000 + 37 * i] = rows[91 * i];
    }
    CHECK_THAT(findings(check_rows(rows, law)), has("repeat an earlier one"));
  }
}

TEST_CASE("counts and items that favour some remainders fail") {
  const auto twins = [](const std::string& law, std::size_t count, const auto& spoil) {
    CAPTURE(law);
    Draws rows = rows_of(law, count);
    CHECK(check_rows(rows, law).passed());
    std::ranges::for_each(rows, spoil);
    return findings(check_rows(rows, law, {"residues"}));
  };
  CHECK_THAT(twins("multinomial(n=2^40,p=[3,1])", 1000,
                   [](std::vector<double>& row) {
                     const double odd = std::fmod(row[0], 2);
                     row = {row[0] - odd, row[1] + odd};
                   }),
             has("values of coordinate 1 are"));
  CHECK_THAT(twins("subset(n=2^32,k=3,start=1)", 1000,
                   [](std::vector<double>& row) {
                     for (double& item : row) {
                       item = 4 * std::ceil(item / 4);
                     }
                   }),
             has("chosen items leave 0 when divided by 4"));
  CHECK_THAT(twins("subset(n=3221225472,k=3)", 1000,
                   [engine = std::make_shared<std::mt19937>(1)](std::vector<double>& row) {
                     for (double& item : row) {
                       item = std::floor(static_cast<double>((*engine)()) * 0.75);
                     }
                   }),
             has("when divided by 3"));
  CHECK_THAT(twins("permutation(n=2000)", 2,
                   [](std::vector<double>& row) {
                     std::partition(row.begin(), row.begin() + 1000,
                                    [](double item) { return std::fmod(item, 2) == 0; });
                   }),
             has("items in the first quarter"));
}

}  // namespace assay::testing
