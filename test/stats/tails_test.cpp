// Expected logarithms come from mpmath at 60 digits, unless a case says otherwise.
#include "src/stats/anderson_darling.hpp"
#include "src/stats/continuous.hpp"
#include "src/stats/discrete.hpp"
#include "src/stats/kolmogorov_smirnov.hpp"
#include "src/stats/second_stage.hpp"
#include "test/catch.hpp"

namespace assay::stats {
namespace {

using Rows = std::vector<std::array<double, 4>>;

Approx near(double value, double relative = 1e-9) {
  return Approx(value).epsilon(relative).margin(1e-300);
}

}  // namespace

TEST_CASE("normal tails and scores hold far beyond underflow") {
  for (const auto& [z, log_p] : {std::pair{0.5, -1.175911761594},
                                 {6.0, -20.73676894997},
                                 {29.0, -424.7874199097},
                                 {31.0, -484.8539636272},
                                 {200.0, -20006.2172809}}) {
    CHECK(normal_tails(z).log_upper == near(log_p));
    CHECK(normal_tails(-z).log_lower == near(log_p));
    CHECK(normal_score(Tails::from_upper(log_p)) == near(z));
    CHECK(normal_score(Tails::from_lower(log_p)) == near(-z));
  }
}

TEST_CASE("chi-square tails") {
  for (const auto& [degrees, x, lower, upper] :
       Rows{{1, 1e-20, -23.25164228259, -7.978845608347e-11},
            {2, 3, -0.2524824589255, -1.5},
            {5, 100, -5.285148360943e-20, -44.38680116887},
            {255, 100, -44.70577445179, -3.841747756963e-20},
            {255, 400, -1.66000253819e-8, -17.91386162085},
            {255, 3000, 0, -1063.919955529},
            {65535, 60000, -127.5472035692, -4.04532396875e-56},
            {65535, 68000, -8.659154388197e-12, -25.47240404383},
            {65535, 30000, -7842.103038705, 0},
            {65535, 1e5, 0, -3390.89371995},
            {3, 1e6, 0, -499993.3180351}}) {
    CHECK(chi_square_tails(degrees, x).log_lower == near(lower));
    CHECK(chi_square_tails(degrees, x).log_upper == near(upper));
  }
}

TEST_CASE("binomial and Poisson tails") {
  const auto check = [](const DiscreteTails& tails, double log_at, double log_outer) {
    CHECK(tails.log_at == near(log_at));
    CHECK(std::min(tails.log_below, tails.log_above) == near(log_outer));
    CHECK(std::exp(tails.log_below) + std::exp(tails.log_at) + std::exp(tails.log_above) ==
          near(1));
  };
  check(binomial_tails(10, 0.3, 1), -2.11146220678, -3.566749439387);
  check(binomial_tails(1000, 0.5, 600), -23.7950354344, -23.13027713706);
  check(binomial_tails(1000, 0.01, 200), -432.1288452827, -435.3018949177);
  check(binomial_tails(1e9, 0.5, 500200000), -90.5874263247, -83.46308527155);
  check(binomial_tails(1e6, 0x1p-32, 3), -26.88759295904, -36.63904297322);
  check(poisson_tails(4, 1), -2.61370563888, -4);
  check(poisson_tails(1e-9, 3), -63.96155698107, -86.07111717893);
  check(poisson_tails(27, 90), -48.52732167982, -49.39675853832);
  check(poisson_tails(1e6, 990000), -57.98917376201, -53.40381635458);
}

TEST_CASE("a randomised tail spreads the atom") {
  const DiscreteTails tails = binomial_tails(2, 0.5, 1);
  CHECK(std::exp(tails.randomised(0.1).log_lower) == near(0.3));
  CHECK(std::exp(tails.randomised(0.1).log_upper) == near(0.7));
  CHECK(std::exp(tails.inclusive().log_upper) == near(0.75));
}

TEST_CASE("the Kolmogorov-Smirnov law for finite n, in each method's region") {
  for (const auto& [n, distance, lower, upper] : Rows{{1, 0.8, -0.510825624, -0.916290732},
                                                      {5, 0.15, -6.72543372, -0.00120072058},
                                                      {10, 0.274, -0.464451685, -0.990151545},
                                                      {100, 0.02, -24.5519623, -2.17379335e-11},
                                                      {100, 0.1, -0.291278876, -1.37558093},
                                                      {100, 0.45, -5.32499542e-19, -42.0767049},
                                                      {141, 0.1, -0.117978113, -2.19566532},
                                                      {400, 0.007, -54.0767165, -3.27175243e-24},
                                                      {400, 0.02, -5.59826293, -0.00371117064},
                                                      {400, 0.05, -0.302745089, -1.34242063},
                                                      {400, 0.09, -0.00286939756, -5.85508754}}) {
    const Tails tails = kolmogorov_tails(static_cast<std::uint64_t>(n), distance);
    CHECK(tails.log_lower == near(lower, 1e-4));
    CHECK(tails.log_upper == near(upper, 1e-4));
  }
  // Twice SciPy's exact one-sided tail.
  CHECK(kolmogorov_tails(16384, 0.02).log_upper == near(-12.428375289836723, 1e-7));
  CHECK(kolmogorov_tails(100000, 0.011).log_upper == near(-23.514783403032233, 1e-7));
  CHECK(kolmogorov_tails(1000000, 0.004).log_upper == near(-31.309626167215576, 1e-7));
}

TEST_CASE("the Anderson-Darling tail") {
  // The limit's 10%, 5% and 1% points, after Marsaglia and Marsaglia.
  CHECK(std::exp(anderson_darling_log_upper(1 << 30, 1.9329578)) == near(0.10, 1e-5));
  CHECK(std::exp(anderson_darling_log_upper(1 << 30, 2.4923672)) == near(0.05, 1e-5));
  CHECK(std::exp(anderson_darling_log_upper(1 << 30, 3.8781250)) == near(0.01, 1e-5));
  // Importance sampling in NumPy, with standard errors up to 3%.
  for (const auto& [n, x, p] : std::vector<std::array<double, 3>>{{4, 8, 1.469e-4},
                                                                  {4, 25, 5.403e-12},
                                                                  {4, 40, 1.637e-18},
                                                                  {16, 8, 1.222e-4},
                                                                  {16, 25, 3.387e-12},
                                                                  {16, 40, 9.235e-19},
                                                                  {128, 25, 2.741e-12},
                                                                  {128, 40, 6.939e-19}}) {
    const double ratio = std::exp(anderson_darling_log_upper(static_cast<std::uint64_t>(n), x)) / p;
    CHECK((ratio > 1 && ratio < 1.16));
  }
}

TEST_CASE("the second stage, on a worked example") {
  std::vector<Tails> first_stage;
  for (const double x :
       {2.5556,  11.3314, 146.2747, 24.9729, 1.6850,  50.7449, 2.6507, 12.9015, 40.9470, 8.3449,
        11.8191, 9.4470,  91.1219,  37.7246, 18.6256, 1.2965,  1.2267, 0.8346,  23.3909, 14.7596}) {
    first_stage.push_back(chi_square_tails(2, x));
  }
  const SecondStage stage = second_stage(first_stage);
  CHECK(stage.distance == near(0.684586, 1e-6));
  CHECK(std::exp(stage.distance_tails.log_upper) == near(7.6514e-10, 1e-4));
}

TEST_CASE("one first-stage value cannot decide the second stage") {
  CHECK(second_stage({Tails::from_upper(-1000)}).distance_tails.log_two_sided() > std::log(1e-5));
  CHECK(second_stage({Tails::from_upper(std::log(0.5))}).distance_tails.log_two_sided() == 0);
}

TEST_CASE("the second stage notices p-values that are too even") {
  std::vector<Tails> grid(100);
  for (std::size_t i = 0; i < grid.size(); ++i) {
    grid[i] = Tails::from_lower(std::log((static_cast<double>(i) + 0.4) / 100));
  }
  // P(D < d) = n! (2d - 1/n)^n for d up to 1/n.
  CHECK(second_stage(grid).distance_tails.log_lower ==
        near(log_gamma(101) + 100 * std::log(0.002), 1e-6));
}

}  // namespace assay::stats
