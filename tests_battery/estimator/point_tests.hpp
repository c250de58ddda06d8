// The tests of a point set.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "assay/run/test_estimator.hpp"
#include "src/judge/trial.hpp"

namespace assay::estimator {

/// Throws an Error unless there are whole points, at least one, and all in the closed unit cube.
void require_unit_points(const estimators::PointSet& points);

/// The star discrepancy of one coordinate.
double axis_discrepancy(const estimators::PointSet& points, std::size_t axis);

constexpr unsigned no_exponent = ~0U;

/// The m with base^m = size, or `no_exponent`.
unsigned net_exponent(std::size_t size, unsigned base);

enum class Evenness : std::uint8_t { even, uneven, unknown };

/// Counts points in elementary boxes, within a fixed amount of work over all its checks.
class NetSearch {
 public:
  /// Throws an Error unless the size is a power of the base.
  NetSearch(const estimators::PointSet& points, unsigned base, double rounding);

  /// Of all boxes of volume base^-strength. It is unknown if the work runs out, or if rounding
  /// hides the boxes of most points.
  Evenness check(unsigned strength);

  /// The box that was found to be uneven, in words.
  [[nodiscard]] const std::string& fault() const { return fault_; }

 private:
  static constexpr std::uint32_t unsure = ~std::uint32_t{0};

  Evenness divide(std::size_t first_axis, unsigned remaining,
                  const std::vector<std::uint32_t>& boxes);
  void cut(std::size_t axis, std::uint32_t slices, const std::vector<std::uint32_t>& boxes,
           std::vector<std::uint32_t>& finer) const;
  Evenness count(const std::vector<std::uint32_t>& boxes);

  std::size_t size_;
  std::size_t dimension_;
  unsigned base_;
  /// Axis by axis, the cells of width 1 / size between which each coordinate lies.
  std::vector<std::uint32_t> least_;
  std::vector<std::uint32_t> greatest_;
  /// The digits of each axis that the present boxes fix.
  std::vector<unsigned> digits_;
  std::size_t work_left_ = 400'000'000;
  std::string fault_;
};

struct PointFindings {
  std::vector<Outcome> outcomes{};
  std::vector<Figure> figures{};
  std::vector<std::string> notes{};
  std::vector<std::string> warnings{};
  /// Why a claim could be neither confirmed nor refuted.
  std::string doubt{};
};

PointFindings examine_points(const estimators::PointSet& points, const PointClaim& claim);

}  // namespace assay::estimator
