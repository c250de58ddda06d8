// The counts that the tests of permutations and subsets are made of.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "assay/run/result.hpp"
#include "src/laws/joint/arrangements.hpp"
#include "src/stats/noise.hpp"
#include "tests_battery/joint/table.hpp"
#include "tests_battery/uniforms/uniform_tests.hpp"

namespace assay::joint {

using Items = std::span<const std::uint64_t>;

/// What a look needs to know.
struct Look {
  std::uint64_t rows = 0;
  double sigmas = 0;
  /// Added to the items in findings.
  std::uint64_t start = 0;
  std::vector<Outcome>& outcomes;
};

/// Events that each happen in a row with probability p. Appends the most extreme count under its
/// exact binomial law, unless there are no counts. `event` words one, as "item 3 is in place 1".
void worst_event(const Look& look, const judge::Test& test, std::string statistic,
                 std::span<const std::uint64_t> counts, double p,
                 const std::function<std::string(std::size_t)>& event);

/// Classes of which each row is in one, under the exact chi-square test. With no `probabilities`
/// they are equally likely.
void fit_classes(const Look& look, const judge::Test& test, std::string statistic,
                 std::span<const std::uint64_t> counts, std::vector<double> probabilities,
                 std::string_view classes, stats::Noise& noise);

/// A statistic summed over independent rows, under Chernoff's bound.
class Total {
 public:
  Total(const judge::Test& test, std::string name, laws::PermutationCount law)
      : test_(test), name_(std::move(name)), law_(std::move(law)) {}

  void add(std::uint64_t value) {
    excess_ += static_cast<double>(value) - law_.mean;
    ++rows_;
  }

  void look(const Look& look) const;
  void describe(Result& result) const;

 private:
  judge::Test test_;
  std::string name_;
  laws::PermutationCount law_;
  double excess_ = 0;
  double rows_ = 0;
};

/// A row as a sequence of choices, each made uniform through its law given those before it.
class Choices {
 public:
  /// `name` is plural, as "conditional ranks". `blur` bounds the error of their laws.
  Choices(std::string name, std::size_t per_row, std::uint64_t key, double blur = 0);

  /// The next choice, which has this mass and the masses `below` and `above` on either side.
  void add(double below, double mass, double above);
  /// The same, for one of `size` equally likely choices.
  void add(std::uint64_t rank, std::uint64_t size);

  void look(const Look& look);
  void describe(Result& result) const;

 private:
  static constexpr std::size_t classes = 16;

  void flush();

  std::string name_;
  std::size_t per_row_;
  std::size_t stages_;
  std::size_t place_ = 0;
  stats::Noise noise_;
  std::vector<std::uint64_t> held_;
  std::vector<std::uint64_t> held_first_;
  uniforms::UniformTests all_;
  uniforms::UniformTests first_;
  /// The classes of the uniforms in each stretch of a row.
  std::vector<std::uint64_t> table_;
};

/// The items not yet taken, as a Fenwick tree.
class Remaining {
 public:
  explicit Remaining(std::size_t n) : taken_(n + 1) {}

  void reset();
  /// Returns how many smaller items remain.
  std::uint64_t take(std::uint64_t item);

 private:
  std::vector<std::uint32_t> taken_;
};

/// Numbers the pairs (0,1), (0,2), (1,2), (0,3), ... from 0.
constexpr std::size_t pair_number(std::size_t lower, std::size_t higher) {
  return higher * (higher - 1) / 2 + lower;
}

constexpr std::pair<std::size_t, std::size_t> pair_at(std::size_t number) {
  std::size_t higher = 1;
  while (pair_number(0, higher + 1) <= number) {
    ++higher;
  }
  return {number - pair_number(0, higher), higher};
}

/// "(2, 0, 1)", counting from `start`.
std::string listed(Items items, std::uint64_t start);

}  // namespace assay::joint
