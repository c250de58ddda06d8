// What the built-in batteries must find, and must leave alone.
#include "test/helpers.hpp"

namespace assay::testing {

TEST_CASE("quick fails the flawed built-ins") {
  for (const char* name :
       {"randu",           "minstd",    "drand48",          "xorshift32",  "lcg64",
        "lcg128",          "rand",      "lagged_fibonacci", "mwc",         "subtract_with_borrow",
        "tausworthe",      "r250",      "lfsr113",          "xorshift128", "xorshift128plus",
        "xorwow",          "well1024a", "mt19937",          "mt19937_64",  "wichmann_hill",
        "xoroshiro128plus"}) {
    INFO(name);
    CHECK(test_generator({.name = name}, {.battery = "quick"}).verdict == Verdict::fail);
  }
}

TEST_CASE("quick passes the sound built-ins") {
  for (const char* name : {"pcg32", "pcg64", "pcg64dxsm", "mrg32k3a", "kiss99", "xoshiro256pp",
                           "splitmix64", "sfc64", "philox4x32", "chacha20"}) {
    const Result result = test_generator({.name = name}, {.battery = "quick"});
    INFO(result);
    CHECK(result.passed());
    CHECK(result.skipped.empty());
  }
}

TEST_CASE("standard names the structure of each kind of flaw") {
  for (const auto& [name, finding] : std::vector<std::pair<std::string, std::string>>{
           {"tausworthe(degree=44497,tap=8575)", "degree 44497"},
           {"mt19937_64", "bit 0 obeys a linear recurrence of degree 19937"},
           {"lcg(a=5^55,c=1,m=2^128,drop=96)", "differences"},
           {"lcg(a=13891176665706064842,m=2^64-59)", "hyperplanes"},
           {"lagged_fibonacci(long_lag=19937,short_lag=9842,bits=64,drop=32)",
            "n-9842 and n-19937"},

           {"splitmix64(gamma=1)", "bit"}}) {
    INFO(name);
    CHECK_THAT(findings(test_generator({.name = name})), has(finding));
  }
}

TEST_CASE("standard finds a flaw in whichever bits it lies") {
  const auto turned = [](std::uint64_t x) {
    std::uint64_t result = 0;
    for (int bit = 0; bit < 64; ++bit) {
      result = 2 * result + ((x >> bit) & 1);
    }
    return result;
  };
  for (const auto& [name, test] : std::vector<std::pair<std::string, std::string>>{
           {"lcg(a=5^55,c=1,m=2^128,drop=96)", "differences"},
           {"mwc", "hyperplanes"},
           {"subtract_with_borrow(long_lag=20000,short_lag=7001,bits=32)", "lagged_relation"}}) {
    for (const unsigned shift : {0U, 16U, 32U}) {
      for (const bool reverse : {false, true}) {
        INFO(name << " from bit " << shift << (reverse ? ", reversed" : ""));
        Generator flawed(name);
        std::vector<std::uint64_t> start(500000);  // Past any trace of the seeding.
        flawed.fill(start);
        Generator sound("sfc64");
        const auto mixed = [&] {
          const std::uint64_t x =
              (sound() & ~(std::uint64_t{0xffffffff} << shift)) | (flawed.next() << shift);
          return reverse ? turned(x) : x;
        };
        CHECK(test_generator(mixed, {.only = {test}, .bytes = 1 << 26}).verdict == Verdict::fail);
      }
    }
  }
}

TEST_CASE("standard finds a long recurrence in a middle bit") {
  Generator flawed("tausworthe(degree=44497,tap=8575)");
  Generator sound("sfc64");
  const auto mixed = [&] { return (sound() & ~std::uint64_t{0x100}) | (flawed.next() & 0x100); };
  CHECK_THAT(findings(test_generator(mixed, {.only = {"linear_complexity"}})),
             has("bit 8 obeys a linear recurrence of degree 44497"));
}

}  // namespace assay::testing
