// Targets on finite spaces.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

#include "assay/error.hpp"
#include "src/laws/targets/families.hpp"
#include "src/laws/targets/finite_space.hpp"
#include "src/stats/noise.hpp"

namespace assay::targets {
namespace {

Target listed(Target target, double spacing = 1) {
  target.integer = true;
  target = completed(std::move(target));
  auto space = FiniteSpace::of_box(target, spacing);
  return with_space(std::move(target), std::move(space));
}

double ising_log_mass(const IsingForm& form, Point spins) {
  const std::size_t side = form.side;
  double sum = 0;
  double squares = 0;
  for (std::size_t row = 0; row < side; ++row) {
    const std::size_t below = row + 1 == side ? 0 : row + 1;
    for (std::size_t column = 0; column < side; ++column) {
      const double spin = spins[row * side + column];
      sum += spin * (spins[row * side + (column + 1 == side ? 0 : column + 1)] +
                     spins[below * side + column]);
      squares += spin * spin;
    }
  }
  return squares == static_cast<double>(spins.size()) ? form.beta * sum : -HUGE_VAL;
}

// Propp and Wilson's coupling from the past. Edges of the random-cluster model would couple
// sooner, but spins suffice for small or warm lattices.
void ising_from_the_past(const IsingForm& form, std::span<double> spins, RandomBits& bits) {
  const std::size_t side = form.side;
  std::array<double, 5> up{};
  for (std::size_t count = 0; count < up.size(); ++count) {
    up[count] = 1 / (1 + std::exp(-4 * form.beta * (static_cast<double>(count) - 2)));
  }
  std::vector<std::uint64_t> keys;
  for (std::size_t sweeps = 16; sweeps * spins.size() <= (std::size_t{1} << 26); sweeps *= 2) {
    while (keys.size() < sweeps) {
      keys.push_back(bits());
    }
    // Bit 0 is the chain from all spins up, and bit 4 the chain from all spins down.
    std::vector<unsigned> both(spins.size(), 1);
    for (std::size_t sweep = sweeps; sweep-- > 0;) {
      stats::Noise noise(keys[sweep]);
      for (std::size_t site = 0; site < both.size(); ++site) {
        const std::size_t row = site - site % side;
        const unsigned counts =
            both[row + (site + 1) % side] + both[row + (site + side - 1) % side] +
            both[(site + side) % both.size()] + both[(site + both.size() - side) % both.size()];
        const double u = noise.uniform();
        both[site] = (u < up[counts % 16] ? 1U : 0U) + (u < up[counts / 16] ? 16U : 0U);
      }
    }
    if (std::ranges::find(both, 1U) == both.end()) {
      std::ranges::transform(both, spins.begin(), [](unsigned pair) { return pair > 0 ? 1 : -1; });
      return;
    }
  }
  throw Error("ising: this lattice is too large or too cold for exact draws");
}

// Lists the tables with given margins, cell by cell.
struct TableLister {
  std::vector<double> rows;
  std::vector<double> columns;
  State cells;
  std::vector<double> found{};

  // Returns false if they are too many.
  bool fill(std::size_t cell) {
    if (cell == cells.size()) {
      found.insert(found.end(), cells.begin(), cells.end());
      return found.size() <= FiniteSpace::most_states * cells.size();
    }
    double& row = rows[cell / columns.size()];
    const auto column = columns.begin() + static_cast<std::ptrdiff_t>(cell % columns.size());
    const double least = std::max(0.0, row - std::accumulate(column + 1, columns.end(), 0.0));
    const double most = std::min(row, *column);
    bool within = true;
    for (auto value = static_cast<int>(least); within && value <= most; ++value) {
      cells[cell] = value;
      row -= value;
      *column -= value;
      within = fill(cell + 1);
      row += value;
      *column += value;
    }
    return within;
  }
};

std::vector<double> margin_of(spec::Spec& spec, std::string_view key, std::vector<double> usual) {
  std::vector<double> margin = spec.has(key) ? spec.reals(key) : std::move(usual);
  const auto bad = [](double sum) { return sum < 1 || sum > 1e6 || sum != std::floor(sum); };
  if (margin.size() < 2 || margin.size() > 8 || std::ranges::any_of(margin, bad)) {
    spec.refuse(fmt::format("{} must list 2 to 8 whole numbers from 1 to 1e6", key));
  }
  return margin;
}

bool has_margins(Point cells, Point rows, Point columns) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Point row = cells.subspan(i * columns.size(), columns.size());
    if (std::accumulate(row.begin(), row.end(), 0.0) != rows[i]) {
      return false;
    }
  }
  for (std::size_t j = 0; j < columns.size(); ++j) {
    double sum = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      sum += cells[i * columns.size() + j];
    }
    if (sum != columns[j]) {
      return false;
    }
  }
  return true;
}

}  // namespace

