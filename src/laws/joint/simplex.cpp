// The Dirichlet and multinomial laws. In both, a sum of coordinates has the law of one coordinate,
// and so has each coordinate's share of what those before it leave.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <map>
#include <numeric>

#include "assay/error.hpp"
#include "src/laws/incomplete.hpp"
#include "src/laws/joint/vector_law.hpp"
#include "src/stats/discrete.hpp"

namespace assay::laws {
namespace {

/// The coordinates `inside`, against the others from `first` on.
struct Contrast {
  Feature::Role role = Feature::Role::marginal;
  std::string name;
  std::vector<bool> inside;
  std::size_t first = 0;

  [[nodiscard]] std::pair<double, double> sums(std::span<const double> row) const {
    std::pair<double, double> result;
    for (std::size_t i = first; i < row.size(); ++i) {
      (inside[i] ? result.first : result.second) += std::max(row[i], 0.0);
    }
    return result;
  }
};

/// Those with weight on both sides.
std::vector<Contrast> contrasts_of(const std::vector<double>& weights, std::uint64_t key) {
  using Role = Feature::Role;
  const std::size_t size = weights.size();
  std::vector<Contrast> contrasts;
  const auto add_single = [&](Role role, std::string name, std::size_t index, std::size_t first) {
    contrasts.push_back({role, std::move(name), std::vector<bool>(size), first});
    contrasts.back().inside[index] = true;
  };
  for (const std::size_t i : spread_indices(size)) {
    add_single(Role::marginal, coordinate_name(i), i, 0);
  }
  for (const std::size_t i : spread_indices(size - 1)) {
    add_single(Role::conditional, conditional_name(i), i, i);
  }
  // With fewer than four coordinates, every sum is a marginal again.
  stats::Noise noise(key);
  for (std::size_t number = 1; size >= 4 && number <= projection_count; ++number) {
    std::vector<bool> inside(size);
    for (std::size_t i = 0, wanted = size / 2; i < size; ++i) {
      inside[i] = noise.bits() % (size - i) < wanted;
      wanted -= inside[i] ? 1U : 0U;
    }
    contrasts.push_back(
        {Role::projection, fmt::format("the sum of random half {}", number), inside, 0});
  }
  std::erase_if(contrasts, [&](const Contrast& contrast) {
    const auto [inside, outside] = contrast.sums(weights);
    return inside == 0 || outside == 0;
  });
  return contrasts;
}

/// Cells of equal width in the log odds of a Beta(a, b) share whose error is up to `error`. Shares
/// that are too near 0 or 1 for their odds to be known fall in the two outer cells, so that it does
/// not matter how a sampler underflows.
class OddsGrid {
 public:
  OddsGrid(double a, double b, double error) : error_(error) {
    const Law odds{.split = [=](double y) {
      return beta_split(a, b, 1 / (1 + std::exp(-Wide{y})), 1 / (1 + std::exp(Wide{y})));
    }};
    const double reach = std::max(-std::log(error) * 2 / 3, 0.1);
    const Law bounded{.low = -reach, .high = reach, .split = odds.split};
    low_ = quantile(bounded, 1e-12);
    width_ = std::max(quantile(bounded, 1 - 1e-12) - low_, 1e-9) / cells;
    Split last{0, 1};
    for (int edge = 0; edge <= cells; ++edge) {
      const Split split = odds.split(low_ + edge * width_);
      masses_.push_back(mass_between(last, split));
      last = split;
    }
    masses_.push_back(last.upper);
  }

  [[nodiscard]] double cell(double inside, double outside) const {
    return std::clamp(std::ceil((std::log(inside / outside) - low_) / width_), 0.0, cells + 1.0);
  }

  [[nodiscard]] Law law(std::string name) const {
    return law_from_weights(std::move(name), 0, masses_);
  }

  [[nodiscard]] double blur() const {
    double most = 0;
    for (std::size_t cell = 1; cell <= cells; ++cell) {
      const double y = low_ + (static_cast<double>(cell) - 0.5) * width_;
      most = std::max(most, masses_[cell] / width_ * error_ * (2 + std::exp(std::abs(y))));
    }
    return std::min(most, 1.0);
  }

 private:
  static constexpr int cells = 512;
  double error_;
  double low_ = 0;
  double width_ = 0;
  std::vector<double> masses_;
};

/// A bound on the probability of a row: that of its share nearest to 1/2, to within `reach`. There
/// the log density exceeds its middle value by at most `reach` times its steepest slope.
class ShareMass {
 public:
  ShareMass(const std::vector<double>& alpha, double reach) : reach_(reach) {
    // The sum of the others is not found by subtraction, which could cancel.
    std::vector<Wide> later(alpha.size() + 1);
    for (std::size_t i = alpha.size(); i-- > 0;) {
      later[i] = later[i + 1] + alpha[i];
    }
    Wide earlier = 0;
    for (std::size_t i = 0; i < alpha.size(); ++i) {
      const Wide a = alpha[i];
      const Wide b = earlier + later[i + 1];
      shares_.push_back(
          {a, b, boost::math::lgamma(a + b) - boost::math::lgamma(a) - boost::math::lgamma(b)});
      earlier += a;
    }
  }

