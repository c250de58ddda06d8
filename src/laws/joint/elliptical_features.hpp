// The features of a normal or t vector.
#pragma once

#include <optional>
#include <vector>

#include "src/laws/joint/whitening.hpp"

namespace assay::laws {

struct Elliptical {
  std::vector<double> centre{};
  Whitening whitening{};
  /// Of a t vector.
  std::optional<double> df{};
  /// The size of the random terms that make up each coordinate. Their errors stay in it even when
  /// they cancel.
  std::vector<double> spread{};
};

/// Its marginals, whitened parts, radius and projections. `errors` bounds the error of each
/// coordinate within six times its spread of the centre; it grows in proportion beyond that.
Features elliptical_features(const Elliptical& law, const std::vector<double>& errors,
                             const Resolution& resolution, std::uint64_t key);

}  // namespace assay::laws
