// The laws that are made from two gammas.
#include <array>

#include "samplers/distributions/table.hpp"

namespace assay::samplers {
namespace {

bool beta_is_invertible(double a, double b) {
  return std::min(a, b) >= 1e-4 && std::max(a, b) <= largest_invertible_shape;
}

/// For a and b of at least 1, under the density at the mode.
RealSampler beta_under_flat(double a, double b) {
  const double mode = a + b > 2 ? (a - 1) / (a + b - 2) : 0.5;
  return by_rejection({.proposal = [](RandomBits bits) { return bits.uniform(); },
                       .acceptance =
                           [=](double x) {
                             return std::pow(x / mode, a - 1) *
                                    std::pow((1 - x) / (1 - mode), b - 1);
                           }});
}

/// For a and b of at most 1, under x^(a-1) + (1-x)^(b-1). It accepts at least half.
RealSampler beta_under_mixture(double a, double b) {
  const RealSampler left = [a](RandomBits bits) {
    return std::exp(-standard_exponential(bits) / a);
  };
  const RealSampler right = [b](RandomBits bits) {
    return -std::expm1(-standard_exponential(bits) / b);
  };
  return by_rejection(
      {.proposal = by_composition(std::array{b, a}, {left, right}),
       .acceptance = [=](double x) { return 1 / (std::pow(x, 1 - a) + std::pow(1 - x, 1 - b)); }});
}

Draw make_beta(spec::Spec& spec, std::string_view method) {
  const double a = spec.real("a", std::nullopt, least_shape, most_shape);
  const double b = spec.real("b", std::nullopt, least_shape, most_shape);
  const auto limit = [&](double least, double most) {
    limit_method(spec, method, "a", a, least, most);
    limit_method(spec, method, "b", b, least, most);
  };
  RealSampler real;
  if (method == "gamma_ratio") {
    real = [=](RandomBits bits) { return beta_shares(bits, a, b).lower; };
  } else if (method == "flat_rejection") {
    limit(1, 100);
    real = beta_under_flat(a, b);
  } else if (method == "mixture_rejection") {
    limit(least_shape, 1);
    real = beta_under_mixture(a, b);
  } else {
    limit(0.1, largest_invertible_shape);
  }
  Distribution distribution;
  if (beta_is_invertible(a, b)) {
    distribution.masses = [=](double x) { return beta_masses(a, b, {x, 1 - x}); };
  }
  return continuous_draw(std::move(real), 0, 1, distribution);
}

Draw make_f(spec::Spec& spec, std::string_view /*method*/) {
  const double a = spec.real("df1", std::nullopt, 1e-5, most_shape) / 2;
  const double b = spec.real("df2", std::nullopt, 0.2, most_shape) / 2;
  Distribution distribution;
  if (beta_is_invertible(a, b)) {
    distribution.masses = [=](double x) {
      const double odds = x * (a / b);
      return x > 0 ? beta_masses(a, b, {1 / (1 + 1 / odds), 1 / (1 + odds)}) : Masses{};
    };
  }
  return continuous_draw(
      [=](RandomBits bits) {
        const Tiny numerator = tiny_gamma(bits, a);
        return (numerator / tiny_gamma(bits, b)).times(b / a);
      },
      0, unbounded, distribution);
}

}  // namespace

std::vector<Definition> beta_definitions() {
  return {{"beta",
           "the beta law",
           "beta(a,b), with both from 1e-100 to 1e15. Methods: gamma_ratio, in logarithms below 1; "
           "flat_rejection, for both from 1 to 100; mixture_rejection, under Beta(a,1) and "
           "Beta(1,b), for both up to 1; numerical_inversion, for both from 0.1 to 1e4.",
           {"gamma_ratio", "flat_rejection", "mixture_rejection", "numerical_inversion"},
           {"beta(a=1e-5,b=1e-5)", "beta(a=0.5,b=0.1)", "beta(a=0.999,b=1)", "beta(a=1,b=1)",
            "beta(a=1,b=4)", "beta(a=3,b=9)", "beta(a=1e-3,b=1e4)", "beta(a=1e4,b=0.5)",
            "beta(a=1e9,b=2e9)"},
           make_beta},
          {"f",
           "Fisher's F law",
           "f(df1,df2), with df1 from 1e-5 and df2 from 0.2, both to 1e15. Below that df2, draws "
           "overflow. Method: gamma_ratio.",
           {"gamma_ratio"},
           {"f(df1=0.002,df2=0.2)", "f(df1=1,df2=1)", "f(df1=2,df2=2)", "f(df1=5,df2=12)",
            "f(df1=1e9,df2=1e9)"},
           make_f}};
}

}  // namespace assay::samplers
