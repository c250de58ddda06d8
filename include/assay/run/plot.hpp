// The bounded summaries from which reports draw their plots.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace assay {

struct Series {
  /// `steps` holds each y until the next x. A `band` or each of the `intervals` runs from y to
  /// `upper`. Each of the `bars` runs from x to the next x, so they have one x more than y.
  enum class Shape : std::uint8_t { line, steps, points, bars, band, intervals };
  /// What was seen, what the law says, how far chance strays from that, and what is at fault.
  enum class Role : std::uint8_t { observed, expected, chance, flagged };

  /// For the legend; a series without a name is left out of it.
  std::string name{};
  Shape shape = Shape::line;
  Role role = Role::observed;
  std::vector<double> x{};
  std::vector<double> y{};
  std::vector<double> upper{};

  friend bool operator==(const Series&, const Series&) = default;
};

struct Axis {
  std::string label{};
  bool logarithmic = false;
  /// If given, these name the positions 0, 1, 2, ... in place of numbers.
  std::vector<std::string> categories{};

  friend bool operator==(const Axis&, const Axis&) = default;
};

struct Plot {
  std::string title{};
  /// How to read it, in a sentence or two.
  std::string caption{};
  Axis x{};
  Axis y{};
  /// Drawn in this order. Points that an axis cannot show are left out.
  std::vector<Series> series{};

  friend bool operator==(const Plot&, const Plot&) = default;
};

}  // namespace assay
