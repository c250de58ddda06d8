#include "src/campaign/spread.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"
#include "src/campaign/kinds.hpp"
#include "src/judge/randomness.hpp"
#include "src/support/text.hpp"

namespace assay::campaign {

Campaign spread_check(const Check& check, const std::vector<std::string>& axes,
                      std::optional<std::uint64_t> seeds, const Options& options) {
  std::vector<GridAxis> grid(axes.size());
  std::ranges::transform(axes, grid.begin(), parse_axis);
  const std::vector<GridPoint> points = expand_grids(check, {grid});
  if (seeds == 0 || seeds.value_or(1) > most_jobs / points.size()) {
    throw Error(
        fmt::format("--seeds and --grid must make from 1 to {} checks", grouped(most_jobs)));
  }
  for (const std::string& subject : points[0].check.subjects) {
    if (subject == "-" || (seeds && subjects::is_data_file(subject))) {
      throw Error(fmt::format("{} would be read again and again; {} needs a built-in or a command",
                              in_quotes(subject), seeds ? "--seeds" : "--grid"));
    }
  }
  Campaign spread{.subject = Subject{.kind = check.kind,
                                     .name = title_of(check),
                                     .source = check.subjects.empty() ? "command" : "built-in"}};
  for (const GridPoint& point : points) {
    for (std::uint64_t offset = 0; offset < seeds.value_or(1); ++offset) {
      Job& job = spread.jobs.emplace_back(job_at(point, {.options = inherited(options)}));
      if (seeds) {
        job.options.seed = judge::seed_of(options) + offset;
        job.title += fmt::format(", seed {}", judge::seed_of(options) + offset);
      }
    }
  }
  std::vector<std::string> more;
  for (const std::string& axis : axes) {
    more.insert(more.end(), {"--grid", axis});
  }
  if (seeds) {
    more.insert(more.end(), {"--seeds", std::to_string(*seeds)});
  }
  spread.replay = replay_command(check, more, options, judge::seed_of(options));
  return spread;
}

}  // namespace assay::campaign
