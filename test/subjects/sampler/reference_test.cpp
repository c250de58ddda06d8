// Draws against a reference sample that was stored in another way.
#include <fmt/format.h>

#include <cmath>
#include <limits>
#include <random>

#include "test/helpers.hpp"

namespace assay::testing {
namespace {

std::vector<double> sample_of(const std::string& law, std::uint64_t seed,
                              std::size_t size = 30'000) {
  std::vector<double> values(size);
  std::mt19937_64 engine(seed);
  Sampler(law).fill(engine, values);
  return values;
}

template <class Value>
std::string as_lines(const std::vector<Value>& values, const std::string& format = "{}") {
  std::string text;
  for (const Value& value : values) {
    text += fmt::format(fmt::runtime(format + "\n"), value);
  }
  return text;
}

template <class Stored, class Value>
std::string as_raw(const std::vector<Value>& values) {
  const std::vector<Stored> stored(values.begin(), values.end());
  return {reinterpret_cast<const char*>(stored.data()), sizeof(Stored) * stored.size()};
}

Result compare_files(const std::string& draws, const std::string& reference,
                     const std::string& input = "") {
  const Folder folder;
  Check check{"sampler",
              {folder.write("draws", draws)},
              {{"reference", folder.write("reference", reference)}}};
  if (!input.empty()) {
    check.settings.emplace_back("input", input);
  }
  return run_check(check);
}

void require_pass(const Result& result) {
  CAPTURE(findings(result));
  CHECK(result.verdict == Verdict::pass);
}

std::string notes_of(const Result& result) { return as_lines(result.notes); }

}  // namespace

TEST_CASE("a raw reference has the type of the draws, and text is recognised") {
  const std::string draws = as_raw<float>(sample_of("normal", 1));
  require_pass(compare_files(draws, as_raw<float>(sample_of("normal", 2)), "f32"));
  require_pass(compare_files(draws, as_lines(sample_of("normal", 2)), "f32"));
  CHECK(compare_files(draws, as_raw<float>(sample_of("normal(sd=1.2)", 2)), "f32").verdict ==
        Verdict::fail);
}

TEST_CASE("a reference and draws are compared at the coarser precision") {
  for (const auto& [law, other] : {std::pair{"beta(a=0.1,b=0.1)", "beta(a=0.1,b=0.13)"},
                                   {"gamma(shape=0.001)", "gamma(shape=0.002)"},
                                   {"normal", "normal(mean=0.1)"}}) {
    CAPTURE(law);
    const std::vector<double> first = sample_of(law, 1);
    const std::vector<double> second = sample_of(law, 2);
    const std::vector<double> wrong = sample_of(other, 2);
    require_pass(compare_files(as_lines(first, "{:.6g}"), as_raw<double>(second)));
    require_pass(compare_files(as_raw<double>(first), as_lines(second, "{:.6g}")));
    require_pass(compare_files(as_raw<float>(first), as_lines(second), "f32"));
    CHECK(compare_files(as_lines(first, "{:.6g}"), as_raw<double>(wrong)).verdict == Verdict::fail);
    CHECK(compare_files(as_raw<float>(first), as_lines(wrong), "f32").verdict == Verdict::fail);
  }
  require_pass(compare_files(as_lines(sample_of("normal", 1, 200'000), "{:.2f}"),
                             as_lines(sample_of("normal", 2, 200'000), "{:.1f}")));
}

TEST_CASE("values halfway between those of a reference pass") {
  require_pass(compare_files(as_lines(sample_of("poisson(mean=9700)", 1, 100'000)),
                             as_lines(sample_of("poisson(mean=9700)", 2, 100'000), "{:.3g}")));
  require_pass(compare_files(as_lines(sample_of("normal(mean=5000,sd=50)", 1), "{:.1f}"),
                             as_lines(sample_of("normal(mean=5000,sd=50)", 2), "{:.0f}")));
}

TEST_CASE("a narrow law in floats passes against a reference in text") {
  const std::string law = "normal(mean=1000,sd=0.002)";
  const std::string reference = as_lines(sample_of(law, 1, 100'000), "{:.7g}");
  require_pass(compare_files(as_raw<float>(sample_of(law, 2, 100'000)), reference, "f32"));
  CHECK(compare_files(as_raw<float>(sample_of("normal(mean=1000,sd=0.003)", 2)), reference, "f32")
            .verdict == Verdict::fail);
}

TEST_CASE("a reference of large numbers with few digits is taken to be rounded") {
  const std::string reference = as_lines(sample_of("normal(mean=9000,sd=100)", 1), "{:.3g}");
  require_pass(compare_files(as_raw<double>(sample_of("normal(mean=9000,sd=100)", 2)), reference));
  CHECK(
      compare_files(as_raw<double>(sample_of("normal(mean=9010,sd=100)", 2)), reference).verdict ==
      Verdict::fail);
}

TEST_CASE("atoms of a reference may differ by a rounding, and findings name them") {
  const auto tenths = [](const std::string& law, std::uint64_t seed, bool divided) {
    std::vector<double> values = sample_of(law, seed);
    for (double& value : values) {
      value = divided ? value / 10 : value * 0.1;
    }
    return as_raw<double>(values);
  };
  const std::string reference = tenths("poisson(mean=3)", 1, true);
  require_pass(compare_files(tenths("poisson(mean=3)", 2, false), reference, "f64"));
  CHECK_THAT(findings(compare_files(tenths("bernoulli(p=0.5)", 2, false),
                                    tenths("bernoulli(p=0.1)", 1, true), "f64")),
             has("of draws equal 0"));
}

TEST_CASE("a value with more digits than the first rows is not rounded away") {
  const auto mostly_small = [](std::uint64_t seed, double rare) {
    std::vector<double> values = sample_of("uniform", seed);
    for (std::size_t i = 0; i < values.size(); ++i) {
      values[i] = i > 5000 && values[i] > 0.995 ? rare : std::floor(9 * values[i]) / 10;
    }
    return values;
  };
  const std::string reference = as_raw<double>(mostly_small(1, 1.5));
  require_pass(compare_files(as_lines(mostly_small(2, 1.5)), reference));
  CHECK(compare_files(as_lines(mostly_small(2, 1.6)), reference).verdict == Verdict::fail);
}

TEST_CASE("draws that rounding hides from a reference are inconclusive") {
  CHECK(compare_files(as_lines(sample_of("normal(mean=1,sd=0.001)", 1), "{:.1f}"),
                      as_raw<double>(sample_of("normal(mean=1,sd=0.002)", 2)))
            .verdict == Verdict::inconclusive);
}

TEST_CASE("an infinite draw fails unless the reference comes near overflow") {
  const auto with_infinity = [](double power) {
    const auto powers = [power](std::uint64_t seed) {
      std::vector<double> values = sample_of("uniform", seed);
      for (double& value : values) {
        value = std::pow(value, power);
      }
      return values;
    };
    std::vector<double> draws = powers(1);
    draws[777] = std::numeric_limits<double>::infinity();
    return compare_files(as_raw<double>(draws), as_raw<double>(powers(2)));
  };
  CHECK_THAT(findings(with_infinity(-0.5)), has("infinite"));
  require_pass(with_infinity(-50));
}

TEST_CASE("a stretch that comes again fails against a reference") {
  for (const char* law : {"normal", "bernoulli(p=0.2)"}) {
    std::vector<double> draws = sample_of(law, 1);
    const std::string reference = as_raw<double>(sample_of(law, 2));
    require_pass(compare_files(as_raw<double>(draws), reference, "f64"));
    std::copy_n(draws.begin() + 123, 3000, draws.begin() + 20'000);
    CHECK_THAT(findings(compare_files(as_raw<double>(draws), reference, "f64")),
               has("come again 19,877 draws later"));
  }
}

TEST_CASE("a reference keeps integers exact beyond 2^53") {
  const auto large = [](std::uint64_t seed, std::uint64_t range, bool through_double) {
    std::mt19937_64 engine(seed);
    std::vector<std::int64_t> values(5000);
    for (std::int64_t& value : values) {
      value = static_cast<std::int64_t>((1ULL << 56) + engine() % range);
      value = through_double ? static_cast<std::int64_t>(static_cast<double>(value)) : value;
    }
    return as_lines(values);
  };
  require_pass(compare_files(large(1, 1 << 30, false), large(2, 1 << 30, false)));
  CHECK_THAT(findings(compare_files(large(1, 1 << 30, true), large(2, 1 << 30, false))),
             has("when divided by"));
  require_pass(compare_files(large(1, 4, false), large(2, 4, false)));
  CHECK(compare_files(large(1, 3, false), large(2, 4, false)).verdict == Verdict::fail);
}

TEST_CASE("lines that a reference or a table skips are noted") {
  const std::string draws = as_lines(sample_of("bernoulli(p=0.5)", 1, 100));
  CHECK_THAT(
      notes_of(compare_files(draws, "outcome\n" + as_lines(sample_of("bernoulli(p=0.5)", 2, 100)))),
      has("outcome"));
  const Folder folder;
  CHECK_THAT(
      notes_of(run_check({"sampler",
                          {folder.write("draws", draws)},
                          {{"table", folder.write("masses.csv", "value,weight\n0,1\n1,1\n")}}})),
      has("masses.csv"));
}

}  // namespace assay::testing
