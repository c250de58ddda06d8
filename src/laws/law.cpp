// The table of built-in laws, and what holds for all laws.
#include "src/laws/law.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "assay/error.hpp"
#include "src/laws/families.hpp"
#include "src/support/text.hpp"

namespace assay::laws {
namespace {

struct Family {
  std::string_view name;
  Law (*make)(Spec&);
};

constexpr auto families = std::to_array<Family>({{"normal", normal},
                                                 {"exponential", exponential},
                                                 {"gamma", gamma},
                                                 {"beta", beta},
                                                 {"uniform", uniform},
                                                 {"student_t", student_t},
                                                 {"cauchy", cauchy},
                                                 {"chi_square", chi_square},
                                                 {"f", fisher_f},
                                                 {"laplace", laplace},
                                                 {"logistic", logistic},
                                                 {"lognormal", lognormal},
                                                 {"weibull", weibull},
                                                 {"pareto", pareto},
                                                 {"gumbel", gumbel},
                                                 {"inverse_gamma", inverse_gamma},
                                                 {"bernoulli", bernoulli},
                                                 {"discrete_uniform", discrete_uniform},
                                                 {"categorical", categorical},
                                                 {"geometric", geometric},
                                                 {"negative_binomial", negative_binomial},
                                                 {"hypergeometric", hypergeometric},
                                                 {"binomial", binomial},
                                                 {"poisson", poisson},
                                                 {"affine", affine},
                                                 {"reciprocal", reciprocal},
                                                 {"truncated", truncated},
                                                 {"order_statistic", order_statistic},
                                                 {"mixture", mixture}});

// The split after each of the first i weights, for i from 0 to all of them.
std::shared_ptr<const std::vector<Split>> running_splits(const std::vector<double>& weights) {
  std::vector<Split> splits(weights.size() + 1, Split{0, 0});
  const long double total = std::accumulate(weights.begin(), weights.end(), 0.0L);
  long double below = 0;
  long double above = 0;
  for (std::size_t i = 0, j = weights.size(); i < weights.size(); ++i) {
    splits[i + 1].lower = static_cast<double>((below += weights[i]) / total);
    --j;
    splits[j].upper = static_cast<double>((above += weights[j]) / total);
  }
  return std::make_shared<const std::vector<Split>>(std::move(splits));
}

template <class ValueAt>
void set_moments(Law& law, const std::vector<double>& weights, ValueAt value_at) {
  double total = 0;
  double mean = 0;
  double squares = 0;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (weights[i] > 0) {
      total += weights[i];
      const double excess = value_at(i) - mean;
      mean += excess * (weights[i] / total);
      squares += weights[i] * excess * (value_at(i) - mean);
    }
  }
  law.mean = mean;
  law.variance = squares / total;
}

}  // namespace

bool names_law(std::string_view specification) {
  return std::ranges::find(families, spec::name_of(specification), &Family::name) != families.end();
}

Law make_law(std::string_view specification) {
  Spec spec = Spec::parse(specification);
  const auto* family = std::ranges::find(families, spec.name(), &Family::name);
  if (family == families.end()) {
    throw Error(fmt::format("there is no law {}.{} See 'assay list samplers'",
                            in_quotes(spec.name()), suggestion(spec.name(), names_in(families))));
  }
  Law law = family->make(spec);
  if (spec.has("open")) {
    const std::string open = spec.choice("open", {"low", "high", "both"});
    law.open_low = open != "high";
    law.open_high = open != "low";
    if (law.discrete()) {
      spec.refuse("open is for the ends of a law on the reals");
    }
  }
  spec.finish();
  if (law.error > 1e-3) {
    spec.refuse("its cdf cannot be computed accurately at these parameters");
  }
  law.name = spec::format_spec(spec.name(), spec.in_force());
  return law;
}

Law integer_law(std::string name, std::int64_t low, std::int64_t high,
                std::function<Split(std::int64_t)> split) {
  Law law{.name = std::move(name),
          .low = low <= -no_limit ? -infinity : static_cast<double>(low),
          .high = high == no_limit ? infinity : static_cast<double>(high)};
  law.integer_split = [low, high, inner = std::move(split)](std::int64_t k) {
    return k < low ? Split{0, 1} : k >= high ? Split{1, 0} : inner(k);
  };
  law.split = [whole = law.integer_split](double x) {
    return x <= -0x1p63  ? Split{0, 1}
           : x >= 0x1p63 ? Split{1, 0}
                         : whole(static_cast<std::int64_t>(std::floor(x)));
  };
  return law;
}

Law law_from_weights(std::string name, std::int64_t first, const std::vector<double>& weights) {
  Law law = integer_law(std::move(name), first, first + std::ssize(weights) - 1,
                        [first, splits = running_splits(weights)](std::int64_t k) {
                          return (*splits)[static_cast<std::size_t>(k - first + 1)];
                        });
  law.smooth = false;
  set_moments(law, weights,
              [&](std::size_t i) { return static_cast<double>(first) + static_cast<double>(i); });
  return law;
}

Law law_from_atoms(std::string name, const std::vector<double>& values,
                   const std::vector<double>& weights) {
  const auto split = [values, splits = running_splits(weights)](auto x) {
    const auto after = std::ranges::upper_bound(values, static_cast<long double>(x), {},
                                                [](double value) -> long double { return value; });
    return (*splits)[static_cast<std::size_t>(after - values.begin())];
  };
  Law law{.name = std::move(name),
          .low = values.front(),
          .high = values.back(),
          .split = split,
          .smooth = false};
  if (std::ranges::all_of(values,
                          [](double x) { return x == std::floor(x) && std::abs(x) < 0x1p62; })) {
    law.integer_split = split;
  }
  set_moments(law, weights, [&](std::size_t i) { return values[i]; });
  return law;
}

double quantile(const Law& law, double p) {
  std::int64_t below = ordered_key(law.low) - 1;
  std::int64_t above = ordered_key(law.high);
  while (below + 1 < above) {
    const std::int64_t middle = std::midpoint(below, above);
    const Split split = law.split(from_ordered_key(middle));
    ((p <= 0.5 ? split.lower >= p : split.upper <= 1 - p) ? above : below) = middle;
  }
  return from_ordered_key(above);
}

}  // namespace assay::laws
