// Which columns of a user's table hold path numbers, times and values.
#pragma once

#include "src/subjects/process/layout.hpp"

namespace assay::process {

/// Sets the layout's columns, and takes off a first row that is no data. Where that row or a column
/// shows paths in rows, or their step, it fills in the options that would have said so.
void find_columns(RowReader& rows, LayoutOptions& options, const Model& law, Layout& layout);

}  // namespace assay::process