  double operator()(std::span<const double> row) const {
    const auto middle =
        std::ranges::min_element(row, {}, [](double x) { return std::abs(x - 0.5); });
    const Wide x = *middle;
    if (x <= 2 * reach_ || 1 - x <= 2 * reach_) {
      return 1;
    }
    const auto& [a, b, log_scale] = shares_[static_cast<std::size_t>(middle - row.begin())];
    const Wide slope = std::abs(a - 1) / (x - reach_) + std::abs(b - 1) / (1 - x - reach_);
    const Wide log_density = log_scale + (a - 1) * std::log(x) + (b - 1) * std::log1p(-x);
    return 2 * reach_ * std::exp(static_cast<double>(log_density + reach_ * slope));
  }

 private:
  double reach_;
  /// Each share's Beta law, and the logarithm of its constant.
  std::vector<std::array<Wide, 3>> shares_;
};

// A sampler that breaks a stick leaves errors of the size of one rounding of 1 in every coordinate.
Features dirichlet_features(const std::vector<double>& alpha, const Resolution& resolution,
                            std::uint64_t key) {
  const double error = resolution.whole_error(1);
  const double total_error = error * static_cast<double>(alpha.size());
  const double total = std::reduce(alpha.begin(), alpha.end());
  const std::vector<Contrast> contrasts = contrasts_of(alpha, key);
  std::vector<OddsGrid> grids;
  std::vector<double> floors;
  Features features;
  for (const Contrast& contrast : contrasts) {
    // A share of a small remainder is lost to rounding, but is independent of that remainder.
    const auto [a, b] = contrast.sums(alpha);
    floors.push_back(contrast.first == 0 ? 0 : std::max((a + b) / total / 8, std::cbrt(error)));
    const double spread = std::sqrt(static_cast<double>(alpha.size())) * error;
    const OddsGrid& grid =
        grids.emplace_back(a, b, contrast.first == 0 ? spread : spread / floors.back());
    features.list.push_back({.role = contrast.role,
                             .name = contrast.name,
                             .law = grid.law(fmt::format("{} {} {}", a, b, floors.back())),
                             .blur = grid.blur() + error_at_size(total),
                             .opaque = true});
  }
  features.measure = [=](std::span<const double> row, std::span<double> values) {
    const double sum = std::accumulate(row.begin(), row.end(), 0.0);
    if (std::ranges::min(row) < -total_error || std::abs(sum - 1) > 2 * total_error) {
      return std::ranges::min(row) < -total_error ? std::string("a share is negative")
                                                  : fmt::format("its shares sum to {}", sum);
    }
    for (std::size_t i = 0; i < contrasts.size(); ++i) {
      const auto [inside, outside] = contrasts[i].sums(row);
      values[i] = inside + outside > floors[i] ? grids[i].cell(inside, outside) : std::nan("");
    }
    return std::string();
  };
  features.mass = ShareMass(alpha, 2 * std::sqrt(static_cast<double>(alpha.size())) * error);
  return features;
}

/// The uniform of a binomial count whose number of trials changes from row to row.
class BinomialUniform {
 public:
  BinomialUniform(double inside, double outside, std::uint64_t key)
      : p_(inside / (Wide{inside} + outside)),
        q_(outside / (Wide{inside} + outside)),
        noise_(key) {}

  double operator()(double count, double trials) {
    const double below = cdf(count - 1, trials);
    return below + noise_.uniform() * (cdf(count, trials) - below);
  }

 private:
  double cdf(double count, double trials) {
    if (count < 0 || count >= trials) {
      return count < 0 ? 0 : 1;
    }
    if (known_.size() > 1 << 16) {
      known_.clear();
    }
    const auto [entry, fresh] = known_.try_emplace({count, trials});
    if (fresh) {
      entry->second = beta_split(count + 1, trials - count, p_, q_).upper;
    }
    return entry->second;
  }

