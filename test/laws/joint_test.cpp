// The joint laws against enumeration, and the contract of their tests.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "assay/samplers/sampler.hpp"
#include "src/laws/joint/arrangements.hpp"
#include "test/helpers.hpp"
#include "tests_battery/joint/joint_tests.hpp"

namespace assay::testing {
namespace {

using Order = std::vector<std::size_t>;

std::vector<Order> every_order(std::size_t n) {
  std::vector<Order> orders;
  Order order(n);
  std::iota(order.begin(), order.end(), 0);
  do {
    orders.push_back(order);
  } while (std::ranges::next_permutation(order).found);
  return orders;
}

std::size_t cycle_length_at(const Order& order, std::size_t item) {
  std::size_t length = 1;
  for (std::size_t next = order[item]; next != item; next = order[next]) {
    ++length;
  }
  return length;
}

// Of the sum of `term(order, place)` over the places.
void check_count_law(const laws::PermutationCount& law, std::size_t n,
                     const std::function<double(const Order&, std::size_t)>& term) {
  std::vector<double> excesses;
  for (const Order& order : every_order(n)) {
    excesses.push_back(-law.mean);
    for (std::size_t place = 0; place < n; ++place) {
      excesses.back() += term(order, place);
    }
  }
  const auto mean_of = [&](const auto& function) {
    return std::transform_reduce(excesses.begin(), excesses.end(), 0.0, std::plus{}, function) /
           static_cast<double>(excesses.size());
  };
  CHECK(std::abs(mean_of([](double x) { return x; })) < 1e-12);
  CHECK(std::abs(mean_of([](double x) { return x * x; }) - law.variance) < 1e-12);
  for (const double t : {-5.0, -0.1, 0.1, 5.0}) {
    const double exact = std::log(mean_of([t](double x) { return std::exp(t * x); }));
    CHECK(law.cumulants(t) >= exact - 1e-12);
    CHECK((std::abs(t) > 1 || law.cumulants(t) < 1.05 * exact));
  }
}

std::vector<Outcome> outcomes_of(const std::string& law, std::span<const double> rows,
                                 std::size_t rows_in_a_call) {
  const joint::JointLaw made = joint::make_law(law);
  const auto tests = made.start({}, 1);
  while (!rows.empty()) {
    const std::size_t size = std::min(rows.size(), rows_in_a_call * made.dimension);
    tests->add(rows.first(size));
    rows = rows.subspan(size);
  }
  std::vector<Outcome> outcomes;
  tests->look(6, outcomes);
  return outcomes;
}

std::string fault_in(const std::string& law, const std::vector<double>& row) {
  return joint::make_law(law).fault_finder({})(row);
}

}  // namespace

TEST_CASE("the laws of a permutation's counts agree with enumeration") {
  for (const std::size_t n : {2U, 3U, 6U}) {
    check_count_law(laws::ascents_law(n), n,
                    [](const Order& x, std::size_t i) { return i > 0 && x[i] > x[i - 1]; });
    check_count_law(laws::inversions_law(n), n, [](const Order& x, std::size_t i) {
      return std::ranges::count_if(std::span(x).first(i), [&](std::size_t y) { return y > x[i]; });
    });
    check_count_law(laws::fixed_points_law(n), n,
                    [](const Order& x, std::size_t i) { return x[i] == i; });
    check_count_law(laws::cycles_law(n), n, [](const Order& x, std::size_t i) {
      return 1 / static_cast<double>(cycle_length_at(x, i));
    });
  }
}

TEST_CASE("the law of cycle-weighted permutations agrees with enumeration") {
  const std::vector<double> penalties{-0.3, 1, 0.5, 0, 0, 0};
  std::vector<double> weights(7);
  for (const Order& order : every_order(6)) {
    double penalty = 0;
    for (std::size_t item = 0; item < 6; ++item) {
      const std::size_t length = cycle_length_at(order, item);
      penalty += penalties[length - 1] / static_cast<double>(length);
    }
    weights[cycle_length_at(order, 0)] += std::exp(-penalty);
  }
  const laws::CycleWeights law(6, {-0.3, 1, 0.5});
  const double total = std::reduce(weights.begin(), weights.end());
  for (std::size_t length = 1; length <= 6; ++length) {
    CHECK(std::abs(std::exp(law.log_length_mass(6, length)) - weights[length] / total) < 1e-13);
  }
  CHECK(std::abs(law.closing(6, 5) - weights[5] / (weights[5] + weights[6])) < 1e-13);
}

TEST_CASE("the gaps of a subset have their exact law, dense or sparse") {
  // C(8,3) / C(10,3) and C(7,2) / C(10,3).
  CHECK(std::abs(laws::gap_mass(10, 3, 2).before.upper - 56.0 / 120) < 1e-15);
  CHECK(std::abs(laws::gap_mass(10, 3, 2).at - 21.0 / 120) < 1e-15);
  const double sparse = 500'000.0 / 1'000'000 * 499'999 / 999'999 * 499'998 / 999'998;
  CHECK(std::abs(laws::gap_mass(1'000'000, 3, 500'000).before.upper - sparse) <
        laws::gap_error(1'000'000, 3));
}

TEST_CASE("joint statistics do not depend on how rows are cut into calls") {
  for (const char* law :
       {"multivariate_normal(covariance=[[1,0.5],[0.5,1]])", "dirichlet(alpha=[1e-3,1e-3,1e-3])",
        "multinomial(n=9,p=[1,2,3])", "permutation(n=6)", "subset(n=9,k=6)"}) {
    CAPTURE(law);
    const Sampler sampler(law);
    std::vector<double> rows(3000 * sampler.dimension());
    std::mt19937_64 engine(1);
    sampler.fill(engine, rows);
    CHECK(outcomes_of(law, rows, 7) == outcomes_of(law, rows, 3000));
  }
}

TEST_CASE("items may count from 0 or from 1, but not from both") {
  const auto impossible = [](const std::string& law, const std::vector<double>& rows) {
    return outcomes_of(law, rows, 1).front().value;
  };
  CHECK(impossible("permutation(n=3)", {1, 2, 0, 0, 2, 1}) == 0);
  CHECK(impossible("permutation(n=3)", {1, 2, 3, 3, 2, 1}) == 0);
  CHECK(impossible("permutation(n=3)", {1, 2, 0, 3, 2, 1}) == 1);
  CHECK(impossible("permutation(n=3,start=0)", {1, 2, 3, 3, 2, 1}) == 2);
  CHECK(impossible("subset(n=9,k=2)", {4, 2, 9, 1}) == 0);
  CHECK(impossible("subset(n=9,k=2)", {4, 2, 9, 1, 0, 5}) == 1);
}

TEST_CASE("an impossible row is named with its cause") {
  CHECK_THAT(fault_in("permutation(n=3)", {0, 2, 2}), has("item 2 comes twice"));
  CHECK_THAT(fault_in("subset(n=1e6,k=2)", {7, 7}), has("item 7 comes twice"));
  CHECK_THAT(fault_in("permutation(n=3)", {0, 1.5, 2}), has("1.5 is not one of the items"));
  CHECK_THAT(fault_in("dirichlet(alpha=[1,1])", {0.5, 0.5001}), has("sum to 1.0001"));
  CHECK_THAT(fault_in("dirichlet(alpha=[1,1])", {-0.5, 1.5}), has("negative"));
  CHECK_THAT(fault_in("multinomial(n=3,p=[1,0,1])", {1, 1, 1}), has("probability 0"));
  CHECK_THAT(fault_in("multinomial(n=3,p=[1,1])", {1, 1}), has("sum to 2, not 3"));
  CHECK_THAT(fault_in("sphere(dimension=2)", {0.6, 0.7}), has("its length"));
  CHECK(fault_in("ball(dimension=2)", {0.6, 0.7}).empty());
  CHECK_THAT(fault_in("multivariate_normal(covariance=[[1,1],[1,1]])", {1, 1.01}), has("subspace"));
  CHECK_THAT(fault_in("gaussian_copula(correlation=[[1,0],[0,1]])", {0.5, 1.1}),
             has("coordinate 2 lies outside"));
}

TEST_CASE("a joint law refuses a bad parameter by name") {
  const auto refusal = [](const char* law) { return error_of([&] { joint::make_law(law); }); };
  CHECK_THAT(refusal("multivariate_normal(covariance=[[1,0.9,0.9],[0.9,1,0],[0.9,0,1]])"),
             has("covariance is not positive semi-definite"));
  CHECK_THAT(refusal("multivariate_normal(covariance=[[1,0.5],[0,1]])"), has("not symmetric"));
  CHECK_THAT(refusal("multivariate_normal(covariance=[[1,0]])"), has("square"));
  CHECK_THAT(refusal("multivariate_normal(precision=[[1,1],[1,1]])"),
             has("precision is not positive definite"));
  CHECK_THAT(refusal("gaussian_copula(correlation=[[2,0],[0,1]])"), has("diagonal"));
  CHECK_THAT(refusal("dirichlet(alpha=[1,0])"), has("alpha must"));
  CHECK_THAT(refusal("subset(n=5,k=5)"), has("k must"));
  CHECK_THAT(refusal("permutation(n=5,k=2)"), has("no parameter 'k'"));
}

}  // namespace assay::testing
