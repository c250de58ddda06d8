// Samplers that are built on any scalar sampler.
#include <fmt/format.h>

#include <random>

#include "samplers/distributions/table.hpp"

namespace assay::samplers {
namespace {

using KnownDistribution = std::optional<Distribution>;

/// An integer or real sampler like `model`, from a function that draws its values as doubles.
Draw like(const Draw& model, RealSampler real) {
  if (!model.integer) {
    return {.real = std::move(real), .low = model.low, .high = model.high, .atoms = model.atoms};
  }
  return integer_draw(
      [real = std::move(real)](RandomBits bits) { return static_cast<std::int64_t>(real(bits)); },
      model.low, model.high);
}

/// The same, from a method that takes either kind of sampler, so that integers stay exact.
template <class Method>
Draw like_by(const Draw& model, Method method) {
  return model.integer ? integer_draw(method(model.integer), model.low, model.high)
                       : like(model, method(model.real));
}

Draw make_affine(spec::Spec& spec, std::string_view /*method*/) {
  const Draw of = make_part(spec, "of", spec.text("of"));
  const double location = read_location(spec, "location");
  const double scale = spec.real("scale", 1, -most_scale, most_scale);
  if (std::abs(scale) < least_scale) {
    spec.refuse(fmt::format("scale must be at least {} in size, not {}", least_scale, scale));
  }
  Draw moved = shifted(of, location, scale);
  const double reach = std::abs(location) + std::abs(scale) * std::max({-of.low, of.high, 1.0});
  if (!of.integer || location != std::floor(location) || scale != std::floor(scale) ||
      reach > 9e18) {
    return moved;
  }
  Draw draw = integer_draw([integer = of.integer, shift = static_cast<std::int64_t>(location),
                            step = static_cast<std::int64_t>(scale)](
                               RandomBits bits) { return shift + step * integer(bits); },
                           moved.low, moved.high);
  draw.distribution = [=]() -> KnownDistribution {
    const KnownDistribution inner = reach < 0x1p52 ? of.distribution() : std::nullopt;
    if (!inner) {
      return std::nullopt;
    }
    return Distribution{[=](double x) {
                          const double place = (std::floor(x) + 0.5 - location) / scale;
                          return scale < 0 ? inner->masses(place).swapped() : inner->masses(place);
                        },
                        [=, quantile = of.quantile()](const Masses& masses) {
                          return location + scale * quantile(scale < 0 ? masses.swapped() : masses);
                        }};
  };
  return draw;
}

Draw make_reciprocal(spec::Spec& spec, std::string_view /*method*/) {
  const Draw of = make_part(spec, "of", spec.text("of"));
  if (of.integer && of.low <= 0 && of.high >= 0) {
    const KnownDistribution known = of.distribution();
    if (!known || mass_within(known->masses(-1), known->masses(0)) > 0) {
      spec.refuse("of must not take the value 0");
    }
  }
  Draw draw{.real = [real = of.real](RandomBits bits) { return kept_finite(1 / real(bits)); },
            .atoms = of.atoms};
  if (of.low >= 0 || of.high <= 0) {
    draw.low = of.high == 0 ? -unbounded : 1 / of.high;
    draw.high = of.low == 0 ? unbounded : 1 / of.low;
  }
  draw.distribution = [of]() -> KnownDistribution {
    const KnownDistribution inner = of.atoms ? std::nullopt : of.distribution();
    if (!inner) {
      return std::nullopt;
    }
    return Distribution{[masses = inner->masses, zero = inner->masses(0)](double x) {
      const Masses mirror = masses(kept_finite(1 / x));
      return std::signbit(x) ? Masses{mass_within(mirror, zero), mirror.lower + zero.upper}
                             : Masses{zero.lower + mirror.upper, mass_within(zero, mirror)};
    }};
  };
  return draw;
}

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
  if (!(mass > 1e-280 && mass > 1e-7 * std::min(end.lower, start.upper))) {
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
  return like_by(of, [=](auto inner) {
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
    draw = like(of, beyond);
  } else if (method == "rejection") {
    limit_method(spec, method, "the mass between low and high", std::min(mass, 1.0),
                 least_acceptance, 1);
    draw = truncated_by_rejection(of, low, high);
  } else if (window) {
    Draw inside = like(of, of.real);
    inside.low = std::max(low, of.low);
    inside.high = std::min(high, of.high);
    inside.distribution = [&] { return window->distribution; };
    draw = like(of, [quantile = inside.quantile()](RandomBits bits) {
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

Draw make_order_statistic(spec::Spec& spec, std::string_view method) {
  const Draw of = make_part(spec, "of", spec.text("of"));
  const std::int64_t n = spec.whole("n", std::nullopt, 1, 1'000'000'000'000);
  const std::int64_t k = spec.whole("k", std::nullopt, 1, n);
  const auto a = static_cast<double>(k);
  const auto b = static_cast<double>(n - k + 1);
  const Quantile quantile = method == "selection" ? nullptr : of.quantile();
  Draw draw;
  if (quantile) {
    draw = like(of, [=](RandomBits bits) { return quantile(beta_shares(bits, a, b)); });
  } else {
    limit_method(spec, "selection", "n", static_cast<double>(n), 1, 10'000);
    draw = like_by(of, [=](auto inner) {
      return [=](RandomBits bits) {
        std::vector<decltype(inner(bits))> values(static_cast<std::size_t>(n));
        std::ranges::generate(values, [&] { return inner(bits); });
        std::ranges::nth_element(values, values.begin() + k - 1);
        return values[static_cast<std::size_t>(k - 1)];
      };
    });
  }
  draw.distribution = [=]() -> KnownDistribution {
    const KnownDistribution inner =
        std::max(a, b) <= largest_invertible_shape ? of.distribution() : std::nullopt;
    if (!inner) {
      return std::nullopt;
    }
    return Distribution{[=](double x) { return beta_masses(a, b, inner->masses(x)); }};
  };
  return draw;
}

KnownDistribution mixed_distribution(const std::vector<Draw>& parts,
                                     const std::vector<double>& weights) {
  std::vector<MassFunction> functions;
  for (const Draw& part : parts) {
    const KnownDistribution known = part.distribution();
    if (!known) {
      return std::nullopt;
    }
    functions.push_back(known->masses);
  }
  return Distribution{[=](double x) {
    Masses sum{0, 0};
    for (std::size_t i = 0; i < weights.size(); ++i) {
      const Masses masses = functions[i](x);
      sum = {sum.lower + weights[i] * masses.lower, sum.upper + weights[i] * masses.upper};
    }
    return sum;
  }};
}

Draw make_mixture(spec::Spec& spec, std::string_view /*method*/) {
  std::vector<Draw> parts;
  std::vector<RealSampler> reals;
  Draw draw{.low = unbounded, .high = -unbounded};
  for (const std::string& text : spec.items("of")) {
    const Draw& part = parts.emplace_back(make_part(spec, "of", text));
    reals.push_back(part.real);
    draw.low = std::min(draw.low, part.low);
    draw.high = std::max(draw.high, part.high);
    draw.atoms = draw.atoms || part.atoms;
  }
  const std::vector<double> weights = read_weights(spec, "weights");
  if (weights.size() != parts.size()) {
    spec.refuse(fmt::format("weights has {} entries, but of has {}", weights.size(), parts.size()));
  }
  if (std::ranges::all_of(parts, [](const Draw& part) { return part.integer != nullptr; })) {
    draw.integer = [parts, choose = by_discrete_inversion(weights)](RandomBits bits) {
      return parts[static_cast<std::size_t>(choose(bits))].integer(bits);
    };
  }
  draw.real = by_composition(weights, std::move(reals));
  if (draw.integer || !draw.atoms) {
    draw.distribution = [=] { return mixed_distribution(parts, weights); };
  }
  return draw;
}

}  // namespace

std::vector<Definition> derived_definitions() {
  return {
      {"affine",
       "location + scale * X, for any scalar law",
       "affine(of=LAW,location=0,scale=1), with |location| up to 1e100 and |scale| from 1e-100 to "
       "1e100. Whole numbers keep integers exact. Method: transform.",
       {"transform"},
       {"affine(of=student_t(df=4),location=10,scale=0.5)",
        "affine(of=gamma(shape=2),scale=-1e100)", "affine(of=poisson(mean=4),location=1,scale=-2)",
        "affine(of=binomial(n=10,p=0.3),scale=0.25)"},
       make_affine},
      {"reciprocal",
       "1 / X, for any scalar law",
       "reciprocal(of=LAW), for a law that does not take the value 0. Method: transform.",
       {"transform"},
       {"reciprocal(of=gamma(shape=3))", "reciprocal(of=normal(mean=1))", "reciprocal(of=uniform)",
        "reciprocal(of=geometric(p=0.3))"},
       make_reciprocal},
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
       make_truncated},
      {"order_statistic",
       "the k-th smallest of n draws of any scalar law",
       "order_statistic(of=LAW,n,k), with n up to 1e12 and k from 1 to n. Methods: automatic, "
       "which takes the quantile of a beta draw, without sorting, wherever a truncation could use "
       "inversion, and otherwise selects; selection, among n draws, for n up to 1e4.",
       {"automatic", "selection"},
       {"order_statistic(of=uniform,n=9,k=3)", "order_statistic(of=normal,n=1e9,k=1e9)",
        "order_statistic(of=exponential,n=1e12,k=1)", "order_statistic(of=gamma(shape=2),n=5,k=3)",
        "order_statistic(of=poisson(mean=4),n=7,k=6)",
        "order_statistic(of=poisson(mean=1e12),n=3,k=1)"},
       make_order_statistic},
      {"mixture",
       "one of several scalar laws, chosen by weight",
       "mixture(of=[LAW,...],weights=[...]). Method: composition.",
       {"composition"},
       {"mixture(of=[normal(mean=-2),normal(mean=3,sd=0.5)],weights=[0.3,0.7])",
        "mixture(of=[exponential,cauchy(scale=1e6)],weights=[999,1])",
        "mixture(of=[poisson(mean=2),binomial(n=40,p=0.8)],weights=[1,1])",
        "mixture(of=[bernoulli(p=0.2),gamma(shape=2)],weights=[1,3])"},
       make_mixture}};
}

}  // namespace assay::samplers
