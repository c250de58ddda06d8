#include "src/laws/scan.hpp"

#include <algorithm>
#include <cfenv>
#include <cmath>
#include <numeric>

namespace assay::laws {
namespace {

// Points within the support, at distances from 0 and from each end that grow geometrically.
std::vector<double> scan_points(const Support& support, bool whole) {
  std::vector<double> points;
  for (const double anchor : {support.low, 0.0, support.high}) {
    for (double distance = whole ? 0.25 : 1e-280; distance < (whole ? 0x1p62 : 1e280);) {
      for (const double x : {anchor - distance, anchor + distance}) {
        const double point = whole ? std::round(x) : x;
        const bool inside =
            whole ? point >= support.low && point <= support.high && std::abs(point) < 0x1p62
                  : point > support.low && point < support.high;
        if (inside) {
          points.push_back(point);
        }
      }
      distance *= distance > 1e-3 && distance < 1e7 ? 1.004 : 2;
    }
  }
  std::ranges::sort(points);
  points.erase(std::ranges::unique(points).begin(), points.end());
  return points;
}

enum class Arithmetic : std::uint8_t { sound, overflowed, not_finite };

Arithmetic arithmetic_at(const Curve& function, double x) {
  std::feclearexcept(FE_OVERFLOW);
  const double value = function(x);
  return !std::isfinite(value)                 ? Arithmetic::not_finite
         : std::fetestexcept(FE_OVERFLOW) != 0 ? Arithmetic::overflowed
                                               : Arithmetic::sound;
}

double point_between(double low, double high, double share, bool whole) {
  const double x = std::lerp(low, high, share);
  return whole ? std::round(x) : x;
}

}  // namespace

std::vector<Overflow> overflows_of(const Curve& function, const Curve& repaired,
                                   const Support& support, bool whole) {
  const std::vector<double> points = scan_points(support, whole);
  std::vector<Overflow> found;
  Arithmetic before = points.empty() ? Arithmetic::sound : arithmetic_at(function, points[0]);
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Arithmetic here = arithmetic_at(function, points[i]);
    if (here != before) {
      double low = points[i - 1];
      double high = points[i];
      for (int halving = 0; halving < 60 && (!whole || high - low > 1); ++halving) {
        const double middle = point_between(low, high, 0.5, whole);
        (arithmetic_at(function, middle) == before ? low : high) = middle;
      }
      // Masses differ from one integer to the next in any case, but do not drop to 0.
      const double first = repaired(low);
      const double second = repaired(high);
      if (!whole || first == 0 || second == 0) {
        found.push_back({here > before ? high : low, std::abs(first - second)});
      }
    }
    before = here;
  }
  return found;
}

Curve exponentiated(const Curve& logarithm, const Support& support, bool whole) {
  const std::vector<double> points = scan_points(support, whole);
  const auto value_at = [&](double x) {
    const double value = logarithm(x);
    return std::isfinite(value) ? value : -infinity;
  };
  double best = -infinity;
  double low = 0;
  double high = 0;
  for (std::size_t i = 1; i + 1 < points.size(); ++i) {
    const double mass = value_at(points[i]) + std::log(points[i + 1] - points[i - 1]);
    if (mass > best) {
      best = mass;
      low = points[i - 1];
      high = points[i + 1];
    }
  }
  // A narrow peak may rise far above the points beside it, and a mass may stand at an end.
  const double log_width = std::log(high - low);
  for (int step = 0; step < 60 && best > -infinity; ++step) {
    const double left = point_between(low, high, 1.0 / 3, whole);
    const double right = point_between(low, high, 2.0 / 3, whole);
    best = std::max({best, value_at(left) + log_width, value_at(right) + log_width});
    if (value_at(left) < value_at(right)) {
      low = left;
    } else {
      high = right;
    }
  }
  if (whole && !points.empty()) {
    best = std::max({best, value_at(points.front()), value_at(points.back())});
  }
  return [logarithm, shift = best > -infinity ? best : 0](double x) {
    return std::exp(logarithm(x) - shift);
  };
}

}  // namespace assay::laws
