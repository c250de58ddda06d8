#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "assay/laws/support.hpp"

namespace assay {

/// What a sampler claims to follow. Making one throws an Error that names a bad parameter, or the
/// place where a function is no cdf or density.
class Law {
 public:
  /// A built-in, such as "gamma(shape=2,rate=3)", "uniform(open=high)" or "permutation(n=10)".
  template <std::convertible_to<std::string_view> Text>
  Law(const Text& specification)  // NOLINT(google-explicit-constructor): it is written as text.
      : Law(named(specification)) {}

  static Law from_cdf(const std::function<double(double)>& cdf, const Support& support = {},
                      std::string name = "the given cdf");
  /// The density and the masses need not be normalised.
  static Law from_pdf(const std::function<double(double)>& density, const Support& support = {},
                      std::string name = "the given density");
  static Law from_pmf(std::function<double(std::int64_t)> mass, const Support& support = {.low = 0},
                      std::string name = "the given masses");
  /// Each value with its weight, in any order.
  static Law from_table(std::span<const double> values, std::span<const double> weights,
                        std::string name = "the given table");
  /// Whatever law these independent draws follow: the test is then one of two samples.
  static Law from_sample(std::vector<double> draws, std::string name = "the reference sample");

  [[nodiscard]] const std::string& name() const;

  /// P(X <= x), P(X > x), and the least x with P(X <= x) >= p. They throw an Error for a sample,
  /// and for a law of vectors or permutations.
  [[nodiscard]] double cdf(double x) const;
  [[nodiscard]] double upper_tail(double x) const;
  [[nodiscard]] double quantile(double p) const;

  /// For Assay's own use.
  struct State;
  explicit Law(std::shared_ptr<const State> state) : state_(std::move(state)) {}
  [[nodiscard]] const State& state() const { return *state_; }

 private:
  static Law named(std::string_view specification);

  std::shared_ptr<const State> state_;
};

}  // namespace assay
