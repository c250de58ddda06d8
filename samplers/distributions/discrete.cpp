// The Bernoulli, discrete uniform, categorical and geometric laws.
#include "samplers/distributions/table.hpp"

namespace assay::samplers {
namespace {

Draw weighted_draw(IntegerSampler integer, Tabulated table) {
  const auto positive = [](double weight) { return weight > 0; };
  const std::vector<double>& weights = table.weights;
  const auto first = std::ranges::find_if(weights, positive) - weights.begin();
  const auto end = std::ranges::find_if(weights.rbegin(), weights.rend(), positive).base();
  Draw draw = integer_draw(std::move(integer), static_cast<double>(table.first + first),
                           static_cast<double>(table.first + (end - weights.begin()) - 1));
  draw.distribution = [table = std::move(table)] { return distribution_of(table); };
  return draw;
}

Draw make_bernoulli(spec::Spec& spec, std::string_view /*method*/) {
  const double p = spec.real("p", std::nullopt, 0, 1);
  return weighted_draw([p](RandomBits bits) -> std::int64_t { return chance(bits, p) ? 1 : 0; },
                       {0, {1 - p, p}});
}

Draw make_discrete_uniform(spec::Spec& spec, std::string_view /*method*/) {
  constexpr std::int64_t largest = std::numeric_limits<std::int64_t>::max();
  const std::int64_t low = spec.whole("low", std::nullopt, -largest, largest);
  const std::int64_t high = spec.whole("high", std::nullopt, low, largest);
  const std::uint64_t size = static_cast<std::uint64_t>(high) - static_cast<std::uint64_t>(low) + 1;
  Draw draw = integer_draw(
      [=](RandomBits bits) {
        return static_cast<std::int64_t>(static_cast<std::uint64_t>(low) +
                                         uniform_below(bits, size));
      },
      static_cast<double>(low), static_cast<double>(high));
  if (std::max(-draw.low, draw.high) <= 0x1p40) {
    const auto count = static_cast<double>(size);
    draw.distribution = [count, first = draw.low] {
      return Distribution{[=](double x) {
                            const double below = std::clamp(std::floor(x) - first + 1, 0.0, count);
                            return Masses{below / count, (count - below) / count};
                          },
                          [=](const Masses& masses) {
                            return first + std::min(std::floor(masses.lower * count), count - 1);
                          }};
    };
  }
  return draw;
}

Draw make_categorical(spec::Spec& spec, std::string_view method) {
  std::vector<double> weights = read_weights(spec, "weights");
  const std::int64_t start = spec.whole("start", 0, -most_integer, most_integer);
  const auto build = method == "alias"       ? by_alias
                     : method == "inversion" ? by_discrete_inversion
                                             : by_table_lookup;
  IntegerSampler integer = [start, index = build(weights)](RandomBits bits) {
    return start + index(bits);
  };
  return weighted_draw(std::move(integer), {start, std::move(weights)});
}

/// The whole part of Exp(rate). For a small rate a double cannot hold its last digits, so it is
/// split into a number of blocks and a place within the block, which are independent.
IntegerSampler whole_exponential(double rate) {
  const std::uint64_t block = rate < 0x1p-20 ? std::uint64_t{1} << (-10 - std::ilogb(rate)) : 1;
  const auto length = static_cast<double>(block);
  return [=](RandomBits bits) {
    const double blocks = std::min(standard_exponential(bits) / (rate * length), 8e18 / length);
    const std::uint64_t start = static_cast<std::uint64_t>(blocks) * block;
    for (int trial = 0; trial < detail::most_trials; ++trial) {
      const std::uint64_t place = block == 1 ? 0 : uniform_below(bits, block);
      if (place == 0 || standard_exponential(bits) > rate * static_cast<double>(place)) {
        return static_cast<std::int64_t>(start + place);
      }
    }
    detail::give_up("the geometric sampler");
  };
}

IntegerSampler failures_by_trials(double p) {
  return [p](RandomBits bits) {
    for (std::int64_t failures = 0; failures < most_slow_trials; ++failures) {
      if (chance(bits, p)) {
        return failures;
      }
    }
    detail::give_up("the geometric sampler");
  };
}

Draw make_geometric(spec::Spec& spec, std::string_view method) {
  const double p = spec.real("p", std::nullopt, 1e-17, 1);
  const std::int64_t start = spec.whole("start", 1, -(most_integer / 4), most_integer / 4);
  const double rate = -std::log1p(-p);
  if (method == "trials") {
    limit_method(spec, method, "p", p, least_acceptance, 1);
  }
  const IntegerSampler failures =
      method == "trials" ? failures_by_trials(p) : whole_exponential(rate);
  const auto first = static_cast<double>(start);
  Draw draw = integer_draw([=](RandomBits bits) { return start + failures(bits); }, first,
                           first + std::min(std::ceil(750 / rate), 8e18));
  if (std::max(-draw.low, draw.high) <= 0x1p50) {
    draw.distribution = [=] {
      return Distribution{
          [=](double x) {
            return x < first ? Masses{} : masses_of_hazard(rate * (std::floor(x) - first + 1));
          },
          [=](const Masses& masses) { return first + std::floor(hazard_of(masses) / rate); }};
    };
  }
  return draw;
}

}  // namespace

std::vector<Definition> discrete_definitions() {
  return {
      {"bernoulli",
       "1 with probability p, and otherwise 0",
       "bernoulli(p), with p from 0 to 1. Method: comparison, which reads as many bits as it needs "
       "and so is exact for every p.",
       {"comparison"},
       {"bernoulli(p=1e-300)", "bernoulli(p=1e-9)", "bernoulli(p=0.3)", "bernoulli(p=0.5)",
        "bernoulli(p=0.9999)"},
       make_bernoulli},
      {"discrete_uniform",
       "equally likely integers, with both ends in",
       "discrete_uniform(low,high), with both ends within 2^63-1. Method: rejection, by Lemire's "
       "multiplication.",
       {"rejection"},
       {"discrete_uniform(low=0,high=1)", "discrete_uniform(low=-3,high=9)",
        "discrete_uniform(low=0,high=2999999999)", "discrete_uniform(low=2^60,high=2^60+6)",
        "discrete_uniform(low=-2^61,high=2^62)"},
       make_discrete_uniform},
      {"categorical",
       "integers from start, in proportion to their weights",
       "categorical(weights=[...],start=0), with weights that are not negative and |start| up to "
       "2^62. Methods: alias; inversion; table_lookup.",
       {"alias", "inversion", "table_lookup"},
       {"categorical(weights=[1,1,1,1])", "categorical(weights=[0,3,0,1,4,1,5,9,2,0],start=1)",
        "categorical(weights=[1e-300,1,1e-3,1e-30])"},
       make_categorical},
      {"geometric",
       "start plus the failures before the first success",
       "geometric(p,start=1), with p from 1e-17 to 1 and |start| up to 2^60. Methods: exponential, "
       "its whole part, drawn in two pieces below p=2^-20 so that the last digits are exact; "
       "trials, for p from 0.001.",
       {"exponential", "trials"},
       {"geometric(p=0.999)", "geometric(p=0.2,start=0)", "geometric(p=1e-6)", "geometric(p=9e-7)",
        "geometric(p=1e-16)"},
       make_geometric}};
}

}  // namespace assay::samplers
