// What the built-in batteries must find, and must leave alone.
#include "test/helpers.hpp"

namespace assay::testing {

TEST_CASE("quick fails the flawed built-ins") {
  for (const char* name : {"randu", "minstd", "drand48", "xorshift32", "lcg64", "lcg128", "rand", "lagged_fibonacci", "mwc",
                           "subtract_with_borrow", "tausworthe", "r250", "lfsr113", "xorshift128", "xorshift128plus",
                           "xorwow", "well1024a", "mt19937", "mt19937_64", "wichmann_hill", "xoroshiro128plus"}) {
    INFO(name);
    CHECK(test_generator({.name = name}, {.battery = "quick"}).verdict == Verdict::fail);
  }
}

TEST_CASE("quick passes the sound built-ins") {
  for (const char* name : {"pcg32", "pcg64", "pcg64dxsm", "mrg32k3a", "kiss99", "xoshiro256pp", "splitmix64", "sfc64",
                           "philox4x32", "chacha20"}) {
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
           {"lagged_fibonacci(long_lag=19937,short_lag=9842,bits=64,drop=32)", "n-9842 and n-19937"},
           {"subtract_with_borrow(long_lag=20000,short_lag=7001,bits=24)", "n-7001 and n-20000"},
           {"splitmix64(gamma=1)", "bit"}}) {
    INFO(name);
    CHECK_THAT(findings(test_generator({.name = name})), has(finding));
  }
}

}  // namespace assay::testing
