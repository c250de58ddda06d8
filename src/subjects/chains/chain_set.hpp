// Chains as they were read, and the one set that is made of them.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "src/input/tables/table.hpp"
#include "src/subjects/chains/store.hpp"
#include "tests_battery/chains/draws.hpp"

namespace assay::chains {

/// The columns of a store in which Stan's sampler tells of its troubles.
struct SamplerColumns {
  std::optional<std::size_t> divergent;
  std::optional<std::size_t> depth;
  std::optional<std::size_t> energy;
  double most_depth = 10;
};

struct Chain {
  /// For messages: a quoted path, or such as "chain 2 of 'x.csv'".
  std::string name{};
  std::shared_ptr<const Store> store{};
  /// Its rows of the store, in order.
  std::vector<std::size_t> rows{};
  /// For each parameter, its column of the store. Chains may share them.
  std::shared_ptr<const std::vector<std::size_t>> columns{};
  SamplerColumns sampler{};

  [[nodiscard]] double at(std::size_t draw, std::size_t parameter) const {
    return store->at(rows[draw], (*columns)[parameter]);
  }
};

struct ChainSet {
  std::vector<std::string> parameters{};
  std::vector<Chain> chains{};
  /// Such as "Stan CSV".
  std::string format{};
  precision::Precision precision{};
  std::vector<std::string> notes{};
  std::vector<std::string> warnings{};

  /// Once the chains are of equal length.
  [[nodiscard]] std::size_t length() const { return chains.empty() ? 0 : chains[0].rows.size(); }

  /// One parameter's chains, one after another. `spare` only lends its memory to the result.
  [[nodiscard]] std::vector<double> gather(std::size_t parameter,
                                           std::vector<double> spare = {}) const;
};

/// One set from those of several inputs. Throws an Error unless they name the same parameters, each
/// once, in any order.
ChainSet join(std::vector<ChainSet> inputs);

/// Drops `warmup` draws from each chain and cuts all to one length, with at most `most_draws` in
/// all. Throws an Error if a chain has no draws left.
void trim(ChainSet& set, std::uint64_t warmup, std::uint64_t most_draws);

/// Throws an Error if two chains, of the set or of its reference, hold the same draws.
void refuse_copies(const ChainSet& set, const ChainSet& reference);

}  // namespace assay::chains
