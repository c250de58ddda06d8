// The tests of uniform permutations.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "src/stats/continuous.hpp"
#include "tests_battery/joint/item_residues.hpp"
#include "tests_battery/joint/item_tests.hpp"
#include "tests_battery/joint/orders.hpp"
#include "tests_battery/joint/repeats.hpp"
#include "tests_battery/joint/table.hpp"

namespace assay::joint {

const judge::Test pairs_test{
    "pairs", "Some items keep their order, or keep together. Ties among sort keys do this.",
    "The worst counts of neighbours (n up to 512), of one item before another (n up to 32) and of "
    "two items in a subset (n up to 128), under their exact binomial laws; and, at any n, the "
    "rising neighbours of a permutation and of its inverse, and its inversions, under Chernoff's "
    "bound."};

const judge::Test cycles_test{
    "cycles", "The permutations have the wrong cycles. An index that is off by one does this.",
    "The numbers of cycles and fixed points, of each draw and of the step from one draw to the "
    "next, under Chernoff's bound; the parity, under its binomial law; and the length of the first "
    "item's cycle, under an exact chi-square test."};

const judge::Test orders_test{
    "orders", "Some permutations or subsets are more likely than they should be.",
    "The count of every order (n up to 8) or subset (fewer than 40,320), under an exact chi-square "
    "test, and the worst count under its binomial law."};

namespace {

/// The longest permutations with a count for each precedence of two items, and for each item in
/// each place or after each other item.
constexpr std::size_t longest_for_precedence = 32;
constexpr std::size_t longest_for_places = 512;

class CycleTotals {
 public:
  CycleTotals(std::size_t n, const std::string& qualifier)
      : cycles_(cycles_test, "cycles" + qualifier, laws::cycles_law(n)),
        fixed_(cycles_test, "fixed points" + qualifier, laws::fixed_points_law(n)) {}

  /// Returns the number of cycles, and the length of the first.
  std::pair<std::uint64_t, std::size_t> add(Items row) {
    std::uint64_t cycles = 0;
    std::uint64_t fixed = 0;
    std::size_t first = 0;
    for_each_cycle(row, seen_, [&](std::size_t length) {
      first = cycles++ == 0 ? length : first;
      fixed += length == 1 ? 1 : 0;
    });
    cycles_.add(cycles);
    fixed_.add(fixed);
    return {cycles, first};
  }

  void look(const Look& look) const {
    cycles_.look(look);
    fixed_.look(look);
  }

  void describe(Result& result) const {
    cycles_.describe(result);
    fixed_.describe(result);
  }

 private:
  Total cycles_;
  Total fixed_;
  std::vector<std::uint8_t> seen_;
};

class PermutationTests final : public ItemTests {
 public:
  PermutationTests(std::size_t n, std::uint64_t key)
      : n_(n),
        noise_(key),
        ranks_("conditional ranks", n - 1, noise_.bits()),
        remaining_(n),
        inverse_(n),
        orders_(order_count(n)),
        places_(n <= longest_for_places ? n * n : 0),
        successors_(n <= longest_for_places ? n * (n - 1) : 0),
        precedences_(n <= longest_for_precedence ? n * (n - 1) / 2 : 0),
        first_lengths_(std::min<std::size_t>(n, 16)),
        ascents_(pairs_test, "rising neighbours", laws::ascents_law(n)),
        inverse_ascents_(pairs_test, "items that come before the next item", laws::ascents_law(n)),
        inversions_(pairs_test, "inversions", laws::inversions_law(n)),
        cycles_(n, ""),
        steps_(n, " between successive draws"),
        repeats_(
            Repeats::of_equal_masses(std::exp(-stats::log_gamma(static_cast<double>(n) + 1)))) {
    if (places_.empty()) {
      residues_.emplace_back(n, "items in the first quarter");
      residues_.emplace_back(n, "items in the last quarter");
    }
  }

  void add(Items row) override {
    // The permutation that takes each draw to the next is uniform too, and they are independent.
    if (!step_.empty()) {
      std::ranges::transform(row, step_.begin(),
                             [&](std::uint64_t item) { return inverse_[item]; });
      steps_.add(step_);
    }
    step_.resize(n_);
    for (std::size_t place = 0; place < n_; ++place) {
      inverse_[row[place]] = place;
    }
    add_ranks(row);
    add_tables(row);
    ascents_.add(count_ascents(row));
    inverse_ascents_.add(count_ascents(inverse_));
    const auto [cycles, first_length] = cycles_.add(row);
    odd_[0] += (n_ - cycles) % 2;
    ++first_lengths_[(first_length - 1) * first_lengths_.size() / n_];
    repeats_.add(row_key(row));
    if (!residues_.empty()) {
      residues_.front().add(row.first(n_ / 4));
      residues_.back().add(row.last(n_ / 4));
    }
  }

