// Each test fails a defect that it exists to find, and passes the same stream without it.
#include <bit>
#include <set>

#include "test/helpers.hpp"

namespace assay::testing {
namespace {

using Word = std::uint32_t;

// A sound stream with a memory of what was given out.
struct History {
  Generator sound{"pcg64dxsm"};
  std::vector<Word> past = std::vector<Word>(1);

  Word fresh() { return static_cast<Word>(sound() >> 32); }
  bool once_in(std::uint64_t n) { return sound() % n == 0; }
  Word back(std::size_t lag) { return lag < past.size() ? past[past.size() - lag] : fresh(); }
};

struct Defect {
  std::string test;
  /// Gives the next word, in place of the sound `x`.
  std::function<Word(History&, Word x)> spoil;
  std::string finding{};
  /// The defect lies in the top bits; mirrored, the low part must find it.
  bool mirrors = false;
};

Word mirrored(Word x) {
  Word result = 0;
  for (int bit = 0; bit < 32; ++bit) {
    result = 2 * result + ((x >> bit) & 1);
  }
  return result;
}

Result run_on(const std::string& test, const std::function<Word(History&, Word)>& spoil,
              bool mirror) {
  History history;
  const auto next = [&] {
    const Word x = history.past.emplace_back(spoil(history, history.fresh()));
    return mirror ? mirrored(x) : x;
  };
  return test_generator(next, {.only = {test}, .bytes = 1 << 23});
}

Word with_top(Word x, Word top, int bits) { return (top & ~(~0U >> bits)) | (x & (~0U >> bits)); }

// NOLINTNEXTLINE(readability-function-cognitive-complexity): a table of small functions.
std::vector<Defect> defects() {
  return {
      {"chi_square(cells=256)", [](History& h, Word x) { return h.once_in(1000) ? x >> 8 : x; },
       "cell 0", true},
      {"chi_square(cells=10)", [](History& h, Word x) { return h.once_in(100) ? x / 10 : x; },
       "cell 0", true},
      {"chi_square(cells=128)",
       [](History& h, Word x) { return with_top(x, static_cast<Word>(h.past.size() << 25), 7); },
       "too even", true},
      {"kolmogorov_smirnov(skip=0)",
       [](History& h, Word x) { return h.once_in(50) ? std::min(x, h.fresh()) : x; }, "lie below",
       true},
      {"serial(cells=16)",
       [](History& h, Word x) { return h.once_in(100) ? with_top(x, ~h.back(1), 4) : x; }, "cell",
       true},
      {"gap(high=1/16)",
       [](History& h, Word x) { return h.back(9) >> 28 == 0 && h.once_in(50) ? x >> 4 : x; },
       "length 8", true},
      {"poker(hand=16)",
       [](History& h, Word x) { return h.once_in(50) ? with_top(x, h.back(5), 4) : x; }, "distinct",
       true},
      {"coupon_collector(cells=16)",
       [](History& h, Word x) { return (x ^ h.back(7)) >> 28 == 0 ? h.fresh() : x; }, "collections",
       true},
      {"permutation(length=4)",
       [](History& h, Word x) {
         return (h.past.size() - 1) % 256 < 4
                    ? with_top(x, 0xd8000000 << (h.past.size() % 4 * 2), 2)
                    : x;
       },
       "the order 2,3,1,4", true},
      {"runs(kind=up)", [](History& h, Word x) { return h.once_in(50) ? h.back(1) + (x >> 8) : x; },
       "runs of length", true},
      {"runs(kind=down)",
       [](History& h, Word x) { return h.once_in(50) ? h.back(1) - (x >> 8) : x; },
       "runs of length", true},
      {"runs(kind=median)",
       [](History& h, Word x) { return h.once_in(50) ? with_top(x, h.back(1), 1) : x; },
       "above the median", true},
      {"maximum(length=8)",
       [](History& h, Word x) { return h.once_in(10) ? with_top(x, h.back(3), 6) : x; },
       "maxima near", true},
      {"collision(cells=2^16)",
       [](History& h, Word x) {
         return with_top(x, (x & ~0x70000U) | ((h.back(1) >> 3) & 0x70000), 16);
       },
       "collisions", true},
      {"collision(cells=2^32,dimension=1,points=2^20)",
       [](History& h, Word) {
         return static_cast<Word>(h.past.size() * 0x9e3779b9U ^
                                  (static_cast<Word>(h.past.size() * 0x9e3779b9U) >> 15));
       },
       ": 0 collisions"},
      {"binary_rank(rows=16,bits=16)",
       [](History&, Word x) { return with_top(x, (x << 3) ^ (x << 9), 1); }, "rank", true},
      {"birthday_spacings(cells=2^30)", [](History& h, Word) { return 69069 * h.back(1) + 1; },
       "repeated spacings"},
      {"birthday_spacings(cells=1000000)", [](History& h, Word) { return 69069 * h.back(1) + 1; },
       "repeated spacings"},
      {"repeats",
       [](History& h, Word x) { return h.past.size() / 5000 == 300 ? h.back(1234567) : x; },
       "again 1,234,567 words later"},
      {"bit_frequency", [](History& h, Word x) { return h.once_in(100) ? x | 0x2000 : x; },
       "bit 13 is 1 in 0.5"},
      {"bit_frequency", [](History&, Word x) { return x >> 1; }, "--bits 31"},
      {"word_repeats(lags=8)", [](History& h, Word x) { return h.once_in(100000) ? h.back(3) : x; },
       "equals word n-3"},
      {"bit_pairs(lag=0)",
       [](History& h, Word x) { return h.once_in(50) ? with_top(x, x << 20, 1) : x; },
       "bit 11 of word n and bit 31 of word n agree"},
      {"bit_pairs(lag=1)",
       [](History& h, Word x) { return h.once_in(50) ? with_top(x, h.back(2) << 20, 1) : x; },
       "bit 31 of word n+2"},
      {"linear_complexity(length=4096,positions=64)",
       [](History& h, Word x) { return (x & ~0x400U) | ((h.back(521) ^ h.back(32)) & 0x400); },
       "bit 10 obeys a linear recurrence of degree 521"},
      {"differences(order=2)",
       [](History& h, Word x) {
         return h.once_in(300) ? 2 * h.back(1) - h.back(2) + (x >> 20) : x;
       },
       "differences near"},
      {"hyperplanes(dimension=4)",
       [](History& h, Word x) { return 901 * h.back(1) - 77 * h.back(3) + (x >> 12); }, "77, 0, "},
      {"lagged_relation(longest=4096)",
       [](History& h, Word x) { return h.back(1279) - h.back(418) + (x >> 16); },
       "words n-418 and n-1279"},
      {"lagged_relation(longest=4096)",
       [](History& h, Word x) { return 4095 * h.back(2000) + (x >> 20); }, "from word n-2000"},
      {"autocorrelation(lags=64)",
       [](History& h, Word x) { return h.back(37) + h.back(24) + (x >> 1); }, "n+13 and n+37"},
      {"overlapping_serial(bits=1)",
       [](History& h, Word x) {
         return h.once_in(50) ? with_top(x, h.back(4) ^ h.back(9) ^ h.back(13), 1) : x;
       },
       "field n-13 bit 0", true},
      {"hamming(unit=32,levels=4)",
       [](History& h, Word x) {
         return h.once_in(50) ? std::rotl(h.back(5), static_cast<int>(x >> 27)) : x;
       },
       "32-bit units n, n-5"},
      {"hamming(unit=32,change=xor,lag=3)",
       [](History& h, Word x) { return h.once_in(500) ? h.back(3) ^ (x & h.fresh()) : x; },
       "chi-square"},
      {"residues",
       [](History& h, Word x) {
         return h.once_in(30) ? x / 4 * 3 + (h.back(2) % 3 + h.back(6) % 3) % 3 : x;
       },
       "n, n-2, n-6"},
  };
}

}  // namespace

TEST_CASE("each test fails its defect and passes the sound twin") {
  std::set<std::string> covered;
  for (const Defect& defect : defects()) {
    INFO(defect.test);
    covered.insert(explain(defect.test).name);
    const Result spoiled = run_on(defect.test, defect.spoil, false);
    CHECK(spoiled.verdict == Verdict::fail);
    CHECK_THAT(findings(spoiled), has(defect.finding));
    CHECK(run_on(defect.test, [](History&, Word x) { return x; }, false).passed());
    if (defect.mirrors) {
      CHECK_THAT(findings(spoiled), has("part=high") && !has("part=low"));
      CHECK_THAT(findings(run_on(defect.test, defect.spoil, true)),
                 has("part=low") && !has("part=high"));
    }
  }
  for (const CatalogueEntry& entry : catalogue()) {
    CHECK((entry.kind != "test" || covered.contains(entry.name)));
  }
}

}  // namespace assay::testing
