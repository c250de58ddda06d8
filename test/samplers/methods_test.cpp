// The generic methods on users' own functions, and the linear algebra.
#include "assay/samplers/methods.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include "assay/run/test_sampler.hpp"
#include "samplers/linear_algebra.hpp"
#include "test/helpers.hpp"
#include "test/samplers/scripted_words.hpp"

namespace assay::testing {
namespace {

template <class Draw>
void check_follows(const Draw& draw, const char* law) {
  const Result result = test_sampler(draw, law, {.count = 50'000});
  CAPTURE(law, findings(result));
  CHECK(result.passed());
}

double largest_difference(const samplers::Matrix& a, const samplers::Matrix& b) {
  const samplers::Matrix difference = a - b;
  return std::abs(std::ranges::max(difference.entries(), {}, [](double x) { return std::abs(x); }));
}

}  // namespace

TEST_CASE("the generic methods follow the law of a user's functions") {
  check_follows(by_inversion([](double u) { return std::sqrt(u); }), "beta(a=2,b=1)");
  check_follows(by_numerical_inversion([](double x) { return 1 - (1 + x) * std::exp(-x); }, 0),
                "gamma(shape=2)");
  check_follows(by_numerical_inversion([](double x) { return std::erfc((1e6 - x) / 1e-2) / 2; }),
                "normal(mean=1e6,sd=0.007071067811865475)");
  check_follows(by_numerical_inversion([](double x) { return x < 1 ? 0.25 + x / 2 : 1; }, 0, 1),
                "mixture(of=[bernoulli(p=0.5),uniform])");
  // The starting points are far from the mode, and the density is not normalised.
  check_follows(by_adaptive_rejection({.log_density = [](double x) { return 5000 - x * x / 2; },
                                       .slope = [](double x) { return -x; },
                                       .points = {-300, 1e-3}}),
                "normal");
  check_follows(by_adaptive_rejection(
                    {.log_density = [](double x) { return 2 * std::log(x) + 8 * std::log1p(-x); },
                     .slope = [](double x) { return 2 / x - 8 / (1 - x); },
                     .points = {0.9},
                     .low = 0,
                     .high = 1}),
                "beta(a=3,b=9)");
  check_follows(by_ratio_of_uniforms(
                    {.log_density = [](double x) { return -x; }, .most = 2 / std::numbers::e}),
                "exponential");
}

TEST_CASE("a weight far below the others keeps its place, and a weight of 0 has none") {
  const std::array weights{0.0, 1.0, 1e-18, 0.0};
  ScriptedWords ones{{ones_word}, true};
  ScriptedWords zeros{{0}, true};
  CHECK(by_discrete_inversion(weights)(ones) == 2);
  CHECK(by_discrete_inversion(weights)(zeros) == 1);
  CHECK(by_table_lookup(weights)(ones) == 2);
  CHECK(by_alias(weights)(zeros) == 1);
  ScriptedWords third_column{{word_at(0.6), 0}};
  CHECK(by_alias(weights)(third_column) == 2);
}

TEST_CASE("the generic methods refuse functions that break their promise") {
  ScriptedWords engine;
  const RealSampler flat = [](RandomBits bits) { return bits.uniform(); };
  const auto drawing = [&](const auto& make) {
    return error_of([&] {
      const RealSampler draw = make();
      for (int i = 0; i < 1000; ++i) {
        draw(engine);
      }
    });
  };
  CHECK_THAT(drawing([&] { return by_rejection({flat, [](double x) { return 2 * x; }}); }),
             has("at most 1"));
  CHECK_THAT(drawing([&] { return by_rejection({flat, [](double) { return 0.0; }}); }),
             has("rejected every candidate"));
  CHECK_THAT(drawing([&] { return by_rejection({flat}); }), has("'acceptance' is missing"));
  CHECK_THAT(drawing([] { return by_ratio_of_uniforms({[](double x) { return -x; }, 1, 0, 0.5}); }),
             has("breaks the bounds"));
  CHECK_THAT(drawing([] {
               return by_adaptive_rejection({[](double x) { return -std::log1p(x * x); },
                                             [](double x) { return -2 * x / (1 + x * x); },
                                             {-1, 1}});
             }),
             has("not log-concave"));
  CHECK_THAT(drawing([] {
               return by_adaptive_rejection(
                   {[](double x) { return -x * x; }, [](double x) { return -2 * x; }, {1, 2}});
             }),
             has("each infinite end"));
  CHECK_THAT(drawing([] { return by_numerical_inversion([](double x) { return x / 2; }, 0, 1); }),
             has("rise from 0 to 1"));
  CHECK_THAT(error_of([] { by_alias(std::array{0.0, 0.0}); }), has("positive"));
  CHECK_THAT(error_of([] { by_alias(std::array{1.0, std::nan("")}); }), has("finite"));
}

TEST_CASE("matrices are factored, inverted and transformed") {
  using samplers::Matrix;
  const Matrix definite({{4, 12, -16}, {12, 37, -43}, {-16, -43, 98}});
  CHECK(largest_difference(square_root(definite), Matrix({{2, 0, 0}, {6, 1, 0}, {-8, 5, 3}})) <
        1e-12);
  CHECK(largest_difference(inverse(Matrix({{1, 2, 0}, {3, 4, 0}, {0, 0, 2}})),
                           Matrix({{-2, 1, 0}, {1.5, -0.5, 0}, {0, 0, 0.5}})) < 1e-14);
  const Matrix singular({{1, 1, 0}, {1, 2, 1}, {0, 1, 1}});
  const Matrix root = square_root(singular);
  CHECK(largest_difference(root * transpose(root), singular) < 1e-14);
  CHECK_THAT(error_of([&] { cholesky(singular); }), has("not positive definite"));
  CHECK_THAT(error_of([&] { inverse(singular); }), has("singular"));

  std::vector<std::complex<double>> values{1, 2, 3};
  samplers::Fourier fourier;
  fourier.forward(values);
  CHECK(std::abs(values[1] - std::complex(-1.5, std::sqrt(0.75))) < 1e-14);
  fourier.inverse(values);
  CHECK(std::abs(values[2] - 3.0) < 1e-14);
}

}  // namespace assay::testing
