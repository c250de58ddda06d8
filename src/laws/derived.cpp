// Laws that are built on others.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "src/laws/families.hpp"
#include "src/laws/incomplete.hpp"
#include "src/stats/tails.hpp"

namespace assay::laws {
namespace {

// P(X < x) and P(X >= x).
Split split_before(const Law& law, double x) {
  return law.discrete() && std::abs(x) < 0x1p62
             ? law.integer_split(static_cast<std::int64_t>(std::ceil(x)) - 1)
             : law.split(std::nextafter(x, -infinity));
}

// The law whose split is a function of the base's split at the same place.
Law remapped(Law law, const std::function<Split(const Split&)>& map) {
  if (law.discrete()) {
    law.integer_split = [map, split = law.integer_split](std::int64_t k) { return map(split(k)); };
  }
  law.split = [map, split = law.split](double x) { return map(split(x)); };
  law.mean.reset();
  law.variance.reset();
  return law;
}

// Each part's constant comes from the slope of its cdf at one point, which is no simple fraction
// and so no kink.
Curve mixed_density(const std::vector<Law>& parts, const std::vector<double>& weights) {
  std::vector<double> log_factors(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Law& part = parts[i];
    const double left = quantile(part, 0.41421);
    const double right = quantile(part, 0.41422);
    const double slope = mass_between(part.split(left), part.split(right)) / (right - left);
    log_factors[i] = std::log(weights[i] * slope) - part.log_density((left + right) / 2);
  }
  return [parts, log_factors](double x) {
    double sum = stats::log_zero;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const double term = x > parts[i].low && x < parts[i].high
                              ? log_factors[i] + parts[i].log_density(x)
                              : stats::log_zero;
      sum = std::isfinite(term) ? stats::log_add(sum, term) : sum;
    }
    return sum;
  };
}

std::int64_t saturated(Wide value) {
  return static_cast<std::int64_t>(std::clamp<Wide>(value, -no_limit, no_limit));
}

}  // namespace

Law affine(Spec& spec) {
  const Law base = make_law(spec.text("of"));
  const double location = spec.real("location", 0, -1e300, 1e300);
  const double scale = spec.real("scale", 1, -most_scale, most_scale);
  if (std::abs(scale) < least_scale) {
    spec.refuse("scale must be at least 1e-100 in size");
  }
  Law law{.low = location + scale * (scale > 0 ? base.low : base.high),
          .high = location + scale * (scale > 0 ? base.high : base.low),
          .open_low = scale > 0 ? base.open_low : base.open_high,
          .open_high = scale > 0 ? base.open_high : base.open_low,
          .smooth = base.smooth && (!base.discrete() || std::abs(scale) == 1),
          .error = base.error,
          .shift = std::max(std::abs(location), std::abs(scale) * base.shift)};
  law.split = [=](double x) {
    const double inner = (x - location) / scale;
    return scale > 0 ? base.split(inner) : mirrored(split_before(base, inner));
  };
  const auto whole = [](double x) { return x == std::floor(x) && std::abs(x) < 0x1p62; };
  if (base.discrete() && whole(location) && whole(scale)) {
    law.integer_split = [=](std::int64_t k) {
      const Wide inner = (static_cast<Wide>(k) - location) / scale;
      return scale > 0 ? base.integer_split(saturated(std::floor(inner)))
                       : mirrored(base.integer_split(saturated(std::ceil(inner) - 1)));
    };
  } else if (base.discrete()) {
    law.smooth = false;
  }
  if (base.log_density) {
    law.log_density = [=](double x) { return base.log_density((x - location) / scale); };
  }
  if (base.mean) {
    law.mean = location + scale * *base.mean;
  }
  if (base.variance) {
    law.variance = scale * scale * *base.variance;
  }
  return law;
}

