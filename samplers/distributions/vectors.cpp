// Vectors on a simplex, in a ball and on a sphere.
#include <fmt/format.h>

#include <numeric>
#include <utility>

#include "samplers/distributions/table.hpp"

namespace assay::samplers {
namespace {

/// The sums of the entries after each.
std::vector<double> sums_after(const std::vector<double>& entries) {
  std::vector<double> sums(entries.size());
  std::exclusive_scan(entries.rbegin(), entries.rend(), sums.rbegin(), 0.0);
  return sums;
}

/// The gammas are divided by the largest before any can underflow, so the sum is never 0.
VectorSampler dirichlet_by_gammas(const std::vector<double>& alpha) {
  return [alpha](RandomBits bits, std::span<double> x) {
    std::vector<Tiny> gammas(x.size());
    std::ranges::transform(alpha, gammas.begin(),
                           [&](double shape) { return tiny_gamma(bits, shape); });
    const Tiny unit = std::ranges::max(gammas, {}, &Tiny::exponent);
    std::ranges::transform(gammas, x.begin(),
                           [&](const Tiny& gamma) { return (gamma / unit).times(1); });
    const auto largest = std::ranges::max_element(x);
    const double most = std::exchange(*largest, 0);
    const double rest = std::accumulate(x.begin(), x.end(), 0.0);
    for (double& share : x) {
      share /= most + rest;
    }
    // Doubles are twice as dense just below 1 as the sum is just above it.
    *largest = rest < most ? 1 - rest / (most + rest) : most / (most + rest);
  };
}

VectorSampler dirichlet_by_sticks(const std::vector<double>& alpha) {
  return [alpha, later = sums_after(alpha)](RandomBits bits, std::span<double> x) {
    double stick = 1;
    for (std::size_t i = 0; i + 1 < x.size(); ++i) {
      const Masses shares = beta_shares(bits, alpha[i], later[i]);
      x[i] = stick * shares.lower;
      stick *= shares.upper;
    }
    x.back() = stick;
  };
}

Draw make_dirichlet(spec::Spec& spec, std::string_view method) {
  const std::vector<double> alpha = spec.reals("alpha");
  if (alpha.size() < 2 || std::ranges::min(alpha) < least_shape ||
      std::ranges::max(alpha) > most_shape) {
    spec.refuse(
        fmt::format("alpha must have two or more entries from {} to {}", least_shape, most_shape));
  }
  return {
      .reals = method == "gamma_ratio" ? dirichlet_by_gammas(alpha) : dirichlet_by_sticks(alpha),
      .dimension = alpha.size()};
}

Draw make_multinomial(spec::Spec& spec, std::string_view method) {
  const std::int64_t n = spec.whole("n", std::nullopt, 0, most_integer);
  const std::vector<double> p = read_weights(spec, "p");
  if (p.size() < 2) {
    spec.refuse("p must have two or more entries");
  }
  Draw draw{.dimension = p.size()};
  if (method == "counting") {
    limit_method(spec, method, "n", static_cast<double>(n), 0, 1000);
    draw.integers = [n, choose = by_alias(p)](RandomBits bits, std::span<std::int64_t> counts) {
      std::ranges::fill(counts, 0);
      for (std::int64_t trial = 0; trial < n; ++trial) {
        ++counts[static_cast<std::size_t>(choose(bits))];
      }
    };
    return draw;
  }
  draw.integers = [n, p, later = sums_after(p)](RandomBits bits, std::span<std::int64_t> counts) {
    std::int64_t left = n;
    for (std::size_t i = 0; i < counts.size(); ++i) {
      // The smaller share keeps its digits.
      const double share = std::min(p[i], later[i]);
      const std::int64_t rarer =
          share > 0 ? binomial_variate(bits, left, share / (p[i] + later[i])) : 0;
      counts[i] = p[i] <= later[i] ? rarer : left - rarer;
      left -= counts[i];
    }
  };
  return draw;
}

double squared_length(std::span<const double> x) {
  return std::inner_product(x.begin(), x.end(), x.begin(), 0.0);
}

/// Normals are never 0, so the length is not.
void fill_sphere(RandomBits bits, double radius, std::span<double> x) {
  std::ranges::generate(x, [&] { return standard_normal(bits); });
  const double length = std::sqrt(squared_length(x));
  for (double& coordinate : x) {
    coordinate = coordinate / length * radius;
  }
}

void fill_ball_from_cube(RandomBits bits, double radius, std::span<double> x) {
  for (int trial = 0; trial < most_slow_trials; ++trial) {
    std::ranges::generate(x, [&] { return 2 * bits.uniform() - 1; });
    if (squared_length(x) < 1) {
      std::ranges::transform(x, x.begin(), [radius](double unit) { return radius * unit; });
      return;
    }
  }
  detail::give_up("the sampler of a ball");
}

Draw make_sphere(spec::Spec& spec, std::string_view /*method*/) {
  const std::size_t dimension = spec.count("dimension", std::nullopt, 2, 1'000'000);
  return {.reals = [radius = read_scale(spec, "radius")](
                       RandomBits bits, std::span<double> x) { fill_sphere(bits, radius, x); },
          .dimension = dimension};
}

Draw make_ball(spec::Spec& spec, std::string_view method) {
  const std::size_t dimension = spec.count("dimension", std::nullopt, 2, 1'000'000);
  const double radius = read_scale(spec, "radius");
  const auto size = static_cast<double>(dimension);
  Draw draw{.dimension = dimension};
  if (method == "rejection") {
    limit_method(spec, method, "dimension", size, 2, 10);
    draw.reals = [=](RandomBits bits, std::span<double> x) {
      fill_ball_from_cube(bits, radius, x);
    };
  } else {
    draw.reals = [=](RandomBits bits, std::span<double> x) {
      fill_sphere(bits, radius * std::exp(-standard_exponential(bits) / size), x);
    };
  }
  return draw;
}

}  // namespace

std::vector<Definition> vector_definitions() {
  return {
      {"dirichlet",
       "shares that sum to 1",
       "dirichlet(alpha=[...]), with two or more entries from 1e-100 to 1e15. Methods: "
       "gamma_ratio, in logarithms below 1; conditionals, a beta share of what is left.",
       {"gamma_ratio", "conditionals"},
       {"dirichlet(alpha=[2,0.5,1,7])", "dirichlet(alpha=[1e-4,1e-5,1e-4])",
        "dirichlet(alpha=[0.05,0.999])", "dirichlet(alpha=[1e6,3e6,0.01])"},
       make_dirichlet},
      {"multinomial",
       "the counts of n trials in several classes",
       "multinomial(n,p=[...]), with n up to 2^62 and two or more weights p. Methods: "
       "conditionals, a binomial share of what is left; counting, for n up to 1000.",
       {"conditionals", "counting"},
       {"multinomial(n=1,p=[0.2,0.3,0.5])", "multinomial(n=20,p=[0.1,0,0.6,0.3,0])",
        "multinomial(n=1e4,p=[0.001,0.799,0.2])", "multinomial(n=2^50,p=[0.5,0.5,1e-15])"},
       make_multinomial},
      {"sphere",
       "uniform on a sphere",
       "sphere(dimension,radius=1), with 2 to 1e6 coordinates and a radius from 1e-100 to "
       "1e100. Method: normals, divided by their length.",
       {"normals"},
       {"sphere(dimension=2)", "sphere(dimension=3,radius=1e-100)",
        "sphere(dimension=20,radius=1e100)"},
       make_sphere},
      {"ball",
       "uniform in a ball",
       "ball(dimension,radius=1), with 2 to 1e6 coordinates and a radius from 1e-100 to 1e100. "
       "Methods: normals, a point of the sphere times a power of a uniform; rejection, from "
       "the cube, in up to 10 dimensions.",
       {"normals", "rejection"},
       {"ball(dimension=2)", "ball(dimension=5,radius=1e-100)", "ball(dimension=20,radius=1e100)"},
       make_ball}};
}

}  // namespace assay::samplers
