// Permutations and subsets.
#include <fmt/format.h>

#include <numeric>
#include <set>

#include "samplers/distributions/table.hpp"

namespace assay::samplers {
namespace {

constexpr std::int64_t longest_row = 100'000'000;

using Items = std::span<std::int64_t>;

std::int64_t index_below(RandomBits bits, std::int64_t n) {
  return static_cast<std::int64_t>(uniform_below(bits, static_cast<std::uint64_t>(n)));
}

/// Fisher and Yates's shuffle of 0, 1, ..., as far as the first `settled` places.
void shuffle_by_swaps(RandomBits bits, Items items, std::size_t settled) {
  std::iota(items.begin(), items.end(), 0);
  for (std::size_t i = 0; i < settled && i + 1 < items.size(); ++i) {
    std::swap(items[i], items[i + uniform_below(bits, items.size() - i)]);
  }
}

/// Sorts by 64-bit keys, and draws them all again if two are equal.
void shuffle_by_keys(RandomBits bits, Items items) {
  using Keyed = std::pair<std::uint64_t, std::int64_t>;
  std::vector<Keyed> keyed(items.size());
  for (int trial = 0; trial < detail::most_trials; ++trial) {
    std::int64_t item = 0;
    std::ranges::generate(keyed, [&] { return Keyed{bits(), item++}; });
    std::ranges::sort(keyed);
    if (std::ranges::adjacent_find(keyed, {}, &Keyed::first) == keyed.end()) {
      std::ranges::transform(keyed, items.begin(), &Keyed::second);
      return;
    }
  }
  detail::give_up("the shuffle by sorting");
}

/// Adds the parameter `start` to a sampler of items that count from 0.
Draw items_draw(spec::Spec& spec, std::int64_t size, std::function<void(RandomBits, Items)> fill) {
  return {.integers =
              [start = spec.whole("start", 0, 0, 1), fill = std::move(fill)](RandomBits bits,
                                                                             Items items) {
                fill(bits, items);
                for (std::int64_t& item : items) {
                  item += start;
                }
              },
          .dimension = static_cast<std::size_t>(size)};
}

Draw make_permutation(spec::Spec& spec, std::string_view method) {
  const std::int64_t n = spec.whole("n", std::nullopt, 2, longest_row);
  if (method == "sorting") {
    return items_draw(spec, n, shuffle_by_keys);
  }
  return items_draw(
      spec, n, [](RandomBits bits, Items items) { shuffle_by_swaps(bits, items, items.size()); });
}

void subset_by_floyd(RandomBits bits, std::int64_t n, Items items) {
  std::set<std::int64_t> chosen;
  for (std::int64_t last = n - std::ssize(items); last < n; ++last) {
    if (!chosen.insert(index_below(bits, last + 1)).second) {
      chosen.insert(last);
    }
  }
  std::ranges::copy(chosen, items.begin());
}

void subset_by_selection(RandomBits bits, std::int64_t n, Items items) {
  for (std::int64_t item = 0; !items.empty(); ++item) {
    if (index_below(bits, n - item) < std::ssize(items)) {
      items.front() = item;
      items = items.subspan(1);
    }
  }
}

void subset_by_swaps(RandomBits bits, std::int64_t n, Items items) {
  std::vector<std::int64_t> all(static_cast<std::size_t>(n));
  shuffle_by_swaps(bits, all, items.size());
  std::copy_n(all.begin(), items.size(), items.begin());
  std::ranges::sort(items);
}

Draw make_subset(spec::Spec& spec, std::string_view method) {
  const std::int64_t n = spec.whole("n", std::nullopt, 2, most_integer);
  const std::int64_t k = spec.whole("k", std::nullopt, 1, std::min(n - 1, longest_row));
  if (method != "floyd") {
    limit_method(spec, method, "n", static_cast<double>(n), 2, 1e6);
  }
  const auto fill = method == "floyd"       ? subset_by_floyd
                    : method == "selection" ? subset_by_selection
                                            : subset_by_swaps;
  return items_draw(spec, k, [=](RandomBits bits, Items items) { fill(bits, n, items); });
}

/// `penalties[length]` summed over the cycles.
double cycle_penalty(std::span<const std::int64_t> items, const std::vector<double>& penalties) {
  std::vector<bool> seen(items.size());
  double total = 0;
  for (std::size_t first = 0; first < items.size(); ++first) {
    std::size_t length = 0;
    for (std::size_t i = first; !seen[i]; i = static_cast<std::size_t>(items[i])) {
      seen[i] = true;
      ++length;
    }
    total += penalties[length];
  }
  return total;
}

Draw make_cycle_weighted_permutation(spec::Spec& spec, std::string_view method) {
  const std::size_t n = spec.count("n", std::nullopt, 2, 1000);
  std::vector<double> penalties = spec.reals("penalties");
  if (penalties.size() > n ||
      std::ranges::any_of(penalties, [](double penalty) { return std::abs(penalty) > 100; })) {
    spec.refuse("penalties must have at most n entries, each from -100 to 100");
  }
  penalties.insert(penalties.begin(), 0);
  penalties.resize(n + 1);
  // For each size: the least penalty, and the share of shuffles that are accepted. The cycle of the
  // first item is equally likely to have any length.
  std::vector<double> least(n + 1);
  std::vector<double> accepted(n + 1);
  accepted[0] = 1;
  for (std::size_t size = 1; size <= n; ++size) {
    least[size] = unbounded;
    for (std::size_t length = 1; length <= size; ++length) {
      least[size] = std::min(least[size], penalties[length] + least[size - length]);
    }
    for (std::size_t length = 1; length <= size; ++length) {
      accepted[size] += std::exp(least[size] - penalties[length] - least[size - length]) *
                        accepted[size - length] / static_cast<double>(size);
    }
  }
  limit_method(spec, method, "the share of shuffles that penalties accepts",
               std::min(accepted[n], 1.0), least_acceptance, 1);
  return items_draw(spec, static_cast<std::int64_t>(n),
                    [penalties, best = least[n]](RandomBits bits, Items items) {
                      for (int trial = 0; trial < most_slow_trials; ++trial) {
                        shuffle_by_swaps(bits, items, items.size());
                        if (chance(bits, std::exp(best - cycle_penalty(items, penalties)))) {
                          return;
                        }
                      }
                      detail::give_up("the sampler of cycle-weighted permutations");
                    });
}

}  // namespace

std::vector<Definition> combinatorial_definitions() {
  return {
      {"permutation",
       "n items in an order chosen uniformly",
       "permutation(n,start=0), with n from 2 to 1e8 and items that count from 0 or 1. "
       "Methods: swapping, by Fisher and Yates; sorting, by keys that never tie.",
       {"swapping", "sorting"},
       {"permutation(n=2)", "permutation(n=5,start=1)", "permutation(n=52)", "permutation(n=300)"},
       make_permutation},
      {"subset",
       "k of n items without replacement, in rising order",
       "subset(n,k,start=0), with n up to 2^62, k from 1 to n-1 and up to 1e8, and items that "
       "count from 0 or 1. Methods: floyd; selection, item by item, and swapping, both for n "
       "up to 1e6.",
       {"floyd", "selection", "swapping"},
       {"subset(n=5,k=1)", "subset(n=10,k=4,start=1)", "subset(n=49,k=6)", "subset(n=40,k=39)",
        "subset(n=2^50,k=3)"},
       make_subset},
      {"cycle_weighted_permutation",
       "permutations weighted by the lengths of their cycles",
       "cycle_weighted_permutation(n,penalties=[...],start=0), with n from 2 to 1000. Each "
       "cycle of length j multiplies the weight by exp(-penalties[j]), counting from 1; longer "
       "cycles have no penalty. Method: rejection, of uniform shuffles, where it accepts at "
       "least 0.001 of them.",
       {"rejection"},
       {"cycle_weighted_permutation(n=5,penalties=[-0.3,1,0.5])",
        "cycle_weighted_permutation(n=20,penalties=[100,0.7])"},
       make_cycle_weighted_permutation}};
}

}  // namespace assay::samplers
