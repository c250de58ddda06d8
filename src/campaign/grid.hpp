// One check at each point of a grid of parameters.
#pragma once

#include <string>
#include <vector>

#include "assay/run/check.hpp"

namespace assay::campaign {

struct GridAxis {
  std::string name;
  std::vector<std::string> values;
};

/// Reads "shape=0.1,1,10" or "stream=0..99".
GridAxis parse_axis(std::string_view text);

/// The values that a text stands for: itself, or the integers of "0..99".
std::vector<std::string> axis_values(std::string_view text);

struct GridPoint {
  /// The name or `title_of`, with "[shape=0.1, rate=2]" if that alone would not tell points apart.
  std::string title;
  Check check;
};

/// Each value replaces {name} in the subjects and settings, as one word in a command. If there is
/// no such place, it becomes a parameter of the subject.
std::vector<GridPoint> expand_grid(const Check& check, const std::vector<GridAxis>& grid,
                                   const std::string& name = "");

/// Its command line, and the size of each file in it, for `Job::definition`.
std::string definition_of(const Check& check);

/// The subject or command of a check, with its method, target or problem.
std::string title_of(const Check& check);

}  // namespace assay::campaign
