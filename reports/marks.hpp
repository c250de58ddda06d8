// The shapes with which a series is drawn.
#pragma once

#include <cstddef>
#include <string>

#include "assay/run/plot.hpp"
#include "reports/scale.hpp"

namespace assay::reports {

/// The part of the picture that holds the data.
struct Frame {
  const Scale& x;
  const Scale& y;
  double left = 0;
  double top = 0;
  double width = 0;
  double height = 0;

  [[nodiscard]] double across(double value) const { return left + width * x.position(value); }
  [[nodiscard]] double down(double value) const { return top + height * (1 - y.position(value)); }
};

/// The entries that have all their coordinates.
std::size_t complete_entries(const Series& series);

/// SVG paths for at most about `most` of its entries. Series of one role are told apart by their
/// `variant`, in colour and also in dashes or markers. It is empty if nothing can be shown.
std::string draw_series(const Series& series, const Frame& frame, std::size_t variant,
                        std::size_t most);

/// A sample for the legend, 22 wide, whose middle starts at (x, y).
std::string draw_swatch(const Series& series, std::size_t variant, double x, double y);

}  // namespace assay::reports