// 1/X <= y means 1/y <= X < 0 for y below zero, and X < 0 or X >= 1/y above it.
Law reciprocal(Spec& spec) {
  const Law base = make_law(spec.text("of"));
  const Split zero = base.split(0);
  if (base.discrete() && mass_between(base.integer_split(-1), zero) > 0) {
    spec.refuse("of must not take the value 0");
  }
  const bool positive = base.low >= 0;
  const bool negative = base.high <= 0;
  return {.low = positive || (negative && base.high < 0) ? 1 / base.high : -infinity,
          .high = negative || (positive && base.low > 0) ? 1 / base.low : infinity,
          .split =
              [=](double y) {
                const Split inner = y == 0 ? Split{1, 0} : split_before(base, 1 / y);
                return y < 0 ? Split{mass_between(inner, zero), inner.lower + zero.upper}
                             : Split{zero.lower + inner.upper, mass_between(zero, inner)};
              },
          .smooth = base.smooth && !base.discrete(),
          .error = base.error + (positive || negative ? 0 : 1e-15)};
}

Law truncated(Spec& spec) {
  const Law base = make_law(spec.text("of"));
  const double low = spec.real("low", -infinity, -infinity, 1e300);
  const double high = spec.real("high", infinity, low, infinity);
  const Split start = split_before(base, low);
  const Split end = base.split(high);
  const double mass = mass_between(start, end);
  const double outside = std::min(end.lower, start.upper);
  if (mass < 1e-290 || mass < 1e-10 * outside) {
    spec.refuse(fmt::format("low and high leave a mass of {:.3g}, too little to compute", mass));
  }
  Law law = remapped(base, [=](const Split& split) {
    return Split{std::min(1.0, mass_between(start, split) / mass),
                 std::min(1.0, mass_between(split, end) / mass)};
  });
  law.low = std::max(base.low, base.discrete() ? std::ceil(low) : low);
  law.high = std::min(base.high, base.discrete() ? std::floor(high) : high);
  law.open_low = base.open_low && law.low == base.low;
  law.open_high = base.open_high && law.high == base.high;
  // Far in a tail, rounding the argument moves the mass by up to z² roundings.
  law.error = (base.error + 1e-15 * (1 - std::log(outside))) * outside / mass;
  return law;
}

Law order_statistic(Spec& spec) {
  const Law base = make_law(spec.text("of"));
  const std::int64_t n = spec.whole("n", std::nullopt, 1, std::int64_t{1} << 62);
  const std::int64_t k = spec.whole("k", std::nullopt, 1, n);
  Law law = remapped(
      base, [=](const Split& split) { return beta_split(k, n - k + 1, split.lower, split.upper); });
  law.log_density = nullptr;
  const auto size = static_cast<double>(n);
  const auto inner = static_cast<double>(std::min(k, n - k + 1));
  law.error = std::min(1.0, base.error * size / std::sqrt(inner)) + 1e-15 * std::sqrt(inner) +
              error_at_size(size);
  return law;
}

Law mixture(Spec& spec) {
  std::vector<Law> parts;
  for (const std::string& item : spec.items("of")) {
    parts.push_back(make_law(item));  // NOLINT(performance-inefficient-vector-operation)
  }
  std::vector<double> weights =
      spec.has("weights") ? read_weights(spec) : std::vector<double>(parts.size(), 1);
  if (weights.size() != parts.size()) {
    spec.refuse(fmt::format("of has {} laws, but weights has {}", parts.size(), weights.size()));
  }
  const double total = std::reduce(weights.begin(), weights.end());
  const auto blend = [=](auto part_split) {
    return [=](auto x) {
      Split sum{0, 0};
      for (std::size_t i = 0; i < parts.size(); ++i) {
        const Split part = (parts[i].*part_split)(x);
        sum.lower += weights[i] / total * part.lower;
        sum.upper += weights[i] / total * part.upper;
      }
      return sum;
    };
  };
  const bool discrete = std::ranges::all_of(parts, &Law::discrete);
  Law law{.low = std::ranges::min(parts, {}, &Law::low).low,
          .high = std::ranges::max(parts, {}, &Law::high).high,
          .split = blend(&Law::split),
          // A narrow part may hide inside one cell of a wide one.
          .smooth = std::ranges::none_of(parts, &Law::discrete) &&
                    std::ranges::all_of(parts, &Law::smooth),
          .error = std::ranges::max(parts, {}, &Law::error).error + 1e-15,
          .shift = std::ranges::max(parts, {}, &Law::shift).shift};
  if (discrete) {
    law.integer_split = blend(&Law::integer_split);
  }
  if (std::ranges::all_of(parts, [](const Law& part) { return part.log_density != nullptr; })) {
    law.log_density = mixed_density(parts, weights);
  }
  return law;
}

}  // namespace assay::laws
