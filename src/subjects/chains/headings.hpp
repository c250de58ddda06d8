#pragma once

#include "src/subjects/chains/chain_set.hpp"

namespace assay::chains {

/// One chain whose columns are all headed as chains, such as "chain1", "x.chain2" or R's "X3.mu",
/// becomes those chains, unless one of the `claimed` names is such a heading. `source` is for
/// messages.
void part_by_headings(const std::string& source, const std::vector<std::string>& claimed,
                      ChainSet& set);

}  // namespace assay::chains
