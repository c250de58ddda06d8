// The normal law, and the log-normal.
#include <numbers>

#include "samplers/distributions/table.hpp"

namespace assay::samplers {
namespace {

// Both methods make two normals at once. Keeping the second would be state between draws.
double box_muller_normal(RandomBits bits) {
  const double radius = std::sqrt(2 * hazard_of(uniform_masses(bits)));
  return radius * std::cos(2 * std::numbers::pi * bits.uniform());
}

double polar_normal(RandomBits bits) {
  for (int trial = 0; trial < detail::most_trials; ++trial) {
    const double x = 2 * bits.uniform() - 1;
    const double y = 2 * bits.uniform() - 1;
    if (const double square = x * x + y * y; square < 1) {
      return x * std::sqrt(-2 * std::log(square) / square);
    }
  }
  detail::give_up("the polar method");
}

RealSampler normal_under_exponential() {
  const RealSampler size =
      by_rejection({.proposal = [](RandomBits bits) { return standard_exponential(bits); },
                    .acceptance = [](double x) { return std::exp(-(x - 1) * (x - 1) / 2); },
                    .squeeze = [](double x) { return 1 - (x - 1) * (x - 1) / 2; }});
  return [size](RandomBits bits) {
    const double sign = random_sign(bits);
    return sign * size(bits);
  };
}

RealSampler normal_by(std::string_view method) {
  const auto log_density = [](double x) { return -x * x / 2; };
  if (method == "box_muller") {
    return box_muller_normal;
  }
  if (method == "polar") {
    return polar_normal;
  }
  if (method == "exponential_rejection") {
    return normal_under_exponential();
  }
  if (method == "inversion") {
    return nullptr;
  }
  if (method == "ratio_of_uniforms") {
    const double reach = std::sqrt(2 / std::numbers::e);
    return by_ratio_of_uniforms({.log_density = log_density, .least = -reach, .most = reach});
  }
  if (method == "adaptive_rejection") {
    return by_adaptive_rejection(
        {.log_density = log_density, .slope = [](double x) { return -x; }, .points = {-1, 1}});
  }
  return [](RandomBits bits) { return standard_normal(bits); };
}

Draw make_normal(spec::Spec& spec, std::string_view method) {
  const double mean = read_location(spec, "mean");
  const double sd = read_scale(spec, "sd");
  return shifted(
      continuous_draw(normal_by(method), -unbounded, unbounded, {normal_masses, normal_quantile}),
      mean, sd);
}

Draw make_lognormal(spec::Spec& spec, std::string_view /*method*/) {
  const double mean = spec.real("meanlog", 0, -230, 230);
  const double sd = spec.real("sdlog", 1, least_scale, 40);
  const auto value = [sd, median = std::exp(mean)](double z) { return scaled_exp(median, sd * z); };
  return continuous_draw(
      [=](RandomBits bits) { return value(standard_normal(bits)); }, 0, unbounded,
      {[=](double x) { return x > 0 ? normal_masses((std::log(x) - mean) / sd) : Masses{}; },
       [=](const Masses& masses) { return value(normal_quantile(masses)); }});
}

}  // namespace

std::vector<Definition> normal_definitions() {
  return {
      {"normal",
       "the normal law",
       "normal(mean=0,sd=1), with |mean| up to 1e100 and sd from 1e-100 to 1e100. Methods: "
       "ziggurat; box_muller; polar; exponential_rejection, with a squeeze; inversion; "
       "ratio_of_uniforms; adaptive_rejection.",
       {"ziggurat", "box_muller", "polar", "exponential_rejection", "inversion",
        "ratio_of_uniforms", "adaptive_rejection"},
       {"normal", "normal(mean=-3,sd=0.25)", "normal(sd=1e-100)", "normal(mean=1e100,sd=1e100)"},
       make_normal},
      {"lognormal",
       "the exponential of a normal",
       "lognormal(meanlog=0,sdlog=1), with |meanlog| up to 230 and sdlog from 1e-100 to 40. "
       "Method: transform.",
       {"transform"},
       {"lognormal", "lognormal(meanlog=-230,sdlog=1e-4)", "lognormal(meanlog=230,sdlog=40)"},
       make_lognormal}};
}

}  // namespace assay::samplers