  void look(const Look& look) override {
    const double chance = 1 / static_cast<double>(n_);
    stats::Noise noise = noise_;
    worst_event(look, positions_test, "worst item and place", places_, chance,
                [&](std::size_t cell) {
                  return fmt::format("item {} is in place {}", cell % n_ + look.start,
                                     cell / n_ + look.start);
                });
    worst_event(look, pairs_test, "worst neighbours", successors_, chance, [&](std::size_t cell) {
      const std::size_t item = cell / (n_ - 1);
      const std::size_t next = cell % (n_ - 1);
      return fmt::format("item {} is just after item {}",
                         next + (next >= item ? 1 : 0) + look.start, item + look.start);
    });
    worst_event(look, pairs_test, "worst precedence", precedences_, 0.5, [&](std::size_t cell) {
      const auto [lower, higher] = pair_at(cell);
      return fmt::format("item {} is before item {}", lower + look.start, higher + look.start);
    });
    for (const Total* total : {&ascents_, &inverse_ascents_, &inversions_}) {
      total->look(look);
    }
    cycles_.look(look);
    steps_.look(look);
    worst_event(look, cycles_test, "parity", odd_, 0.5,
                [](std::size_t) { return "the permutation is odd"; });
    std::vector<double> lengths(first_lengths_.size());
    for (std::size_t i = 0; i < lengths.size(); ++i) {
      lengths[i] = chance * static_cast<double>(divide_up((i + 1) * n_, lengths.size()) -
                                                divide_up(i * n_, lengths.size()));
    }
    fit_classes(look, cycles_test, "length of the first cycle", first_lengths_, lengths,
                "classes of the length of the first item's cycle", noise);
    fit_classes(look, orders_test, "pooled", orders_, {}, "orders", noise);
    worst_event(look, orders_test, "worst order", orders_, 1 / static_cast<double>(orders_.size()),
                [&](std::size_t number) {
                  return "the order is " + listed(order_at(n_, number), look.start);
                });
    repeats_.look(look.outcomes);
    for (ItemResidues& residues : residues_) {
      residues.look(look);
    }
    ranks_.look(look);
  }

  void describe(Result& result) const override {
    ranks_.describe(result);
    ascents_.describe(result);
    inversions_.describe(result);
    cycles_.describe(result);
  }

 private:
  static std::uint64_t count_ascents(Items row) {
    std::uint64_t count = 0;
    for (std::size_t i = 1; i < row.size(); ++i) {
      count += row[i] > row[i - 1] ? 1U : 0U;
    }
    return count;
  }

  /// Each item's rank among those not yet placed: Lehmer's code, whose digits are independent.
  void add_ranks(Items row) {
    remaining_.reset();
    std::uint64_t inversions = 0;
    std::uint64_t number = 0;
    for (std::size_t place = 0; place + 1 < n_; ++place) {
      const std::uint64_t rank = remaining_.take(row[place]);
      ranks_.add(rank, n_ - place);
      inversions += rank;
      number = number * (n_ - place) + rank;
    }
    inversions_.add(inversions);
    if (!orders_.empty()) {
      ++orders_[number];
    }
  }

  void add_tables(Items row) {
    for (std::size_t place = 0; !places_.empty() && place < n_; ++place) {
      ++places_[place * n_ + row[place]];
      if (place > 0) {
        const std::uint64_t item = row[place - 1];
        ++successors_[item * (n_ - 1) + row[place] - (row[place] > item ? 1 : 0)];
      }
    }
    for (std::size_t higher = 1; !precedences_.empty() && higher < n_; ++higher) {
      for (std::size_t lower = 0; lower < higher; ++lower) {
        precedences_[pair_number(lower, higher)] += inverse_[lower] < inverse_[higher] ? 1U : 0U;
      }
    }
  }

  std::size_t n_;
  stats::Noise noise_;
  Choices ranks_;
  Remaining remaining_;
  std::vector<std::uint64_t> inverse_;
  std::vector<std::uint64_t> step_;
  std::vector<std::uint64_t> orders_;
  std::vector<std::uint64_t> places_;
  std::vector<std::uint64_t> successors_;
  std::vector<std::uint64_t> precedences_;
  std::vector<std::uint64_t> first_lengths_;
  std::array<std::uint64_t, 1> odd_{};
  Total ascents_;
  Total inverse_ascents_;
  Total inversions_;
  CycleTotals cycles_;
  CycleTotals steps_;
  Repeats repeats_;
  /// At both ends of rows that are too long for a count of each item in each place.
  std::vector<ItemResidues> residues_;
};

}  // namespace

std::unique_ptr<ItemTests> permutation_tests(std::size_t n, std::uint64_t key) {
  return std::make_unique<PermutationTests>(n, key);
}

}  // namespace assay::joint
