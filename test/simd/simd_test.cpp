// Every vector kernel, on every instruction set that this machine has, against a plain version.
#include <hwy/targets.h>

#include <random>

#include "src/simd/binary_algebra.hpp"
#include "src/simd/extract.hpp"
#include "src/simd/scan.hpp"
#include "src/simd/sort.hpp"
#include "src/simd/weights.hpp"
#include "test/helpers.hpp"
#include "test/plain.hpp"

namespace assay::simd {
namespace {

using testing::bit_at;
using Words = std::vector<std::uint64_t>;

template <class Check>
void on_every_target(Check check) {
  struct Restore {
    ~Restore() { hwy::SetSupportedTargetsForTest(0); }
  } const restore;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    INFO(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    check();
  }
}

Words random_words(std::size_t count, std::uint64_t mask = low_mask(64)) {
  std::mt19937_64 engine(count);
  Words words(count);
  std::ranges::generate(words, [&] { return engine() & mask; });
  return words;
}

Uint128 plain_value(const Words& packed, const Sampling& s, std::uint64_t first_bit) {
  Uint128 value = 0;
  for (unsigned i = 0; i < s.total_bits(); ++i) {
    const unsigned place = s.reversed ? s.total_bits() - 1 - i : i;
    value = 2 * value +
            bit_at(packed, first_bit + place / s.bits * s.stride + s.bits - 1 - place % s.bits);
  }
  return value;
}

std::vector<Sampling> many_samplings() {
  std::vector<Sampling> samplings;
  for (const unsigned stride : {1U, 8U, 31U, 32U, 61U, 64U, 96U}) {
    for (const unsigned bits : {1U, 2U, 4U, 8U, 20U, 32U, 61U, 64U}) {
      for (const unsigned fields : {1U, 2U, 3U, 4U, 5U, 8U, 16U, 32U, 64U}) {
        if (bits <= stride && bits * fields <= 128) {
          samplings.push_back(
              {std::uint64_t{stride} * fields, stride, stride - bits, bits, fields});
          samplings.push_back({stride, stride, 0, bits, fields});
          samplings.push_back({std::uint64_t{stride} * fields, stride, 0, bits, fields, true});
        }
      }
    }
  }
  return samplings;
}

}  // namespace

TEST_CASE("packing and extracting") {
  const Words packed = random_words(30000);
  for (const Sampling& s : many_samplings()) {
    INFO(s.advance << " " << s.stride << " " << s.bits << " " << s.fields);
    const std::uint64_t first = 3 * s.stride + s.offset;
    const unsigned sieve = std::min(3U, s.total_bits() - 1);
    const unsigned left = s.total_bits() - sieve;
    Words all;
    Words sieved;
    for (std::size_t i = 0; i < 301; ++i) {
      const Uint128 value = plain_value(packed, s, first + i * s.advance);
      all.push_back(low_half(value));
      if (value >> left == 0) {
        sieved.push_back(low_half(value >> (std::max(left, 64U) - 64)));
      }
    }
    on_every_target([&] {
      Words values(all.size());
      if (s.total_bits() <= 64) {
        extract(packed.data(), first, s, values);
        CHECK(values == all);
      }
      if (!s.reversed) {
        values.resize(extract_sieved(packed.data(), first, s, all.size(), sieve, values));
        CHECK(values == sieved);
      }
    });
  }
  on_every_target([] {
    for (const unsigned bits : {1U, 8U, 31U, 32U, 63U, 64U}) {
      const Words words = random_words(131, low_mask(bits));
      Words stream(words.size() + 1);
      pack(words, bits, stream);
      for (std::size_t i = 0; i < words.size(); ++i) {
        CHECK(low_half(plain_value(stream, {.bits = bits}, i * bits)) == words[i]);
      }
    }
  });
}

TEST_CASE("ranks") {
  for (const auto& [rows, words] :
       {std::pair<std::size_t, std::size_t>{5, 1}, {32, 1}, {70, 1}, {128, 2}, {600, 10}}) {
    for (const std::uint64_t mask : {low_mask(64), low_mask(30) << 3, std::uint64_t{0}}) {
      Words matrix = random_words(rows * words, mask);
      std::copy_n(matrix.begin(), words, matrix.end() - static_cast<std::ptrdiff_t>(words));
      const std::size_t expected = testing::plain_rank(matrix, words);
      on_every_target([&] {
        Words copy = matrix;
        CHECK(binary_rank(copy, words) == expected);
      });
    }
  }
}

TEST_CASE("linear complexities") {
  std::vector<Words> sequences{Words(200), Words(200, 1), testing::outputs("xorshift128", 1, 1000)};
  sequences.emplace_back(300).back() = 1;
  for (const std::size_t length : {1U, 55U, 56U, 57U, 112U, 640U, 3001U}) {
    sequences.push_back(random_words(length));
  }
  for (const Words& values : sequences) {
    Words bits = values;
    std::ranges::transform(bits, bits.begin(), [](std::uint64_t value) { return value & 1; });
    const std::size_t expected = testing::plain_linear_complexity(bits);
    on_every_target([&] {
      Words packed(divide_up(values.size(), 64));
      gather_bit(values, 0, packed);
      CHECK(linear_complexity(packed, values.size()) == expected);
    });
  }
}

TEST_CASE("scans") {
  Words values = random_words(5003);
  std::fill_n(values.begin() + 100, 2500, low_mask(64));
  std::array<std::uint64_t, 64> ones{};
  for (std::size_t bit = 0; bit < 64 * values.size(); ++bit) {
    ones[bit % 64] += bit_at(values, bit);
  }
  std::vector<std::uint32_t> anchors;
  for (std::uint32_t at = 0; at < (8 * values.size() - 128) / 64 * 64; ++at) {
    if ((plain_value(values, {.bits = 32}, std::uint64_t{8} * at) ^ 0x12345678) <= 1 << 25) {
      anchors.push_back(at);
    }
  }
  on_every_target([&] {
    CHECK(count_bits(values) == ones);
    CHECK(count_equal(std::span(values).subspan(3), values) == 2497);
    std::vector<std::uint32_t> found(1000);
    found.resize(find_anchors(values, 0x12345678, 1 << 25, found));
    CHECK(found == anchors);
  });
}

TEST_CASE("repeats after sorting") {
  on_every_target([] {
    for (const unsigned bits : {20U, 40U}) {
      Words keys{7, 1, 7, 3, 7, 1};
      CHECK(count_repeats(keys, bits) == 3);
      keys = {low_mask(bits), 9, 4, 20, 14};  // Spacings 5, 5, 6, many, and 5 around the end.
      CHECK(count_spacing_repeats(keys, low_mask(bits) + 1) == 2);
    }
  });
}

TEST_CASE("weights") {
  const Words values = random_words(1500);
  for (const unsigned unit : {8U, 16U, 32U, 64U}) {
    std::vector<std::uint16_t> expected(values.size() * 64 / unit);
    for (std::size_t bit = 0; bit < 64 * values.size(); ++bit) {
      expected[bit / unit] += static_cast<std::uint16_t>(bit_at(values, bit));
    }
    Words bins(3);
    std::array<std::uint32_t, trit_patterns> windows{};
    for (std::size_t i = 0, window = 0; i < expected.size(); ++i) {
      ++bins[(std::clamp<unsigned>(expected[i], unit / 2 - 3, unit / 2 + 2) - (unit / 2 - 3)) / 2];
      window = (3 * window + (expected[i] < unit / 2    ? 0
                              : expected[i] == unit / 2 ? 1
                                                        : 2)) %
               trit_patterns;
      windows[window] += i >= 7 ? 1 : 0;
    }
    on_every_target([&] {
      std::vector<std::uint16_t> weights(expected.size());
      unit_weights(values, unit, weights);
      CHECK(weights == expected);
      Words counted(3);
      count_bins(weights, unit / 2 - 3, 1, counted);
      CHECK(counted == bins);
      std::array<std::uint32_t, trit_patterns> found{};
      count_trit_windows(weights, unit / 2, unit / 2, found);
      CHECK(found == windows);
      std::vector<std::uint16_t> sums(weights.size() / 2);
      add_pairs(weights, sums);
      CHECK(sums.back() == weights.back() + weights[weights.size() - 2]);
    });
  }
}

TEST_CASE("changes and residues") {
  const Words values = random_words(100);
  on_every_target([&] {
    std::vector<std::uint16_t> residues(values.size());
    modulo_three(values, residues);
    for (const std::uint64_t lag : {31U, 64U, 200U}) {
      Words exclusive(90);
      Words subtracted(90);
      take_changes(values, lag, false, exclusive);
      take_changes(values, lag, true, subtracted);
      for (std::size_t i = 0; i < 90; ++i) {
        const std::uint64_t later = low_half(plain_value(values, {}, 64 * i + lag));
        CHECK(std::tuple(exclusive[i], subtracted[i], residues[i]) ==
              std::tuple(later ^ values[i], later - values[i], values[i] % 3));
      }
    }
  });
}

TEST_CASE("pairs and triples of bits") {
  constexpr std::size_t count = 5 * pair_group;
  const Words values = random_words(count + 1);
  for (const std::size_t lag : {0U, 1U}) {
    std::array<std::uint32_t, 4096> expected{};
    for (std::size_t i = 0; i < count * expected.size(); ++i) {
      const std::size_t n = i / 4096;
      expected[i % 4096] += static_cast<std::uint32_t>(bit_at(values, 64 * n + i / 64 % 64) ^
                                                       bit_at(values, 64 * (n + lag) + i % 64));
    }
    on_every_target([&] {
      std::array<std::uint32_t, 4096> counts{};
      count_differing_bits(std::span(values).first(count), std::span(values).subspan(lag, count),
                           counts);
      for (std::size_t pair = 0; lag == 0 && pair < counts.size(); ++pair) {
        counts[pair] = pair / 64 < pair % 64 ? counts[pair] : expected[pair];
      }
      CHECK(counts == expected);
    });
  }
  constexpr std::size_t reach = 70;
  std::vector<std::uint32_t> expected;
  for (std::size_t far = 1; far <= reach; ++far) {
    for (std::size_t near = 0; near < far; ++near) {
      std::uint32_t& odd = expected.emplace_back();
      for (std::size_t t = 0; t < 128 * triple_group; ++t) {
        odd += static_cast<std::uint32_t>(bit_at(values, t) ^ bit_at(values, t + far) ^
                                          (near > 0 ? bit_at(values, t + near) : 0));
      }
    }
  }
  on_every_target([&] {
    std::vector<std::uint32_t> counts(expected.size());
    count_odd_triples(values, 2 * triple_group, reach, counts);
    CHECK(counts == expected);
  });
}

TEST_CASE("ciphers, and whole results, are alike on every target") {
  // The known-answer tests pin what the best target gives.
  const Words philox = testing::outputs("philox4x32", 5, 600);
  const auto run = [] { return test_generator({.name = "chacha20"}, {.bytes = 1 << 18}).results; };
  const std::vector<Outcome> expected = run();
  on_every_target([&] {
    CHECK(testing::outputs("philox4x32", 5, 600) == philox);
    CHECK((run() == expected));
  });
}

}  // namespace assay::simd
