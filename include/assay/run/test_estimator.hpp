#pragma once

#include <concepts>
#include <functional>
#include <optional>
#include <string>
#include <type_traits>

#include "assay/estimators/estimate.hpp"
#include "assay/estimators/point_sets.hpp"
#include "assay/run/options.hpp"
#include "assay/run/result.hpp"

namespace assay {

/// What an estimator claims.
struct EstimatorClaim {
  /// The exact answer, which must be given, and how far off it may itself be.
  std::optional<double> truth{};
  double truth_error = 0;
  /// For the report.
  std::string name = "C++ estimator";
  /// The level of its intervals.
  double level = 0.95;
  /// The bias allowed, in standard errors, and the share by which stated errors may be off. Give 0
  /// for a method that is exactly unbiased in its estimate, or in its squared error. By default
  /// they allow for what a method that is right in the limit may show.
  std::optional<double> bias_tolerance{};
  std::optional<double> error_tolerance{};
  /// For a callable that takes a size: the size under test, 1,000 by default. It is also run at a
  /// few other sizes, and may refuse one by throwing.
  std::optional<std::size_t> size{};
  /// For such a callable: its bias is of order size^-bias_order. A larger bias than is allowed then
  /// passes if it falls as the size grows.
  std::optional<double> bias_order{};
  /// The variance of one plain Monte Carlo draw, to report the gain.
  std::optional<double> plain_variance{};
};

namespace detail {

struct EstimatorCallable {
  std::function<Estimate(RandomBits&, std::size_t)> run;
  bool takes_size = false;
  bool takes_bits = false;
  bool concurrent = false;
};

Result test_estimator(const EstimatorCallable& callable, const EstimatorClaim& claim,
                      const Options& options);

template <class Returned>
Estimate to_estimate(Returned returned) {
  if constexpr (std::same_as<Returned, Estimate>) {
    return returned;
  } else {
    const auto [value, error] = returned;
    return {.value = static_cast<double>(value), .error = static_cast<double>(error)};
  }
}

}  // namespace detail

/// Tests a callable that runs one replication and returns an Estimate, or a pair of the estimate
/// and its standard error. It takes (RandomBits&, std::size_t size), (RandomBits&) or nothing.
///
/// It runs on this thread only, unless `Options::threads` is above 1 and it takes the bits and can
/// be called as const; it must then change nothing that it shares. The result is the same.
/// Throws an Error for bad options, or for a result that is no estimate.
template <class Callable>
Result test_estimator(Callable&& callable, const EstimatorClaim& claim,
                      const Options& options = {}) {
  using Constant = const std::remove_reference_t<Callable>&;
  detail::EstimatorCallable erased;
  if constexpr (std::invocable<Callable&, RandomBits&, std::size_t>) {
    erased = {[&callable](RandomBits& bits, std::size_t size) {
                return detail::to_estimate(callable(bits, size));
              },
              true, true, std::invocable<Constant, RandomBits&, std::size_t>};
  } else if constexpr (std::invocable<Callable&, RandomBits&>) {
    erased = {
        [&callable](RandomBits& bits, std::size_t) { return detail::to_estimate(callable(bits)); },
        false, true, std::invocable<Constant, RandomBits&>};
  } else {
    erased.run = [&callable](RandomBits&, std::size_t) { return detail::to_estimate(callable()); };
  }
  return detail::test_estimator(erased, claim, options);
}

/// What a point set claims, beyond being at least as even as independent uniform points.
struct PointClaim {
  std::string name = "C++ point set";
  /// It is a (net, m, s)-net in this base.
  std::optional<unsigned> net{};
  unsigned base = 2;
  /// Its star discrepancy is at most this.
  std::optional<double> discrepancy{};
  /// How far each coordinate may have been moved by rounding.
  double rounding = 1e-15;
};

Result test_points(const estimators::PointSet& points, const PointClaim& claim = {},
                   const Options& options = {});

}  // namespace assay
