// An attempt on a sampler's draws, wherever they come from.
#pragma once

#include <functional>
#include <optional>

#include "src/check/trial.hpp"
#include "src/input/table.hpp"
#include "src/sampler/claim.hpp"

namespace assay::sampler {

struct DrawSource {
  /// Fills whole draws, and `integers` if that is not empty. Returns how many draws it gave.
  std::function<std::size_t(std::span<double> values, std::span<std::int64_t> integers)> read{};
  /// Asked after the first `read`.
  std::function<input::Precision()> precision{};
  std::optional<unsigned> bits{};
  /// If given, a statistic that was settled before the draws.
  std::optional<Outcome> settled{};
  /// If given, it adds what the source has to say.
  std::function<void(Result&)> describe{};
};

std::unique_ptr<check::Trial> start_trial(DrawSource source, const Law& law, std::uint64_t seed);

/// The sizes and tests for this law. The caller adds its subject's name and source, and `start`.
check::Plan plan_for(const Law& law, const input::Stop& stop);

}  // namespace assay::sampler
