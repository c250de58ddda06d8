// Any scalar sampler between two ends.
#include <random>

#include "samplers/distributions/table.hpp"

namespace assay::samplers {
namespace {

/// The law between two ends, and the share of the whole that it holds.
struct Window {
  Distribution distribution;
  double mass = 0;
};

/// Nothing if the law has no distribution, or if cancellation leaves the mass too few digits.
std::optional<Window> window_of(const Draw& of, double low, double high) {
  const KnownDistribution whole = of.distribution();
  if (!whole) {
    return std::nullopt;
  }
  const Masses start = low <= of.low ? Masses{0, 1} : whole->masses(of.integer ? low - 1 : low);
  const Masses end = high >= of.high ? Masses{1, 0} : whole->masses(high);
  const double mass = mass_within(start, end);
  if (const bool valid = mass > 1e-280 && mass > 1e-7 * std::min(end.lower, start.upper); !valid) {
    return std::nullopt;
  }
  Distribution inside{[=, masses = whole->masses](double x) {
    if (x < low || x >= high) {
      return x < low ? Masses{0, 1} : Masses{1, 0};
    }
    const Masses here = masses(x);
    return Masses{mass_within(start, here) / mass, mass_within(here, end) / mass};
  }};
  if (whole->quantile) {
    inside.quantile = [=, quantile = whole->quantile](const Masses& masses) {
      return std::clamp(
          quantile({start.lower + masses.lower * mass, end.upper + masses.upper * mass}), low,
          high);
    };
  }
  return Window{inside, mass};
}

bool lies_within(double x, double low, double high) { return x >= low && x <= high; }

bool lies_within(std::int64_t x, double low, double high) {
  return (low < -0x1p63 || (low < 0x1p63 && x >= static_cast<std::int64_t>(low))) &&
         (high >= 0x1p63 || (high >= -0x1p63 && x <= static_cast<std::int64_t>(high)));
}

Draw truncated_by_rejection(const Draw& of, double low, double high) {
  return draw_like_by(of, [=](const auto& inner) {
    return [=](RandomBits bits) {
      for (int trial = 0; trial < most_slow_trials; ++trial) {
        if (const auto x = inner(bits); lies_within(x, low, high)) {
          return x;
        }
      }
      detail::give_up("the truncated sampler");
    };
  });
}

/// The share of a fixed pilot sample that falls between the ends.
double pilot_mass(const Draw& of, double low, double high) {
  constexpr int size = 20'000;
  std::mt19937_64 engine;  // NOLINT(bugprone-random-generator-seed): the answer must not vary.
  int inside = 0;
  for (int i = 0; i < size; ++i) {
    const bool hit = of.integer ? lies_within(of.integer(engine), low, high)
                                : lies_within(of.real(engine), low, high);
    inside += hit ? 1 : 0;
  }
  return static_cast<double>(inside) / size;
}

/// Robert's rejection from a shifted exponential, for a normal on one side of its mean. Empty if
/// `of` is no normal, or the ends are on both sides.
RealSampler normal_beyond(const std::string& of, double low, double high) {
  spec::Spec normal = spec::Spec::parse(of);
  if (normal.name() != "normal") {
    return nullptr;
  }
  const double mean = read_location(normal, "mean");
  const double sd = read_scale(normal, "sd");
  if (low < mean && high > mean) {
    return nullptr;
  }
  const double near = low >= mean ? low : high;
  const double step = low >= mean ? sd : -sd;
  const double start = (near - mean) / step;
  const double width = (high - low) / sd;
  const double lead = 2 / (start + std::hypot(start, 2));  // The best rate, less `start`.
  const double rate = start + lead;
  const Masses reach = masses_of_hazard(rate * width);
  return [=](RandomBits bits) {
    for (int trial = 0; trial < detail::most_trials; ++trial) {
      const Masses u = uniform_masses(bits);
      const double excess =
          hazard_of({u.lower * reach.lower, reach.upper + u.upper * reach.lower}) / rate;
      if (bits.uniform() < std::exp(-(excess - lead) * (excess - lead) / 2)) {
        return std::clamp(near + step * excess, low, high);
      }
    }
    detail::give_up("the truncated normal sampler");
  };
}

Draw make_truncated(spec::Spec& spec, std::string_view method) {
  const std::string text = spec.text("of");
  const Draw of = make_part(spec, "of", text);
  double low = spec.real("low", -unbounded, -unbounded, unbounded);
  double high = spec.real("high", unbounded, -unbounded, unbounded);
  if (of.integer) {
    low = std::ceil(low);
    high = std::floor(high);
  }
  if (low > high || low > of.high || high < of.low || (low == high && !of.atoms)) {
    spec.refuse("low and high leave nothing of the law");
  }
  const std::optional<Window> window = window_of(of, low, high);
  const double mass = window ? window->mass : pilot_mass(of, low, high);
  const RealSampler beyond = normal_beyond(text, low, high);
  if (method == "automatic") {
    method = beyond ? "exponential_rejection" : window && mass < 0.25 ? "inversion" : "rejection";
  }
  Draw draw;
  if (method == "exponential_rejection") {
    if (!beyond) {
      spec.refuse(
          "for the method exponential_rejection, of must be a normal, with low and high on one "
          "side of its mean");
    }
    draw = draw_like(of, beyond);
  } else if (method == "rejection") {
    limit_method(spec, method, "the mass between low and high", std::min(mass, 1.0),
                 least_acceptance, 1);
    draw = truncated_by_rejection(of, low, high);
  } else if (window) {
    Draw inside = draw_like(of, of.real);
    inside.low = std::max(low, of.low);
    inside.high = std::min(high, of.high);
    inside.distribution = [&] { return window->distribution; };
    draw = draw_like(of, [quantile = inside.quantile()](RandomBits bits) {
      return quantile(uniform_masses(bits));
    });
  } else {
    spec.refuse("the method inversion has no exact cdf for this of between low and high");
  }
  draw.low = std::max(low, of.low);
  draw.high = std::min(high, of.high);
  if (window) {
    draw.distribution = [distribution = window->distribution] { return distribution; };
  }
  return draw;
}

}  // namespace

std::vector<Definition> truncated_definitions() {
  return {
      {"truncated",
       "any scalar law between two ends, both in",
       "truncated(of=LAW,low=-inf,high=inf). Methods: automatic, which is exponential_rejection "
       "where it applies, inversion where less than a quarter of the law is left, and otherwise "
       "rejection; rejection, where at least 0.001 is left; inversion, where at least 1e-280 is "
       "left of a law with shapes up to 1e4 or a table of up to 2^20 values; "
       "exponential_rejection, for a normal on one side of its mean, however far out.",
       {"automatic", "rejection", "inversion", "exponential_rejection"},
       {"truncated(of=normal,low=1)", "truncated(of=normal,low=10)",
        "truncated(of=normal(mean=2,sd=3),low=-31,high=-30)",
        "truncated(of=normal,low=-0.3,high=0.3)", "truncated(of=normal,low=-0.4,high=0.3)",
        "truncated(of=gamma(shape=2.5),low=200)", "truncated(of=student_t(df=3),low=-1e6,high=-50)",
        "truncated(of=poisson(mean=4),low=1)", "truncated(of=poisson(mean=4),low=40,high=43)"},
       make_truncated}};
}

}  // namespace assay::samplers
