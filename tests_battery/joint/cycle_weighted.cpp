// The tests of cycle-weighted permutations.
#include <fmt/format.h>

#include <cmath>

#include "tests_battery/joint/item_tests.hpp"
#include "tests_battery/joint/orders.hpp"
#include "tests_battery/joint/repeats.hpp"
#include "tests_battery/joint/table.hpp"

namespace assay::joint {
namespace {

class CycleWeightedTests final : public ItemTests {
 public:
  CycleWeightedTests(std::size_t n, laws::CycleWeights weights, std::uint64_t key)
      : n_(n),
        weights_(std::move(weights)),
        noise_(key),
        steps_("steps along the cycles", n - 1, noise_.bits(), 1e-11),
        remaining_(n),
        orders_(order_count(n)),
        stays_(n),
        first_lengths_(n) {}

  void add(Items row) override {
    add_steps(row);
    repeats_.add(row_key(row), probability_of(row));
    for (std::size_t place = 0; place < n_; ++place) {
      stays_[place] += row[place] == place ? 1U : 0U;
    }
    if (!orders_.empty()) {
      remaining_.reset();
      std::uint64_t number = 0;
      for (std::size_t place = 0; place < n_; ++place) {
        number = number * (n_ - place) + remaining_.take(row[place]);
      }
      ++orders_[number];
    }
  }

  void look(const Look& look) override {
    stats::Noise noise = noise_;
    std::vector<double> lengths(n_);
    for (std::size_t length = 1; length <= n_; ++length) {
      lengths[length - 1] = std::exp(weights_.log_length_mass(n_, length));
    }
    worst_event(look, positions_test, "worst fixed point", stays_, lengths[0],
                [&](std::size_t item) {
                  return fmt::format("item {} is in its own place", item + look.start);
                });
    fit_classes(look, cycles_test, "length of the first cycle", first_lengths_, lengths,
                "lengths of the first item's cycle", noise);
    fit_classes(look, orders_test, "pooled", orders_, order_probabilities(), "orders", noise);
    repeats_.look(look.outcomes);
    steps_.look(look);
  }

  void describe(Result& result) const override { steps_.describe(result); }

 private:
  /// From each item the cycle closes, or goes on to any of the others that remain.
  void add_steps(Items row) {
    remaining_.reset();
    seen_.assign(n_, 0);
    std::size_t left = n_;
    for (std::size_t first = 0; first < n_; ++first) {
      if (seen_[first] != 0) {
        continue;
      }
      remaining_.take(first);
      std::size_t length = 1;
      for (std::size_t item = row[first]; item != first; item = row[item], ++length) {
        seen_[item] = 1;
        const double closing = weights_.closing(left, length);
        const auto others = static_cast<double>(left - length);
        const auto rank = static_cast<double>(remaining_.take(item));
        const double mass = (1 - closing) / others;
        steps_.add(closing + rank * mass, mass, (others - 1 - rank) * mass);
      }
      if (length < left) {  // The last step of all is no choice.
        steps_.add(0, weights_.closing(left, length), 1 - weights_.closing(left, length));
      }
      first_lengths_[length - 1] += first == 0 ? 1 : 0;
      left -= length;
    }
  }

  double probability_of(Items order) {
    double probability = 1;
    std::size_t left = n_;
    for_each_cycle(order, seen_, [&](std::size_t length) {
      probability *= std::exp(weights_.log_length_mass(left, length));
      for (--left; length > 1; --length, --left) {
        probability /= static_cast<double>(left);
      }
    });
    return probability;
  }

  std::vector<double> order_probabilities() {
    std::vector<double> probabilities(orders_.size());
    std::vector<std::uint64_t> order = order_at(n_, 0);
    for (double& probability : probabilities) {
      probability = probability_of(order);
      std::ranges::next_permutation(order);
    }
    return probabilities;
  }

  std::size_t n_;
  laws::CycleWeights weights_;
  stats::Noise noise_;
  Choices steps_;
  Remaining remaining_;
  std::vector<std::uint8_t> seen_;
  std::vector<std::uint64_t> orders_;
  std::vector<std::uint64_t> stays_;
  std::vector<std::uint64_t> first_lengths_;
  Repeats repeats_ = Repeats::of_any_masses(repeats_test, 0);
};

}  // namespace

std::unique_ptr<ItemTests> cycle_weighted_tests(std::size_t n, laws::CycleWeights weights,
                                                std::uint64_t key) {
  return std::make_unique<CycleWeightedTests>(n, std::move(weights), key);
}

}  // namespace assay::joint
