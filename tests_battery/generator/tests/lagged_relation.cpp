// A linear relation among two or three words at unknown lags, as in lagged Fibonacci,
// subtract-with-borrow and long multiply-with-carry generators.
//
// Take two places i and j whose words are almost equal. The gaps d[a] = x[i+a] - x[j+a] obey the
// relation too, and d[0] is almost 0, so the relation's other terms must cancel: |d[a]| = |d[b]|
// for the same a and b at every such pair. (With two terms, b is 0.) Each offset gets a signature,
// four bits of |d| from each of 32 close pairs, and sorting finds signatures that are alike. By
// chance, two offsets agree at Binomial(32, 1/16) pairs; a union bound covers the search.
#include <fmt/format.h>

#include <atomic>

#include "src/simd/sort.hpp"
#include "src/stats/discrete.hpp"
#include "src/support/text.hpp"
#include "tests_battery/generator/part.hpp"
#include "tests_battery/generator/tests/factories.hpp"
#include "tests_battery/generator/worst_case.hpp"

namespace assay::generator {
namespace {

constexpr std::size_t pair_count = 32;
constexpr unsigned index_bits = 24;

using Words = std::span<const std::uint32_t>;

// The starts of two windows whose middle words are almost equal.
struct ClosePair {
  Words first;
  Words second;

  [[nodiscard]] std::uint32_t symbol(std::size_t offset) const {
    const std::uint32_t gap = first[offset] - second[offset];
    return (gap ^ (0 - (gap >> 31))) >> 27;
  }
};

struct Match {
  std::size_t agreements = 0;
  std::size_t first = 0;
  std::size_t second = 0;
};

// The closest pairs among the words that have `reach` words on either side. No word is used twice,
// which keeps the pairs' gaps independent.
std::vector<ClosePair> close_pairs(Words words, std::size_t reach) {
  std::vector<std::uint64_t> sorted(words.size() - 2 * reach);
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    sorted[i] = (std::uint64_t{words[reach + i]} << index_bits) | i;
  }
  simd::sort(sorted);
  std::vector<std::uint64_t> gaps(sorted.size() / 2);
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    gaps[i] = ((sorted[2 * i + 1] >> index_bits) - (sorted[2 * i] >> index_bits)) << index_bits | i;
  }
  std::ranges::partial_sort(gaps, gaps.begin() + pair_count);
  std::vector<ClosePair> pairs;
  for (const std::uint64_t gap : std::span(gaps).first(pair_count)) {
    const std::size_t at = 2 * (gap & low_mask(index_bits));
    pairs.push_back({words.subspan(sorted[at] & low_mask(index_bits)),
                     words.subspan(sorted[at + 1] & low_mask(index_bits))});
  }
  return pairs;
}

// Searches by ten pairs at a time, twice, since a carry may spoil one of them.
Match best_match(std::span<const ClosePair> pairs, std::size_t offsets) {
  Match best;
  std::vector<std::uint64_t> keys(offsets);
  for (std::size_t start = 0; start < 20; start += 10) {
    std::ranges::fill(keys, 0);
    for (const ClosePair& pair : pairs.subspan(start, 10)) {
      for (std::size_t offset = 0; offset < offsets; ++offset) {
        keys[offset] = (keys[offset] << 4) | pair.symbol(offset);
      }
    }
    for (std::size_t offset = 0; offset < offsets; ++offset) {
      keys[offset] = (keys[offset] << index_bits) | offset;
    }
    simd::sort(keys);
    for (std::size_t i = 1; i < offsets && best.agreements < pair_count; ++i) {
      if ((keys[i] ^ keys[i - 1]) >> index_bits == 0) {
        Match match{0, keys[i - 1] & low_mask(index_bits), keys[i] & low_mask(index_bits)};
        match.agreements =
            static_cast<std::size_t>(std::ranges::count_if(pairs, [&](const ClosePair& p) {
              return p.symbol(match.first) == p.symbol(match.second);
            }));
        best = match.agreements > best.agreements ? match : best;
      }
    }
  }
  return best;
}

std::string describe(const Match& match, std::size_t middle) {
  if (match.agreements == 0) {
    return "no relation";
  }
  std::array places{match.first, match.second, middle};
  std::ranges::sort(places);
  if (places[0] == places[1] || places[1] == places[2]) {
    return fmt::format("word n follows from word n-{}", places[2] - places[0]);
  }
  return fmt::format("word n follows from words n-{} and n-{}", places[2] - places[1],
                     places[2] - places[0]);
}

class LaggedRelation final : public Test {
 public:
  LaggedRelation(const Part& part, std::uint64_t reach)
      : sampling_(part.fields(part.resolution(16))), reach_(reach) {}

  [[nodiscard]] Plan plan() const override {
    return {.sampling = sampling_, .least = 1024, .most = 3 * reach_ + 2, .limit = 1 << 22};
  }

  std::optional<FirstStage> measure(Block& block) override {
    // Second differences obey the same relation, and are free of any counter added to the output.
    const std::span x = block.values;
    std::vector<std::uint32_t> words(x.size() - 2);
    for (std::size_t i = 0; i < words.size(); ++i) {
      words[i] = static_cast<std::uint32_t>(x[i + 2] - 2 * x[i + 1] + x[i])
                 << (32 - sampling_.bits);
    }
    const std::size_t reach = words.size() / 3;
    raise_to(longest_, reach);
    const Match match = best_match(close_pairs(words, reach), 2 * reach + 1);
    const auto agreements = static_cast<double>(match.agreements);
    const double log_tail =
        stats::binomial_tails(pair_count, 1.0 / 16, agreements).inclusive().log_upper;
    worst_.add(stats::log_bonferroni(log_tail, static_cast<double>(reach * (2 * reach + 1))),
               agreements, block.index, [&] { return describe(match, reach); });
    return std::nullopt;
  }

  std::vector<Statistic> pooled(Look& /*look*/) override {
    return {worst_.statistic(
        fmt::format("an additive recurrence with lags up to {}", grouped(longest_)))};
  }

 private:
  Sampling sampling_;
  std::uint64_t reach_;
  WorstCase worst_;
  std::atomic<std::uint64_t> longest_ = 0;
};

}  // namespace

TestPointer make_lagged_relation(spec::Spec& spec, unsigned word_bits) {
  const std::uint64_t reach = spec.count("longest", 1 << 16, 512, 1 << 20);
  return std::make_unique<LaggedRelation>(Part(spec, word_bits), reach);
}

}  // namespace assay::generator
