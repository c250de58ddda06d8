// Each branch of an algorithm, reached by scripted words. The values are from mpmath and SciPy.
#include "assay/samplers/variates.hpp"

#include <cmath>

#include "assay/samplers/methods.hpp"
#include "assay/samplers/sampler.hpp"
#include "test/helpers.hpp"
#include "test/samplers/scripted_words.hpp"

namespace assay::testing {
namespace {

// The draw must take exactly these words.
template <class Draw>
auto drawn_from(std::vector<std::uint64_t> words, const Draw& draw) {
  ScriptedWords engine{std::move(words)};
  const auto value = draw(engine);
  CHECK(engine.used == engine.script.size());
  return value;
}

void check_pin(std::vector<std::uint64_t> words, const RealSampler& draw, double expected) {
  const double value = drawn_from(std::move(words), draw);
  CAPTURE(value, expected);
  CHECK(std::abs(value - expected) <= 1e-12 * std::abs(expected));
}

std::int64_t count_from(std::vector<std::uint64_t> words, std::string_view specification,
                        std::string_view method = "") {
  return drawn_from(std::move(words),
                    [&](RandomBits bits) { return Sampler(specification, method).integer(bits); });
}

// Halfway along layer 100.
constexpr std::uint64_t normal_word = word_at(0.25, 100);
constexpr double normal_value = 0.8658961570264816;
constexpr std::uint64_t exponential_word = word_at(0.5, 100);
constexpr double exponential_value = 1.025601204734292;

}  // namespace

TEST_CASE("the boxes of each ziggurat have one area, and reach the top of the density") {
  for (const bool normal : {true, false}) {
    const detail::Ziggurat& table = normal ? detail::normal_ziggurat : detail::exponential_ziggurat;
    const double area = normal ? 0.004928673233974655 : 0.003949659822581557;
    for (std::size_t layer = 0; layer < 256; ++layer) {
      const double x = table.edge[layer + 1];
      const double top = table.height[layer + 1];
      CHECK(std::abs(table.edge[layer] * (top - table.height[layer]) / area - 1) < 1e-12);
      CHECK(std::abs(top / std::exp(normal ? -x * x / 2 : -x) - 1) < 1e-14);
    }
  }
}

TEST_CASE("the normal ziggurat gives known values in a box, a wedge and the tail") {
  const auto normal = [](RandomBits bits) { return standard_normal(bits); };
  const std::uint64_t wedge = word_at(255.0 / 512, 200);
  check_pin({normal_word}, normal, normal_value);
  check_pin({word_at(0.75, 100)}, normal, -normal_value);
  check_pin({wedge, word_at(0.25)}, normal, 1.030997313115341);
  check_pin({wedge, word_at(0.75), normal_word}, normal, normal_value);
  check_pin({word_at(0.49), word_at(0.25), word_at(0.5)}, normal, 4.033527915528345);
  check_pin({word_at(0.51), 0, word_at(0.5), word_at(0.25), word_at(0.5)}, normal,
            -4.033527915528345);
}

TEST_CASE("the exponential ziggurat gives known values in a box, a wedge and the tail") {
  const auto exponential = [](RandomBits bits) { return standard_exponential(bits); };
  const std::uint64_t wedge = word_at(255.0 / 256, 200);
  check_pin({exponential_word}, exponential, exponential_value);
  check_pin({wedge, word_at(0.25)}, exponential, 0.8607291961984622);
  check_pin({wedge, word_at(0.375), exponential_word}, exponential, exponential_value);
  check_pin({word_at(0.9), exponential_word}, exponential, 8.722718674865342);
}

TEST_CASE("the gamma sampler gives known values on each branch") {
  const auto gamma = [](double shape) {
    return [shape](RandomBits bits) { return standard_gamma(bits, shape); };
  };
  // At shape 2.5 the squeeze is 0.98139 and the acceptance probability 0.99792.
  check_pin({normal_word, word_at(0.5)}, gamma(2.5), 3.707492379102796);
  check_pin({normal_word, word_at(0.9979)}, gamma(2.5), 3.707492379102796);
  check_pin({normal_word, word_at(0.998), normal_word, 0}, gamma(2.5), 3.707492379102796);
  CHECK(std::abs(drawn_from({normal_word, word_at(0.999999)}, gamma(1e12)) - 1000000865896.0736) <
        2e-4);
  check_pin({exponential_word}, gamma(1), exponential_value);
  check_pin({normal_word, 0, exponential_word}, gamma(0.5), 0.3052659404733096);
  check_pin({word_at(0.5), exponential_word}, gamma(0.1), 3.514556759610422e-5);
  check_pin({word_at(0.99), exponential_word, exponential_word}, gamma(0.1), 2.025601204734292);
}

TEST_CASE("inversion gives known quantiles") {
  check_pin({word_at(0.25)}, Sampler("normal", "inversion"), -0.6744897501960817);
  check_pin({0}, Sampler("normal", "inversion"), -9.155293772686072);
  check_pin({ones_word}, Sampler("normal", "inversion"), 9.155293772686072);
  check_pin({word_at(0.25)}, Sampler("gamma(shape=2.5)", "numerical_inversion"),
            1.3373014047160818);
  check_pin({word_at(0.25)}, Sampler("beta(a=3,b=9)", "numerical_inversion"), 0.1593342693765627);
}

TEST_CASE("uniform integers reject exactly the surplus words") {
  const auto below = [](std::uint64_t n) {
    return [n](RandomBits bits) { return uniform_below(bits, n); };
  };
  // 2^64 leaves 1 over a multiple of 3, and the word 0 is that surplus.
  CHECK(drawn_from({0, ones_word}, below(3)) == 2);
  CHECK(drawn_from({1}, below(3)) == 0);
  CHECK(drawn_from({0}, below(4)) == 0);
  CHECK(drawn_from({ones_word}, below(0)) == ones_word);
  CHECK(count_from({ones_word}, "discrete_uniform(low=2^60,high=2^60+6)") == (1LL << 60) + 6);
}

TEST_CASE("a Bernoulli draw reads as many words as its probability needs") {
  CHECK(count_from({18446744072}, "bernoulli(p=1e-9)") == 1);
  CHECK(count_from({18446744074}, "bernoulli(p=1e-9)") == 0);
  CHECK(count_from({0, (1 << 28) - 1}, "bernoulli(p=2^-100)") == 1);
  CHECK(count_from({0, 1 << 28}, "bernoulli(p=2^-100)") == 0);
  CHECK(count_from({}, "bernoulli(p=0)") == 0);
  CHECK(count_from({}, "bernoulli(p=1)") == 1);
}

TEST_CASE("counts give known values by search and by the ratio of uniforms") {
  CHECK(count_from({word_at(0.25)}, "poisson(mean=4)") == 3);
  CHECK(count_from({word_at(0.75)}, "poisson(mean=4)", "inversion") == 5);
  CHECK(count_from({word_at(0.75)}, "binomial(n=20,p=0.1)") == 3);
  CHECK(count_from({word_at(0.75)}, "binomial(n=20,p=0.9)") == 17);
  CHECK(count_from({word_at(0.75)}, "binomial(n=2^56,p=6e-17)") == 6);
  const std::vector<std::uint64_t> accepted{word_at(0.5), word_at(0.75)};
  CHECK(count_from(accepted, "poisson(mean=100)") == 109);
  CHECK(count_from({word_at(0.99), ones_word, accepted[0], accepted[1]}, "poisson(mean=100)") ==
        109);
  CHECK(count_from(accepted, "poisson(mean=1e16)") == 10'000'000'085'776'389);
  CHECK(count_from(accepted, "binomial(n=2^56,p=0.5)") == (1LL << 55) + 115'127'120);
}

TEST_CASE("variates refuse bad arguments, and give up on a stuck engine") {
  ScriptedWords engine;
  CHECK_THAT(error_of([&] { standard_gamma(engine, 0); }), has("shape"));
  CHECK_THAT(error_of([&] { standard_gamma(engine, std::nan("")); }), has("shape"));
  CHECK_THAT(error_of([&] { poisson_variate(engine, -1); }), has("mean"));
  CHECK_THAT(error_of([&] { binomial_variate(engine, -1, 0.5); }), has("n of"));
  CHECK_THAT(error_of([&] { binomial_variate(engine, 3, 1.5); }), has("p of"));
  ScriptedWords ones{{ones_word}, true};
  CHECK_THAT(error_of([&] { poisson_variate(ones, 100); }), has("not random"));
  ScriptedWords zeros{{0}, true};
  CHECK_THAT(error_of([&] { uniform_below(zeros, 3); }), has("not random"));
}

}  // namespace assay::testing
