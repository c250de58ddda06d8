#pragma once

#include <vector>

#include "assay/run/options.hpp"
#include "src/judge/trial.hpp"
#include "src/subjects/chains/chain_set.hpp"
#include "src/subjects/chains/claims.hpp"

namespace assay::chains {

/// The draws, over all chains, that each battery asks for. A file is read whole.
constexpr judge::Sizes battery_sizes{4'000, 100'000, 4'000'000};

struct Evidence {
  /// Its name and source.
  Subject subject{};
  /// As `join` gives them. The draws are empty only if the run was stopped, the reference if there
  /// is none.
  ChainSet draws{};
  ChainSet reference{};
  std::uint64_t warmup = 0;
  std::uint64_t reference_warmup = 0;
};

/// Throws an Error for options that chains cannot use.
void check_options(const Options& options);

/// There is one look and no retry: the draws are all there is.
Result judge_chains(Evidence evidence, const std::vector<Claim>& claims, const Options& options,
                    const Stop& stop);

}  // namespace assay::chains
