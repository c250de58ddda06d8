#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "tests_battery/mcmc/walker.hpp"

namespace assay::mcmc {

/// Sums over independent chains, for the acceptance rate and the moments of the first coordinates.
class ChainFigures {
 public:
  /// Sums are taken about `origin`, which should lie in the bulk.
  explicit ChainFigures(Point origin);

  /// `moved` is the share of the chain's steps that changed its state.
  void add(Point start, Point second, Point end, double moved);
  void add(const ChainFigures& others);

  /// `means` are the true ones of the first coordinates, if any are known.
  [[nodiscard]] std::vector<Figure> figures(const std::vector<std::string>& names,
                                            const std::vector<double>& means) const;

 private:
  static constexpr std::size_t most_coordinates = 3;

  struct PairSums {
    std::array<double, 6> sums{};

    void add(double x, double y);
    void add(const PairSums& others);
    [[nodiscard]] double count() const { return sums[0]; }
    [[nodiscard]] double mean() const { return sums[1] / count(); }
    [[nodiscard]] double variance() const;
    [[nodiscard]] double correlation() const;
  };

  State origin_;
  PairSums moved_;
  PairSums lagged_;
  /// Each coordinate with the first one.
  std::array<PairSums, most_coordinates> ends_{};
};

}  // namespace assay::mcmc
