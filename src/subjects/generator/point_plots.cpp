// Successive values of a generator, drawn as points.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "src/subjects/generator/plots.hpp"
#include "tests_battery/generator/part.hpp"
#include "tests_battery/generator/tests/hyperplanes.hpp"

namespace assay::generator {
namespace {

// Overlapping tuples make the points, so this is about their number.
constexpr std::uint64_t most_plotted_values = 2000;

// Values at the start of the stream, as binary fractions of `bits` bits.
struct Fractions {
  std::vector<std::uint64_t> values;
  unsigned bits = 0;

  [[nodiscard]] double operator[](std::size_t i) const {
    return std::ldexp(static_cast<double>(values[i]), -static_cast<int>(bits));
  }

  [[nodiscard]] double product(const std::vector<std::int64_t>& normal, std::size_t first) const {
    double sum = 0;
    for (std::size_t j = 0; j < normal.size(); ++j) {
      sum += static_cast<double>(normal[j]) * (*this)[first + j];
    }
    return sum;
  }
};

Fractions opening_fractions(const Sighting& seen, unsigned word_bits, std::string_view part_name) {
  spec::Spec spec = spec::Spec::parse(fmt::format("points(part={})", part_name));
  const Part part(spec, word_bits);
  const simd::Sampling sampling = part.fractions(part.resolution(16));
  const std::uint64_t bits = std::min(seen.attempt.count * word_bits, 64 * seen.opening.size());
  Fractions fractions{
      std::vector<std::uint64_t>(std::min(bits / sampling.advance, most_plotted_values)),
      sampling.bits};
  std::vector<std::uint64_t> packed = seen.opening;
  packed.resize(packed.size() + simd::read_slack / 8 + 1);
  simd::extract(packed.data(), sampling.offset, sampling, fractions.values);
  return fractions;
}

// Four decimals are finer than a picture, and keep the stored result short.
void add_rounded_point(Series& series, double x, double y) {
  series.x.push_back(std::round(1e4 * x) / 1e4);
  series.y.push_back(std::round(1e4 * y) / 1e4);
}

Plot pairs_plot(const Fractions& u, std::string title, std::string_view reading) {
  Series points{"", Series::Shape::points};
  for (std::size_t i = 0; i + 1 < u.values.size(); ++i) {
    add_rounded_point(points, u[i], u[i + 1]);
  }
  // It fixes the range, so that values which fill only a corner are seen to.
  const Series square{
      "", Series::Shape::line, Series::Role::chance, {0, 1, 1, 0, 0}, {0, 0, 1, 1, 0}};
  return {std::move(title),
          fmt::format("The first {} values{}, each against the next. They should fill the square "
                      "with no pattern.",
                      u.values.size(), reading),
          {"u(n)"},
          {"u(n+1)"},
          {square, points}};
}

// Whether the product stays near a constant, modulo 1, for tuples that had no say in the normal.
bool lies_on_planes(const Fractions& u, const std::vector<std::int64_t>& normal) {
  constexpr std::size_t least_checked = 32;
  const std::size_t first = tuples_to_fit_planes * normal.size();
  bool near = u.values.size() >= first + (least_checked + 1) * normal.size();
  for (std::size_t i = first; near && i + normal.size() <= u.values.size(); ++i) {
    near = std::abs(std::remainder(u.product(normal, i) - u.product(normal, 0), 1.0)) < 0.1;
  }
  return near;
}

Plot view_along_planes(const Fractions& u, const std::vector<std::int64_t>& normal) {
  // More planes than this would merge in the picture, so they are folded into one.
  constexpr std::int64_t most_planes = 40;
  const bool folded =
      std::transform_reduce(normal.begin(), normal.end(), std::int64_t{0}, std::plus{},
                            [](std::int64_t h) { return std::abs(h); }) > most_planes;
  const std::size_t last = normal.size() - 1;
  const double origin = u.product(normal, 0);
  Series points{"", Series::Shape::points};
  for (std::size_t i = 0; i + last < u.values.size(); ++i) {
    const double height = u.product(normal, i);
    add_rounded_point(points, u[i + last], folded ? std::remainder(height - origin, 1.0) : height);
  }
  Plot plot{
      "Successive points, seen along their planes",
      fmt::format(
          "Each point is {} successive values, and its height is their product with ({}){}. {}",
          normal.size(), fmt::join(normal, ", "), folded ? ", less a constant, modulo 1" : "",
          folded ? "That folds all planes into one line; sound values would fill the band."
                 : "Each line is a plane seen edge-on; sound values would leave no gaps."),
      {fmt::format("u(n+{})", last)},
      {folded ? "height across the planes, modulo 1" : "height across the planes"},
      {points}};
  if (folded) {
    plot.series.insert(
        plot.series.begin(),
        {"chance", Series::Shape::band, Series::Role::chance, {0, 1}, {-0.5, -0.5}, {0.5, 0.5}});
  }
  return plot;
}

}  // namespace

std::optional<Plot> planes_plot(const Sighting& seen, unsigned word_bits) {
  const Fractions u = opening_fractions(seen, word_bits, "high");
  std::optional<Plot> folded;
  for (std::size_t dimension = 2;
       dimension <= 8 && u.values.size() >= tuples_to_fit_planes * dimension; ++dimension) {
    std::vector<std::int64_t> normal = shortest_normal(u.values, dimension, u.bits);
    if (normal[0] < 0) {
      std::ranges::transform(normal, normal.begin(), std::negate{});
    }
    // A normal with one entry says only that the values are all alike.
    if (std::ranges::count(normal, 0) + 1 < std::ssize(normal) && lies_on_planes(u, normal)) {
      Plot plot = view_along_planes(u, normal);
      if (plot.series.size() == 1) {
        return plot;
      }
      folded = folded ? folded : plot;
    }
  }
  return folded;
}

std::vector<Plot> point_plots(const Sighting& seen, unsigned word_bits) {
  std::vector<Plot> plots;
  const Fractions high = opening_fractions(seen, word_bits, "high");
  if (high.values.size() < 2) {
    return plots;
  }

  plots.push_back(pairs_plot(high, "Successive points", ""));
  const bool low_failed = std::ranges::any_of(seen.attempt.outcomes, [](const Outcome& outcome) {
    return outcome.verdict == Verdict::fail &&
           std::ranges::count(outcome.parameters, Parameter{"part", "low"}) > 0;
  });
  if (low_failed && word_bits > 8) {
    plots.push_back(pairs_plot(opening_fractions(seen, word_bits, "low"),
                               "Successive points of the low bits",
                               ", read from the lowest bit up"));
  }
  return plots;
}

}  // namespace assay::generator
