#include "tests_battery/joint/dependence.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "src/judge/trial.hpp"
#include "src/stats/continuous.hpp"
#include "src/stats/multinomial.hpp"
#include "src/support/normal.hpp"
#include "src/support/text.hpp"
#include "tests_battery/joint/table.hpp"

namespace assay::joint {

const judge::Test covariance_test{
    "covariance", "The coordinates have the wrong means, spreads or dependence.",
    "The conditional transforms of a vector should be independent uniforms. It takes their normal "
    "scores, and those of their distances from the median, and finds the worst mean and the worst "
    "correlation, within a draw and between successive draws. The bound 2 exp(-t^2/2) holds at any "
    "sample size. Beyond 64 coordinates it keeps only the plain correlations within a draw."};

const judge::Test joint_cells_test{
    "joint_cells", "The coordinates depend on each other in the wrong way.",
    "Counts in up to 512 equal cells of the first eight conditional transforms, under an exact "
    "chi-square test. It needs 100 draws, and is left out when rounding could move it."};

namespace {

constexpr unsigned score_bits = 10;

/// Beyond this many columns only the plain products are kept.
constexpr std::size_t most_columns_in_full = 64;

/// Scores span about 7, so moving a cdf by b moves their mean, or that of their sizes, by less than
/// this many b.
constexpr double score_reach = 14;

std::vector<double> score_table() {
  constexpr std::size_t cells = std::size_t{1} << score_bits;
  std::vector<double> table(cells);
  double last_density = 0;
  for (std::size_t cell = 0; cell < cells / 2; ++cell) {
    const double z = stats::normal_score(
        stats::Tails::from_lower(std::log(static_cast<double>(cell + 1) / cells)));
    const double density = normal_density(z);
    table[cell] = (last_density - density) * cells;
    table[cells - 1 - cell] = -table[cell];
    last_density = density;
  }
  return table;
}

/// Of the largest of `candidates` statistics whose tails are below the normal's bound.
double log_p_of_largest(double largest, std::size_t candidates) {
  const double t = std::max(largest, 0.0);
  return stats::log_bonferroni(-t * t / 2, 2 * static_cast<double>(candidates));
}

}  // namespace

void CovarianceTest::Products::add(const std::vector<double>& x, const std::vector<double>& y) {
  const std::size_t size = x.size();
  sums.resize(size * size);
  norms.resize(size);
  ++count;
  for (std::size_t i = 0; i < size; ++i) {
    norms[i] += y[i] * y[i];
    const double factor = x[i];
    for (std::size_t j = 0; j < (square ? size : i); ++j) {
      sums[i * size + j] += factor * y[j];
    }
  }
}

CovarianceTest::CovarianceTest(std::vector<Column> columns)
    : columns_(std::move(columns)),
      table_(score_table()),
      scores_(columns_.size()),
      sizes_(columns_.size()),
      score_sums_(columns_.size()),
      size_sums_(columns_.size()) {}

void CovarianceTest::add(std::span<const std::uint64_t> words) {
  std::swap(previous_, scores_);
  scores_.resize(words.size());
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::uint64_t folded = ((words[i] >> 63) != 0 ? words[i] : ~words[i]) << 1;
    score_sums_[i] += scores_[i] = table_[words[i] >> (64 - score_bits)];
    size_sums_[i] += sizes_[i] = table_[folded >> (64 - score_bits)];
  }
  linear_.add(scores_, scores_);
  if (words.size() <= most_columns_in_full) {
    of_sizes_.add(sizes_, sizes_);
    if (linear_.count % 2 == 0) {  // Pairs of rows do not overlap.
      successive_.add(scores_, previous_);
    }
  }
}

Outcome CovarianceTest::worst_mean(const std::vector<double>& sums, bool sizes,
                                   double sigmas) const {
  const auto count = static_cast<double>(linear_.count);
  const double root = std::sqrt(count);
  const auto excess = [&](std::size_t i) {
    return std::abs(sums[i]) / root - score_reach * columns_[i].blur * root;
  };
  std::size_t worst = 0;
  for (std::size_t i = 1; i < sums.size(); ++i) {
    worst = excess(i) > excess(worst) ? i : worst;
  }
  const double mean = sums[worst] / count;
  Outcome outcome = covariance_test.outcome(
      sizes ? "worst spread" : "worst mean", sums[worst] / root,
      log_p_of_largest(excess(worst), sums.size()),
      sizes ? fmt::format("{} is too {}: the normal scores of its distances from the median have "
                          "mean {:.3g}, expected 0",
                          columns_[worst].name, mean > 0 ? "wide" : "narrow", mean)
            : fmt::format("the normal scores of {} have mean {:.3g}, expected 0",
                          columns_[worst].name, mean));
  outcome.sensitivity =
      fmt::format("a mean score of {:.2g}", sigmas / root + score_reach * columns_[worst].blur);
  return outcome;
}

