// What the comments and the sampler's columns of a Stan CSV file say.
#pragma once

#include <string>
#include <vector>

#include "src/input/tables/table.hpp"
#include "src/subjects/chains/chain_set.hpp"

namespace assay::chains {

/// Whether its first comments are those of CmdStan or RStan.
bool is_stan_file(const input::Table& table);

/// Drops saved warm-up from the set's one chain, once the table has been read. Throws an Error for
/// a file that is cut off in a row, or that holds no sample.
void apply_stan_comments(const input::Table& table, ChainSet& set);

/// On divergences, the depth of trees, and the energy.
std::vector<std::string> sampler_warnings(const ChainSet& set);

}  // namespace assay::chains
