// The parts of UniformTests.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "src/stats/multinomial.hpp"
#include "tests_battery/uniforms/table.hpp"
#include "tests_battery/uniforms/uniform_tests.hpp"

namespace assay::uniforms {

/// One look at all words so far.
struct Look {
  const Settings& settings;
  double count;
  double sigmas;
  double blur;
  stats::Noise noise;
  std::vector<Outcome>& outcomes;

  Outcome& add(const judge::Test& test, std::string statistic, double value, double log_p,
               std::string finding);

  /// "3.1e-4 of draws lie above 3.44, expected 2.9e-4", for words from `first` to `last`.
  [[nodiscard]] std::string describe(std::uint64_t first, std::uint64_t last, double found) const;

  /// Whether the blur is too small to move a chi-square statistic on this many classes of a word.
  /// Each class may be off by a share 2 blur classes of its mass, which gives X² a noncentrality of
  /// at most count times its square. That is held to a seventh of X²'s sd, sqrt(2 classes).
  [[nodiscard]] bool resolves(double classes) const {
    return count * std::pow(2 * blur * classes, 2) <= 0.2 * std::sqrt(classes);
  }

  /// Adds the exact fit of counts to probabilities, or to equal ones if none are given. It is
  /// two-sided: a fit may be too good.
  Outcome& add_fit(const judge::Test& test, std::string statistic,
                   std::span<const std::uint64_t> counts, std::span<const double> probabilities,
                   const std::string& what);
};

class Part {
 public:
  virtual ~Part() = default;
  virtual void add(std::span<const std::uint64_t> words) = 0;
  virtual void look(Look& look) const = 0;
};

/// Within this many standard errors a mean gets its normal p-value, which is at least 0.006 and so
/// too large to fail in any look. Beyond, it gets Chernoff's bound.
constexpr double normal_reach = 2.5;

constexpr unsigned bin_bits = 14;
constexpr std::size_t bins = std::size_t{1} << bin_bits;
using Histogram = std::array<std::uint64_t, bins>;

/// The mean of the Hermite polynomial He_order(z) / sqrt(order!) in each bin, for orders 1 to 4.
std::span<const double> bin_scores(int order);

/// Returns the Kolmogorov-Smirnov distance if it fails beyond doubt, and otherwise 0.
double look_at_fit(const Histogram& histogram, Look& look);
void look_at_moments(const Histogram& histogram, Look& look);

std::unique_ptr<Part> make_tails();
std::unique_ptr<Part> make_stages();
std::unique_ptr<Part> make_autocorrelation();
std::unique_ptr<Part> make_serial();
std::unique_ptr<Part> make_gaps_and_runs();

}  // namespace assay::uniforms
