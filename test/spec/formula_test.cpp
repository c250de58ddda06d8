// Formulas, and the laws that they give.
#include "src/spec/formula.hpp"
#include <cmath>
#include "assay/run/check.hpp"
#include "src/subjects/sampler/claim.hpp"
#include "test/helpers.hpp"

namespace assay::testing {
namespace {

double value_of(const char* text, double x = 0) { return spec::Formula("formula", text, {"x"})(x); }

Law law_of(const char* kind, const char* text, const char* support) {
  return sampler::requested_law(
      subjects::Request({"sampler", {}, {{kind, text}, {"support", support}}}), "");
}

}  // namespace

// The expected values are mpmath's, at 40 digits.
TEST_CASE("special functions in formulas are right") {
  for (const auto& [text, expected] :
       std::vector<std::pair<const char*, double>>{{"choose(1e14,20)", 4.110317623304355e+261},
                                                   {"choose(2.5,3)", 0.3125},
                                                   {"choose(0.5,4)", -0.0390625},
                                                   {"choose(-0.5,3)", -0.3125},
                                                   {"choose(4.5,2.25)", 8.054332177746465},
                                                   {"lchoose(1e12,5e3)", 100563.96205826847},
                                                   {"lbeta(0.5,1e15)", -16.69702325453064},
                                                   {"besseli(1.5,40)", 1.4476512910296416e+16},
                                                   {"besselj(2,7)", -0.30141722008594013},
                                                   {"besselk(0,0.25)", 1.5415067512483027},
                                                   {"bessely(1,3)", 0.3246744247918},
                                                   {"gammainc(2.5,1)", 0.15085496391539036},
                                                   {"gammaincc(2.5,90)", 5.3510882453551925e-37},
                                                   {"betainc(2,3.5,0.25)", 0.3149603739595749}}) {
    INFO(text);
    // Where the beta function underflows, its logarithm is a difference of large terms.
    const double tolerance = std::string_view(text).starts_with("lchoose") ? 1e-10 : 1e-13;
    CHECK(std::abs(value_of(text) / expected - 1) < tolerance);
  }
  CHECK(value_of("choose(52,5)") == 2598960);
  CHECK(value_of("choose(3,4)+choose(3,-1)") == 0);
}

TEST_CASE("a formula means what it says") {
  CHECK(value_of("(x-5)/3", 5) == 0);
  CHECK(value_of("1--x", 2) == 3);
  CHECK(value_of("2*--x^2", 3) == 18);
  CHECK(value_of("0<x && x<1 ? x<0.5 : 7", 0.7) == 0);
  CHECK_THAT(error_of([] { value_of("0<=x<=1"); }), has("a<x && x<b"));
}

TEST_CASE("a formula that overflows where it matters is refused") {
  CHECK_THAT(error_of([] { law_of("cdf", "(1+exp(-x))^(-0.01)", "-inf..inf"); }), has("overflows"));
  CHECK_THAT(error_of([] { law_of("pmf", "choose(400,k)*choose(600,500-k)*3^k", "0..400"); }),
             has("--logpmf"));
  CHECK(law_of("cdf", "1/(1+exp(-x))", "-inf..inf").cdf(0) == 0.5);
  CHECK_THAT(error_of([] { law_of("pmf", "k^-1.1", "1..inf"); }), has("64-bit"));
  CHECK_THAT(error_of([] { law_of("pmf", "1", "0..1e30"); }), has("64-bit"));
  CHECK_THAT(error_of([] { law_of("pmf", "1/k", "1..inf"); }), has("no finite total"));
}

// The expected values are mpmath's.
TEST_CASE("slow series, strong poles and logarithms give their laws") {
  CHECK(std::abs(law_of("pmf", "k^-1.3", "1..inf").cdf(1) - 0.2543267845364118) < 1e-9);
  CHECK(std::abs(law_of("pdf", "x^-0.99*exp(-x)", "0..inf").cdf(1e-100) - 0.1005706528500385) <
        1e-9);
  CHECK(std::abs(law_of("logpdf", "4999*log(x)-x", "0..inf").cdf(5000) - 0.5018806340338173) <
        1e-9);
  CHECK(std::abs(law_of("logpmf", "k*log(2000)-lgamma(k+1)", "0..inf").cdf(2000) -
                 0.5059467004517837) < 1e-9);
}

}  // namespace assay::testing
