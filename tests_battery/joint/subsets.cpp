// The tests of subsets.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tests_battery/joint/item_residues.hpp"
#include "tests_battery/joint/item_tests.hpp"
#include "tests_battery/joint/repeats.hpp"
#include "tests_battery/joint/table.hpp"

namespace assay::joint {
namespace {

/// The most items with a count for each, and for each pair; and the most subsets with one each.
constexpr std::uint64_t most_items_counted = 1 << 20;
constexpr std::uint64_t most_items_paired = 128;
constexpr double most_subsets_counted = 40'320;

double log_subset_count(std::uint64_t n, std::uint64_t k) {
  double sum = 0;
  for (std::uint64_t j = 0; j < std::min(k, n - k); ++j) {
    sum += std::log(static_cast<double>(n - j) / static_cast<double>(j + 1));
  }
  return sum;
}

/// For results that fit easily.
std::uint64_t small_binomial(std::uint64_t n, std::uint64_t k) {
  std::uint64_t value = k <= n ? 1 : 0;
  for (std::uint64_t j = 0; value > 0 && j < std::min(k, n - k); ++j) {
    value = value * (n - j) / (j + 1);
  }
  return value;
}

class SubsetTests final : public ItemTests {
 public:
  SubsetTests(std::uint64_t n, std::size_t k, bool shuffled, std::uint64_t key)
      : n_(n),
        k_(k),
        fewer_(std::min(k, n - k)),
        noise_(key),
        gaps_(fewer_ == k ? "gaps between items" : "gaps between missing items", fewer_,
              noise_.bits(), laws::gap_error(n, fewer_)),
        items_(n <= most_items_counted ? n : 0),
        pairs_(n <= most_items_paired ? n * (n - 1) / 2 : 0),
        subsets_(log_subset_count(n, k) < std::log(most_subsets_counted) ? small_binomial(n, k)
                                                                         : 0),
        repeats_(Repeats::of_equal_masses(std::exp(-log_subset_count(n, k)))),
        residues_(n, fewer_ == k ? "chosen items" : "missing items"),
        order_(shuffled && k > 1 ? permutation_tests(k, noise_.bits()) : nullptr) {}

  void add(Items row) override {
    sorted_.assign(row.begin(), row.end());
    std::ranges::sort(sorted_);
    if (order_) {
      ranks_.resize(k_);
      std::ranges::transform(row, ranks_.begin(), [&](std::uint64_t item) {
        return static_cast<std::uint64_t>(std::ranges::lower_bound(sorted_, item) -
                                          sorted_.begin());
      });
      order_->add(ranks_);
    }
    for (const std::uint64_t item : items_.empty() ? Items() : row) {
      ++items_[item];
    }
    if (fewer_ < k_) {
      take_complement();
    }
    repeats_.add(row_key(sorted_));
    residues_.add(sorted_);
    std::uint64_t next = 0;
    std::uint64_t number = 0;
    for (std::size_t i = 0; i < fewer_; ++i) {
      const laws::GapMass gap = laws::gap_mass(n_ - next, fewer_ - i, sorted_[i] - next);
      gaps_.add(gap.before.lower, gap.at, gap.before.upper - gap.at);
      next = sorted_[i] + 1;
      number += subsets_.empty() ? 0 : small_binomial(sorted_[i], i + 1);
      for (std::size_t j = 0; !pairs_.empty() && j < i; ++j) {
        ++pairs_[pair_number(sorted_[j], sorted_[i])];
      }
    }
    if (!subsets_.empty()) {
      ++subsets_[number];
    }
  }

  void look(const Look& look) override {
    const auto n = static_cast<double>(n_);
    const auto fewer = static_cast<double>(fewer_);
    const std::string_view state = fewer_ == k_ ? "chosen" : "left out";
    stats::Noise noise = noise_;
    worst_event(
        look, positions_test, "worst item", items_, static_cast<double>(k_) / n,
        [&](std::size_t item) { return fmt::format("item {} is chosen", item + look.start); });
    worst_event(look, pairs_test, "worst pair", pairs_, fewer * (fewer - 1) / (n * (n - 1)),
                [&](std::size_t cell) {
                  const auto [lower, higher] = pair_at(cell);
                  return fmt::format("items {} and {} are both {}", lower + look.start,
                                     higher + look.start, state);
                });
    fit_classes(look, orders_test, "all subsets", subsets_, {}, "subsets", noise);
    worst_event(look, orders_test, "worst subset", subsets_,
                1 / static_cast<double>(subsets_.size()), [&](std::size_t number) {
                  return fmt::format("the items {} are {}", state,
                                     listed(subset_at(number), look.start));
                });
    repeats_.look(look.outcomes);
    residues_.look(look);
    gaps_.look(look);
    if (order_) {
      const std::size_t first = look.outcomes.size();
      order_->look(look);
      for (Outcome& outcome : std::span(look.outcomes).subspan(first)) {
        outcome.parameters.push_back({"within", "the order of each subset"});
      }
    }
  }

  void describe(Result& result) const override { gaps_.describe(result); }

 private:
  /// The items left out say as much as those chosen, in fewer choices.
  void take_complement() {
    ranks_.clear();
    auto chosen = sorted_.begin();
    for (std::uint64_t item = 0; item < n_; ++item) {
      if (chosen != sorted_.end() && *chosen == item) {
        ++chosen;
      } else {
        ranks_.push_back(item);
      }
    }
    std::swap(sorted_, ranks_);
  }

  /// Undoes the combinatorial number system.
  [[nodiscard]] std::vector<std::uint64_t> subset_at(std::uint64_t number) const {
    std::vector<std::uint64_t> subset(fewer_);
    for (std::size_t i = fewer_; i-- > 0;) {
      while (small_binomial(subset[i] + 1, i + 1) <= number) {
        ++subset[i];
      }
      number -= small_binomial(subset[i], i + 1);
    }
    return subset;
  }

  std::uint64_t n_;
  std::size_t k_;
  std::size_t fewer_;
  stats::Noise noise_;
  Choices gaps_;
  std::vector<std::uint64_t> items_;
  std::vector<std::uint64_t> pairs_;
  std::vector<std::uint64_t> subsets_;
  Repeats repeats_;
  ItemResidues residues_;
  std::unique_ptr<ItemTests> order_;
  std::vector<std::uint64_t> sorted_;
  std::vector<std::uint64_t> ranks_;
};

}  // namespace

std::unique_ptr<ItemTests> subset_tests(std::uint64_t n, std::size_t k, bool shuffled,
                                        std::uint64_t key) {
  return std::make_unique<SubsetTests>(n, k, shuffled, key);
}

}  // namespace assay::joint
