// The common form of tests that sort independent observations into classes.
#pragma once

#include <functional>
#include <mutex>

#include "tests_battery/generator/test.hpp"

namespace assay::generator {

/// Stage one is the fit of one block's counts, and the pooled statistic that of all counts. Both
/// are exact (stats::exact_fit), except with more than 64 equal classes; those need a mean count of
/// 16 in every block.
class ClassTest : public Test {
 public:
  [[nodiscard]] Plan plan() const override;
  [[nodiscard]] std::uint64_t values_for(std::uint64_t n) const override;
  std::optional<FirstStage> measure(Block& block) override;
  std::vector<Statistic> pooled(Look& look) override;
  [[nodiscard]] bool counts_classes() const override { return true; }
  [[nodiscard]] ClassCounts class_counts() const override;

  /// The null law.
  [[nodiscard]] const std::vector<double>& probabilities() const { return probabilities_; }

 protected:
  /// The values that one observation takes.
  struct Cost {
    double mean = 1;
    double deviation = 0;
  };

  void describe(const Sampling& sampling, std::vector<double> probabilities, Cost cost);
  void describe_equal(const Sampling& sampling, std::size_t classes, double values_each);

  /// Adds up to `n` observations to `counts`. A block has six standard deviations more values than
  /// they should take; any that it still cannot supply are put in the last class by the caller.
  virtual void count(std::span<std::uint64_t> values, std::uint64_t n,
                     std::span<std::uint32_t> counts) const = 0;

  /// For findings: "gaps of length 3".
  [[nodiscard]] virtual std::string class_name(std::size_t index) const = 0;

 private:
  [[nodiscard]] std::string describe_class(std::size_t index, double total) const;
  [[nodiscard]] std::size_t furthest_class(std::size_t classes, double total) const;
  [[nodiscard]] Statistic worst_class(double total) const;

  Sampling sampling_;
  std::vector<double> probabilities_;
  Cost cost_;
  bool many_equal_ = false;
  std::mutex mutex_;
  std::vector<std::uint64_t> totals_;
};

/// P(Z = z) = p (1-p)^z for z below `longest`, then the chance of the rest.
std::vector<double> geometric_classes(double p, std::size_t longest);

/// "3", or "3 or more" for the last of `classes` classes that start at `first`.
std::string length_name(std::size_t index, std::size_t classes, std::size_t first);

}  // namespace assay::generator
