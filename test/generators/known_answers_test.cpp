#include <cstdlib>
#include <random>

#include "test/helpers.hpp"

namespace assay::testing {
namespace {

struct Pin {
  std::string_view specification;
  std::uint64_t seed;
  /// Outputs 1, 2 and 10,000.
  std::array<std::uint64_t, 3> expected;
};

// clang-format off
constexpr auto pins = std::to_array<Pin>({
    // pcg-cpp 0.98
    {"pcg32(stream=54)", 42, {2707161783, 2068313097, 2663748717}},
    {"pcg32", 7, {1273465047, 4201302492, 3931641595}},
    {"pcg64(stream=54)", 42, {9705778491962043240U, 1370407407632858425U, 7594326297187219594U}},
    {"pcg64", 7, {2314236103276969522U, 16242248372244286679U, 9136637032070611709U}},
    // Random123
    {"philox4x32(stream=5)", 0x1234567890, {915393849, 2586284333, 2745075447}},
    // OpenSSL; the first is also the test vector of RFC 8439, appendix A.1
    {"chacha20", 0, {2917185654, 2419978656, 3518503204}},
    {"chacha20(stream=9)", 0x0123456789abcdef, {3195048621, 1864201609, 872334225}},
    // NumPy
    {"sfc64", 7, {6170430550117621080U, 8058094321702461921U, 14287794739231939675U}},
    {"pcg64dxsm(stream=54)", 42, {17331114245835578256U, 10267467544499227306U, 2903486000554022817U}},
    // GSL
    {"randu", 1, {65539, 393225, 1623524161}},
    {"lfsr113", 7, {2047466982, 49667172, 3192762335}},
    {"r250", 7, {3788454210, 1758947278, 2066091222}},
    {"mrg(a=[107374182,0,0,0,104480],m=2^31-1,state=[1,2,3,4,5])", 1, {536975390, 886009397, 1621934665}},
    // TestU01
    {"mrg32k3a(state=[12345,12345,12345,12345,12345,12345])", 1, {545508589, 1368065410, 878310219}},
    {"kiss99(state=[362436069,521288629,123456789,380116160])", 1, {769445856, 742012328, 871067898}},
    {"xorshift32", 2463534242, {723471715, 2497366906, 1232120722}},
    // SmokeRand's implementations
    {"xoshiro256pp", 7, {1021219803524665661U, 3174977118032272916U, 17374035762037026150U}},
    {"xoroshiro128plus", 7, {7500778973487330291U, 52560628696630943U, 15473092876062346608U}},
    {"xorshift128plus", 7, {7500778973487330291U, 11084834786367474291U, 6471375048853876728U}},
    {"xorshift128", 7, {2930494542, 3115340545, 2260171564}},
    {"xorwow", 7, {3863208306, 2996473996, 1308560414}},
    {"well1024a", 7, {2801208514, 2167499524, 442881433}},
    // The defining recurrences in Python's integers; Wichmann-Hill from its three components
    {"splitmix64", 1234567, {6457827717110365317U, 3203168211198807973U, 5072872496763815799U}},
    {"lcg64", 7, {2118330556, 4104526463, 2995998412}},
    {"lcg128", 7, {5762478117625138858U, 17193606811734024606U, 10295207034665079801U}},
    {"lcg(a=13891176665706064842,c=3,m=2^64-59)", 7, {5004516291394696112U, 16931294443151713694U, 12601266958430491477U}},
    {"lcg(a=3^70,c=1,m=2^127-1)", 7, {949874322803952U, 639604394968656823U, 5070676676684904107U}},
    {"wichmann_hill(state=[1,2,3])", 1, {940743102989, 21629027001372, 1209580190441}},
    {"matrix_congruential(a=[[12345,-678],[91011,1213]],m=2^31-1,state=[1,2])", 1, {10989, 93437, 689421798}},
    {"lagged_fibonacci", 7, {3300656771, 3828808676, 3014282978}},
    {"mwc(state=[1,2])", 1, {4294957667, 92736899, 135332713}},
    {"mwc(bits=64,a=0xffebb71d94fcdaf9,state=[1,2])", 1, {18441034436880161531U, 12397388967387773987U, 10004036220138051095U}},
    {"tausworthe(degree=31,tap=3)", 7, {3304537109, 3332225399, 2853139807}},
});
// clang-format on

template <class Reference>
void check_against(std::string_view specification, std::uint64_t seed, Reference reference) {
  INFO(specification);
  std::vector<std::uint64_t> expected(3000);
  std::ranges::generate(expected, [&] { return static_cast<std::uint64_t>(reference()); });
  CHECK(outputs(specification, seed, expected.size()) == expected);
}

}  // namespace

TEST_CASE("generators give the outputs of independent implementations") {
  for (const Pin& pin : pins) {
    INFO(pin.specification);
    const std::vector<std::uint64_t> values = outputs(pin.specification, pin.seed, 10000);
    CHECK(std::array{values[0], values[1], values[9999]} == pin.expected);
  }
}

TEST_CASE("generators give the outputs of the C and C++ libraries") {
  for (const unsigned seed : {1U, 5489U, 2000000000U}) {
    check_against("minstd", seed, std::minstd_rand0(seed));
    check_against("lcg(a=48271,m=2147483647)", seed, std::minstd_rand(seed));
    check_against("mt19937", seed, std::mt19937(seed));
    check_against("mt19937_64", seed, std::mt19937_64(seed));
    check_against("subtract_with_borrow", seed, std::ranlux24_base(seed));
    check_against("subtract_with_borrow(bits=48,short_lag=5,long_lag=12)", seed,
                  std::ranlux48_base(seed));
    check_against("ranlux48", seed, std::ranlux48(seed));
    std::srand(seed);
    check_against("rand", seed, std::rand);
    srand48(seed);
    check_against("drand48", seed, [] { return drand48() * 0x1p48; });
  }
}

TEST_CASE("MRG32k3a's streams start where RngStreams starts them") {
  // The published state of the second stream of its default seed.
  CHECK(outputs("mrg32k3a(state=[12345,12345,12345,12345,12345,12345],stream=1)", 1, 5) ==
        outputs("mrg32k3a(state=[3692455944,1366884236,2968912127,335948734,4161675175,475798818])",
                1, 5));
  Generator jumped("mrg32k3a(stream=2)", 9);
  jumped.jump(3, 76);
  CHECK(outputs(jumped, 5) == outputs("mrg32k3a(stream=2,substream=3)", 9, 5));
}

TEST_CASE("the system's entropy differs from run to run") {
  CHECK(outputs("system", 1, 4) != outputs("system", 1, 4));
}

}  // namespace assay::testing