  Wide p_;
  Wide q_;
  stats::Noise noise_;
  std::map<std::pair<double, double>, double> known_;
};

std::string multinomial_fault(std::span<const double> row, const std::vector<double>& p,
                              std::int64_t n) {
  Wide sum = 0;
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (row[i] < 0 || row[i] != std::floor(row[i])) {
      return coordinate_name(i) + " is no count";
    }
    if (row[i] > 0 && p[i] == 0) {
      return coordinate_name(i) + " has probability 0";
    }
    sum += row[i];
  }
  return sum == n ? "" : fmt::format("its counts sum to {}, not {}", static_cast<double>(sum), n);
}

/// The probability of the first counts of a row, each binomial given those before it.
class CountsMass {
 public:
  CountsMass(std::int64_t n, std::vector<double> p)
      : n_(static_cast<double>(n)), p_(std::move(p)), later_(p_.size()) {
    std::exclusive_scan(p_.rbegin(), p_.rend(), later_.rbegin(), 0.0);
  }

  double operator()(std::span<const double> row) const {
    constexpr double negligible = -34;
    double log_mass = 0;
    double left = n_;
    for (std::size_t i = 0; later_[i] > 0 && left > 0 && log_mass > negligible; ++i) {
      if (p_[i] > 0) {
        // The smaller share keeps its digits.
        log_mass += stats::log_binomial_mass(left, std::min(p_[i], later_[i]) / (p_[i] + later_[i]),
                                             p_[i] <= later_[i] ? row[i] : left - row[i]);
      }
      left -= row[i];
    }
    return std::exp(log_mass);
  }

 private:
  double n_;
  std::vector<double> p_;
  std::vector<double> later_;
};

Features multinomial_features(std::int64_t n, const std::vector<double>& p,
                              const precision::Precision& stored, std::uint64_t key) {
  const std::vector<Contrast> contrasts = contrasts_of(p, key);
  std::vector<BinomialUniform> uniforms;
  Features features;
  for (const Contrast& contrast : contrasts) {
    const auto [inside, outside] = contrast.sums(p);
    uniforms.emplace_back(inside, outside, key + 1 + uniforms.size());
    // The smaller share keeps its digits.
    const std::string rarer =
        fmt::format("binomial(n={},p={})", n, std::min(inside, outside) / (inside + outside));
    const std::string count =
        inside <= outside ? rarer : fmt::format("affine(of={},location={},scale=-1)", rarer, n);
    features.list.push_back(
        {.role = contrast.role,
         .name = contrast.name,
         .law = make_law(contrast.first == 0 ? count : "uniform"),
         // The last bit of a probability moves a count by this many sd.
         .blur = error_at_size(static_cast<double>(n)) + 1e-15 * std::sqrt(static_cast<double>(n)),
         .opaque = contrast.first != 0});
  }
  features.measure = [=](std::span<const double> row, std::span<double> values) mutable {
    std::string fault = multinomial_fault(row, p, n);
    if (const double most = std::ranges::max(row);
        !fault.empty() && stored.skips_integers(most) &&
        std::abs(std::reduce(row.begin(), row.end()) - static_cast<double>(n)) <=
            stored.step(most) * static_cast<double>(row.size())) {
      throw Error(fmt::format(
          "the count {} has lost its last digits; store counts in full, as with %d", most));
    }
    for (std::size_t i = 0; fault.empty() && i < contrasts.size(); ++i) {
      const auto [inside, outside] = contrasts[i].sums(row);
      values[i] = contrasts[i].first == 0 ? inside : uniforms[i](inside, inside + outside);
    }
    return fault;
  };
  features.mass = CountsMass(n, p);
  return features;
}

}  // namespace

VectorLaw dirichlet(spec::Spec& spec) {
  const std::vector<double> alpha = spec.reals("alpha");
  if (alpha.size() < 2 || std::ranges::min(alpha) < 1e-12 || std::ranges::max(alpha) > 1e15) {
    spec.refuse("alpha must have two or more entries from 1e-12 to 1e15");
  }
  return {.dimension = alpha.size(),
          .cost = static_cast<double>(150 * alpha.size()),
          .features = [=](const Resolution& resolution, std::uint64_t key) {
            return dirichlet_features(alpha, resolution, key);
          }};
}

VectorLaw multinomial(spec::Spec& spec) {
  const std::int64_t n = spec.whole("n", std::nullopt, 1, std::int64_t{1} << 53);
  const std::vector<double> p = spec.reals("p");
  if (p.size() < 2 || std::ranges::min(p) < 0 || std::ranges::max(p) == 0 ||
      std::ranges::max(p) > 1e300) {
    spec.refuse("p must have two or more entries, none negative and not all 0");
  }
  const auto conditionals = static_cast<double>(std::min(p.size(), most_named_coordinates) - 2);
  return {.dimension = p.size(),
          .cost = static_cast<double>(150 * p.size()) + conditionals * (n > 1000 ? 5000 : 200),
          .features = [=](const Resolution& resolution, std::uint64_t key) {
            return multinomial_features(n, p, resolution.stored, key);
          }};
}

}  // namespace assay::laws
