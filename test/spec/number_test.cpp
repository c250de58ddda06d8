#include "src/spec/number.hpp"

#include "src/spec/spec.hpp"
#include "src/support/text.hpp"
#include "test/helpers.hpp"

namespace assay::spec {

TEST_CASE("integers are read exactly") {
  for (const auto& [text, value] :
       std::vector<std::pair<std::string, std::uint64_t>>{{"12", 12},
                                                          {"0xFF", 255},
                                                          {"1e7", 10000000},
                                                          {"1.5e+03", 1500},
                                                          {"1_000", 1000},
                                                          {"2^31 - 1", 2147483647},
                                                          {"2^64-59", 18446744073709551557U},
                                                          {"9007199254740993", 9007199254740993}}) {
    CHECK(parse_count("n", text) == value);
  }
  for (const char* text :
       {"", "1.5", "12x", "-1", "2^64", "1e", "0x", "1e999", "9^500", "1 2", "--1"}) {
    CHECK_THAT(testing::error_of([&] { parse_count("n", text); }), testing::has("n must be"));
  }
  CHECK(parse_integer("2^128").value_or(Integer{}).full);
}

TEST_CASE("sizes, times and fractions") {
  CHECK(parse_bytes("", "4GiB") == std::uint64_t{4} << 30);
  CHECK(parse_bytes("", "1.5 MB") == 1500000);
  CHECK(parse_bytes("", "1e6") == 1000000);
  CHECK(parse_duration("", "10m") == 600);
  CHECK(parse_duration("", "250ms") == 0.25);
  CHECK(parse_real("1/16") == 0.0625);
  CHECK(parse_real("2^-3") == 0.125);
  CHECK(!parse_real("nan"));
  CHECK_THROWS_AS(parse_bytes("", "-4KiB"), Error);
  CHECK_THROWS_AS(parse_bytes("", "4GiBs"), Error);
}

TEST_CASE("malformed specifications are refused") {
  for (const char* text : {"lcg(a=1", "lcg(5)", "lcg(a=1,a=2)", "lcg(a=1,)"}) {
    CHECK_THROWS_AS(Spec::parse(text), Error);
  }
}

TEST_CASE("sizes and probabilities are written plainly") {
  CHECK(describe_bytes(125000) == "125,000 bytes");
  CHECK(describe_bytes(3 << 29) == "1.5 GiB");
  CHECK(describe_probability(-7.5) == "3.2e-8");
  CHECK(describe_probability(-52000.2) == "1e-52000");
}

}  // namespace assay::spec
