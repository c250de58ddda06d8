#include <cmath>

#include "assay/laws/law.hpp"
#include "src/laws/law.hpp"
#include "test/helpers.hpp"

namespace assay::testing {
namespace {

Approx nearly(double value, double relative = 1e-8) {
  return Approx(value).epsilon(relative).scale(0);
}

}  // namespace

// From mpmath at 40 digits: by sums, or by quadrature of the density where parameters are large.
TEST_CASE("both tails of every law match high-precision values") {
  struct Row {
    const char* law;
    double x, lower, upper;
  };
  const std::vector<Row> rows{
      {"normal(mean=1,sd=2)", -19.0, 7.61985302416e-24, 1.0},
      {"exponential(scale=2)", 1e-20, 5.0e-21, 1.0},
      {"gamma(shape=1e-3)", 1e-300, 0.501476198011, 0.498523801989},
      {"gamma(shape=2.5,rate=2)", 30.0, 1.0, 3.13857977276e-24},
      {"gamma(shape=1e6)", 1005000.0, 0.999999701251, 2.98749014011e-7},
      {"gamma(shape=999999)", 995000.0, 2.76391022729e-7, 0.999999723609},
      {"chi_square(df=7)", 3.0, 0.114997768357, 0.885002231643},
      {"inverse_gamma(shape=3,scale=2)", 0.05, 3.5728659287e-15, 1.0},
      {"beta(a=3,b=9)", 0.9, 0.99999995445, 4.555e-8},
      {"beta(a=1e-5,b=2e-5)", 0.5, 0.666666666721, 0.333333333279},
      {"beta(a=2e6,b=5e7)", 0.0386, 0.999999892713, 1.07287005618e-7},
      {"student_t(df=5)", 40.0, 0.99999990794, 9.20598108589e-8},
      {"student_t(df=0.01)", -1e+200, 0.00485263285756, 0.995147367142},
      {"f(df1=3,df2=8)", 2.0, 0.807342573497, 0.192657426503},
      {"cauchy(location=1,scale=2)", 1000000000000.0, 0.999999999999, 6.36619772368e-13},
      {"laplace(location=1,scale=2)", -3.0, 0.0676676416183, 0.932332358382},
      {"logistic(scale=3)", 90.0, 1.0, 9.35762296884e-14},
      {"lognormal(meanlog=1,sdlog=0.5)", 2.0, 0.269704930735, 0.730295069265},
      {"weibull(shape=0.5,scale=4)", 9.0, 0.776869839852, 0.223130160148},
      {"pareto(shape=3,scale=2)", 5.0, 0.936, 0.064},
      {"gumbel(location=1,scale=2)", -4.0, 5.11929429867e-6, 0.999994880706},
      {"uniform(low=-1,high=3)", 0.0, 0.25, 0.75},
      {"bernoulli(p=1e-9)", 0.0, 0.999999999, 1.0e-9},
      {"discrete_uniform(low=-2,high=7)", 0.5, 0.3, 0.7},
      {"categorical(weights=[1,0,3],start=5)", 6.0, 0.25, 0.75},
      {"geometric(p=0.2)", 3.0, 0.488, 0.512},
      {"geometric(p=0.2,start=0)", 3.0, 0.5904, 0.4096},
      {"negative_binomial(n=2.5,p=0.3)", 4.0, 0.458996616693, 0.541003383307},
      {"hypergeometric(population=50,successes=20,draws=15)", 3.0, 0.0552774943049, 0.944722505695},
      {"binomial(n=1000,p=0.001238)", 1.0, 0.648885564478, 0.351114435522},
      {"binomial(n=64279706454719456,p=6.27043e-17)", 7.0, 0.947022655022, 0.0529773449782},
      {"binomial(n=900000000,p=1e-8)", 20.0, 0.999560748176, 0.000439251823811},
      {"binomial(n=2^56,p=0.5)", 3.602879769005261e+16, 0.999999713348, 2.86651566341e-7},
      {"poisson(mean=4)", 30.0, 1.0, 1.17324354315e-17},
      {"poisson(mean=1e16)", 9999999400000000.0, 9.86587320991e-10, 0.999999999013},
      {"truncated(of=normal,low=10)", 10.5, 0.994331903379, 0.00566809662091},
      {"truncated(of=poisson(mean=2),low=1,high=3)", 1.0, 0.375, 0.625},
      {"affine(of=exponential,location=1,scale=-2)", 0.0, 0.606530659713, 0.393469340287},
      {"affine(of=poisson(mean=2),location=1,scale=-2)", -2.0, 0.59399415029, 0.40600584971},
      {"reciprocal(of=normal(mean=1))", 2.0, 0.850117715205, 0.149882284795},
      {"reciprocal(of=normal(mean=1))", -2.0, 0.0918480526626, 0.908151947337},
      {"order_statistic(of=uniform,n=5,k=2)", 0.25, 0.3671875, 0.6328125},
      {"mixture(of=[normal,exponential],weights=[1,3])", 1.0, 0.684426605639, 0.315573394361},
  };
  for (const Row& row : rows) {
    INFO(row.law);
    const Law law(row.law);
    CHECK(law.cdf(row.x) == nearly(row.lower));
    CHECK(law.upper_tail(row.x) == nearly(row.upper));
  }
}

TEST_CASE("laws keep integers apart beyond 2^53") {
  const laws::Law law = laws::make_law("discrete_uniform(low=2^60,high=2^60+3)");
  CHECK(law.integer_split((std::int64_t{1} << 60) + 1).lower == 0.5);
  CHECK(law.integer_split((std::int64_t{1} << 60) - 1).lower == 0);
}

TEST_CASE("a quantile inverts the cdf") {
  CHECK(Law("normal").quantile(0.975) == nearly(1.959963984540054, 1e-14));
  CHECK(Law("poisson(mean=4)").quantile(0.5) == 4);
  CHECK(Law("exponential").quantile(1e-200) == nearly(1e-200));
}

TEST_CASE("a law refuses a parameter by name") {
  const auto refusal = [](const char* text) { return error_of([=] { const Law law(text); }); };
  CHECK_THAT(refusal("normal(sd=-1)"), has("sd must be"));
  CHECK_THAT(refusal("gamma(rate=1)"), has("'shape' is missing"));
  CHECK_THAT(refusal("gamma(shape=1,rate=1,scale=1)"), has("not both"));
  CHECK_THAT(refusal("normal(0,1)"), has("name=value"));
  CHECK_THAT(refusal("poisson(mean=1e19)"), has("mean must be"));
  CHECK_THAT(refusal("truncated(of=normal,low=50)"), has("too little"));
  CHECK_THAT(refusal("gama(shape=1)"), has("Did you mean 'gamma'"));
}

TEST_CASE("a density without its constant gives the law") {
  const auto agree = [](const Law& given, const char* known, double tolerance) {
    INFO(known);
    for (const double p : {1e-4, 0.1, 0.5, 0.77, 0.9999}) {
      CHECK(given.cdf(Law(known).quantile(p)) == Approx(p).margin(tolerance).epsilon(0));
    }
  };
  agree(Law::from_pdf([](double x) { return x * x * std::exp(-x); }, {.low = 0}), "gamma(shape=3)",
        1e-12);
  agree(Law::from_pdf([](double x) { return std::exp(-std::pow(x - 1000, 2) / 2); }),
        "normal(mean=1000)", 1e-10);
  agree(Law::from_pdf([](double x) { return 7 / (1 + x * x); }), "cauchy", 1e-12);
  agree(Law::from_pdf([](double x) { return 1 / std::sqrt(x * (1 - x)); }, {0, 1}),
        "beta(a=0.5,b=0.5)", 1e-7);
  agree(Law::from_pdf([](double x) { return x > 0.3 && x < 0.71 ? 1.0 : 0.0; }),
        "uniform(low=0.3,high=0.71)", 1e-12);
}

TEST_CASE("masses without their constant give the law, however heavy its tail") {
  const Law zipf = Law::from_pmf(
      [](std::int64_t k) { return std::pow(static_cast<double>(k), -2); }, {.low = 1});
  const double total = 1.6449340668482264;  // π² / 6
  CHECK(zipf.cdf(2) == nearly(1.25 / total, 1e-10));
  CHECK(zipf.upper_tail(1e7) == nearly(1 / (1e7 + 0.5) / total, 1e-6));
}

TEST_CASE("a function that is no law is refused") {
  CHECK_THAT(error_of([] { Law::from_cdf([](double x) { return 1 - std::exp(-x); }); }),
             has("give its support"));
  CHECK_THAT(error_of([] { Law::from_cdf([](double x) { return x / 2; }, {0, 1}); }),
             has("must rise from 0 to 1"));
  CHECK_THAT(error_of([] { Law::from_pdf([](double x) { return 1 / x; }, {.low = 1}); }),
             has("no finite total"));
  CHECK_THAT(error_of([] { Law::from_pdf([](double x) { return x; }, {-1, 1}); }),
             has("give its support"));
  CHECK_THAT(error_of([] { Law::from_pdf([](double) { return 0.0; }); }), has("no mass"));
  const auto poisson = [](std::int64_t k) {
    return std::pow(200.0, static_cast<double>(k)) / std::tgamma(static_cast<double>(k) + 1);
  };
  CHECK_THAT(error_of([&] { Law::from_pmf(poisson); }), has("overflows") || has("no finite total"));
}

}  // namespace assay::testing
