// Checks Markov chains that are already in memory.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "assay/run/options.hpp"
#include "assay/run/result.hpp"

namespace assay {

struct Chains {
  /// The parameters. If it is empty there is one, named "1".
  std::vector<std::string> names{};
  /// For each chain, its draws in order. A draw is one value for each parameter.
  std::vector<std::vector<double>> draws{};
  /// The draws to leave out at the start of each chain.
  std::uint64_t warmup = 0;
};

/// What chains claim to follow. Without a claim they are only compared with each other.
struct ChainClaims {
  /// Such as "theta=beta(a=3,b=9)". A lone parameter needs no name.
  std::vector<std::string> laws{};
  /// Trusted draws, which may be chains too. Parameters are matched by name.
  Chains reference{};
};

/// As `assay mcmc` on files. `Result::diagnostics` has each parameter's R-hat and effective sizes.
/// Throws an Error for a bad law, or for chains that are empty or hold part of a draw.
///
///     assay::test_chains({.names = {"x"}, .draws = {first, second}}, {.laws = {"x=normal"}});
Result test_chains(const Chains& chains, const ChainClaims& claims = {},
                   const Options& options = {});

}  // namespace assay
