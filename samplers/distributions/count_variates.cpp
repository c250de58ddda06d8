#include "samplers/distributions/count_variates.hpp"

#include <numbers>

#include "samplers/distributions/elementary.hpp"
#include "src/support/bits.hpp"

namespace assay::samplers {
namespace {

/// log P(Poisson(count - excess) = count), in Loader's form, which has no cancellation.
double log_poisson_weight(std::int64_t count, double excess) {
  const auto k = static_cast<double>(count);
  const double mean = k - excess;
  if (count < 16) {
    double product = 1;
    for (std::int64_t factor = 1; factor <= count; ++factor) {
      product *= mean / static_cast<double>(factor);
    }
    return std::log(product) - mean;
  }
  const double v = excess / (k + mean);
  const double w = v * v;
  const double series = 1.0 / 3 + w * (1.0 / 5 + w * (1.0 / 7 + w * (1.0 / 9 + w / 11)));
  const double deviance =
      w < 1e-3 ? v * (excess + 2 * k * w * series) : k * std::log(k / mean) - excess;
  const double r = 1 / (k * k);
  const double stirling =
      (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r * (1.0 / 1680 - r / 1188)))) / k;
  return -deviance - stirling - std::log(2 * std::numbers::pi * k) / 2;
}

/// Inversion from 0 upwards, where ratio(k) = P(k + 1) / P(k). A uniform that outlasts the rounded
/// masses is drawn again.
template <class Ratio>
std::int64_t search_upwards(RandomBits bits, double first_mass, Ratio ratio) {
  for (int trial = 0; trial < detail::most_trials; ++trial) {
    double u = bits.uniform();
    double mass = first_mass;
    for (std::int64_t k = 0; mass > 1e-20; ++k) {
      if (u < mass) {
        return k;
      }
      u -= mass;
      mass *= ratio(k);
    }
  }
  detail::give_up("the search for a count");
}

}  // namespace

CountRatio::CountRatio(double fraction, double variance, std::initializer_list<Cell> cells)
    : fraction_(fraction),
      // 2 sqrt(2/e) and 3 - 2 sqrt(3/e).
      width_(1.7155277699214135 * std::sqrt(variance + 0.5) + 0.8989161620588988) {
  std::ranges::copy(cells, cells_.begin());
  // The mode is the whole part of the mean or, but for the Poisson law, the next integer.
  log_peak_ = cells.size() == 1 ? log_weight(0) : std::max(log_weight(0), log_weight(1));
}

CountRatio CountRatio::poisson(double mean) {
  return {mean - std::floor(mean), mean, {{static_cast<std::int64_t>(mean), 1}}};
}

CountRatio CountRatio::binomial(std::int64_t n, double p) {
  const long double mean = static_cast<long double>(n) * p;
  const auto whole = static_cast<std::int64_t>(mean);
  return {static_cast<double>(mean - static_cast<long double>(whole)),
          static_cast<double>(mean) * (1 - p),
          {{whole, 1}, {n - whole, -1}}};
}

CountRatio CountRatio::hypergeometric(std::int64_t population, std::int64_t successes,
                                      std::int64_t draws) {
  const Uint128 product = static_cast<Uint128>(successes) * static_cast<Uint128>(draws);
  const auto whole = static_cast<std::int64_t>(product / static_cast<Uint128>(population));
  const auto size = static_cast<double>(population);
  const double fraction = static_cast<double>(product % static_cast<Uint128>(population)) / size;
  const double variance = (static_cast<double>(whole) + fraction) *
                          (1 - static_cast<double>(successes) / size) *
                          static_cast<double>(population - draws) / (size - 1);
  return {fraction,
          variance,
          {{whole, 1},
           {successes - whole, -1},
           {draws - whole, -1},
           {population - successes - draws + whole, 1}}};
}

double CountRatio::log_weight(std::int64_t offset) const {
  double sum = 0;
  for (const auto& [count, sign] : cells_) {
    if (sign == 0) {
      break;
    }
    if (count + sign * offset < 0) {
      return -unbounded;
    }
    sum += log_poisson_weight(count + sign * offset, static_cast<double>(sign) *
                                                         (static_cast<double>(offset) - fraction_));
  }
  return sum;
}

std::int64_t CountRatio::operator()(RandomBits bits) const {
  for (int trial = 0; trial < detail::most_trials; ++trial) {
    const double u = bits.uniform();
    const double spread = (bits.uniform() - 0.5) / u;
    if (std::abs(spread) > 1000) {  // Far beyond any mass, and perhaps beyond an integer.
      continue;
    }
    const auto offset = static_cast<std::int64_t>(std::floor(fraction_ + 0.5 + width_ * spread));
    const double log_ratio = log_weight(offset) - log_peak_;
    // u (4 - u) - 3 and u - 1/u bound 2 log u from above and below.
    if (u * (4 - u) - 3 <= log_ratio || (u * (u - log_ratio) < 1 && 2 * std::log(u) <= log_ratio)) {
      return cells_[0].count + offset;
    }
  }
  detail::give_up("the ratio of uniforms");
}

}  // namespace assay::samplers

namespace assay {

std::int64_t poisson_variate(RandomBits bits, double mean) {
  if (const bool valid = mean >= 0 && mean <= 1e18; !valid) {
    detail::refuse_argument("the mean of a Poisson count", "from 0 to 1e18", mean);
  }
  if (mean >= samplers::least_mean_for_ratio) {
    return samplers::CountRatio::poisson(mean)(bits);
  }
  return samplers::search_upwards(
      bits, std::exp(-mean), [mean](std::int64_t k) { return mean / static_cast<double>(k + 1); });
}

std::int64_t binomial_variate(RandomBits bits, std::int64_t n, double p) {
  if (n < 0 || n > std::int64_t{1} << 62) {
    detail::refuse_argument("n of a binomial count", "from 0 to 2^62", static_cast<double>(n));
  }
  if (const bool valid = p >= 0 && p <= 1; !valid) {
    detail::refuse_argument("p of a binomial count", "from 0 to 1", p);
  }
  if (p > 0.5) {
    return n - binomial_variate(bits, n, 1 - p);
  }
  if (static_cast<double>(n) * p >= samplers::least_mean_for_ratio) {
    return samplers::CountRatio::binomial(n, p)(bits);
  }
  return samplers::search_upwards(bits, std::exp(static_cast<double>(n) * std::log1p(-p)),
                                  [n, odds = p / (1 - p)](std::int64_t k) {
                                    return odds * static_cast<double>(n - k) /
                                           static_cast<double>(k + 1);
                                  });
}

}  // namespace assay
