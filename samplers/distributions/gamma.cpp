// The gamma law, and the laws that are made from one gamma.
#include "samplers/distributions/table.hpp"

namespace assay::samplers {
namespace {

/// Best's rejection from a t law with two degrees of freedom, for a shape above 1.
double best_large_gamma(RandomBits bits, double shape) {
  const double mode = shape - 1;
  for (int trial = 0; trial < detail::most_trials; ++trial) {
    const double u = bits.uniform();
    const double v = bits.uniform();
    const double w = u * (1 - u);
    const double y = (u - 0.5) * std::sqrt((3 * shape - 0.75) / w);
    if (mode + y > 0 && std::log(64 * w * w * w * v * v) <= 2 * (mode * std::log1p(y / mode) - y)) {
      return mode + y;
    }
  }
  detail::give_up("Best's method");
}

/// For a shape of at most 1, under x^(shape-1) below `turn` and a multiple of exp(-x) above. Ahrens
/// and Dieter turn at 1, and Best where the envelope is nearly least.
RealSampler two_part_gamma(double shape, double scale, double turn) {
  const double head = 1 / (1 + std::exp(-turn) * shape / turn);
  return [=](RandomBits bits) {
    for (int trial = 0; trial < detail::most_trials; ++trial) {
      const bool in_head = chance(bits, head);
      const double exponential = standard_exponential(bits);
      const double u = bits.uniform();
      if (in_head) {
        const Tiny x{turn, -exponential / shape};
        if (u < std::exp(-x.times(1))) {
          return x.times(scale);
        }
      } else if (u < std::pow(1 + exponential / turn, shape - 1)) {
        return scale * (turn + exponential);
      }
    }
    detail::give_up("the gamma sampler");
  };
}

RealSampler gamma_by(const spec::Spec& spec, std::string_view method, double shape, double scale) {
  if (method == "best") {
    limit_method(spec, method, "shape", shape, least_shape, 1e12);
    if (shape <= 1) {
      return two_part_gamma(shape, scale, 0.07 + 0.75 * std::sqrt(1 - shape));
    }
    return [=](RandomBits bits) { return scale * best_large_gamma(bits, shape); };
  }
  if (method == "ahrens_dieter") {
    limit_method(spec, method, "shape", shape, least_shape, 1);
    return two_part_gamma(shape, scale, 1);
  }
  if (method == "adaptive_rejection") {
    limit_method(spec, method, "shape", shape, 1, 1e6);
    const RealSampler standard = by_adaptive_rejection(
        {.log_density = [=](double x) { return (shape - 1) * std::log(x / shape) - (x - shape); },
         .slope = [=](double x) { return (shape - 1) / x - 1; },
         .points = {shape - 0.9 * std::sqrt(shape), shape + std::sqrt(shape)},
         .low = 0});
    return [=](RandomBits bits) { return scale * standard(bits); };
  }
  if (method == "numerical_inversion") {
    limit_method(spec, method, "shape", shape, 0.1, largest_invertible_shape);
    return nullptr;
  }
  if (method == "marsaglia_tsang" && shape >= 1) {
    return [=](RandomBits bits) { return scale * detail::marsaglia_tsang_gamma(bits, shape); };
  }
  // A large scale brings back values that a standard draw would lose to underflow.
  if (method == "marsaglia_tsang" || (shape < 1 && scale > 1)) {
    return [=](RandomBits bits) { return tiny_gamma(bits, shape).times(scale); };
  }
  return [=](RandomBits bits) { return scale * standard_gamma(bits, shape); };
}

bool gamma_is_invertible(double shape) {
  return shape >= 1e-4 && shape <= largest_invertible_shape;
}

Draw gamma_draw(const spec::Spec& spec, std::string_view method, double shape, double scale) {
  Distribution distribution;
  if (gamma_is_invertible(shape)) {
    distribution.masses = [=](double x) {
      if (x > 0 && x < 1e-200 * scale) {  // Here the cdf is a power, and x / scale may underflow.
        const double shortfall = std::log(1e-200) - std::log(x) + std::log(scale);
        const double lower = gamma_masses(shape, 1e-200).lower * std::exp(-shape * shortfall);
        return Masses{lower, 1 - lower};
      }
      return gamma_masses(shape, x / scale);
    };
  }
  return continuous_draw(gamma_by(spec, method, shape, scale), 0, unbounded, distribution);
}

Draw make_gamma(spec::Spec& spec, std::string_view method) {
  const double shape = spec.real("shape", std::nullopt, least_shape, most_shape);
  return gamma_draw(spec, method, shape, read_rate_or_scale(spec));
}

Draw make_chi_square(spec::Spec& spec, std::string_view method) {
  const double df = spec.real("df", std::nullopt, least_shape, most_shape);
  return gamma_draw(spec, method, df / 2, 2);
}

Draw make_inverse_gamma(spec::Spec& spec, std::string_view /*method*/) {
  const double shape = spec.real("shape", std::nullopt, 0.1, most_shape);
  const double scale = read_scale(spec, "scale");
  Distribution distribution;
  if (gamma_is_invertible(shape)) {
    distribution.masses = [=](double x) {
      return x > 0 ? gamma_masses(shape, scale / x).swapped() : Masses{};
    };
  }
  return continuous_draw(
      [=](RandomBits bits) { return (Tiny{} / tiny_gamma(bits, shape)).times(scale); }, 0,
      unbounded, distribution);
}

Draw make_student_t(spec::Spec& spec, std::string_view /*method*/) {
  const double df = spec.real("df", std::nullopt, 0.1, most_shape);
  Distribution distribution;
  if (df / 2 <= largest_invertible_shape) {
    distribution.masses = [df](double x) {
      const double ratio = x * x / df;
      const double tail =
          beta_masses(df / 2, 0.5, {1 / (1 + ratio), 1 / (1 + 1 / ratio)}).lower / 2;
      return x < 0 ? Masses{tail, 1 - tail} : Masses{1 - tail, tail};
    };
  }
  return continuous_draw(
      [df](RandomBits bits) {
        const double stretch = student_stretch(bits, df);
        return kept_finite(stretch * standard_normal(bits));
      },
      -unbounded, unbounded, distribution);
}

}  // namespace

std::vector<Definition> gamma_definitions() {
  return {
      {"gamma",
       "the gamma law",
       "gamma(shape,rate=1), or scale in place of rate, with shape from 1e-100 to 1e15 and rate "
       "from 1e-100 to 1e100. Methods: automatic, which is Ahrens and Dieter's below shape 0.25, "
       "the exponential at 1 and Marsaglia and Tsang's elsewhere; marsaglia_tsang, times a power "
       "of a uniform below shape 1; best, for shape up to 1e12; ahrens_dieter, for shape up to 1; "
       "adaptive_rejection, for shape from 1 to 1e6; numerical_inversion, for shape from 0.1 to "
       "1e4.",
       {"automatic", "marsaglia_tsang", "best", "ahrens_dieter", "adaptive_rejection",
        "numerical_inversion"},
       {"gamma(shape=1e-3)", "gamma(shape=1e-3,scale=1e100)", "gamma(shape=0.249)",
        "gamma(shape=0.25)", "gamma(shape=0.999)", "gamma(shape=1)", "gamma(shape=1.001)",
        "gamma(shape=2.5,rate=1e100)", "gamma(shape=1e4)", "gamma(shape=10001)",
        "gamma(shape=1e12)", "gamma(shape=1e15)"},
       make_gamma},
      {"chi_square",
       "the chi-square law",
       "chi_square(df), with df from 1e-100 to 1e15. Method: gamma.",
       {"gamma"},
       {"chi_square(df=0.002)", "chi_square(df=1)", "chi_square(df=2)", "chi_square(df=7)",
        "chi_square(df=1e15)"},
       make_chi_square},
      {"inverse_gamma",
       "the reciprocal of a gamma",
       "inverse_gamma(shape,scale=1), with shape from 0.1 to 1e15 and scale from 1e-100 to 1e100. "
       "Below that shape, draws overflow. Method: gamma.",
       {"gamma"},
       {"inverse_gamma(shape=0.1,scale=1e100)", "inverse_gamma(shape=1)",
        "inverse_gamma(shape=3,scale=2)", "inverse_gamma(shape=1e9,scale=1e-100)"},
       make_inverse_gamma},
      {"student_t",
       "Student's t law",
       "student_t(df), with df from 0.1 to 1e15. Below that, draws overflow. Method: ratio, of a "
       "normal to the root of a gamma.",
       {"ratio"},
       {"student_t(df=0.1)", "student_t(df=1)", "student_t(df=2)", "student_t(df=5)",
        "student_t(df=1e15)"},
       make_student_t}};
}

}  // namespace assay::samplers
