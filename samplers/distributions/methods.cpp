#include "assay/samplers/methods.hpp"

#include <fmt/format.h>

#include <bit>

#include "assay/error.hpp"
#include "samplers/distributions/elementary.hpp"
#include "samplers/distributions/inversion.hpp"

namespace assay {
namespace {

/// Rounding may take a tight envelope this far below its density.
constexpr double envelope_slack = 1 + 1e-9;

void require_function(bool given, std::string_view name) {
  if (!given) {
    throw Error(fmt::format("the function '{}' is missing", name));
  }
}

}  // namespace

RealSampler by_inversion(RealFunction quantile) {
  require_function(static_cast<bool>(quantile), "quantile");
  return [quantile = std::move(quantile)](RandomBits bits) { return quantile(bits.uniform()); };
}

RealSampler by_numerical_inversion(RealFunction cdf, double low, double high) {
  require_function(static_cast<bool>(cdf), "cdf");
  if (!(low < high)) {
    throw Error(fmt::format("low must be below high, but they are {} and {}", low, high));
  }
  // An infinite end is replaced by a point where the cdf has arrived, since many formulas break
  // down far beyond it.
  const auto reach = [&](double end, double other, double goal) {
    double x = std::isinf(other) ? 0 : other;
    for (double step = 1; std::isinf(end) && step < 1e308; step *= 2) {
      x += std::copysign(step, end);
      if (std::abs(cdf(x) - goal) < 0x1p-53) {
        break;
      }
    }
    return std::isinf(end) ? x : end;
  };
  const double first = reach(low, high, 0);
  const double last = reach(high, low, 1);
  if (!(cdf(last) > 1 - 1e-9) || (std::isinf(low) && !(cdf(first) < 1e-9))) {
    throw Error(fmt::format("the cdf must rise from 0 to 1, but goes from {} to {}", cdf(first),
                            cdf(last)));
  }
  const samplers::Quantile quantile = samplers::numerical_quantile(
      [cdf = std::move(cdf)](double x) {
        const double lower = cdf(x);
        return samplers::Masses{lower, 1 - lower};
      },
      first, last);
  return by_inversion([quantile](double u) { return quantile({u, 1 - u}); });
}

IntegerSampler by_discrete_inversion(std::span<const double> weights) {
  return [sums = samplers::Cumulative(weights)](RandomBits bits) {
    return sums.quantile(samplers::uniform_masses(bits));
  };
}

IntegerSampler by_table_lookup(std::span<const double> weights) {
  std::vector<double> left_over = samplers::normalised(weights);
  const std::size_t size = std::bit_ceil(std::max<std::size_t>(1024, 8 * weights.size()));
  std::vector<std::int64_t> slots;
  for (std::size_t i = 0; i < left_over.size(); ++i) {
    // One slot is held back, so that weights too small to round the others still have a way in.
    const double share = left_over[i] * static_cast<double>(size);
    const std::size_t whole = std::min(static_cast<std::size_t>(share), size - 1 - slots.size());
    slots.insert(slots.end(), whole, static_cast<std::int64_t>(i));
    left_over[i] = share - static_cast<double>(whole);
  }
  return
      [slots = std::move(slots), size, rest = by_discrete_inversion(left_over)](RandomBits bits) {
        const std::size_t slot = uniform_below(bits, size);
        return slot < slots.size() ? slots[slot] : rest(bits);
      };
}

IntegerSampler by_alias(std::span<const double> weights) {
  std::vector<double> keep = samplers::normalised(weights);
  // Columns that rounding leaves unpaired lend their last 1e-16 to the largest weight.
  std::vector<std::int64_t> alias(keep.size(), std::ranges::max_element(keep) - keep.begin());
  std::vector<std::size_t> poor;
  std::vector<std::size_t> rich;
  for (std::size_t i = 0; i < keep.size(); ++i) {
    keep[i] *= static_cast<double>(keep.size());
    (keep[i] < 1 ? poor : rich).push_back(i);
  }
  while (!poor.empty() && !rich.empty()) {
    const std::size_t taker = poor.back();
    const std::size_t giver = rich.back();
    poor.pop_back();
    alias[taker] = static_cast<std::int64_t>(giver);
    keep[giver] = (keep[giver] - 1) + keep[taker];
    if (keep[giver] < 1) {
      rich.pop_back();
      poor.push_back(giver);
    }
  }
  return [keep = std::move(keep), alias = std::move(alias)](RandomBits bits) {
    const std::size_t column = uniform_below(bits, keep.size());
    return samplers::chance(bits, keep[column]) ? static_cast<std::int64_t>(column) : alias[column];
  };
}

RealSampler by_composition(std::span<const double> weights, std::vector<RealSampler> parts) {
  if (weights.size() != parts.size()) {
    throw Error(fmt::format("there are {} weights for {} parts", weights.size(), parts.size()));
  }
  for (const RealSampler& part : parts) {
    require_function(static_cast<bool>(part), "part");
  }
  return [choose = by_discrete_inversion(weights), parts = std::move(parts)](RandomBits bits) {
    return parts[static_cast<std::size_t>(choose(bits))](bits);
  };
}

RealSampler by_rejection(Rejection method) {
  require_function(static_cast<bool>(method.proposal), "proposal");
  require_function(static_cast<bool>(method.acceptance), "acceptance");
  return [method = std::move(method)](RandomBits bits) {
    for (int trial = 0; trial < samplers::most_slow_trials; ++trial) {
      const double x = method.proposal(bits);
      const double u = bits.uniform();
      if (method.squeeze && u < method.squeeze(x)) {
        return x;
      }
      const double acceptance = method.acceptance(x);
      if (!(acceptance <= envelope_slack)) {
        throw Error(fmt::format("the acceptance probability at {} is {}; it must be at most 1", x,
                                acceptance));
      }
      if (u < acceptance) {
        return x;
      }
    }
    detail::give_up("the rejection sampler");
  };
}

RealSampler by_ratio_of_uniforms(RatioOfUniforms method) {
  require_function(static_cast<bool>(method.log_density), "log_density");
  if (const bool valid = method.height > 0 && method.least <= 0 && method.most >= 0 &&
                         method.least < method.most &&
                         std::isfinite(method.height + method.most - method.least);
      !valid) {
    throw Error("the ratio of uniforms needs finite bounds with height > 0 and least <= 0 <= most");
  }
  return [method = std::move(method)](RandomBits bits) {
    for (int trial = 0; trial < samplers::most_slow_trials; ++trial) {
      const double u = method.height * bits.uniform();
      const double x = (method.least + (method.most - method.least) * bits.uniform()) / u;
      const double root = std::exp(method.log_density(x) / 2);
      if (const bool valid = root <= method.height * envelope_slack &&
                             x * root >= method.least * envelope_slack &&
                             x * root <= method.most * envelope_slack;
          !valid) {
        throw Error(fmt::format("the density at {} breaks the bounds of the ratio of uniforms", x));
      }
      if (u < root) {
        return x;
      }
    }
    detail::give_up("the ratio of uniforms");
  };
}

VectorSampler by_conditionals(std::vector<Conditional> conditionals) {
  for (const Conditional& conditional : conditionals) {
    require_function(static_cast<bool>(conditional), "conditional");
  }
  return [conditionals = std::move(conditionals)](RandomBits bits, std::span<double> vector) {
    if (vector.size() != conditionals.size()) {
      throw Error(fmt::format("there are {} conditionals for {} coordinates", conditionals.size(),
                              vector.size()));
    }
    for (std::size_t i = 0; i < vector.size(); ++i) {
      vector[i] = conditionals[i](bits, vector.first(i));
    }
  };
}

}  // namespace assay
