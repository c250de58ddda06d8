// An attempt on a sampler's draws, wherever they come from.
#pragma once

#include <functional>
#include <optional>

#include "src/input/tables/table.hpp"
#include "src/judge/trial.hpp"
#include "src/subjects/sampler/claim.hpp"

namespace assay::sampler {

extern const judge::Test scripted_bits_test;

/// Every test of single draws, and of rows.
judge::Tests scalar_tests();
judge::Tests row_tests();

struct DrawSource {
  /// Fills whole draws, and `integers` if that is not empty. Returns how many draws it gave.
  std::function<std::size_t(std::span<double> values, std::span<std::int64_t> integers)> read{};
  /// Asked after the first `read`.
  std::function<precision::Precision()> precision{};
  std::optional<unsigned> bits{};
  /// If given, a statistic that was settled before the draws.
  std::optional<Outcome> settled{};
  /// If given, it adds what the source has to say.
  std::function<void(Result&)> describe{};
};

std::unique_ptr<judge::Trial> start_trial(DrawSource source, const Law& law, std::uint64_t seed);

/// The sizes and tests for this law. The caller adds its subject's name and source, and `start`.
judge::Plan plan_for(const Law& law, const Stop& stop);

}  // namespace assay::sampler
