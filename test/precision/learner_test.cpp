#include "src/precision/learner.hpp"

#include <fmt/format.h>

#include "assay/samplers/variates.hpp"
#include "src/input/text/fields.hpp"
#include "test/helpers.hpp"

namespace assay::testing {
namespace {

using precision::Precision;
using precision::Type;

// Of 5,000 normal draws, as `write` prints them.
Precision learnt(const std::function<std::string(double)>& write) {
  Generator generator("pcg64");
  precision::Learner learner;
  for (int i = 0; i < 5000; ++i) {
    const std::string text = write(standard_normal(generator));
    learner.add(std::stod(text), input::written_digits(text));
  }
  return learner.result();
}

double as_type(Type type, double x) { return precision::grid_of(type).nearest(x); }

}  // namespace

// The values are NumPy's float16, and floats cut to 16 bits.
TEST_CASE("half floats round to nearest, overflow and underflow") {
  CHECK(as_type(Type::f16, 0.1) == 0.0999755859375);
  CHECK(as_type(Type::f16, 65519) == 65504);
  CHECK(as_type(Type::f16, 65520) == HUGE_VAL);
  CHECK(as_type(Type::f16, 4e-8) == 0x1p-24);
  CHECK(as_type(Type::bf16, 3.14159) == 3.140625);
  CHECK(as_type(Type::f32, 0.1) == 0.1F);
}

TEST_CASE("a cell is narrower below a power of ten") {
  const precision::Cell cell = Precision{.digits = 3, .decimals = 9}.cell(10);
  CHECK(std::abs(cell.low - 9.995) < 1e-12);
  CHECK(std::abs(cell.high - 10.05) < 1e-12);
}

TEST_CASE("digits and types are learnt from text") {
  const Precision six = learnt([](double x) { return fmt::format("{:g}", x); });
  CHECK((six.digits == 6 && six.maybe_single && !six.ragged && !six.narrow()));
  const Precision fixed = learnt([](double x) { return fmt::format("{:.3f}", x); });
  CHECK((fixed.decimals == 3 && !fixed.ragged && !fixed.narrow()));
  CHECK_FALSE(learnt([](double x) { return fmt::format("{}", x); }).rounded());
  CHECK(learnt([](double x) { return fmt::format("{:.15g}", x); }).printed());
  const Precision floats =
      learnt([](double x) { return fmt::format("{}", static_cast<float>(x)); });
  CHECK((floats.type == Type::f32 && !floats.ragged));
  for (const Type type : {Type::f16, Type::bf16}) {
    CHECK(learnt([=](double x) { return fmt::format("{:.6g}", as_type(type, x)); }).type == type);
  }
}

TEST_CASE("digits that vary are those of the coarsest rows, within a bound") {
  const auto mixed = [](const char* pattern) {
    return learnt([=, row = 0](double x) mutable {
      return fmt::format(fmt::runtime(++row % 3 == 0 ? pattern : "{}"), x);
    });
  };
  const Precision decimals = mixed("{:.6f}");
  CHECK((decimals.ragged && std::abs(decimals.step(0.02) - 1e-6) < 1e-12));
  const Precision digits = mixed("{:.5g}");
  CHECK((digits.ragged && std::abs(digits.step(0.02) - 1e-6) < 1e-12 && digits.step(2) > 9e-5));
  CHECK_FALSE(mixed("{:.2f}").ragged);
  CHECK_FALSE(
      learnt([](double x) { return fmt::format("{}", std::round(x * 0x1p16) / 0x1p16); }).ragged);
}

TEST_CASE("an even grid is no half type") {
  std::vector<double> even;
  std::vector<double> halves;
  for (int k = 1; k < 256; ++k) {
    even.push_back(k / 256.0);
    halves.push_back(as_type(Type::bf16, k / 257.0));
  }
  CHECK(precision::type_of(even, Type::f64) == Type::f32);
  CHECK(precision::type_of(halves, Type::f64) == Type::bf16);
  halves.push_back(0.1);
  CHECK(precision::type_of(halves, Type::f64) == Type::f64);
}

}  // namespace assay::testing
