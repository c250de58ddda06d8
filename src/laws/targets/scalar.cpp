// A law of one number as a target. Its draws invert the cdf, and its density is written apart from
// the cdf where it has a closed form.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "assay/error.hpp"
#include "src/laws/law.hpp"
#include "src/laws/targets/families.hpp"
#include "src/laws/targets/finite_space.hpp"

namespace assay::targets {
namespace {

// Inverts a continuous cdf by false position, from a table of quantiles.
class Inverse {
 public:
  explicit Inverse(laws::Law law) : law_(std::move(law)) {
    for (std::size_t i = 1; i < cells; ++i) {
      const double x = laws::quantile(law_, static_cast<double>(i) / cells);
      edges_.push_back(x);
      levels_.push_back(law_.split(x).lower);
      if (levels_.back() - law_.split(std::nextafter(x, -HUGE_VAL)).lower > 1e-6) {
        throw Error(fmt::format("{} cannot be a target: it has an atom at {:g}, and so no density",
                                law_.name, x));
      }
    }
  }

  double operator()(double u) const {
    const auto cell =
        static_cast<std::size_t>(std::ranges::upper_bound(levels_, u) - levels_.begin());
    if (cell == 0 || cell == levels_.size()) {
      return laws::quantile(law_, u);
    }
    std::array<double, 2> x{edges_[cell - 1], edges_[cell]};
    std::array<double, 2> error{levels_[cell - 1] - u, levels_[cell] - u};
    std::size_t last = 2;
    for (int round = 0; round < 20; ++round) {
      const double guess = x[0] + (x[1] - x[0]) * error[0] / (error[0] - error[1]);
      const double miss = law_.split(guess).lower - u;
      if (std::abs(miss) < 1e-12) {
        return guess;
      }
      const std::size_t side = miss > 0 ? 1 : 0;
      error[1 - side] /= side == last ? 2 : 1;  // The Illinois rule.
      x[side] = guess;
      error[side] = miss;
      last = side;
    }
    return laws::quantile(law_, u);
  }

  // The width of the narrowest cell near x, or beyond the table the distance from it.
  [[nodiscard]] double scale_at(double x) const {
    const auto cell = std::clamp<std::size_t>(
        static_cast<std::size_t>(std::ranges::upper_bound(edges_, x) - edges_.begin()), 2,
        edges_.size() - 2);
    const double narrowest =
        std::min({edges_[cell - 1] - edges_[cell - 2], edges_[cell] - edges_[cell - 1],
                  edges_[cell + 1] - edges_[cell]});
    return narrowest + std::max({0.0, edges_.front() - x, x - edges_.back()});
  }

 private:
  static constexpr std::size_t cells = 128;

  laws::Law law_;
  std::vector<double> edges_;
  std::vector<double> levels_;
};

laws::Curve density_of(const laws::Law& law, const std::shared_ptr<const Inverse>& inverse) {
  if (law.log_density) {
    return law.log_density;
  }
  // The slope of the cdf over about a millionth of the mass.
  return [law, inverse](double x) {
    const double reach = std::max(
        1e-4 * std::min({inverse->scale_at(x), x - law.low, law.high - x}), 4e-16 * std::abs(x));
    const double left = x - reach;
    const double right = x + reach;
    return std::log(laws::mass_between(law.split(left), law.split(right)) / (right - left));
  };
}

void make_continuous(Target& target, const laws::Law& law) {
  const auto inverse = std::make_shared<const Inverse>(law);
  target.log_density = [curve = density_of(law, inverse)](Point x) {
    const double value = curve(x[0]);
    return value == HUGE_VAL ? -HUGE_VAL : value;  // A pole would hold a chain for ever.
  };
  // A draw that has rounded to such a pole is made again.
  target.draw = [inverse, log_density = target.log_density](std::span<double> x, RandomBits& bits) {
    for (int trial = 0; trial < 100; ++trial) {
      x[0] = (*inverse)(bits.uniform());
      if (log_density(x) > -HUGE_VAL) {
        return;
      }
    }
    no_exact_draw();
  };
}

// The masses of the bulk are kept in a table.
void make_discrete(Target& target, const laws::Law& law) {
  const double first = laws::quantile(law, 1e-14);
  const double last = laws::quantile(law, 1 - 1e-14);
  if (std::max(-first, last) > 0x1p52) {
    throw Error(fmt::format("{} cannot be a target: its values pass 2^52", law.name));
  }
  const auto log_mass = [law](double k) {
    return std::log(laws::mass_between(law.split(k - 1), law.split(k)));
  };
  const auto log_masses = std::make_shared<std::vector<double>>();
  const auto levels = std::make_shared<std::vector<double>>();
  const double count = last - first < FiniteSpace::most_states ? last - first + 1 : 0;
  for (std::size_t i = 0; i < static_cast<std::size_t>(count); ++i) {
    log_masses->push_back(log_mass(first + static_cast<double>(i)));
    levels->push_back(law.split(first + static_cast<double>(i)).lower);
  }
  target.log_density = [=](Point k) {
    return k[0] >= first && k[0] < first + count
               ? (*log_masses)[static_cast<std::size_t>(k[0] - first)]
               : log_mass(k[0]);
  };
  target.draw = [=](std::span<double> k, RandomBits& bits) {
    const double u = bits.uniform();
    const auto found = std::ranges::lower_bound(*levels, u);
    k[0] = found == levels->end() || u < 1e-14
               ? laws::quantile(law, u)
               : first + static_cast<double>(found - levels->begin());
  };
}

}  // namespace

Target scalar_target(std::string_view specification) {
  const laws::Law law = laws::make_law(specification);
  Target target{.support = {{law.low, law.high}},
                .integer = law.discrete(),
                .name = law.name,
                .facts = share({.start = {laws::quantile(law, 0.5)},
                                .means = law.mean ? State{*law.mean} : State{}})};
  if (law.discrete()) {
    make_discrete(target, law);
  } else {
    make_continuous(target, law);
  }
  return completed(std::move(target));
}

}  // namespace assay::targets
