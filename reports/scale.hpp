// An axis of a plot: its range, its ticks, and where a value lies on it.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "assay/run/plot.hpp"

namespace assay::reports {

struct Tick {
  /// From 0 at the start of the axis to 1 at its end.
  double position = 0;
  std::string label;
};

class Scale {
 public:
  /// Covers all of the values that it can show, with about `ticks` ticks.
  Scale(const Axis& axis, std::span<const double> values, std::size_t ticks);

  /// Whether the value is finite, and positive on a logarithmic axis.
  [[nodiscard]] bool shows(double value) const;

  /// From 0 to 1. What lies beyond an end, as 0 does on a logarithmic axis, is put at that end.
  [[nodiscard]] double position(double value) const;

  [[nodiscard]] const std::vector<Tick>& ticks() const { return ticks_; }

  /// The axis's label, and what its ticks leave out: an offset, or the start that all names share.
  [[nodiscard]] const std::string& label() const { return label_; }

 private:
  // The width of a range of doubles may overflow a double.
  using Wide = long double;

  void add_tick(Wide value, std::string label);
  void add_named_ticks(const std::vector<std::string>& names, std::size_t count);
  void add_even_ticks(Wide low, Wide high, std::size_t count, bool whole);
  void add_decade_ticks(std::size_t count);

  bool logarithmic_;
  Wide low_ = 0;
  Wide high_ = 1;
  std::vector<Tick> ticks_;
  std::string label_;
};

}  // namespace assay::reports
