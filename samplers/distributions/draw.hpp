// What the factory of a built-in sampler returns, and helpers for writing one.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "assay/samplers/methods.hpp"
#include "samplers/distributions/elementary.hpp"
#include "samplers/distributions/inversion.hpp"
#include "src/spec/spec.hpp"

namespace assay::samplers {

/// What truncation, order statistics and copulas need of a scalar sampler's law.
struct Distribution {
  MassFunction masses{};
  /// If empty, it is found numerically.
  Quantile quantile{};
};

using KnownDistribution = std::optional<Distribution>;

struct Draw {
  /// A scalar has `real`, and `integer` too if its values are integers.
  RealSampler real{};
  IntegerSampler integer{};
  /// No draw lies outside these.
  double low = -unbounded;
  double high = unbounded;
  /// Some real values have positive probability.
  bool atoms = false;
  /// Made on demand, since it may need a table. There is none at parameters where it would be
  /// inexact, and none for a law with atoms unless they are integers within 2^53.
  std::function<KnownDistribution()> distribution = [] { return std::nullopt; };

  /// Anything but a scalar has one of these.
  VectorSampler reals{};
  std::function<void(RandomBits, std::span<std::int64_t>)> integers{};
  std::size_t dimension = 1;

  /// The quantile function, in closed form or else numerical; empty if there is no distribution.
  [[nodiscard]] Quantile quantile() const;
};

/// The ranges of parameters that set a scale or a location.
constexpr double least_scale = 1e-100;
constexpr double most_scale = 1e100;
constexpr double least_shape = 1e-100;
constexpr double most_shape = 1e15;
constexpr std::int64_t most_integer = std::int64_t{1} << 62;

/// A law on the reals. With no `real` it draws by inversion.
Draw continuous_draw(RealSampler real, double low, double high, Distribution distribution);

Draw integer_draw(IntegerSampler integer, double low, double high);

/// An integer or real sampler like `model`, from a function that draws its values as doubles.
Draw draw_like(const Draw& model, RealSampler real);

/// The same, from a method that takes either kind of sampler, so that integers stay exact.
template <class Method>
Draw draw_like_by(const Draw& model, Method method) {
  return model.integer ? integer_draw(method(model.integer), model.low, model.high)
                       : draw_like(model, method(model.real));
}

/// Nothing if the values lie beyond 2^53.
KnownDistribution distribution_of(const Tabulated& table);

/// location + scale * X, as real numbers.
Draw shifted(Draw draw, double location, double scale);

double read_location(spec::Spec& spec, std::string_view key);
double read_scale(spec::Spec& spec, std::string_view key, std::optional<double> fallback = 1);

/// The scale, from `rate` or `scale`.
double read_rate_or_scale(spec::Spec& spec);

/// Not negative, not all 0, and divided by their sum.
std::vector<double> read_weights(spec::Spec& spec, std::string_view key);

/// Refuses a parameter that the sampler takes, but that this method cannot serve.
void limit_method(const spec::Spec& spec, std::string_view method, std::string_view key,
                  double value, double least, double most);

}  // namespace assay::samplers
