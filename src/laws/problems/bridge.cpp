// The shortest route through a bridge of five links. Links 1 and 2 leave the start, 4 and 5 reach
// the end, and 3 joins the two sides.
#include <algorithm>
#include <array>

#include "src/laws/problems/makers.hpp"

namespace assay::problems {
namespace {

using Links = std::array<double, 5>;

constexpr Links link_scales{1, 2, 3, 1, 2};
constexpr double bridge_mean = 1339.0 / 1440;
constexpr double bridge_spread = 46.0 / 45 - bridge_mean * bridge_mean;

Links scaled_links(Point scales, Point u) {
  return {scales[0] * u[0], scales[1] * u[1], scales[2] * u[2], scales[3] * u[3], scales[4] * u[4]};
}

double shortest_route(const Links& x) {
  return std::min(x[0] + std::min(x[3], x[2] + x[4]), x[1] + std::min(x[4], x[2] + x[3]));
}

// 1 for each link of the shortest route.
Links links_used(const Links& x) {
  constexpr std::array<Links, 4> routes{
      {{1, 0, 0, 1, 0}, {0, 1, 0, 0, 1}, {1, 0, 1, 0, 1}, {0, 1, 1, 1, 0}}};
  const std::array lengths{x[0] + x[3], x[1] + x[4], x[0] + x[2] + x[4], x[1] + x[2] + x[3]};
  return routes[static_cast<std::size_t>(std::ranges::min_element(lengths) - lengths.begin())];
}

double bridge_length(Point u) { return shortest_route(scaled_links(link_scales, u)); }

// Given links 3 to 5, the length is z + min(X1, X2 + d), with d from -1 to 2.
Conditioned given_last_links() {
  return {.dimension = 3,
          .conditions = 2,
          .condition =
              [](Point u, std::span<double> given) {
                given[0] = std::min(u[1], 3 * u[0] + 2 * u[2]);
                given[1] = std::min(2 * u[2], 3 * u[0] + u[1]) - given[0];
              },
          .expectation =
              [](Point given) {
                const auto cube = [](double x) { return x > 0 ? x * x * x : 0; };
                return given[0] + 0.5 - (cube(1 - given[1]) - cube(-given[1])) / 12;
              }};
}

// Link i has density 1/a up to a, so its score is -1/a, and its end moves at speed 1.
Gradient bridge_gradient() {
  return {.names = {"a1", "a2", "a3", "a4", "a5"},
          .parameters = {link_scales.begin(), link_scales.end()},
          .truths = {191.0 / 480, 91.0 / 2880, 11.0 / 4320, 191.0 / 480, 91.0 / 2880},
          .response = [](Point scales, Point u) { return shortest_route(scaled_links(scales, u)); },
          .derivatives =
              [](Point u, std::span<double> values) {
                std::ranges::transform(links_used(scaled_links(link_scales, u)), u, values.begin(),
                                       std::multiplies());
              },
          .scores =
              [](Point, std::span<double> values) {
                std::ranges::transform(link_scales, values.begin(),
                                       [](double a) { return -1 / a; });
              },
          .boundary =
              [](Point u, std::span<double> values) {
                for (std::size_t i = 0; i < link_scales.size(); ++i) {
                  Links x = scaled_links(link_scales, u);
                  x[i] = link_scales[i];
                  values[i] = shortest_route(x) / link_scales[i];
                }
              }};
}

constexpr double first_link_mean = 3;

Links with_exponential_link(double mean, Point u) {
  Links x = scaled_links(link_scales, u);
  x[0] = -mean * std::log(u[0]);
  return x;
}

}  // namespace

Problem bridge(spec::Spec& /*spec*/) {
  Problem problem = on_cube(5, bridge_length, {1.3, 1.1, 1, 1.3, 1.1});
  problem.truth = bridge_mean;
  problem.variance = bridge_spread;
  problem.controls = {{[](Point u) { return std::min(u[0] + u[3], 2 * (u[1] + u[4])); }, 15.0 / 16},
                      {[](Point u) { return u[0] + u[3]; }, 1},
                      {[](Point u) { return 3 * u[2]; }, 1.5}};
  problem.conditioned = given_last_links();
  problem.gradient = bridge_gradient();
  return problem;
}

Problem bridge_variance(spec::Spec& /*spec*/) {
  return {.truth = bridge_spread,
          .dimension = 5,
          .of_means = {.count = 2,
                       .integrands =
                           [](Point u, std::span<double> powers) {
                             powers[0] = bridge_length(u);
                             powers[1] = powers[0] * powers[0];
                           },
                       .function = [](Point means) { return means[1] - means[0] * means[0]; }}};
}

// With a length of 1 for a link that is down, every route is cut if the shortest is at least 1.
Problem bridge_failure(spec::Spec& spec) {
  const double p = spec.real("p", 0.01, 1e-30, 0.999);
  const double truth = p * p * (2 + p * (2 + p * (-5 + 2 * p)));
  const auto cut = [](const Links& down) { return shortest_route(down) >= 1 ? 1.0 : 0.0; };
  const double boosted = std::max(p, 0.4);
  return {.truth = truth,
          .variance = truth * (1 - truth),
          .size = 2000,
          .dimension = 5,
          .integrand =
              [=](Point u) {
                Links down{};
                std::ranges::transform(u, down.begin(),
                                       [=](double one) { return one < p ? 1 : 0; });
                return cut(down);
              },
          .natural = {.coordinates = Coordinates::bernoulli,
                      .nominal = std::vector(5, std::log(p / (1 - p))),
                      .function = [=](Point x) { return cut({x[0], x[1], x[2], x[3], x[4]}); },
                      .proposal = std::vector(5, std::log(boosted / (1 - boosted)))}};
}

// The answers are by quadrature over the two variables left when links 1 and 2 are integrated out.
Problem exponential_bridge(spec::Spec& /*spec*/) {
  const auto response = [](Point mean, Point u) {
    return shortest_route(with_exponential_link(mean[0], u));
  };
  Problem problem =
      on_cube(5, [](Point u) { return shortest_route(with_exponential_link(first_link_mean, u)); },
              {0.9, 1.1, 1, 1.1, 1.1});
  problem.truth = 1.5445120571015;
  problem.gradient = {.names = {"mean"},
                      .parameters = {first_link_mean},
                      .truths = {0.0932831165},
                      .response = response,
                      .derivatives =
                          [](Point u, std::span<double> values) {
                            values[0] = -std::log(u[0]) *
                                        links_used(with_exponential_link(first_link_mean, u))[0];
                          },
                      .scores =
                          [](Point u, std::span<double> values) {
                            values[0] = (-std::log(u[0]) - 1) / first_link_mean;
                          }};
  return problem;
}

}  // namespace assay::problems
