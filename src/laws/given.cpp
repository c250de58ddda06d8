#include "src/laws/given.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "assay/error.hpp"
#include "src/laws/quadrature.hpp"
#include "src/laws/scan.hpp"
#include "src/spec/number.hpp"
#include "src/support/text.hpp"

namespace assay::laws {
namespace {

[[noreturn]] void refuse_value(const std::string& name, double value, double x) {
  throw Error(fmt::format("{} is {:.6g} at {:.6g}. If that lies outside the law, give its support",
                          printable(name), value, x));
}

Law on_support(std::string name, const Support& support) {
  if (std::isnan(support.low) || std::isnan(support.high) || support.low > support.high) {
    throw Error(fmt::format("the support of {} ends before it starts", printable(name)));
  }
  return {.name = std::move(name),
          .low = support.low,
          .high = support.high,
          .open_low = support.open_low,
          .open_high = support.open_high};
}

// Far from the usual scales, formulas such as x^2 exp(-x) give inf times 0. That is taken as 0,
// and `check_overflow` makes sure that the function had died out before.
template <class Function>
double checked_weight(const std::string& name, const Function& function, double x) {
  const double value = function(x);
  if (value >= 0 && value < infinity) {
    return value;
  }
  const bool far = std::abs(x) > 30;
  // Rounding may take a density such as sin(x) just below 0 at its end.
  if (std::isfinite(value) ? value < -1e-14 : !far && std::abs(x) > 1e-3) {
    refuse_value(name, value, x);
  }
  return 0;
}

void check_total(const std::string& name, double total, double error,
                 std::string_view advice = "") {
  if (total == 0) {
    throw Error(
        fmt::format("no mass was found in {}; give a support close around it", printable(name)));
  }
  if (!std::isfinite(total) || error > 1e-5 * total) {
    throw Error(
        fmt::format("{} has no finite total on its support, or none that doubles can reach{}",
                    printable(name), advice));
  }
}

// A formula that overflows while its true value still matters would be cut short in silence.
// `total` is that of a density or of masses; a cdf has none.
void check_overflow(const Law& law, const Curve& function, const Curve& repaired,
                    std::optional<double> total) {
  for (const auto& [place, jump] :
       overflows_of(function, repaired, {law.low, law.high}, law.discrete())) {
    // The mass that is lost beyond the place is taken to spread as far again.
    const double lost = total ? jump * std::abs(place) / *total : jump;
    if (lost > 1e-9 && std::abs(place) > 1e-30) {
      throw Error(fmt::format("{} overflows at {:.6g}; write it with logarithms, as {}",
                              printable(law.name), place,
                              total ? "--logpdf or --logpmf" : "exp(...)"));
    }
  }
}

// The last integer that a double and a 64-bit integer both hold.
constexpr double last_integer = 0x1p63 - 1024;

struct FarMass {
  double mass = 0;
  double error = 0;
};

// The masses beyond the 64-bit integers on one side, continued as the power k^-s that they follow
// there. The power 1,024 times nearer gives the error.
FarMass mass_beyond(const Curve& mass, double end) {
  const double last = mass(end);
  const auto continued = [&](double from) {
    const double power = std::log2(mass(from / 2) / mass(from));
    return power > 1 ? last * last_integer / (power - 1) : infinity;
  };
  return last == 0 ? FarMass{}
                   : FarMass{continued(end), std::abs(continued(end) - continued(end / 1024))};
}

}  // namespace

Law law_from_cdf(std::string name, const std::function<double(double)>& cdf,
                 const Support& support) {
  Law law = on_support(std::move(name), support);
  law.error = 1e-15;
  law.smooth = false;  // It may jump anywhere.
  const auto checked = [name = law.name, cdf](double x) {
    const double value = cdf(x);
    if (std::isnan(value) && (std::abs(x) > 30 || std::abs(x) < 1e-30)) {
      return x > 30 ? 1.0 : 0.0;
    }
    if (std::isnan(value) || value < -1e-9 || value > 1 + 1e-9) {
      refuse_value(name, value, x);
    }
    return std::clamp(value, 0.0, 1.0);
  };
  for (const double x : {-1.0, 0.5, 2.0}) {  // These make the plainest messages.
    checked(std::clamp(x, law.low, law.high));
  }
  const double top = std::min(law.high, 1e300);
  if (checked(top) < 1 - 1e-6 || (law.low == -infinity && checked(-1e300) > 1e-6)) {
    const double end = checked(top) < 1 - 1e-6 ? top : -1e300;
    throw Error(
        fmt::format("{} must rise from 0 to 1 over its support, but is {:.6g} at {:.6g}. If that "
                    "lies outside the law, give its support",
                    printable(law.name), checked(end), end));
  }
  check_overflow(law, cdf, checked, std::nullopt);
  law.error += 1 - checked(top);
  law.split = [checked, low = law.low, high = law.high](double x) {
    const double lower = x < low || x == -infinity ? 0 : x >= high ? 1 : checked(x);
    return Split{lower, 1 - lower};
  };
  return law;
}

Law law_from_density(std::string name, const std::function<double(double)>& density,
                     const Support& support) {
  Law law = on_support(std::move(name), support);
  const auto checked = [name = law.name, density](double x) {
    return checked_weight(name, density, x);
  };
  for (const double x : {-1.0, 0.5, 2.0}) {
    if (x > law.low && x < law.high) {
      checked(x);
    }
  }
  const RunningIntegral integral(checked, law.low, law.high);
  check_total(law.name, integral.total(), integral.error(),
              ". They cannot reach a pole away from 0, unless it is a plain power at an end of the "
              "support; give such a law by its cdf (--cdf)");
  law.error = integral.error() / integral.total() + 1e-14;
  law.split = [integral](double x) {
    const Split sums = integral.at(x);
    return Split{std::min(1.0, sums.lower / integral.total()),
                 std::min(1.0, sums.upper / integral.total())};
  };
  check_overflow(law, density, checked, integral.total());
  return law;
}

Law law_from_masses(std::string name, std::function<double(std::int64_t)> mass,
                    const Support& support) {
  constexpr double limit = last_integer;
  constexpr std::int64_t reach = 1 << 18;
  const double least = support.open_low ? std::floor(support.low) + 1 : std::ceil(support.low);
  const double most = support.open_high ? std::ceil(support.high) - 1 : std::floor(support.high);
  const Law ends = on_support(std::move(name), {least, most});
  if (least > 0x1p62 || most < -0x1p62) {
    throw Error(fmt::format("the support of {} must begin within 2^62 of 0", printable(ends.name)));
  }
  const auto low = static_cast<std::int64_t>(std::clamp(least, -limit, limit));
  const auto high = static_cast<std::int64_t>(std::clamp(most, -limit, limit));
  const std::int64_t centre = std::clamp<std::int64_t>(0, low, high);
  const std::int64_t first = std::max(low, centre - reach);
  const std::int64_t last = std::min(high, centre + reach);
  const auto plain = [mass = std::move(mass)](double x) {
    return mass(static_cast<std::int64_t>(x));
  };
  const auto checked = [name = ends.name, plain](double x) {
    return checked_weight(name, plain, x);
  };
  const auto joined = [checked](double x) {
    const double share = x - std::floor(x);
    return checked(std::floor(x)) * (1 - share) + (share > 0 ? checked(std::ceil(x)) * share : 0);
  };
  // The trapezoids between neighbours sum to the masses, with half of each end.
  const RunningIntegral left(joined, static_cast<double>(low), static_cast<double>(first));
  const RunningIntegral right(joined, static_cast<double>(last), static_cast<double>(high));
  const auto half = [checked](std::int64_t k) { return checked(static_cast<double>(k)) / 2; };
  const FarMass far_left = least < -limit ? mass_beyond(checked, -limit) : FarMass{};
  const FarMass far_right = most > limit ? mass_beyond(checked, limit) : FarMass{};
  const double outer_left = half(low) + far_left.mass;
  const double outer_right = half(high) + far_right.mass;
  std::vector<double> weights{std::max(0.0, left.total() + outer_left - half(first))};
  for (std::int64_t k = first; k <= last; ++k) {
    weights.push_back(2 * half(k));
  }
  weights.push_back(std::max(0.0, right.total() + outer_right - half(last)));
  const double total = std::reduce(weights.begin(), weights.end());
  const double error = left.error() + right.error() + far_left.error + far_right.error;
  const double near =
      left.total() + right.total() + std::reduce(weights.begin() + 1, weights.end() - 1);
  const bool cut_short = (std::isfinite(least) && far_left.mass > 1e-9 * near) ||
                         (std::isfinite(most) && far_right.mass > 1e-9 * near);
  if (cut_short || (std::isfinite(total) && far_left.mass + far_right.mass > 1e-3 * total)) {
    throw Error(fmt::format("{} has too much of its mass beyond the 64-bit integers",
                            printable(ends.name)));
  }
  check_total(ends.name, total, error);
  const auto table = law_from_weights("", first - 1, weights).integer_split;
  Law law =
      integer_law(ends.name, least < -limit ? -no_limit : low, most > limit ? no_limit : high,
                  [=](std::int64_t k) {
                    if (k >= first && k <= last) {
                      return table(k);
                    }
                    const std::int64_t inside = std::clamp(k, low, high);
                    const auto x = static_cast<double>(inside);
                    const double beyond =
                        std::max(0.0, k < first ? left.at(x).lower + outer_left + half(inside)
                                                : right.at(x).upper + outer_right - half(inside)) /
                        total;
                    return k < first ? Split{beyond, 1 - beyond} : Split{1 - beyond, beyond};
                  });
  law.smooth = false;
  law.error = error / total + 1e-14;
  check_overflow(law, plain, checked, total);
  return law;
}

Support parse_support(std::string_view text) {
  std::string_view rest = trimmed(text);
  Support support{.open_low = rest.starts_with('('), .open_high = rest.ends_with(')')};
  rest.remove_prefix(support.open_low || rest.starts_with('[') ? 1 : 0);
  rest.remove_suffix(rest.ends_with(')') || rest.ends_with(']') ? 1 : 0);
  const std::size_t mark = std::min(rest.find(".."), rest.find_first_of(",:"));
  const auto end = [](std::string_view part) -> std::optional<double> {
    std::string word = lower_case(trimmed(part));
    const double sign = word.starts_with('-') ? -1 : 1;
    word.erase(0, word.starts_with('-') || word.starts_with('+') ? 1 : 0);
    const auto size = word == "inf" || word == "infinity" ? infinity
                      : word == "pi"                      ? std::numbers::pi
                                                          : spec::parse_real(word);
    return size ? std::optional(sign * *size) : std::nullopt;
  };
  const auto low = end(rest.substr(0, mark));
  const auto high = mark == std::string_view::npos
                        ? std::nullopt
                        : end(rest.substr(mark + (rest[mark] == '.' ? 2 : 1)));
  if (!low || !high || *low > *high) {
    throw Error(fmt::format("--support must be two rising ends, such as '[0,1)' or 0..inf, not {}",
                            in_quotes(text)));
  }
  support.low = *low;
  support.high = *high;
  support.open_low &= std::isfinite(*low);
  support.open_high &= std::isfinite(*high);
  return support;
}

}  // namespace assay::laws
