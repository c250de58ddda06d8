// A built-in method, set up for one problem.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "assay/estimators/point_sets.hpp"
#include "assay/run/result.hpp"
#include "src/laws/problems/problem.hpp"
#include "src/spec/spec.hpp"

namespace assay::estimator {

/// One replication, with an estimate of each quantity. One copy serves one thread at a time.
using Replicate = std::function<std::vector<Estimate>(RandomBits&)>;

/// What a method is set up from.
struct Setup {
  spec::Spec& spec;
  const problems::Problem& problem;
  /// The size asked for, if any, and the level of the intervals.
  std::optional<std::size_t> size;
  double level;

  /// The size under test, for a method that by default takes at most `most`.
  [[nodiscard]] std::size_t size_or(std::size_t most = ~std::size_t{0}) const {
    return size.value_or(std::min(problem.size, most));
  }

  /// Unless `present`, throws an Error that says that the problem lacks `what`.
  void need(bool present, std::string_view what) const;
};

struct Method {
  /// The method at a size. It, or what it returns, throws an Error for a size that is too small.
  std::function<Replicate(std::size_t size)> at{};
  std::size_t size = 0;
  /// Of a method whose bias vanishes only as size^-order; otherwise it is exactly unbiased.
  std::optional<double> bias_order{};
  /// Its squared error is exactly unbiased.
  bool exact_error = true;
  /// The share by which its errors are known to fall short, beyond the usual term of order 1/N.
  double known_shortfall = 0;
  /// Its draws follow the problem's own law, so each is a fair chance of meeting a rare event.
  bool plain_draws = false;
  /// It estimates the problem's gradient.
  bool gradient = false;
  /// Its weights have mean 1.
  bool unit_weights = false;
  /// Figures of its own, such as tuned parameters.
  std::function<std::vector<Figure>(RandomBits&)> figures{};
};

struct MethodDefinition {
  std::string_view name;
  std::string_view summary;
  std::string_view details;
  /// Its problem if none is given.
  std::string_view problem;
  Method (*make)(const Setup&);
  /// Of a quasi-random method: its points.
  estimators::PointSet (*points)(spec::Spec&, std::size_t size, std::size_t dimension) = nullptr;
};

std::span<const MethodDefinition> method_definitions();

/// Null if the name before any parenthesis is not that of a built-in.
const MethodDefinition* find_method(std::string_view specification);

}  // namespace assay::estimator
