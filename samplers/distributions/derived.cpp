// Samplers that are built on any scalar sampler.
#include <fmt/format.h>

#include "samplers/distributions/table.hpp"

namespace assay::samplers {
namespace {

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

Draw make_order_statistic(spec::Spec& spec, std::string_view method) {
  const Draw of = make_part(spec, "of", spec.text("of"));
  const std::int64_t n = spec.whole("n", std::nullopt, 1, 1'000'000'000'000);
  const std::int64_t k = spec.whole("k", std::nullopt, 1, n);
  const auto a = static_cast<double>(k);
  const auto b = static_cast<double>(n - k + 1);
  const Quantile quantile = method == "selection" ? nullptr : of.quantile();
  Draw draw;
  if (quantile) {
    draw = draw_like(of, [=](RandomBits bits) { return quantile(beta_shares(bits, a, b)); });
  } else {
    limit_method(spec, "selection", "n", static_cast<double>(n), 1, 10'000);
    draw = draw_like_by(of, [=](const auto& inner) {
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
  const std::vector<double> weights = spec.has("weights")
                                          ? read_weights(spec, "weights")
                                          : normalised(std::vector<double>(parts.size(), 1));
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
       "mixture(of=[LAW,...],weights=[1,...]). Method: composition.",
       {"composition"},
       {"mixture(of=[normal(mean=-2),normal(mean=3,sd=0.5)],weights=[0.3,0.7])",
        "mixture(of=[exponential,cauchy(scale=1e6)],weights=[999,1])",
        "mixture(of=[poisson(mean=2),binomial(n=40,p=0.8)],weights=[1,1])",
        "mixture(of=[bernoulli(p=0.2),gamma(shape=2)],weights=[1,3])"},
       make_mixture}};
}

}  // namespace assay::samplers