Outcome CovarianceTest::worst_product(const Products& products, std::string statistic,
                                      std::string_view wording, double sigmas) const {
  const std::size_t size = columns_.size();
  const double root = std::sqrt(static_cast<double>(products.count));
  double largest = -std::numeric_limits<double>::infinity();
  double value = 0;
  std::pair<std::size_t, std::size_t> worst;
  std::size_t candidates = 0;
  const auto allowance = [&](std::size_t i, std::size_t j) {
    return score_reach * (columns_[i].blur + columns_[j].blur);
  };
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < (products.square ? size : i); ++j, ++candidates) {
      const double t = products.sums[i * size + j] / std::sqrt(products.norms[j]);
      if (const double excess = std::abs(t) - allowance(i, j) * root; excess > largest) {
        largest = excess;
        value = t;
        worst = {j, i};
      }
    }
  }
  Outcome outcome = covariance_test.outcome(
      std::move(statistic), value, log_p_of_largest(largest, candidates),
      fmt::format(fmt::runtime(wording), columns_[worst.first].name, columns_[worst.second].name) +
          fmt::format(" have correlation {:.3g}, expected 0", value / root));
  outcome.sensitivity =
      fmt::format("a correlation of {:.2g}", sigmas / root + allowance(worst.first, worst.second));
  return outcome;
}

void CovarianceTest::look(double sigmas, std::vector<Outcome>& outcomes) const {
  if (linear_.count == 0 || columns_.empty()) {
    return;
  }
  outcomes.push_back(worst_mean(score_sums_, false, sigmas));
  outcomes.push_back(worst_mean(size_sums_, true, sigmas));
  if (columns_.size() > 1) {
    outcomes.push_back(
        worst_product(linear_, "worst pair", "the normal scores of {} and of {}", sigmas));
  }
  if (columns_.size() > 1 && of_sizes_.count > 0) {
    outcomes.push_back(worst_product(of_sizes_, "worst pair of sizes",
                                     "the distances from the median of {} and of {}", sigmas));
  }
  if (successive_.count > 0) {
    outcomes.push_back(worst_product(successive_, "worst pair between draws",
                                     "the normal scores of {} and, in the next draw, of {}",
                                     sigmas));
  }
}

JointCellsTest::JointCellsTest(const std::vector<Column>& columns)
    : columns_(std::min<std::size_t>(columns.size(), 8)),
      bits_(columns_ < 2 ? 0 : static_cast<unsigned>(9 / columns_)),
      counts_(std::size_t{1} << (bits_ * columns_)) {
  for (std::size_t i = 0; i < columns_; ++i) {
    blur_ += columns[i].blur;
  }
}

void JointCellsTest::add(std::span<const std::uint64_t> words) {
  std::size_t cell = 0;
  for (std::size_t i = 0; bits_ > 0 && i < columns_; ++i) {
    cell = (cell << bits_) | (words[i] >> (64 - bits_));
  }
  ++counts_[cell];
  ++count_;
}

void JointCellsTest::look(stats::Noise noise, std::vector<Outcome>& outcomes) const {
  // It is left out once rounding could add more than 1 to a statistic whose sd is above 10.
  const double drift = std::ldexp(2 * blur_, static_cast<int>(bits_));
  if (bits_ == 0 || count_ < 100 || static_cast<double>(count_) * drift * drift > 1) {
    return;
  }
  const std::vector<double> probabilities(counts_.size(), 1 / static_cast<double>(counts_.size()));
  const stats::Fit fit = stats::exact_fit(counts_, probabilities, noise);
  const auto [least, most] = std::ranges::minmax(counts_);
  outcomes.push_back(joint_cells_test.outcome(
      "pooled", fit.pearson, fit.tails.log_two_sided(),
      fmt::format("{} equal cells of {} conditional transforms hold from {} to {} draws, expected "
                  "{:.4g}; chi-square is {:.1f} on {}",
                  counts_.size(), columns_, least, most,
                  static_cast<double>(count_) * probabilities[0], fit.pearson,
                  degrees_of_freedom(fit.degrees))));
}

}  // namespace assay::joint
