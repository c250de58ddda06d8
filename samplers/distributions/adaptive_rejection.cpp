// Rejection under the tangents of a log-concave density.
#include <fmt/format.h>

#include "assay/error.hpp"
#include "assay/samplers/methods.hpp"
#include "samplers/distributions/elementary.hpp"

namespace assay {
namespace {

struct Tangent {
  double x = 0;
  double height = 0;
  double slope = 0;
};

/// The envelope on one side of a tangent's point, as far as the next tangent or the support's end.
/// Slopes are taken away from the point.
struct EnvelopePiece {
  double x = 0;
  double height = 0;
  double direction = 1;
  double length = 0;
  double slope = 0;
  /// Of the chord to the next point; beyond the outermost points there is no squeeze.
  double chord = -samplers::unbounded;

  [[nodiscard]] double area(double rise, double top) const {
    if (std::isinf(rise) || length == 0) {
      return 0;
    }
    const double peak = height + std::max(0.0, rise * length) - top;
    const double fall = std::abs(rise);
    return std::exp(peak) * (fall == 0 ? length : -std::expm1(-fall * length) / fall);
  }

  /// The distance from the point at which a share `u` of the area is reached.
  [[nodiscard]] double distance(double u) const {
    return slope == 0 ? u * length
                      : std::min(length, std::log1p(u * std::expm1(slope * length)) / slope);
  }
};

[[noreturn]] void refuse_convexity(double x) {
  throw Error(fmt::format("the density is not log-concave near {}, or its slope is wrong", x));
}

Tangent tangent_at(const LogConcave& density, double x) {
  const Tangent tangent{x, density.log_density(x), density.slope(x)};
  if (const bool valid = x >= density.low && x <= density.high;
      !valid || !std::isfinite(tangent.height + tangent.slope)) {
    throw Error(fmt::format("the point {} is not inside the support of the density", x));
  }
  return tangent;
}

std::vector<EnvelopePiece> envelope_of(const std::vector<Tangent>& tangents, double low,
                                       double high) {
  const Tangent& first = tangents.front();
  const Tangent& last = tangents.back();
  if ((std::isinf(low) && first.slope <= 0) || (std::isinf(high) && last.slope >= 0)) {
    throw Error("adaptive rejection needs a point where the density falls to each infinite end");
  }
  std::vector<EnvelopePiece> pieces{{first.x, first.height, -1, first.x - low, -first.slope},
                                    {last.x, last.height, 1, high - last.x, last.slope}};
  for (std::size_t i = 1; i < tangents.size(); ++i) {
    const Tangent& left = tangents[i - 1];
    const Tangent& right = tangents[i];
    const double width = right.x - left.x;
    const double chord = (right.height - left.height) / width;
    if (std::max(chord - left.slope, right.slope - chord) * width > 1e-6) {
      refuse_convexity(left.x);
    }
    // Every tangent lies above the density, so it does no harm if rounding moves their crossing.
    const double turn = left.slope - right.slope;
    const double share = turn > 0 ? std::clamp((chord - right.slope) / turn, 0.0, 1.0) : 0.5;
    pieces.push_back({left.x, left.height, 1, share * width, left.slope, chord});
    pieces.push_back({right.x, right.height, -1, (1 - share) * width, -right.slope, -chord});
  }
  return pieces;
}

double top_of(const std::vector<EnvelopePiece>& pieces) {
  double top = -samplers::unbounded;
  for (const EnvelopePiece& piece : pieces) {
    top = std::max(top, piece.height + std::max(0.0, piece.slope * piece.length));
  }
  return top;
}

/// Adds points where the envelope most exceeds the squeeze.
std::vector<EnvelopePiece> adapted_envelope(const LogConcave& density) {
  std::vector<Tangent> tangents;
  const auto add = [&](double x) {
    const auto place = std::ranges::lower_bound(tangents, x, {}, &Tangent::x);
    if (place == tangents.end() || place->x != x) {
      tangents.insert(place, tangent_at(density, x));
    }
  };
  std::ranges::for_each(density.points, add);
  for (int round = 0; round < 500; ++round) {
    std::vector<EnvelopePiece> pieces = envelope_of(tangents, density.low, density.high);
    const double top = top_of(pieces);
    const auto gap = [top](const EnvelopePiece& piece) {
      return piece.area(piece.slope, top) - piece.area(piece.chord, top);
    };
    double spare = 0;
    for (const EnvelopePiece& piece : pieces) {
      spare += 0.01 * piece.area(piece.slope, top) - gap(piece);
    }
    if (spare > 0) {
      return pieces;
    }
    const EnvelopePiece& worst = *std::ranges::max_element(pieces, {}, gap);
    const double outer = worst.slope > 0 ? worst.length / 2 : worst.distance(0.5);
    add(worst.x + worst.direction * (std::isinf(worst.chord) ? outer : worst.length));
  }
  throw Error("adaptive rejection found no tight envelope; give points nearer to the mode");
}

}  // namespace

RealSampler by_adaptive_rejection(LogConcave density) {
  if (!density.log_density || !density.slope || density.points.empty()) {
    throw Error("adaptive rejection needs a log_density, its slope and at least one point");
  }
  std::vector<EnvelopePiece> pieces = adapted_envelope(density);
  std::vector<double> areas(pieces.size());
  std::ranges::transform(pieces, areas.begin(), [top = top_of(pieces)](const EnvelopePiece& piece) {
    return piece.area(piece.slope, top);
  });
  return [pieces = std::move(pieces), choose = by_discrete_inversion(areas),
          density = std::move(density)](RandomBits bits) {
    for (int trial = 0; trial < detail::most_trials; ++trial) {
      const EnvelopePiece& piece = pieces[static_cast<std::size_t>(choose(bits))];
      const double distance = piece.distance(bits.uniform());
      const double x = std::clamp(piece.x + piece.direction * distance, density.low, density.high);
      const double depth = standard_exponential(bits);
      if (depth > (piece.slope - piece.chord) * distance) {
        return x;
      }
      const double gap = piece.height + piece.slope * distance - density.log_density(x);
      if (gap < -1e-6) {
        refuse_convexity(x);
      }
      if (depth > gap) {
        return x;
      }
    }
    detail::give_up("adaptive rejection");
  };
}

}  // namespace assay
