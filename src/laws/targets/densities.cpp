#include "src/laws/targets/densities.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "src/laws/law.hpp"
#include "src/spec/spec.hpp"
#include "src/stats/tails.hpp"

namespace assay::targets {
namespace {

// The parameters of a law that `make_law` has accepted.
struct LawParameters {
  spec::Spec spec;

  double operator()(std::string_view key, double fallback = 1) {
    return spec.real(key, fallback, -HUGE_VAL, HUGE_VAL);
  }
  double rate() { return spec.has("scale") ? 1 / (*this)("scale") : (*this)("rate"); }
  Curve located(Curve shape) {
    return [shape = std::move(shape), location = (*this)("location", 0),
            scale = (*this)("scale")](double x) { return shape((x - location) / scale); };
  }
};

Curve gamma_curve(double shape, double rate) {
  return [=](double x) { return (shape == 1 ? 0 : (shape - 1) * std::log(x)) - rate * x; };
}

Curve affine_curve(LawParameters& p) {
  const Curve inner = closed_density(p.spec.text("of"));
  return inner ? p.located(inner) : nullptr;
}

// Each part's constant comes from the slope of its cdf at one point.
Curve mixture_curve(LawParameters& p) {
  struct Component {
    Curve curve;
    double log_factor;
    double low;
    double high;
  };
  const std::vector<std::string> items = p.spec.items("of");
  const std::vector<double> weights =
      p.spec.has("weights") ? p.spec.reals("weights") : std::vector<double>(items.size(), 1);
  std::vector<Component> parts;
  parts.reserve(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    const Curve curve = closed_density(items[i]);
    if (!curve) {
      return nullptr;
    }
    const laws::Law law = laws::make_law(items[i]);
    const double left = laws::quantile(law, 0.41421);
    const double right = laws::quantile(law, 0.41422);
    const double slope = laws::mass_between(law.split(left), law.split(right)) / (right - left);
    parts.push_back(
        {curve, std::log(weights[i] * slope) - curve((left + right) / 2), law.low, law.high});
  }
  return [parts](double x) {
    double sum = stats::log_zero;
    for (const Component& part : parts) {
      const double term =
          x > part.low && x < part.high ? part.log_factor + part.curve(x) : stats::log_zero;
      sum = std::isfinite(term) ? stats::log_add(sum, term) : sum;
    }
    return sum;
  };
}

struct DensityRow {
  std::string_view name;
  Curve (*make)(LawParameters&);
};

constexpr auto density_rows = std::to_array<DensityRow>({
    {"normal",
     [](LawParameters& p) -> Curve {
       return [mean = p("mean", 0), sd = p("sd")](double x) {
         return -0.5 * ((x - mean) / sd) * ((x - mean) / sd);
       };
     }},
    {"affine", affine_curve},
    {"mixture", mixture_curve},
    {"truncated", [](LawParameters& p) { return closed_density(p.spec.text("of")); }},
    {"exponential", [](LawParameters& p) { return gamma_curve(1, p.rate()); }},
    {"gamma", [](LawParameters& p) { return gamma_curve(p("shape"), p.rate()); }},
    {"chi_square", [](LawParameters& p) { return gamma_curve(p("df") / 2, 0.5); }},
    {"beta",
     [](LawParameters& p) -> Curve {
       return [a = p("a"), b = p("b")](double x) {
         return (a - 1) * std::log(x) + (b - 1) * std::log1p(-x);
       };
     }},
    {"uniform", [](LawParameters& /*p*/) -> Curve { return [](double /*x*/) { return 0.0; }; }},
    {"student_t",
     [](LawParameters& p) -> Curve {
       return [df = p("df")](double x) { return -(df + 1) / 2 * std::log1p(x * x / df); };
     }},
    {"cauchy",
     [](LawParameters& p) { return p.located([](double z) { return -std::log1p(z * z); }); }},
    {"laplace", [](LawParameters& p) { return p.located([](double z) { return -std::abs(z); }); }},
    {"logistic",
     [](LawParameters& p) {
       return p.located(
           [](double z) { return -std::abs(z) - 2 * std::log1p(std::exp(-std::abs(z))); });
     }},
    {"gumbel",
     [](LawParameters& p) { return p.located([](double z) { return -z - std::exp(-z); }); }},
    {"f",
     [](LawParameters& p) -> Curve {
       return [m = p("df1"), n = p("df2")](double x) {
         return (m / 2 - 1) * std::log(x) - (m + n) / 2 * std::log1p(m * x / n);
       };
     }},
    {"lognormal",
     [](LawParameters& p) -> Curve {
       return [mean = p("meanlog", 0), sd = p("sdlog")](double x) {
         const double z = (std::log(x) - mean) / sd;
         return -z * z / 2 - std::log(x);
       };
     }},
    {"weibull",
     [](LawParameters& p) -> Curve {
       return [shape = p("shape"), scale = p("scale")](double x) {
         return (shape - 1) * std::log(x) - std::pow(x / scale, shape);
       };
     }},
    {"pareto",
     [](LawParameters& p) -> Curve {
       return [shape = p("shape")](double x) { return -(shape + 1) * std::log(x); };
     }},
    {"inverse_gamma",
     [](LawParameters& p) -> Curve {
       return [shape = p("shape"), scale = p("scale")](double x) {
         return -(shape + 1) * std::log(x) - scale / x;
       };
     }},
});

}  // namespace

Curve closed_density(std::string_view specification) {
  const auto* row =
      std::ranges::find(density_rows, spec::name_of(specification), &DensityRow::name);
  if (row == density_rows.end()) {
    return nullptr;
  }
  LawParameters parameters{spec::Spec::parse(specification)};
  return row->make(parameters);
}

}  // namespace assay::targets
