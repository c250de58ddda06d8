// The Poisson, binomial, hypergeometric and negative binomial laws.
#include <fmt/format.h>

#include "samplers/distributions/count_variates.hpp"
#include "samplers/distributions/table.hpp"

namespace assay::samplers {
namespace {

double as_real(std::int64_t value) { return static_cast<double>(value); }

/// With no `integer`, it draws by inversion in a table. `keys` are the parameters that widen it.
Draw count_draw(const spec::Spec& spec, std::string_view keys, IntegerSampler integer,
                const Recurrence& law) {
  if (!integer) {
    const std::optional<Tabulated> table = law.tabulate();
    if (!table) {
      spec.refuse(fmt::format(
          "for the method inversion, {} must not spread the law over more than 2^20 values", keys));
    }
    integer = [first = table->first, index = by_discrete_inversion(table->weights)](
                  RandomBits bits) { return first + index(bits); };
  }
  Draw draw = integer_draw(std::move(integer), as_real(law.low), as_real(law.high));
  draw.distribution = [law]() -> KnownDistribution {
    const std::optional<Tabulated> table = law.tabulate();
    return table ? distribution_of(*table) : std::nullopt;
  };
  return draw;
}

/// The uniforms that can be multiplied before their product falls below exp(-mean).
IntegerSampler poisson_by_product(double mean) {
  return [bar = std::exp(-mean)](RandomBits bits) {
    double product = 1;
    for (std::int64_t count = 0; count < detail::most_trials; ++count) {
      product *= bits.uniform();
      if (product < bar) {
        return count;
      }
    }
    detail::give_up("the product of uniforms");
  };
}

Draw make_poisson(spec::Spec& spec, std::string_view method) {
  const double mean = spec.real("mean", std::nullopt, 0, 1e18);
  IntegerSampler integer;
  if (method == "product") {
    limit_method(spec, method, "mean", mean, 0, 500);
    integer = poisson_by_product(mean);
  } else if (method == "automatic" && mean >= least_mean_for_ratio) {
    integer = CountRatio::poisson(mean);
  } else if (method == "automatic") {
    integer = [mean](RandomBits bits) { return poisson_variate(bits, mean); };
  }
  const auto beyond_reach = static_cast<std::int64_t>(mean + 50 * std::sqrt(mean) + 1000);
  return count_draw(spec, "mean", std::move(integer),
                    {0, beyond_reach, static_cast<std::int64_t>(mean),
                     [mean](std::int64_t k) { return mean / as_real(k + 1); }});
}

IntegerSampler binomial_by(const spec::Spec& spec, std::string_view method, std::int64_t n,
                           double p) {
  if (method == "inversion") {
    return nullptr;
  }
  if (method == "bernoulli_sum") {
    limit_method(spec, method, "n", as_real(n), 0, 1000);
    return [=](RandomBits bits) {
      std::int64_t count = 0;
      for (std::int64_t trial = 0; trial < n; ++trial) {
        count += chance(bits, p) ? 1 : 0;
      }
      return count;
    };
  }
  if (as_real(n) * std::min(p, 1 - p) < least_mean_for_ratio) {
    return [=](RandomBits bits) { return binomial_variate(bits, n, p); };
  }
  return [=, rarer = CountRatio::binomial(n, std::min(p, 1 - p))](RandomBits bits) {
    return p > 0.5 ? n - rarer(bits) : rarer(bits);
  };
}

Draw make_binomial(spec::Spec& spec, std::string_view method) {
  const std::int64_t n = spec.whole("n", std::nullopt, 0, most_integer);
  const double p = spec.real("p", std::nullopt, 0, 1);
  const auto rarer = static_cast<std::int64_t>(as_real(n + 1) * std::min(p, 1 - p));
  return count_draw(
      spec, "n and p", binomial_by(spec, method, n, p),
      {p == 1 ? n : 0, p == 0 ? 0 : n, p > 0.5 ? n - rarer : rarer,
       [=](std::int64_t k) { return p * as_real(n - k) / ((1 - p) * as_real(k + 1)); }});
}

IntegerSampler hypergeometric_by(const spec::Spec& spec, std::string_view method,
                                 std::int64_t population, std::int64_t successes,
                                 std::int64_t draws) {
  if (method == "urn") {
    limit_method(spec, method, "draws", as_real(draws), 0, 1000);
    return [=](RandomBits bits) {
      std::int64_t count = 0;
      for (std::int64_t drawn = 0; drawn < draws; ++drawn) {
        const auto ball = uniform_below(bits, static_cast<std::uint64_t>(population - drawn));
        count += ball < static_cast<std::uint64_t>(successes - count) ? 1 : 0;
      }
      return count;
    };
  }
  // It counts in the rarer colour, and among the balls drawn or those left, whichever are fewer.
  const std::int64_t rarer = std::min(successes, population - successes);
  const std::int64_t fewer = std::min(draws, population - draws);
  if (method == "inversion" ||
      as_real(rarer) * as_real(fewer) < least_mean_for_ratio * as_real(population)) {
    return nullptr;
  }
  return [=, corner = CountRatio::hypergeometric(population, rarer, fewer)](RandomBits bits) {
    const std::int64_t among_fewer = rarer == successes ? corner(bits) : fewer - corner(bits);
    return fewer == draws ? among_fewer : successes - among_fewer;
  };
}

Draw make_hypergeometric(spec::Spec& spec, std::string_view method) {
  const std::int64_t population = spec.whole("population", std::nullopt, 1, most_integer);
  const std::int64_t successes = spec.whole("successes", std::nullopt, 0, population);
  const std::int64_t draws = spec.whole("draws", std::nullopt, 0, population);
  const std::int64_t spare = population - successes - draws;
  const auto mode = static_cast<std::int64_t>(static_cast<Uint128>(successes + 1) *
                                              static_cast<Uint128>(draws + 1) /
                                              static_cast<Uint128>(population + 2));
  return count_draw(
      spec, "successes and draws", hypergeometric_by(spec, method, population, successes, draws),
      {std::max<std::int64_t>(0, -spare), std::min(successes, draws), mode, [=](std::int64_t k) {
         return as_real(successes - k) * as_real(draws - k) /
                (as_real(k + 1) * as_real(spare + k + 1));
       }});
}

Draw make_negative_binomial(spec::Spec& spec, std::string_view method) {
  const double n = spec.real("n", std::nullopt, least_shape, most_shape);
  const double p = spec.real("p", std::nullopt, 1e-15, 1);
  const double scale = (1 - p) / p;
  if (n * scale > 1e17) {
    spec.refuse(fmt::format("n and p must give a mean of at most 1e17, not {}", n * scale));
  }
  IntegerSampler integer;
  if (method == "mixed_poisson") {
    integer = [=](RandomBits bits) {
      return poisson_variate(bits, std::min(scale * standard_gamma(bits, n), 1e18));
    };
  }
  const double beyond_reach = std::min((n + 50 * std::sqrt(n) + 1000) / p, 2e18);
  return count_draw(spec, "n and p", std::move(integer),
                    {0, static_cast<std::int64_t>(beyond_reach),
                     static_cast<std::int64_t>(std::max(0.0, (n - 1) * scale)),
                     [=](std::int64_t k) { return (1 - p) * (n + as_real(k)) / as_real(k + 1); }});
}

}  // namespace

std::vector<Definition> count_definitions() {
  return {
      {"poisson",
       "the Poisson law",
       "poisson(mean), with mean from 0 to 1e18. Methods: automatic, which is a sequential search "
       "below mean 30 and Stadlober's ratio of uniforms from there; product, of uniforms, for mean "
       "up to 500; inversion, in a table of up to 2^20 values.",
       {"automatic", "product", "inversion"},
       {"poisson(mean=1e-3)", "poisson(mean=4)", "poisson(mean=29.99)", "poisson(mean=30)",
        "poisson(mean=1000.5)", "poisson(mean=1e8)", "poisson(mean=1e16)", "poisson(mean=1e18)"},
       make_poisson},
      {"binomial",
       "the successes in n trials",
       "binomial(n,p), with n from 0 to 2^62 and p from 0 to 1. Methods: automatic, which is a "
       "sequential search while the rarer outcome has a mean below 30 and Stadlober's ratio of "
       "uniforms from there; bernoulli_sum, for n up to 1000; inversion, in a table of up to 2^20 "
       "values.",
       {"automatic", "bernoulli_sum", "inversion"},
       {"binomial(n=1,p=0.3)", "binomial(n=59,p=0.5)", "binomial(n=60,p=0.5)",
        "binomial(n=61,p=0.501)", "binomial(n=20,p=0.9)", "binomial(n=1238,p=0.001)",
        "binomial(n=1e9,p=0.7)", "binomial(n=2^56,p=6e-17)", "binomial(n=2^56,p=1e-15)",
        "binomial(n=2^56,p=0.5)", "binomial(n=2^62,p=0.3)"},
       make_binomial},
      {"hypergeometric",
       "the successes among draws without replacement",
       "hypergeometric(population,successes,draws), with a population up to 2^62. Methods: "
       "automatic, which is inversion while the smallest cell of the table of outcomes has a mean "
       "below 30 and Stadlober's ratio of uniforms from there; urn, for up to 1000 draws; "
       "inversion, in a table of up to 2^20 values.",
       {"automatic", "urn", "inversion"},
       {"hypergeometric(population=20,successes=7,draws=15)",
        "hypergeometric(population=120,successes=60,draws=59)",
        "hypergeometric(population=120,successes=60,draws=60)",
        "hypergeometric(population=1e4,successes=7000,draws=2000)",
        "hypergeometric(population=1e4,successes=3000,draws=8000)",
        "hypergeometric(population=1e9,successes=9e8,draws=6e8)",
        "hypergeometric(population=2^50,successes=2^48,draws=12)"},
       make_hypergeometric},
      {"negative_binomial",
       "the failures before the n-th success",
       "negative_binomial(n,p), with a real n from 1e-100 to 1e15, p from 1e-15 to 1, and a mean "
       "up "
       "to 1e17. Methods: mixed_poisson, a Poisson count with a gamma mean; inversion, in a table "
       "of up to 2^20 values.",
       {"mixed_poisson", "inversion"},
       {"negative_binomial(n=1e-3,p=0.01)", "negative_binomial(n=1,p=0.5)",
        "negative_binomial(n=7.5,p=0.2)", "negative_binomial(n=1e6,p=0.999999)",
        "negative_binomial(n=3,p=1e-12)"},
       make_negative_binomial}};
}

}  // namespace assay::samplers
