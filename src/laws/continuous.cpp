// Laws with a density.
#include <cmath>
#include <numbers>

#include "src/laws/families.hpp"
#include "src/laws/incomplete.hpp"

namespace assay::laws {
namespace {

double read_scale(Spec& spec, std::string_view key = "scale") {
  return spec.real(key, 1, least_scale, most_scale);
}

double read_location(Spec& spec, std::string_view key = "location") {
  return spec.real(key, 0, -1e300, 1e300);
}

double read_shape(Spec& spec, std::string_view key) {
  return spec.real(key, std::nullopt, 1e-12, 1e24);
}

Wide read_rate(Spec& spec) {
  if (spec.has("rate") && spec.has("scale")) {
    spec.refuse("give rate or scale, not both");
  }
  return spec.has("scale") ? 1 / Wide{read_scale(spec)} : read_scale(spec, "rate");
}

// A law that is symmetric about `location`, from its upper tail and its log-density in units of
// `scale`.
Law symmetric(double location, double scale, double (*tail)(double), double (*log_density)(double),
              std::optional<double> variance) {
  return {.split =
              [=](double x) {
                const double mass = tail(std::abs(x - location) / scale);
                return x < location ? Split{mass, 1 - mass} : Split{1 - mass, mass};
              },
          .mean = variance ? std::optional(location) : std::nullopt,
          .variance = variance ? std::optional(*variance * scale * scale) : std::nullopt,
          .log_density = [=](double x) { return log_density((x - location) / scale); }};
}

Law gamma_law(double shape, Wide rate) {
  return {.low = 0,
          .split = [=](double x) { return gamma_split(shape, x * rate); },
          .error = error_at_size(shape),
          .mean = shape / static_cast<double>(rate),
          .variance = shape / static_cast<double>(rate * rate),
          .log_density =
              [=](double x) {
                return (shape == 1 ? 0 : (shape - 1) * std::log(x)) - static_cast<double>(rate) * x;
              }};
}

std::optional<double> only_if(bool exists, double moment) {
  return exists && std::isfinite(moment) ? std::optional(moment) : std::nullopt;
}

}  // namespace

Law normal(Spec& spec) {
  const double mean = read_location(spec, "mean");
  return symmetric(
      mean, read_scale(spec, "sd"), [](double z) { return normal_cdf(-z); },
      [](double z) { return -0.5 * z * z; }, 1);
}

Law cauchy(Spec& spec) {
  const double location = read_location(spec);
  return symmetric(
      location, read_scale(spec), [](double z) { return std::atan2(1, z) / std::numbers::pi; },
      [](double z) { return -std::log1p(z * z); }, std::nullopt);
}

Law laplace(Spec& spec) {
  const double location = read_location(spec);
  return symmetric(
      location, read_scale(spec), [](double z) { return std::exp(-z) / 2; },
      [](double z) { return -std::abs(z); }, 2);
}

Law logistic(Spec& spec) {
  const double location = read_location(spec);
  return symmetric(
      location, read_scale(spec), [](double z) { return 1 / (1 + std::exp(z)); },
      [](double z) { return -std::abs(z) - 2 * std::log1p(std::exp(-std::abs(z))); },
      std::numbers::pi * std::numbers::pi / 3);
}

Law exponential(Spec& spec) {
  const auto rate = static_cast<double>(read_rate(spec));
  return {.low = 0,
          .split = [=](double x) { return exponential_split(std::max(x, 0.0) * rate); },
          .mean = 1 / rate,
          .variance = 1 / (rate * rate),
          .log_density = [=](double x) { return -rate * x; }};
}

Law gamma(Spec& spec) {
  const double shape = read_shape(spec, "shape");
  return gamma_law(shape, read_rate(spec));
}

Law chi_square(Spec& spec) { return gamma_law(read_shape(spec, "df") / 2, 0.5); }

Law inverse_gamma(Spec& spec) {
  const double shape = read_shape(spec, "shape");
  const double scale = read_scale(spec);
  const double mean = scale / (shape - 1);
  return {
      .low = 0,
      .split =
          [=](double x) { return x > 0 ? mirrored(gamma_split(shape, Wide{scale} / x)) : Split{}; },
      .error = error_at_size(shape),
      .mean = only_if(shape > 1, mean),
      .variance = only_if(shape > 2, mean * mean / (shape - 2)),
      .log_density = [=](double x) { return -(shape + 1) * std::log(x) - scale / x; }};
}

Law beta(Spec& spec) {
  const double a = read_shape(spec, "a");
  const double b = read_shape(spec, "b");
  return {
      .low = 0,
      .high = 1,
      .split = [=](double x) { return beta_split(a, b, x, 1 - Wide{x}); },
      .error = error_at_size(a + b),
      .mean = a / (a + b),
      .variance = a * b / ((a + b) * (a + b) * (a + b + 1)),
      .log_density = [=](double x) { return (a - 1) * std::log(x) + (b - 1) * std::log1p(-x); }};
}

Law uniform(Spec& spec) {
  const double low = spec.real("low", 0, -1e300, 1e300);
  const double high = spec.real("high", 1, -1e300, 1e300);
  if (high - low < least_scale) {
    spec.refuse("high must be above low");
  }
  const double width = high - low;
  return {.low = low,
          .high = high,
          .split =
              [=](double x) {
                const double inside = std::clamp(x, low, high);
                return Split{(inside - low) / width, (high - inside) / width};
              },
          .mean = low + width / 2,
          .variance = only_if(true, width * width / 12),
          .log_density = [](double) { return 0.0; }};
}

Law student_t(Spec& spec) {
  const double df = read_shape(spec, "df");
  return {
      .split =
          [=](double x) {
            const Wide square = Wide{x} * x;
            const double tail =
                std::isinf(x)
                    ? 0
                    : beta_split(df / 2, 0.5, df / (df + square), square / (df + square)).lower / 2;
            return x < 0 ? Split{tail, 1 - tail} : Split{1 - tail, tail};
          },
      .error = error_at_size(df),
      .mean = only_if(df > 1, 0),
      .variance = only_if(df > 2, df / (df - 2)),
      .log_density = [=](double x) { return -(df + 1) / 2 * std::log1p(x * x / df); }};
}

Law fisher_f(Spec& spec) {
  const double first = read_shape(spec, "df1");
  const double second = read_shape(spec, "df2");
  const double mean = second / (second - 2);
  return {.low = 0,
          .split =
              [=](double x) {
                const Wide odds = Wide{first} * std::max(x, 0.0) / second;
                return std::isinf(odds)
                           ? Split{1, 0}
                           : beta_split(first / 2, second / 2, odds / (1 + odds), 1 / (1 + odds));
              },
          .error = error_at_size(first + second),
          .mean = only_if(second > 2, mean),
          .variance =
              only_if(second > 4, 2 * mean * mean * (first + second - 2) / (first * (second - 4))),
          .log_density =
              [=](double x) {
                return (first / 2 - 1) * std::log(x) -
                       (first + second) / 2 * std::log1p(first * x / second);
              }};
}

Law lognormal(Spec& spec) {
  const double centre = spec.real("meanlog", 0, -600, 600);
  const double spread = read_scale(spec, "sdlog");
  const double mean = std::exp(centre + spread * spread / 2);
  return {.low = 0,
          .split =
              [=](double x) {
                return x > 0
                           ? normal_split(static_cast<double>(std::log(Wide{x}) - centre) / spread)
                           : Split{};
              },
          // A sampler rounds the exponent before it takes the power.
          .error = 1e-16 * std::abs(centre) / spread,
          .mean = only_if(true, mean),
          .variance = only_if(true, mean * mean * std::expm1(spread * spread)),
          .log_density =
              [=](double x) {
                const double z = (std::log(x) - centre) / spread;
                return -z * z / 2 - std::log(x);
              }};
}

Law weibull(Spec& spec) {
  const double shape = read_shape(spec, "shape");
  const double scale = read_scale(spec);
  const double mean = scale * std::tgamma(1 + 1 / shape);
  return {
      .low = 0,
      .split =
          [=](double x) {
            return exponential_split(
                static_cast<double>(std::pow(std::max(x, 0.0) / Wide{scale}, Wide{shape})));
          },
      .mean = only_if(true, mean),
      .variance = only_if(shape < 1e4, scale * scale * std::tgamma(1 + 2 / shape) - mean * mean),
      .log_density =
          [=](double x) { return (shape - 1) * std::log(x) - std::pow(x / scale, shape); }};
}

Law pareto(Spec& spec) {
  const double shape = read_shape(spec, "shape");
  const double scale = read_scale(spec);
  const double mean = shape * scale / (shape - 1);
  return {.low = scale,
          .split =
              [=](double x) {
                return exponential_split(
                    shape * static_cast<double>(std::log(std::max(x, scale) / Wide{scale})));
              },
          .mean = only_if(shape > 1, mean),
          .variance = only_if(shape > 2, mean * mean / (shape * (shape - 2))),
          .log_density = [=](double x) { return -(shape + 1) * std::log(x); }};
}

Law gumbel(Spec& spec) {
  const double location = read_location(spec);
  const double scale = read_scale(spec);
  return {
      .split =
          [=](double x) { return mirrored(exponential_split(std::exp((location - x) / scale))); },
      .mean = location + scale * std::numbers::egamma,
      .variance = std::pow(std::numbers::pi * scale, 2) / 6,
      .log_density =
          [=](double x) {
            const double z = (x - location) / scale;
            return -z - std::exp(-z);
          }};
}

}  // namespace assay::laws
