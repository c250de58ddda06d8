// Expected values are from SciPy's qmc module, and from trying every box.
#include "test/subjects/estimator/common.hpp"

namespace assay::testing::estimates {
namespace {

using estimators::PointSet;

std::string as_text(const PointSet& points, int digits) {
  std::string text;
  for (std::size_t i = 0; i < points.coordinates.size(); ++i) {
    text += fmt::format("{:.{}f}{}", points.coordinates[i], digits,
                        (i + 1) % points.dimension == 0 ? '\n' : ',');
  }
  return text;
}

TEST_CASE("point sets have their known points") {
  CHECK(estimators::halton(5, 1).coordinates == std::vector{0.0, 0.5, 0.25, 0.75, 0.125});
  CHECK(std::ranges::equal(estimators::halton(8, 3)[7], std::vector{0.875, 5.0 / 9, 11.0 / 25}));
  CHECK(std::ranges::equal(estimators::hammersley(8, 3)[3], std::vector{0.375, 0.75, 1.0 / 9}));
  const PointSet sobol = estimators::sobol(16, 4);
  CHECK(std::ranges::equal(sobol[5], std::vector{0.875, 0.875, 0.125, 0.375}));
  CHECK(std::ranges::equal(sobol[11], std::vector{0.4375, 0.5625, 0.1875, 0.6875}));
  const std::vector<std::uint64_t> fibonacci{1, 8};
  CHECK(std::ranges::equal(estimators::lattice(13, fibonacci)[2], std::vector{2.0 / 13, 3.0 / 13}));
  CHECK_THAT(error_of([&] { estimators::lattice(12, fibonacci); }), has("shares a factor"));
  CHECK(estimators::korobov_generator(89, 2)[1] == 34);
}

TEST_CASE("discrepancies are exact") {
  CHECK(near(estimators::star_discrepancy({1, {0.125, 0.625, 0.375, 0.875}}).value, 0.125, 1e-15));
  PointSet halton = estimators::halton(20, 3);
  CHECK(near(estimators::l2_star_discrepancy(halton), 0.06240207563565929, 1e-12));
  CHECK(near(estimators::star_discrepancy(halton).value, 0.20787037037037037, 1e-12));
  CHECK(estimators::star_discrepancy(estimators::sobol(64, 2)).value == 0.0537109375);
  for (double& coordinate : halton.coordinates) {
    coordinate = 1 - coordinate;
  }
  const auto mirrored = estimators::star_discrepancy(halton);
  CHECK(near(mirrored.value, 0.23666666666666664, 1e-12));
  CHECK(mirrored.exact);
  CHECK_FALSE(estimators::star_discrepancy(estimators::sobol(256, 12)).exact);
}

TEST_CASE("random points have the L2 discrepancy of theory, and pass") {
  Generator engine("xoshiro256pp");
  PointSet points{3, std::vector<double>(3 * 40)};
  const Estimate square = mean_of_draws(2000, [&] {
    std::ranges::generate(points.coordinates, [&] { return engine.uniform(); });
    return std::pow(estimators::l2_star_discrepancy(points), 2);
  });
  CHECK(agrees(square, (1.0 / 8 - 1.0 / 27) / 40));
  CHECK(test_points(points).passed());
  CHECK(test_points(estimators::sobol(1024, 3)).warnings.empty());
}

TEST_CASE("Sobol points are nets of their known quality") {
  const std::vector<unsigned> known{0, 1, 3, 3};
  for (std::size_t dimension = 2; dimension <= 5; ++dimension) {
    const auto quality = estimators::net_quality(estimators::sobol(256, dimension));
    CHECK(quality.value == known[dimension - 2]);
    CHECK(quality.exact);
  }
  CHECK(estimators::net_quality(estimators::hammersley(512, 2)).value == 0);
}

TEST_CASE("a set that is not the net, or not as even, as is claimed fails") {
  const PointSet more = estimators::sobol(257, 2);
  const PointSet skipped{2, {more.coordinates.begin() + 2, more.coordinates.end()}};
  CHECK(test_points(estimators::sobol(256, 2), {.net = 0, .discrepancy = 0.02}).passed());
  const Result result = test_points(skipped, {.net = 0});
  CHECK(fails(result, "net"));
  CHECK_THAT(findings(result), has("holds 2 points, not 1"));
  CHECK(fails(test_points(estimators::sobol(256, 2), {.discrepancy = 0.01}), "discrepancy"));
  PointSet diagonal = estimators::sobol(4096, 2);
  for (std::size_t i = 0; i < diagonal.size(); ++i) {
    diagonal.coordinates[2 * i + 1] = diagonal.coordinates[2 * i];
  }
  CHECK(fails(test_points(diagonal), "discrepancy"));
}

TEST_CASE("a user's points are read from a file, and may be rounded") {
  const Folder folder;
  // A Hammersley set in base 3, whose points lie on the sides of their boxes.
  PointSet ternary = estimators::halton(243, 2);
  for (std::size_t i = 0; i < ternary.size(); ++i) {
    ternary.coordinates[2 * i] = static_cast<double>(i) / 243;
  }
  CHECK(check(folder.write("ternary.csv", "x,y\n" + as_text(ternary, 6)),
              {{"points", "true"}, {"net", "0"}, {"base", "3"}})
            .passed());
  // Each point anywhere in its cell, so that some are rounded across a side.
  Generator engine("xoshiro256pp");
  PointSet jittered = estimators::sobol(1024, 2);
  for (double& coordinate : jittered.coordinates) {
    coordinate += engine.uniform() / 1024;
  }
  const Settings net{{"points", "true"}, {"net", "0"}};
  CHECK(check(folder.write("jittered.csv", as_text(jittered, 5)), net).passed());
  CHECK(fails(check(folder.write("halton.csv", as_text(estimators::halton(1024, 2), 5)), net),
              "net"));
  CHECK_THAT(error_of([&] { check(folder.write("out.csv", "0.1,0.2\n0.3,1.5\n"), net); }),
             has("line 2") && has("outside [0,1]"));
  CHECK_THAT(
      error_of([&] { check(folder.write("three.csv", "0.1,0.2\n0.3,0.5\n0.7,0.9\n"), net); }),
      has("power of 2"));
}

}  // namespace
}  // namespace assay::testing::estimates
