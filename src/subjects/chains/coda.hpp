// The format of BUGS and JAGS: an index of "name first last", and for each chain a file of
// "iteration value" in which each parameter has those lines.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "src/subjects/chains/reading.hpp"

namespace assay::chains {

struct CodaIndex {
  /// For messages.
  std::string name;
  std::vector<std::string> parameters;
  /// The first and last line of each, counted from 1.
  std::vector<std::pair<std::size_t, std::size_t>> lines;
};

/// Nothing, unless it is a regular file that begins like an index. Throws an Error if it goes on
/// otherwise.
std::optional<CodaIndex> read_coda_index(const std::string& path, const Stop& stop);

ChainSet read_coda_chain(std::unique_ptr<input::ByteReader> bytes, const CodaIndex& index,
                         const Reading& reading);

}  // namespace assay::chains
