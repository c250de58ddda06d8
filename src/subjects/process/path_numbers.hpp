// What the numbers of paths say about empty paths, which leave no rows.
#pragma once

#include "src/subjects/process/layout.hpp"

namespace assay::process {

/// Whether the layout's numbered paths may have no rows.
bool may_be_empty(const Layout& layout);

/// Sets the layout's `number_step`. Throws an Error if far more numbers are skipped than paths of
/// this length could be empty, since they may then be mere labels.
void number_paths(const RowReader& rows, const LayoutOptions& options, Layout& layout);

}  // namespace assay::process