Target linear(spec::Spec& spec) {
  const auto m = static_cast<double>(spec.count("m", 10, 2, FiniteSpace::most_states));
  return listed({.log_density = [](Point i) { return std::log(i[0]); }, .support = {{1, m}}});
}

Target broken_path(spec::Spec& /*spec*/) {
  return listed(
      {.log_density = [](Point i) { return i[0] == 2 ? -HUGE_VAL : 0; }, .support = {{1, 3}}});
}

Target ising(spec::Spec& spec) {
  const IsingForm form{spec.small("side", 4, 3, 256), spec.real("beta", 0.4, 0, 10)};
  const std::size_t sites = form.side * form.side;
  Target target = listed({.log_density = [form](Point s) { return ising_log_mass(form, s); },
                          .dimension = sites,
                          .support = {{-1, 1}},
                          .facts = share({.form = form, .start = State(sites, 1)})},
                         2);
  if (!target.draw) {
    target.draw = [form](std::span<double> spins, RandomBits& bits) {
      ising_from_the_past(form, spins, bits);
    };
  }
  return target;
}

Target eggbox(spec::Spec& spec) {
  std::vector<double> waves(spec.small("side", 100, 3, 500));
  for (std::size_t i = 0; i < waves.size(); ++i) {
    waves[i] = std::cos(std::numbers::pi * static_cast<double>(i) / 10);
  }
  const auto log_mass = [waves](Point s) {
    return -waves[static_cast<std::size_t>(s[0])] * waves[static_cast<std::size_t>(s[1])];
  };
  return listed({.log_density = log_mass,
                 .dimension = 2,
                 .support = {{0, static_cast<double>(waves.size() - 1)}},
                 .names = {"i", "j"},
                 .facts = share({.form = TorusForm{}})});
}

Target tables(spec::Spec& spec) {
  const std::vector<double> rows = margin_of(spec, "rows", {9, 12, 10, 3});
  const std::vector<double> columns = margin_of(spec, "columns", {13, 15, 6});
  if (std::reduce(rows.begin(), rows.end()) != std::reduce(columns.begin(), columns.end())) {
    spec.refuse("rows and columns must have the same total");
  }
  TableLister lister{rows, columns, State(rows.size() * columns.size())};
  if (!lister.fill(0)) {
    spec.refuse(fmt::format("more than {} tables have these margins", FiniteSpace::most_states));
  }
  Target target = completed(
      {.log_density = [=](Point s) { return has_margins(s, rows, columns) ? 0 : -HUGE_VAL; },
       .dimension = lister.cells.size(),
       .support = {{0, std::ranges::max(rows)}},
       .integer = true,
       .facts = share({.form = TableForm{rows.size(), columns.size()}})});
  for (std::size_t i = 0; i < target.dimension; ++i) {
    target.names[i] = fmt::format("n{}{}", i / columns.size() + 1, i % columns.size() + 1);
  }
  auto space = std::make_shared<const FiniteSpace>(target, lister.found);
  return with_space(std::move(target), std::move(space));
}

}  // namespace assay::targets
