// What the first rows of a table reveal about its layout.
#pragma once

#include <span>

#include "src/subjects/process/layout.hpp"

namespace assay::process {

/// One column of the first path's rows, as far as they have been read ahead.
std::vector<double> first_path_in(const RowReader& rows, const Layout& layout,
                                  const LayoutOptions& options, std::size_t column);

/// Whether rows of this width are one path that is wrapped over lines, as R's `write` leaves it:
/// each begins near where the last ended, or for a path that is `rising`, above that.
bool wraps(std::span<const double> values, std::size_t width, bool rising);

/// Folds raw values into rows of this width, and says whether they begin with path numbers, and
/// with times if `timed`, as the rows of `assay emit` do.
bool looks_emitted(RowReader& rows, std::size_t width, bool timed);

/// Whether rows with times are jumps. Snapshots are evenly spaced, or share their times among
/// paths. Throws an Error if other rows repeat a state. `first_times` are those of the first path.
bool lists_jumps(const RowReader& rows, const Layout& layout, std::span<const double> first_times);

/// Whether a path holds the sizes of jumps, and not their running sum. Sizes cross their median at
/// every other step, which a sum of hundreds of jumps has no chance to do.
bool holds_sizes(std::vector<double> path);

/// Whether paths lie in rows or in columns. They share a start, or move less in one step than they
/// differ from each other; event times and counts rise. Throws an Error if nothing tells.
Layout::Paths direction_of(const RowReader& rows, const Layout& layout, bool rising);

}  // namespace assay::process
