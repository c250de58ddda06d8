// What is allowed for rounding and for few bits is bounded, and its hints are true.
#include <fmt/format.h>
#include <cmath>
#include "assay/run/check.hpp"
#include "assay/samplers/variates.hpp"
#include "src/precision/precision.hpp"
#include "test/helpers.hpp"

namespace assay::testing {
namespace {

using DrawOf = std::function<double(RandomBits&)>;

Result judged_doubles(const DrawOf& draw, std::size_t count,
                      const std::vector<std::pair<std::string, std::string>>& settings) {
  Generator generator("pcg64");
  RandomBits bits(generator);
  std::vector<double> values(count);
  std::ranges::generate(values, [&] { return draw(bits); });
  const Folder folder;
  Check check{"sampler",
              {folder.write("x", {reinterpret_cast<const char*>(values.data()), 8 * count})},
              settings};
  check.settings.emplace_back("input", "f64");
  return run_check(check, {});
}

DrawOf uniform_of(int width) {
  return [width](RandomBits& bits) {
    return std::ldexp(std::floor(std::ldexp(bits.uniform(), width)), -width);
  };
}

}  // namespace

TEST_CASE("declared bits do not excuse a scaled and floored uniform") {
  for (const int width : {32, 52}) {
    const Result result = judged_doubles(
        [width](RandomBits& bits) { return std::floor(1717986918 * uniform_of(width)(bits)); },
        1'000'000, {{"law", "discrete_uniform(low=0,high=1717986917)"}, {"bits", "32"}});
    CHECK(result.verdict == (width == 32 ? Verdict::fail : Verdict::pass));
  }
}

TEST_CASE("the option --bits is offered only if it would help") {
  CHECK_THAT(judged_doubles(uniform_of(32), 100'000, {{"law", "uniform"}}).likely_cause,
             has("--bits 32"));
  const Result coarser = judged_doubles(uniform_of(27), 100'000, {{"law", "uniform"}});
  CHECK(coarser.verdict == Verdict::fail);
  CHECK_THAT(coarser.likely_cause, !has("--bits"));
}

TEST_CASE(
    "a normal that is rounded to half floats passes, and one that is computed in them fails") {
  for (const precision::Type type : {precision::Type::f16, precision::Type::bf16}) {
    const precision::Grid& grid = precision::grid_of(type);
    const DrawOf rounded = [&](RandomBits& bits) { return grid.nearest(standard_normal(bits)); };
    const DrawOf computed = [&](RandomBits& bits) {
      const DrawOf uniform = uniform_of(static_cast<int>(grid.bits));
      const double radius = grid.nearest(std::sqrt(-2 * std::log(1 - uniform(bits))));
      return grid.nearest(radius * std::cos(grid.nearest(6.283185307 * uniform(bits))));
    };
    CHECK(judged_doubles(rounded, 1'000'000, {{"law", "normal"}}).passed());
    CHECK(judged_doubles(computed, 1'000'000, {{"law", "normal"}}).verdict == Verdict::fail);
  }
}

TEST_CASE("a shift may cancel digits, but hides no wrong scale") {
  for (const double factor : {1.0, 1.1}) {
    const DrawOf draw = [factor](RandomBits& bits) {
      return std::exp(-factor * std::log(bits.uniform()) / 1e12) - 1;
    };
    CHECK(judged_doubles(draw, 100'000, {{"law", "affine(of=pareto(shape=1e12),location=-1)"}})
              .verdict == (factor == 1 ? Verdict::pass : Verdict::fail));
  }
}

TEST_CASE("one value throughout is inconclusive only if rounding could have hidden the law") {
  const DrawOf constant = [](RandomBits&) { return 7.8125; };
  CHECK(judged_doubles(constant, 1000, {{"law", "normal(mean=7.81,sd=1e-6)"}}).verdict ==
        Verdict::inconclusive);
  CHECK(judged_doubles(constant, 1000, {{"law", "normal(mean=7.81,sd=0.1)"}}).verdict ==
        Verdict::fail);
}

TEST_CASE("a table of weights is read by its headings") {
  const Folder folder;
  const DrawOf draw = [](RandomBits& bits) { return bits.uniform() < 0.2 ? 1 : 2; };
  CHECK(judged_doubles(draw, 3000, {{"table", folder.write("a", "weight,value\n0.2,1\n0.8,2\n")}})
            .passed());
}

}  // namespace assay::testing
