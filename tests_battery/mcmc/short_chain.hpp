#pragma once

#include <cstdint>

#include "tests_battery/mcmc/ranks.hpp"

namespace assay::mcmc {

/// One chain from an exact draw. An object is reused for many.
class ShortChain {
 public:
  /// With `ranked`, the start is also ranked in a chain that runs both ways from it.
  ShortChain(const Features& features, const Walker& walker, std::uint64_t steps, bool ranked)
      : ranking(features, walker), walker_(walker), steps_(steps), ranked_(ranked) {}

  /// Runs from `start`. Returns false, and tells `strays`, if the chain leaves the support.
  bool run(RandomBits& bits, stats::Noise& noise, Strays& strays);

  State start;
  State second;
  State end;
  /// The share of its steps that changed the state.
  double moved = 0;
  Ranking ranking;

 private:
  bool run_forwards(std::uint64_t ranked_after, RandomBits& bits);
  bool run_backwards(std::uint64_t ranked_before, RandomBits& bits);

  const Walker& walker_;
  std::uint64_t steps_;
  bool ranked_;
  State previous_;
  State current_;
};

}  // namespace assay::mcmc
