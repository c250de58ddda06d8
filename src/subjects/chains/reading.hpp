// Chains from files, pipes and commands.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "src/input/bytes.hpp"
#include "src/input/tables/table.hpp"
#include "src/subjects/chains/axes.hpp"
#include "src/subjects/chains/chain_set.hpp"

namespace assay::chains {

struct Reading {
  input::TableOptions table{};
  /// As --parameter gives them; all but the sampler's own if it is empty.
  std::vector<std::string> parameters{};
  /// The rows to read of a table that holds one chain and does not say how long it is.
  std::optional<std::uint64_t> most_rows{};
  /// The same for a pipe or a command, which may never end.
  std::uint64_t most_streamed_rows = 0;
  Stop stop{};
  /// As --axes gives them.
  std::vector<Axis> axes{};
  /// The names that --law gives laws to.
  std::vector<std::string> claimed{};
};

/// For text whose last line has no end.
std::string unterminated_warning(const input::Table& table);

/// The chains in one input: Stan CSV, other text, npy or raw values.
ChainSet read_chains(std::unique_ptr<input::ByteReader> bytes, Reading reading);

/// The chains of all these files, of which one may be "-", or the index of the others in CODA's
/// format. Throws an Error if a file is given twice.
ChainSet read_files(const std::vector<std::string>& paths, const Reading& reading,
                    unsigned threads);

}  // namespace assay::chains
