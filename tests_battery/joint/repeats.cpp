#include "tests_battery/joint/repeats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "src/judge/trial.hpp"
#include "src/simd/sort.hpp"
#include "src/stats/discrete.hpp"
#include "src/stats/multinomial.hpp"
#include "src/stats/noise.hpp"
#include "src/stats/worst.hpp"
#include "src/support/text.hpp"
#include "tests_battery/joint/table.hpp"

namespace assay::joint {

const judge::Test ties_test{
    "ties", "Whole vectors recur more often than their resolution explains.",
    "The rows that equal an earlier one, among the first 2^20, under Chernoff's bound for a "
    "Poisson count. Rows that are likely to recur, as after underflow, do not count. A row of "
    "doubles must have 36 random bits and one of floats 22, unless --bits says otherwise."};

const judge::Test repeats_test{
    "repeats", "Whole draws recur too often, as after reseeding or with a short seed for each.",
    "Equal stretches of 8 to 1,024 rows anywhere in the sample, under a union bound over all "
    "orders of the rows. For permutations and subsets, also the rows that equal an earlier one, "
    "among the first 2^20, under Chernoff's bound for a Poisson count, unless those are common."};

namespace {

template <class Value, class Key>
std::int64_t key_of_values(std::span<const Value> row, Key key) {
  std::uint64_t hash = 0;
  for (const Value value : row) {
    hash = mix(hash + golden_gamma) ^ static_cast<std::uint64_t>(key(value));
  }
  return static_cast<std::int64_t>(mix(hash));
}

}  // namespace

std::int64_t row_key(std::span<const std::uint64_t> row) {
  return key_of_values(row, std::identity{});
}

std::int64_t row_key(std::span<const double> row) { return key_of_values(row, ordered_key); }

// Each step of the hash may collide too, which 2^-48 covers.
Repeats::Repeats(const judge::Test& test, double lightest, std::size_t levels)
    : test_(test), lightest_(lightest + 0x1p-48), levels_(levels) {}

void Repeats::add(std::int64_t key, double mass) {
  if (hashes_.size() < 1 << 20) {
    const double level =
        mass <= lightest_ ? 0 : std::ceil(std::log2(std::min(1.0, mass) / lightest_));
    hashes_.push_back(static_cast<std::uint64_t>(key) / most_levels * most_levels +
                      static_cast<std::uint64_t>(level));
  }
  held_.push_back(key);
  if (held_.size() == 4096) {
    stretches_.add(held_);
    held_.clear();
  }
}

void Repeats::look(std::vector<Outcome>& outcomes) {
  if (hashes_.size() < 2) {
    return;
  }
  look_at_ties(outcomes);
  stretches_.add(held_);
  held_.clear();
  outcomes.push_back(stretches_.look(repeats_test));
}

// Whatever came before, row i + 1 repeats one of probability up to q with probability at most i q,
// so Chernoff's bound for a Poisson count holds at each level. Heavier rows, such as those that
// have underflowed, do not count.
void Repeats::look_at_ties(std::vector<Outcome>& outcomes) {
  simd::sort(std::span(hashes_));
  std::array<double, most_levels> by_level{};
  for (std::size_t i = 1; i < hashes_.size(); ++i) {
    by_level[hashes_[i] % most_levels] += hashes_[i] == hashes_[i - 1] ? 1 : 0;
  }
  const auto rows = static_cast<double>(hashes_.size());
  stats::Worst<std::pair<double, double>> worst;
  double repeats = 0;
  double mean = rows * (rows - 1) / 2 * lightest_;
  for (std::size_t level = 0; level < levels_ && mean <= rows / 4; ++level, mean *= 2) {
    repeats += by_level[level];
    worst.offer(repeats > mean ? -stats::class_deviance(repeats, mean) / 2 : 0, {repeats, mean});
  }
  if (worst.count() > 0) {
    outcomes.push_back(
        test_.outcome("repeated draws", worst->first, worst.log_p(),
                      fmt::format("{} of {} draws repeat an earlier one, expected at most {:.3g}",
                                  worst->first, grouped(hashes_.size()), worst->second)));
  }
}

}  // namespace assay::joint
