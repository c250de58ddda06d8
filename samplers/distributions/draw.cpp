#include "samplers/distributions/draw.hpp"

#include <fmt/format.h>

#include <memory>

namespace assay::samplers {

Quantile Draw::quantile() const {
  const KnownDistribution known = distribution();
  if (!known || known->quantile) {
    return known ? known->quantile : nullptr;
  }
  Quantile solved = numerical_quantile(known->masses, low, high);
  if (!integer) {
    return solved;
  }
  return [solved = std::move(solved)](const Masses& masses) { return std::floor(solved(masses)); };
}

Draw continuous_draw(RealSampler real, double low, double high, Distribution distribution) {
  Draw draw{.real = std::move(real), .low = low, .high = high};
  if (distribution.masses) {
    draw.distribution = [distribution = std::move(distribution)] { return distribution; };
  }
  if (!draw.real) {
    draw.real = [quantile = draw.quantile()](RandomBits bits) {
      return quantile(uniform_masses(bits));
    };
  }
  return draw;
}

Draw integer_draw(IntegerSampler integer, double low, double high) {
  RealSampler real = [integer](RandomBits bits) { return static_cast<double>(integer(bits)); };
  return {.real = std::move(real),
          .integer = std::move(integer),
          .low = low,
          .high = high,
          .atoms = true};
}

Draw draw_like(const Draw& model, RealSampler real) {
  if (!model.integer) {
    return {.real = std::move(real), .low = model.low, .high = model.high, .atoms = model.atoms};
  }
  return integer_draw(
      [real = std::move(real)](RandomBits bits) { return static_cast<std::int64_t>(real(bits)); },
      model.low, model.high);
}

KnownDistribution distribution_of(const Tabulated& table) {
  const auto first = static_cast<double>(table.first);
  if (std::abs(first) + static_cast<double>(table.weights.size()) > 0x1p53) {
    return std::nullopt;
  }
  const auto sums = std::make_shared<const Cumulative>(table.weights);
  return Distribution{
      [=](double x) { return sums->masses(std::floor(x) - first); },
      [=](const Masses& masses) { return first + static_cast<double>(sums->quantile(masses)); }};
}

Draw shifted(Draw draw, double location, double scale) {
  if (location == 0 && scale == 1 && !draw.integer) {
    return draw;
  }
  const auto map = [=](double x) { return location + scale * x; };
  const auto orient = [=](const Masses& masses) { return scale < 0 ? masses.swapped() : masses; };
  Draw result{
      .real = [=, real = draw.real](RandomBits bits) { return kept_finite(map(real(bits))); },
      .low = map(scale < 0 ? draw.high : draw.low),
      .high = map(scale < 0 ? draw.low : draw.high),
      .atoms = draw.atoms};
  result.distribution = [=, draw = std::move(draw)]() -> KnownDistribution {
    const KnownDistribution inner = draw.atoms ? std::nullopt : draw.distribution();
    if (!inner) {
      return std::nullopt;
    }
    Distribution outer{[=](double x) { return orient(inner->masses((x - location) / scale)); }};
    if (inner->quantile) {
      outer.quantile = [=](const Masses& masses) {
        return kept_finite(map(inner->quantile(orient(masses))));
      };
    }
    return outer;
  };
  return result;
}

double read_location(spec::Spec& spec, std::string_view key) {
  return spec.real(key, 0, -most_scale, most_scale);
}

double read_scale(spec::Spec& spec, std::string_view key, std::optional<double> fallback) {
  return spec.real(key, fallback, least_scale, most_scale);
}

double read_rate_or_scale(spec::Spec& spec) {
  if (spec.has("rate") && spec.has("scale")) {
    spec.refuse("give rate or scale, not both");
  }
  return spec.has("scale") ? read_scale(spec, "scale") : 1 / read_scale(spec, "rate");
}

std::vector<double> read_weights(spec::Spec& spec, std::string_view key) {
  const std::vector<double> weights = spec.reals(key);
  if (std::ranges::min(weights) < 0 || std::ranges::max(weights) <= 0) {
    spec.refuse(fmt::format("{} must not be negative, nor all 0", key));
  }
  return normalised(weights);
}

void limit_method(const spec::Spec& spec, std::string_view method, std::string_view key,
                  double value, double least, double most) {
  if (value < least || value > most) {
    spec.refuse(fmt::format("for the method {}, {} must be from {} to {}, not {}", method, key,
                            least, most, value));
  }
}

}  // namespace assay::samplers
