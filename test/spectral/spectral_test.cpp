#include <fmt/format.h>

#include <numeric>

#include "test/helpers.hpp"
#include "test/plain.hpp"

namespace assay::testing {
namespace {

int longest_period(int a, int c, int m) {
  int longest = 0;
  for (int seed = 0; seed < m; ++seed) {
    int steps = 1;
    for (int x = (a * seed + c) % m; x != seed && steps <= m; x = (a * x + c) % m) {
      ++steps;
    }
    longest = std::max(longest, steps <= m ? steps : 0);
  }
  return longest;
}

}  // namespace

TEST_CASE("the spectral test gives the values of Knuth's table") {
  for (const auto& [name, squares] : std::vector<std::pair<std::string, std::vector<std::string>>>{
           {"randu", {"536936458", "118", "116", "116", "116"}},
           {"minstd", {"282475250", "408197", "21682", "4439", "895"}},
           {"lcg(a=69069,c=1,m=2^32)", {"4243209856", "2072544", "52804", "6990", "242"}},
           {"lcg(a=23,m=10^8+1)", {"530", "530", "530", "530", "447"}},
           {"lcg64",
            {"8810664174654508192", "6398304806574", "4112636266", "45662836", "1846368"}}}) {
    const SpectralResult result = spectral_test(name);
    for (std::size_t i = 0; i < squares.size(); ++i) {
      CHECK(result.figures[i].squared_length == squares[i]);
    }
  }
  CHECK(spectral_test("randu").verdict == Verdict::fail);
  CHECK(spectral_test("randu").figures[1].normal == std::vector<std::string>{"9", "-6", "1"});
}

TEST_CASE("MRG32k3a has full period and its published merit") {
  const SpectralResult result = spectral_test("mrg32k3a");
  CHECK(result.verdict == Verdict::pass);
  CHECK(std::ranges::min(result.figures, {}, &SpectralFigure::merit).merit ==
        Approx(0.68561).margin(1e-5));
}

TEST_CASE("the shortest normal is the one that exhaustive search finds") {
  for (const std::int64_t a : {2, 11, 37, 58, 100}) {  // x[n] = a x[n-1] + 3 x[n-2] mod 101
    const std::array<std::array<std::int64_t, 4>, 2> sequences{
        {{1, 0, 3, 3 * a}, {0, 1, a, a * a + 3}}};
    std::int64_t least = 1000;
    for_each_tuple(25, 4, [&](const std::vector<std::uint64_t>& tuple) {
      std::array<std::int64_t, 4> h{};
      std::ranges::transform(tuple, h.begin(),
                             [](std::uint64_t x) { return static_cast<std::int64_t>(x) - 12; });
      const auto dot = [&](const auto& x) {
        return std::inner_product(h.begin(), h.end(), x.begin(), std::int64_t{0});
      };
      if (dot(h) > 0 && dot(sequences[0]) % 101 == 0 && dot(sequences[1]) % 101 == 0) {
        least = std::min(least, dot(h));
      }
    });
    CHECK(spectral_test(fmt::format("mrg(a=[{},3],m=101)", a)).figures[2].squared_length ==
          std::to_string(least));
  }
}

TEST_CASE("the period is full just when stepping says so") {
  for (const int m : {13, 16, 18, 25}) {
    for (const int c : {0, 3, 5}) {
      std::vector<int> periods;
      periods.reserve(static_cast<std::size_t>(m));
      for (int a = 0; a < m; ++a) {
        periods.push_back(longest_period(a, c, m));
      }
      const int full = c == 0 ? std::ranges::max(periods) : m == 13 ? 12 : m;
      for (int a = 0; a < m; ++a) {
        INFO(a << " " << c << " " << m);
        CHECK((spectral_test(fmt::format("lcg(a={},c={},m={})", a, c, m)).period == Period::full) ==
              (periods[static_cast<std::size_t>(a)] >= full && std::gcd(a, m) == 1));
      }
    }
  }
  int primitive = 0;  // φ(7² - 1) / 2 polynomials of degree 2 are primitive.
  for_each_tuple(7, 2, [&](const std::vector<std::uint64_t>& a) {
    primitive +=
        spectral_test(fmt::format("mrg(a=[{},{}],m=7)", a[0], a[1])).period == Period::full ? 1 : 0;
  });
  CHECK(primitive == 8);
}

TEST_CASE("what the spectral test cannot decide, it says") {
  CHECK(spectral_test("mrg(a=[12345677,987654321],m=2^32)").period == Period::undecided);
  CHECK_THAT(error_of([] { spectral_test("pcg64"); }), has("no congruential"));
}

}  // namespace assay::testing
