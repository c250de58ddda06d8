#include <random>
#include <set>

#include "test/helpers.hpp"

namespace assay::testing {
namespace {

// Every built-in, with parameters where it needs them, and more members of the families.
std::vector<std::string> all_specifications() {
  std::vector<std::string> specifications{
      "lcg(a=69069,c=1,m=2^32)",
      "lcg(a=3^70,c=1,m=2^127-1)",
      "lcg(a=7^20,c=5,m=2^61-1)",
      "lcg(a=5^40,c=1,m=2^96,drop=64)",
      "mrg(a=[0,1403580,-810728],m=4294967087)",
      "matrix_congruential(a=[[1,2,3],[5,7,11],[13,17,23]],m=2^61-1)",
      "lagged_fibonacci(long_lag=607,short_lag=273,bits=64,drop=32)",
      "mwc(bits=16,a=65184)",
      "subtract_with_borrow(bits=64,short_lag=7,long_lag=100)",
      "tausworthe(degree=6,tap=2)"};
  for (const CatalogueEntry& entry : catalogue()) {
    const std::set<std::string> families{"lcg", "mrg", "matrix_congruential", "system"};
    if (entry.kind == "generator" && !families.contains(entry.name)) {
      specifications.push_back(entry.name);
    }
  }
  return specifications;
}

}  // namespace

static_assert(std::uniform_random_bit_generator<Generator>);

TEST_CASE("a jump equals as many steps") {
  for (const std::string& specification : all_specifications()) {
    INFO(specification);
    if (!Generator(specification).can_jump()) {
      CHECK((specification == "rand" || specification == "sfc64"));
      CHECK_THAT(error_of([&] { Generator(specification).jump(1); }), has("no way to jump"));
      continue;
    }
    const std::vector<std::uint64_t> stepped = outputs(specification, 11, 52000);
    Generator generator(specification, 11);
    auto position = stepped.begin();
    for (const int steps : {64, 0, 1, 63, 1000, 50001}) {
      generator.jump(static_cast<std::uint64_t>(steps));
      position += steps;
      CHECK(outputs(generator, 30) == std::vector(position, position + 30));
      CHECK(generator.next() == position[30]);
      position += 31;
    }
  }
}

TEST_CASE("long jumps add up") {
  for (const std::string& specification : all_specifications()) {
    INFO(specification);
    Generator once(specification, 3);
    Generator twice(specification, 3);
    const unsigned doublings = specification.starts_with("mt") ? 20 : 100;
    if (once.can_jump()) {
      once.jump(5, doublings);
      twice.jump(2, doublings);
      twice.jump(3, doublings);
      CHECK(outputs(once, 700) == outputs(twice, 700));
    }
  }
}

TEST_CASE("a jump of one period comes back") {
  for (const auto& [specification, period] :
       {std::pair<std::string, std::uint64_t>{"minstd", 2147483646},
        {"xorshift32", 4294967295},
        {"drand48", std::uint64_t{1} << 48},
        {"tausworthe(degree=31,tap=3)", 2147483647}}) {
    Generator generator(specification, 5);
    generator.jump(period);
    CHECK(outputs(generator, 5) == outputs(specification, 5, 5));
  }
}

TEST_CASE("outputs stay in range, however they are drawn") {
  for (const std::string& specification : all_specifications()) {
    INFO(specification);
    Generator generator(specification, 3);
    std::vector<std::uint64_t> values;
    for (const std::size_t size : {1U, 700U, 0U, 5U, 2000U}) {
      std::ranges::copy(outputs(generator, size), std::back_inserter(values));
      values.push_back(generator.next());
    }
    CHECK(values == outputs(specification, 3, values.size()));
    CHECK(std::ranges::min(values) >= generator.range().least);
    CHECK(std::ranges::max(values) <= generator.range().greatest);
  }
}

TEST_CASE("doubles lie strictly inside the unit interval") {
  Generator zeros("lcg(a=1,c=1,m=2^64)", ~std::uint64_t{0});
  Generator ones("lcg(a=1,c=1,m=2^64)", ~std::uint64_t{1});
  CHECK(zeros.uniform() == 0x1p-53);
  CHECK(ones.uniform() == 1 - 0x1p-53);
}

TEST_CASE("outputs of an uneven range are joined into uniform bits") {
  Generator generator("mrg32k3a");
  CHECK(test_generator(generator, {.bytes = 1 << 22}).passed());
}

TEST_CASE("degenerate seeds and parameters are refused with the reason") {
  struct Refusal {
    std::string specification;
    std::uint64_t seed;
    std::string reason;
  };
  for (const Refusal& refusal :
       std::vector<Refusal>{{"minstd", 0, "fixed point"},
                            {"minstd", 2147483647, "fixed point"},
                            {"randu", 2, "shortened period"},
                            {"xorshift32", std::uint64_t{1} << 32, "constant"},
                            {"lcg(a=6,c=1,m=64)", 1, "shares a factor"},
                            {"lcg(a=1,m=97)", 1, "never changes"},
                            {"lcg(a=5,m=1)", 1, "m must be from 2"},
                            {"lcg(a=5,m=2^129)", 1, "up to 2^128"},
                            {"lcg(a=5)", 1, "'m' is missing"},
                            {"lcg(a=5,m=97,drop=1)", 1, "power of two"},
                            {"mrg(a=[1,0],m=97)", 1, "last coefficient"},
                            {"mrg(a=[2,-1],m=97,state=[4,4])", 1, "fixed point"},
                            {"matrix_congruential(a=[1,2,3],m=97)", 1, "square"},
                            {"xoshiro256pp(state=[0,0,0,0])", 1, "all zeros"},
                            {"xoshiro256pp(state=[1,2])", 1, "needs 4 values"},
                            {"xorwow(state=[0,0,0,0,0,1])", 1, "only the counter"},
                            {"lfsr113(state=[1,8,16,128])", 1, "at least 2"},
                            {"mrg32k3a(state=[0,0,0,1,1,1])", 1, "all zeros"},
                            {"mwc(state=[4294967295,4294957664])", 1, "fixed point"},
                            {"kiss99(state=[1,1,0,1])", 1, "shift register"},
                            {"wichmann_hill(state=[0,1,1])", 1, "above 0"},
                            {"lagged_fibonacci(long_lag=3,short_lag=1,state=[2,4,6])", 1, "even"},
                            {"lagged_fibonacci(long_lag=10)", 1, "short_lag must be from 1 to 9"},
                            {"splitmix64(gamma=2)", 1, "odd"},
                            {"pcg64(strem=1)", 1, "Did you mean 'stream'?"},
                            {"pgc64", 1, "Did you mean 'pcg64'?"}}) {
    CHECK_THAT(error_of([&] { outputs(refusal.specification, refusal.seed, 1); }),
               has(refusal.reason));
  }
}

}  // namespace assay::testing
