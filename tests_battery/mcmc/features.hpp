// The functions of a state that the tests watch. They are fixed by a pilot sample, which no test
// then uses, so any choice of them keeps the tests exact.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "tests_battery/mcmc/walker.hpp"

namespace assay::mcmc {

/// Exact draws. Throws an Error for one that has no density.
std::vector<State> draw_pilot(const Walker& walker, const Context& context, std::uint64_t job);

/// Whether a tenth of the states repeat an earlier one, as on a small discrete space.
bool often_repeated(const Walker& walker, const std::vector<State>& pilot);

/// Cuts the line into classes at quantiles of a sample, never at one of its values.
struct Classes {
  static constexpr std::size_t most = 32;

  std::vector<double> cuts;
  /// The sample's share of each class.
  std::vector<double> shares;

  static Classes of(std::vector<double> sample);

  [[nodiscard]] std::uint8_t index(double value) const;
  /// "from 0.5 to 2", "above 2" or "up to 0.5".
  [[nodiscard]] std::string describe(std::size_t first, std::size_t last) const;
};

/// The coordinates come first, and then the walker's height if it is wanted. Sums, products and
/// squares of standardised coordinates follow, and on integers some residues.
class Features {
 public:
  Features(const Walker& walker, const std::vector<State>& pilot, bool with_height);

  [[nodiscard]] std::size_t size() const { return features_.size(); }
  [[nodiscard]] std::size_t coordinates() const { return centres_.size(); }
  [[nodiscard]] const std::string& name(std::size_t index) const { return features_[index].name; }

  [[nodiscard]] double value(std::size_t index, const Walker& walker, Point state) const;

  /// The value, on a grid that hides rounding errors unless it is a coordinate. A feature that is
  /// constant but for rounding would otherwise tell a kernel's arithmetic from a draw's.
  [[nodiscard]] double steady(std::size_t index, const Walker& walker, Point state) const;

  /// A coordinate's distance from its median, in units of its spread.
  [[nodiscard]] double standardised(Point state, std::size_t i) const {
    return (state[i] - centres_[i]) * inverse_scales_[i];
  }

  /// Writes the standardised coordinates, and then their products, as many as `terms` holds.
  void expand(Point state, std::span<double> terms) const;

  /// Adds the sum of those terms with these weights.
  void add_combination(std::string name, std::vector<double> weights);

  /// Adds a sine of one coordinate, which steps of whole periods leave as it is.
  void add_wave(std::size_t coordinate, double period);

 private:
  enum class Shape : std::uint8_t {
    coordinate,
    height,
    product,
    radius,
    residue,
    combination,
    wave
  };
  struct Feature {
    std::string name;
    Shape shape;
    std::size_t first = 0;
    std::size_t second = 0;
    std::vector<double> weights{};
  };

  void add_joint_features(const std::vector<std::string>& names);
  [[nodiscard]] double combine(Point state, const std::vector<double>& weights) const;

  std::vector<double> centres_;
  std::vector<double> inverse_scales_;
  std::vector<Feature> features_;
};

}  // namespace assay::mcmc
