// The laws whose quantile has a closed form.
#include <fmt/format.h>

#include <numbers>

#include "samplers/distributions/table.hpp"

namespace assay::samplers {
namespace {

/// A law that is symmetric about 0, from P(X > x) for x >= 0 and the inverse of that.
Distribution symmetric_law(double (*tail)(double), double (*distance)(double)) {
  return {[=](double x) {
            const double smaller = tail(std::abs(x));
            return x < 0 ? Masses{smaller, 1 - smaller} : Masses{1 - smaller, smaller};
          },
          [=](const Masses& masses) {
            return masses.lower < masses.upper ? -distance(masses.lower) : distance(masses.upper);
          }};
}

/// On the whole line, with the parameters `location` and `scale`.
Draw located(spec::Spec& spec, RealSampler real, Distribution standard) {
  const double location = read_location(spec, "location");
  const double scale = read_scale(spec, "scale");
  return shifted(continuous_draw(std::move(real), -unbounded, unbounded, std::move(standard)),
                 location, scale);
}

Draw make_uniform(spec::Spec& spec, std::string_view /*method*/) {
  const double low = read_location(spec, "low");
  const double high = spec.real("high", 1, -most_scale, most_scale);
  const double width = high - low;
  if (width < least_scale) {
    spec.refuse(fmt::format("high must exceed low by at least {}", least_scale));
  }
  const auto share = [width](double length) { return std::clamp(length / width, 0.0, 1.0); };
  return continuous_draw(by_inversion([=](double u) { return std::min(low + width * u, high); }),
                         low, high,
                         {[=](double x) { return Masses{share(x - low), share(high - x)}; },
                          [=](const Masses& masses) {
                            return masses.lower < masses.upper ? low + width * masses.lower
                                                               : high - width * masses.upper;
                          }});
}

Draw make_exponential(spec::Spec& spec, std::string_view method) {
  const RealSampler ziggurat = [](RandomBits bits) { return standard_exponential(bits); };
  return shifted(
      continuous_draw(method == "ziggurat" ? ziggurat : nullptr, 0, unbounded,
                      {[](double x) { return masses_of_hazard(std::max(x, 0.0)); }, hazard_of}),
      0, read_rate_or_scale(spec));
}

Draw make_cauchy(spec::Spec& spec, std::string_view method) {
  RealSampler real;
  if (method == "ratio_of_normals") {
    real = [](RandomBits bits) {
      const double numerator = standard_normal(bits);
      return numerator / standard_normal(bits);
    };
  } else if (method == "ratio_of_uniforms") {
    real = by_ratio_of_uniforms(
        {.log_density = [](double x) { return -std::log1p(x * x); }, .least = -1, .most = 1});
  }
  return located(spec, std::move(real),
                 symmetric_law([](double x) { return std::atan2(1, x) / std::numbers::pi; },
                               [](double tail) { return 1 / std::tan(std::numbers::pi * tail); }));
}

Draw make_laplace(spec::Spec& spec, std::string_view method) {
  RealSampler real;
  if (method == "signed_exponential") {
    real = [](RandomBits bits) {
      const double sign = random_sign(bits);
      return sign * standard_exponential(bits);
    };
  } else if (method == "difference") {
    real = [](RandomBits bits) {
      const double first = standard_exponential(bits);
      return first - standard_exponential(bits);
    };
  }
  return located(spec, std::move(real),
                 symmetric_law([](double x) { return std::exp(-x) / 2; },
                               [](double tail) { return -std::log(2 * tail); }));
}

Draw make_logistic(spec::Spec& spec, std::string_view method) {
  const auto cdf = [](double x) { return 1 / (1 + std::exp(-x)); };
  return located(spec, method == "numerical_inversion" ? by_numerical_inversion(cdf) : nullptr,
                 symmetric_law([](double x) { return 1 / (1 + std::exp(x)); },
                               [](double tail) { return std::log((1 - tail) / tail); }));
}

Draw make_gumbel(spec::Spec& spec, std::string_view /*method*/) {
  return located(spec, nullptr,
                 {[](double x) { return masses_of_hazard(std::exp(-x)).swapped(); },
                  [](const Masses& masses) { return -std::log(hazard_of(masses.swapped())); }});
}

Draw make_weibull(spec::Spec& spec, std::string_view /*method*/) {
  const double shape = spec.real("shape", std::nullopt, 0.01, most_shape);
  const double scale = read_scale(spec, "scale");
  return continuous_draw(
      nullptr, 0, unbounded,
      {[=](double x) { return masses_of_hazard(std::pow(std::max(x, 0.0) / scale, shape)); },
       [=](const Masses& masses) {
         const double power = std::pow(hazard_of(masses), 1 / shape);
         return std::isnormal(power) ? kept_finite(scale * power)
                                     : scaled_exp(scale, std::log(hazard_of(masses)) / shape);
       }});
}

Draw make_pareto(spec::Spec& spec, std::string_view /*method*/) {
  const double shape = spec.real("shape", std::nullopt, 0.1, most_shape);
  const double scale = read_scale(spec, "scale");
  return continuous_draw(
      nullptr, scale, unbounded,
      {[=](double x) { return masses_of_hazard(shape * std::log(std::max(x / scale, 1.0))); },
       [=](const Masses& masses) { return scaled_exp(scale, hazard_of(masses) / shape); }});
}

}  // namespace

std::vector<Definition> closed_form_definitions() {
  return {
      {"uniform",
       "uniform on an interval",
       "uniform(low=0,high=1), with ends within 1e100 and at least 1e-100 apart. Method: "
       "inversion.",
       {"inversion"},
       {"uniform", "uniform(low=-3,high=7)", "uniform(high=1e-100)",
        "uniform(low=-1e100,high=1e100)"},
       make_uniform},
      {"exponential",
       "the exponential law",
       "exponential(rate=1), or scale in place of rate, from 1e-100 to 1e100. Methods: ziggurat; "
       "inversion.",
       {"ziggurat", "inversion"},
       {"exponential", "exponential(scale=2.5)", "exponential(rate=1e-100)",
        "exponential(rate=1e100)"},
       make_exponential},
      {"cauchy",
       "the Cauchy law",
       "cauchy(location=0,scale=1), with |location| up to 1e100 and scale from 1e-100 to 1e100. "
       "Methods: inversion; ratio_of_normals; ratio_of_uniforms.",
       {"inversion", "ratio_of_normals", "ratio_of_uniforms"},
       {"cauchy", "cauchy(scale=1e-100)", "cauchy(location=-1e100,scale=1e100)"},
       make_cauchy},
      {"laplace",
       "the double exponential law",
       "laplace(location=0,scale=1), with |location| up to 1e100 and scale from 1e-100 to 1e100. "
       "Methods: signed_exponential; difference, of two exponentials; inversion.",
       {"signed_exponential", "difference", "inversion"},
       {"laplace", "laplace(scale=1e-100)", "laplace(location=-1e100,scale=1e100)"},
       make_laplace},
      {"logistic",
       "the logistic law",
       "logistic(location=0,scale=1), with |location| up to 1e100 and scale from 1e-100 to 1e100. "
       "Methods: inversion; numerical_inversion.",
       {"inversion", "numerical_inversion"},
       {"logistic", "logistic(scale=1e-100)", "logistic(location=-1e100,scale=1e100)"},
       make_logistic},
      {"gumbel",
       "the Gumbel law of maxima",
       "gumbel(location=0,scale=1), with |location| up to 1e100 and scale from 1e-100 to 1e100. "
       "Method: inversion.",
       {"inversion"},
       {"gumbel", "gumbel(scale=1e-100)", "gumbel(location=-1e100,scale=1e100)"},
       make_gumbel},
      {"weibull",
       "the Weibull law",
       "weibull(shape,scale=1), with shape from 0.01 to 1e15 and scale from 1e-100 to 1e100. "
       "Method: inversion.",
       {"inversion"},
       {"weibull(shape=1.5,scale=2)", "weibull(shape=0.01,scale=1e100)",
        "weibull(shape=0.01,scale=1e-100)", "weibull(shape=1e6)"},
       make_weibull},
      {"pareto",
       "the Pareto law, from its scale upwards",
       "pareto(shape,scale=1), with shape from 0.1 to 1e15 and scale from 1e-100 to 1e100. Method: "
       "inversion.",
       {"inversion"},
       {"pareto(shape=3,scale=2)", "pareto(shape=0.1,scale=1e100)",
        "pareto(shape=1e6,scale=1e-100)"},
       make_pareto}};
}

}  // namespace assay::samplers
