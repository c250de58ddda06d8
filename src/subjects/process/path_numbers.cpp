#include "src/subjects/process/path_numbers.hpp"

#include <fmt/format.h>

#include <numeric>

#include "assay/error.hpp"
#include "src/subjects/process/shapes.hpp"

namespace assay::process {
namespace {

// 10 for 10, 20, 40, ... Empty paths give this many gaps a common factor with a chance near 2^-30.
double common_step(const std::set<double>& numbers) {
  constexpr std::size_t least_gaps = 30;
  std::int64_t step = 0;
  for (const double number : numbers) {
    step = std::gcd(step, static_cast<std::int64_t>(number - *numbers.begin()));
  }
  return numbers.size() > least_gaps ? static_cast<double>(step) : 1;
}

// A generous bound on the empty paths among these that are not. If those hold m rows on average,
// the Poisson mean is above m - 1, and there are 1 / (exp(mean) - 1) empty paths to each.
double most_empty(double rows, double paths) {
  const double mean = (rows - paths - 6 * std::sqrt(rows - paths)) / paths;
  return mean > 0 ? 2 * (paths + 20) / std::expm1(mean) + 20 : laws::infinity;
}

}  // namespace

bool may_be_empty(const Layout& layout) {
  return layout.path_column && (layout.form == Path::Form::points ||
                                (layout.form == Path::Form::events && layout.horizon));
}

void number_paths(const RowReader& rows, const LayoutOptions& options, Layout& layout) {
  if (!may_be_empty(layout)) {
    if (options.skipped) {
      throw Error("--skipped is for numbered paths of points, or of events with --horizon");
    }
    return;
  }
  const std::vector<double> column = rows.column(layout.path_column.value_or(0));
  const bool countable = shapes::whole(column) && std::ranges::all_of(column, [](double number) {
                           return std::abs(number) < 0x1p53;
                         });
  if (options.skipped == "unused" || !countable) {
    return;
  }
  const std::set<double> numbers(column.begin(), column.end());
  // Among long paths, empty ones are too rare to matter.
  if (!options.skipped && column.size() >= 16 * numbers.size()) {
    return;
  }
  const double step = options.skipped ? 1 : common_step(numbers);
  const auto paths = static_cast<double>(numbers.size());
  const double skipped = (*numbers.rbegin() - *numbers.begin()) / step + 1 - paths;
  if (!options.skipped && skipped > most_empty(static_cast<double>(column.size()), paths)) {
    throw Error(fmt::format(
        "the path numbers of {} skip {:.0f} values, too many beside {} paths of that length; give "
        "--skipped empty if those are empty paths, or --skipped unused if the numbers are labels",
        rows.table().name, skipped, paths));
  }
  layout.number_step = step;
  if (step > 1) {
    layout.notes.push_back(fmt::format("The path numbers go up in steps of {}.", step));
  }
  // What is skipped shows only once the numbers are in order.
  if (!shapes::rising(column)) {
    layout.paths = Layout::Paths::mixed;
  }
}

}  // namespace assay::process
