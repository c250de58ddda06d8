// One check at each point of a grid of parameters.
#pragma once

#include <string>
#include <vector>

#include "assay/run/check.hpp"
#include "src/campaign/campaign.hpp"

namespace assay::campaign {

struct GridAxis {
  std::string name;
  std::vector<std::string> values;
};

using Grid = std::vector<GridAxis>;

/// Reads "shape=0.1,1,10" or "stream=0..99".
GridAxis parse_axis(std::string_view text);

/// The values that a text stands for: itself, or the integers of "0..99".
std::vector<std::string> axis_values(std::string_view text);

struct GridPoint {
  /// The name or `title_of`, with "[shape=0.1, rate=2]" if that alone would not tell points apart.
  std::string title;
  Check check;
  /// "shape=0.1, rate=2".
  std::string label{};
};

/// The points of each grid in turn. Each value replaces {name} in the subjects and settings, as
/// text in a command. If there is no such place, it becomes a parameter of the subject.
std::vector<GridPoint> expand_grids(const Check& check, const std::vector<Grid>& grids,
                                    const std::string& name = "");

/// The point's job, with the options of `common`. A mistake in the check is thrown at once, but one
/// in a formula only when the job runs.
Job job_at(const GridPoint& point, Job common);

/// The subject or command of a check, with its method, target or problem.
std::string title_of(const Check& check);

}  // namespace assay::campaign
