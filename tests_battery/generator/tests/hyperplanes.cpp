// Tuples of consecutive values that lie on a few parallel planes: h·u is almost constant modulo 1
// for a short integer vector h. Every congruential generator has such an h, of length about
// m^(1/dimension).
//
// Lattice reduction finds a candidate from the first tuples of a block, and the other tuples, which
// are independent of it, test it. With no common factor in h, their values of h·u are exactly
// uniform, so all k lie within d of a given one with probability (2d)^k.
#include "tests_battery/generator/tests/hyperplanes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>

#include "src/stats/lattice_reduction.hpp"
#include "tests_battery/generator/part.hpp"
#include "tests_battery/generator/tests/factories.hpp"
#include "tests_battery/generator/worst_case.hpp"

namespace assay::generator {
namespace {

constexpr std::size_t fitted = tuples_to_fit_planes - 1;
constexpr std::size_t checked = 32;

using Normal = std::vector<std::int64_t>;

class Hyperplanes final : public Test {
 public:
  Hyperplanes(const Part& part, unsigned dimension)
      : sampling_(part.fields(part.resolution(16))), dimension_(dimension) {}

  [[nodiscard]] Plan plan() const override {
    const std::uint64_t size = values_for(1);
    return {.sampling = sampling_, .least = size, .most = size, .limit = size, .read_only = true};
  }

  [[nodiscard]] std::uint64_t values_for(std::uint64_t n) const override {
    return n * (1 + fitted + checked) * dimension_;
  }

  std::optional<FirstStage> measure(Block& block) override {
    const Normal normal = shortest_normal(block.values, dimension_, sampling_.bits);
    const auto height = [&](std::size_t tuple) {
      return std::inner_product(normal.begin(), normal.end(), &block.values[tuple * dimension_],
                                std::uint64_t{0}, std::plus{}, [](std::int64_t h, std::uint64_t u) {
                                  return static_cast<std::uint64_t>(h) * u;
                                });
    };
    std::uint64_t furthest = 0;
    for (std::size_t tuple = 1 + fitted; tuple <= fitted + checked; ++tuple) {
      const std::uint64_t gap = (height(tuple) - height(0)) & low_mask(sampling_.bits);
      furthest = std::max(furthest, std::min(gap, (0 - gap) & low_mask(sampling_.bits)));
    }
    const double unit = std::ldexp(1.0, -static_cast<int>(sampling_.bits));
    const double width = std::min(1.0, static_cast<double>(2 * furthest + 1) * unit);
    worst_.add(checked * std::log(width), width, block.index, [&] {
      return fmt::format(
          "the product of ({}) with {} consecutive values stays within {:.2g} of a constant, "
          "modulo 1",
          fmt::join(normal, ", "), dimension_, width / 2);
    });
    return std::nullopt;
  }

  std::vector<Statistic> pooled(Look& /*look*/) override { return {worst_.statistic("")}; }

 private:
  Sampling sampling_;
  std::size_t dimension_;
  WorstCase worst_;
};

}  // namespace

// The lattice holds (h, h·(u[i] - u[0]) mod 2^bits) for every h. Doubles hold its entries
// exactly.
Normal shortest_normal(std::span<const std::uint64_t> values, std::size_t dimension,
                       unsigned bits) {
  const std::size_t size = dimension + fitted;
  const double modulus = std::ldexp(1.0, static_cast<int>(bits));
  std::vector rows(size, std::vector<double>(size));
  for (std::size_t j = 0; j < dimension; ++j) {
    rows[fitted + j][j] = 1;
    for (std::size_t i = 0; i < fitted; ++i) {
      rows[i][dimension + i] = modulus;
      rows[fitted + j][dimension + i] =
          static_cast<double>((values[(i + 1) * dimension + j] - values[j]) & low_mask(bits));
    }
  }
  const stats::ReducedLattice<double, double> lattice(std::move(rows), 20000);
  Normal normal(dimension);
  std::int64_t common = 0;
  for (std::size_t j = 0; j < dimension; ++j) {
    const double entry = lattice.rows[0][j];
    normal[j] = std::abs(entry) < modulus ? static_cast<std::int64_t>(entry) : 0;
    common = std::gcd(common, normal[j]);
  }
  if (common == 0) {
    normal[0] = common = 1;
  }
  std::ranges::transform(normal, normal.begin(), [=](std::int64_t h) { return h / common; });
  return normal;
}

TestPointer make_hyperplanes(spec::Spec& spec, unsigned word_bits) {
  const unsigned dimension = spec.small("dimension", 4, 2, 16);
  return std::make_unique<Hyperplanes>(Part(spec, word_bits), dimension);
}

}  // namespace assay::generator
