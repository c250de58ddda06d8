#include "src/laws/quadrature.hpp"

#include <algorithm>
#include <cmath>

#include <utility>

namespace assay::laws {
namespace {

constexpr double nearest = 0x1p-1000;
constexpr double furthest = 0x1p1000;

struct Piece {
  double low = 0;
  double high = 0;
  double mass = 0;
  double error = 0;
};

// The four-point Lobatto rule and its seven-point Kronrod extension.
Piece integrate(const std::function<double(double)>& function, double low, double high) {
  const double radius = (high - low) / 2;
  const double centre = low + radius;
  const auto pair = [&](double node) {
    return function(centre - radius * node) + function(centre + radius * node);
  };
  const double ends = function(low) + function(high);
  const double inner = pair(1 / std::sqrt(5.0));
  const double mass =
      radius / 1470 *
      (77 * ends + 432 * pair(std::sqrt(2.0 / 3)) + 625 * inner + 672 * function(centre));
  return {low, high, mass, std::abs(mass - radius / 6 * (ends + 5 * inner))};
}

double least_distance(double anchor) { return std::max(nearest, std::abs(anchor) * 0x1p-52); }

std::vector<double> first_edges(double low, double high) {
  std::vector<double> edges;
  for (const double anchor : {low, 0.0, high}) {
    for (double distance = least_distance(anchor); std::isfinite(anchor) && distance <= furthest;) {
      for (const double edge : {anchor - distance, anchor + distance}) {
        if (edge > low && edge < high) {
          edges.push_back(edge);
        }
      }
      distance *= distance > 0x1p-24 && distance < 0x1p40 ? 1.03 : 2;
    }
  }
  std::ranges::sort(edges);
  edges.erase(std::ranges::unique(edges).begin(), edges.end());
  return edges;
}

}  // namespace

double RunningIntegral::Pole::mass_to(double distance) const {
  return distance > 0 && reach > 0 ? mass * std::pow(distance / reach, power) : 0;
}

// At 2^-26 of the end's size, the rounding of x and the function's other factors matter about
// equally. The powers just within and just beyond that distance give the error.
RunningIntegral::Pole RunningIntegral::pole_at(double end, double inward, double width) const {
  if (!std::isfinite(end)) {
    return {};
  }
  const double reach = end == 0 ? 0x1p-900 : std::ldexp(1.0, std::ilogb(end) - 26);
  if (64 * reach > width) {
    return {};
  }
  const auto weight = [&](int octaves) {
    const double x = end + inward * std::ldexp(reach, octaves);
    return function_(x) * std::abs(x - end);
  };
  const double power = std::log2(weight(0) / weight(-4)) / 4;
  const double outer = std::log2(weight(4) / weight(0)) / 4;
  const double innermost = weight(-22) / weight(0) * std::exp2(22 * power);
  const bool follows =
      power > 1e-3 && power < 0.75 && outer > 1e-3 && std::abs(innermost - 1) < 0.1;
  if (!follows) {
    return {};
  }
  const double mass = weight(0) / power;
  return {end, reach, mass, power, 4 * std::abs(mass - weight(0) / outer)};
}

RunningIntegral::RunningIntegral(std::function<double(double)> function, double low, double high)
    : function_(std::move(function)),
      lower_(pole_at(low, 1, high - low)),
      upper_(pole_at(high, -1, high - low)),
      error_(lower_.error + upper_.error) {
  std::vector<double> first = first_edges(low, high);
  for (double& edge : first) {
    edge = std::clamp(edge, low + lower_.reach, high - upper_.reach);
  }
  first.erase(std::ranges::unique(first).begin(), first.end());
  std::vector<Piece> pieces;
  double total = 0;
  for (std::size_t i = 0; i + 1 < first.size(); ++i) {
    total += pieces.emplace_back(integrate(function_, first[i], first[i + 1])).mass;
  }
  std::ranges::make_heap(pieces, {}, &Piece::error);
  for (int halvings = 0; halvings < 20000 && !pieces.empty() && pieces[0].error > 1e-17 * total;
       ++halvings) {
    std::ranges::pop_heap(pieces, {}, &Piece::error);
    const Piece worst = pieces.back();
    pieces.pop_back();
    total -= worst.mass;
    const double middle = worst.low + (worst.high - worst.low) / 2;
    for (Piece half :
         {integrate(function_, worst.low, middle), integrate(function_, middle, worst.high)}) {
      if (middle == worst.low || middle == worst.high) {
        error_ += std::exchange(half.error, 0);
      }
      total += half.mass;
      pieces.push_back(half);
      std::ranges::push_heap(pieces, {}, &Piece::error);
    }
  }
  std::ranges::sort(pieces, {},
                    [](const Piece& piece) { return std::pair(piece.low, piece.high); });
  sums_.assign(pieces.size() + 1, Split{lower_.mass, upper_.mass});
  for (std::size_t i = 0, j = pieces.size(); i < pieces.size(); ++i) {
    edges_.push_back(pieces[i].low);
    sums_[i + 1].lower = sums_[i].lower + pieces[i].mass;
    --j;
    sums_[j].upper = sums_[j + 1].upper + pieces[j].mass;
    error_ += pieces[i].error;
  }
  edges_.push_back(pieces.empty() ? low : pieces.back().high);
  // The last ten octaves stand for what lies beyond them.
  for (const double anchor : {low, 0.0, high}) {
    if ((lower_.reach > 0 && anchor == low) || (upper_.reach > 0 && anchor == high)) {
      continue;
    }
    const double reach = 1024 * least_distance(anchor);
    error_ += anchor == -infinity  ? at(-furthest / 1024).lower
              : anchor == infinity ? at(furthest / 1024).upper
                                   : mass_between(at(anchor - reach), at(anchor + reach));
  }
}

Split RunningIntegral::at(double x) const {
  if (x <= edges_.front()) {
    const double below = lower_.mass_to(x - lower_.end);
    return {below, sums_.front().upper + (lower_.mass - below)};
  }
  if (x >= edges_.back()) {
    const double above = upper_.mass_to(upper_.end - x);
    return {sums_.back().lower + (upper_.mass - above), above};
  }
  const auto piece =
      static_cast<std::size_t>(std::ranges::upper_bound(edges_, x) - edges_.begin()) - 1;
  return {sums_[piece].lower + integrate(function_, edges_[piece], x).mass,
          sums_[piece + 1].upper + integrate(function_, x, edges_[piece + 1]).mass};
}

}  // namespace assay::laws
