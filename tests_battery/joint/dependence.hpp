// Tests that the conditional transforms of a vector, which should be independent, are.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "assay/run/result.hpp"
#include "src/stats/noise.hpp"

namespace assay::joint {

/// A column of uniforms, and how far rounding may move their cdf.
struct Column {
  std::string name;
  double blur = 0;
};

/// Means and products of normal scores.
///
/// A score is the mean of a normal over one of 1,024 equal cells, so its moment generating function
/// is below the normal's. Given one column y, the sum of x y over the root of the sum of y² then
/// has tails below 2 exp(-t²/2) at any sample size.
class CovarianceTest {
 public:
  explicit CovarianceTest(std::vector<Column> columns);

  /// A word for each column.
  void add(std::span<const std::uint64_t> words);
  void look(double sigmas, std::vector<Outcome>& outcomes) const;

 private:
  /// The sums of x[i] y[j] and of y[j]², for j < i or, if `square`, for all j.
  struct Products {
    bool square = false;
    std::uint64_t count = 0;
    std::vector<double> sums{};
    std::vector<double> norms{};

    void add(const std::vector<double>& x, const std::vector<double>& y);
  };

  [[nodiscard]] Outcome worst_mean(const std::vector<double>& sums, bool sizes,
                                   double sigmas) const;
  [[nodiscard]] Outcome worst_product(const Products& products, std::string statistic,
                                      std::string_view wording, double sigmas) const;

  std::vector<Column> columns_;
  std::vector<double> table_;
  /// Of the row in hand: the scores, and the scores of their absolute values.
  std::vector<double> scores_;
  std::vector<double> sizes_;
  std::vector<double> previous_;
  std::vector<double> score_sums_;
  std::vector<double> size_sums_;
  Products linear_;
  Products of_sizes_;
  Products successive_{.square = true};
};

/// The counts in a grid over the first eight columns together, which shows dependence that no pair
/// of them has.
class JointCellsTest {
 public:
  explicit JointCellsTest(const std::vector<Column>& columns);

  void add(std::span<const std::uint64_t> words);
  void look(stats::Noise noise, std::vector<Outcome>& outcomes) const;

 private:
  std::size_t columns_;
  unsigned bits_;
  double blur_ = 0;
  std::uint64_t count_ = 0;
  std::vector<std::uint64_t> counts_;
};

}  // namespace assay::joint
