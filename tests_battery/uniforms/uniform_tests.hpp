// The tests that every kind of subject shares, on values that its law has made uniform.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "assay/run/result.hpp"
#include "src/judge/trial.hpp"

namespace assay::uniforms {

/// A uniform as a fraction of 2^64, from P(X <= x) and P(X > x). Both tails keep their digits.
constexpr std::uint64_t to_word(double lower, double upper) {
  const double smaller = lower <= upper ? lower : upper;
  const auto word =
      static_cast<std::uint64_t>((smaller > 0 ? std::min(smaller, 0.75) : 0) * 0x1p64);
  return lower <= upper ? word : ~word;
}

struct Settings {
  /// chi_square, kolmogorov_smirnov, anderson_darling, worst_cell, tails and moments.
  bool fit = true;
  /// autocorrelation, serial, gap and runs.
  bool independence = true;
  /// The second stage of the first three, which costs about 10 ms.
  bool second_stage = true;
  /// Set on every outcome, to tell this stream from the subject's others: {{"of", "steps"}}.
  std::vector<Parameter> parameters{};
  /// What the values are, in findings.
  std::string unit = "draws";
  /// How far rounding may move the cdf of a correct subject. Every test allows for it, and one that
  /// cannot is left out.
  double blur = 0;
  /// If given, a smaller bound on that within a lower or upper tail of this mass.
  std::function<double(double mass, bool upper)> tail_blur{};
  /// If given, the subject's own value at a uniform, for findings such as "above 3.44".
  std::function<double(std::uint64_t word)> value_at{};
  /// If given, it words the whole finding about the words from `first` to `last`.
  std::function<std::string(std::uint64_t first, std::uint64_t last)> describe_range{};
};

/// Tests that words are independent and uniform, at any sample size, in about 10 ns a word and
/// 300 KiB. Statistics do not depend on how the words are cut into calls of `add`.
class UniformTests {
 public:
  explicit UniformTests(Settings settings);
  UniformTests(UniformTests&& other) noexcept;
  UniformTests& operator=(UniformTests&& other) noexcept;
  ~UniformTests();

  void add(std::span<const std::uint64_t> words);

  [[nodiscard]] std::uint64_t count() const;

  /// Appends about 25 statistics, as `Trial::look` describes them.
  void look(double sigmas, std::vector<Outcome>& outcomes) const;

  /// The sample's cdf minus the law's, within the band that chance allows.
  [[nodiscard]] Plot cdf_plot() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// The band within `reach` of 0, for a plot of the difference of two cdfs.
Series cdf_band(double reach);

/// The two-sided log p-value of a binomial count whose probability lies within `slack` of `p`.
double log_count_p(double trials, double p, double slack, double count);

/// "3.1e-4 of `unit` `claim`, expected 2.9e-4", with enough digits to tell the two apart.
std::string describe_shares(double found, double expected, std::string_view unit,
                            std::string_view claim);

}  // namespace assay::uniforms
