// A Poisson process in the plane: the counts of disjoint cells are independent and Poisson.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "src/laws/paths/counts.hpp"
#include "src/laws/paths/path_law.hpp"

namespace assay::paths {
namespace {

class SpatialLaw final : public PathLaw {
 public:
  SpatialLaw(std::uint64_t key, processes::SpatialPoisson model)
      : PathLaw(key), model_(std::move(model)) {}

  void read(const Piece& piece, Evidence& evidence) override {
    if (means_.empty()) {
      integrate();
    }
    // Each pattern is cut into cells of about one point; all patterns together into finer ones.
    const std::size_t merged = side / coarse_side_;
    std::vector<double> counts(coarse_means_.size());
    const std::vector<double>& values = piece.path.values;
    for (std::size_t k = 0; k + 1 < values.size(); k += 2) {
      const auto column = place(piece, values[k], model_.width);
      const auto row = place(piece, values[k + 1], model_.height);
      if (!column || !row) {
        evidence.rule_out([&] {
          return fmt::format("the point ({}, {}), outside the window", values[k], values[k + 1]);
        });
        continue;
      }
      ++totals_[*row * side + *column];
      ++counts[*row / merged * coarse_side_ + *column / merged];
    }
    ++patterns_;
    // Rounding moves mass across the edges of cells only where the rate is not flat.
    blur_ = std::max(piece.values.step(model_.width) / model_.width,
                     piece.values.step(model_.height) / model_.height) *
            side;
    for (std::size_t cell = 0; cell < counts.size(); ++cell) {
      const laws::Split u = poisson_uniform(coarse_means_[cell], counts[cell], dilution());
      const double bias = (blur_ * blur_ / 8 + 1e-5) * std::sqrt(coarse_means_[cell]);
      evidence.innovations.push_back({Stream::cells, 0, dilution().uniform(u, bias),
                                      static_cast<double>(cell % coarse_side_),
                                      static_cast<double>(cell)});
    }
    const double count = std::accumulate(counts.begin(), counts.end(), 0.0);
    evidence.innovations.push_back({Stream::counts, 0, poisson_uniform(mean_, count, dilution())});
  }

  bool take_leaps() override { return false; }

  // The mean count of the strip that the point lies in, were the whole window like its fullest
  // cell.
  double chance(const Piece& /*piece*/, std::size_t /*k*/, std::size_t /*coordinate*/,
                double cell) override {
    return std::ranges::max(means_) * side * side * cell / model_.width;
  }

  // The window, then its quarters, and so on down to the finest cells.
  std::vector<Tally> tallies() override {
    std::vector<Tally> all;
    for (std::size_t parts = 1; parts <= side && !means_.empty(); parts *= 2) {
      const std::vector<double> counts = merge(totals_, parts);
      const std::vector<double> means = merge(means_, parts);
      const double doubt = (parts == 1 ? 0 : blur_ / 4) + 1e-4;
      for (std::size_t cell = 0; cell < counts.size(); ++cell) {
        const std::size_t row = cell / parts;
        const double x = model_.width / static_cast<double>(parts);
        const double y = model_.height / static_cast<double>(parts);
        const double left = x * static_cast<double>(cell % parts);
        const double bottom = y * static_cast<double>(row);
        const double typical = mean_ / static_cast<double>(side * parts);
        all.push_back({.name = fmt::format("points in [{:.4g},{:.4g}] x [{:.4g},{:.4g}]", left,
                                           left + x, bottom, bottom + y),
                       .count = counts[cell],
                       .expected = patterns_ * means[cell],
                       .slack = patterns_ * (doubt * means[cell] + (doubt + 0.005) * typical)});
      }
    }
    return all;
  }

 private:
  static constexpr std::size_t side = 32;

  static std::vector<double> merge(const std::vector<double>& fine, std::size_t parts) {
    std::vector<double> coarse(parts * parts);
    for (std::size_t cell = 0; cell < fine.size(); ++cell) {
      coarse[cell / side / (side / parts) * parts + cell % side / (side / parts)] += fine[cell];
    }
    return coarse;
  }

  void integrate() {
    const double width = model_.width / side;
    const double height = model_.height / side;
    for (std::size_t cell = 0; cell < side * side; ++cell) {
      const std::size_t row = cell / side;
      const double left = width * static_cast<double>(cell % side);
      const double bottom = height * static_cast<double>(row);
      const auto strip = [&](double x) {
        return integral([&](double y) { return model_.rate(x, y); }, bottom, bottom + height, 8);
      };
      means_.push_back(integral(strip, left, left + width, 3));
    }
    mean_ = std::accumulate(means_.begin(), means_.end(), 0.0);
    while (coarse_side_ < side && static_cast<double>(2 * coarse_side_ * coarse_side_) < mean_) {
      coarse_side_ *= 2;
    }
    coarse_means_ = merge(means_, coarse_side_);
    // A sliver of the support can escape the quadrature.
    for (double& mean : coarse_means_) {
      mean = std::max(mean, 1e-5 * mean_ / static_cast<double>(coarse_means_.size()));
    }
  }

  std::optional<std::size_t> place(const Piece& piece, double x, double extent) {
    const double low = std::max(piece.values.cell(x).low, 0.0);
    const double high = std::min(piece.values.cell(x).high, extent);
    if (!std::isfinite(x) || low > high) {
      return {};
    }
    const double share = (low + dilution().noise() * (high - low)) / extent;
    return std::min(static_cast<std::size_t>(share * side), side - 1);
  }

  processes::SpatialPoisson model_;
  std::vector<double> means_;
  double mean_ = 0;
  std::size_t coarse_side_ = 2;
  std::vector<double> coarse_means_;
  std::vector<double> totals_ = std::vector<double>(side * side);
  double patterns_ = 0;
  double blur_ = 0;
};

}  // namespace

LawMaker spatial_poisson(const processes::SpatialPoisson& model) {
  return maker_of<SpatialLaw>(model);
}

}  // namespace assay::paths
