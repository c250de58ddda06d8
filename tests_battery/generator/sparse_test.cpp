#include "tests_battery/generator/sparse_test.hpp"

namespace assay::generator {

SparseTest::SparseTest(spec::Spec& spec, unsigned word_bits, Uint128 usual_cells,
                       unsigned usual_dimension)
    : cells_(spec.wide("cells", usual_cells, 2, Uint128{1} << 64)),
      dimension_(spec.small("dimension", usual_dimension, 1, 128)),
      points_(Part(spec, word_bits), cells_, dimension_) {
  const double bits = dimension_ * std::log2(static_cast<double>(cells_));
  if (bits > (points_.binary() ? 128 : 63.999)) {
    spec.refuse("cells^dimension must be below 2^64, or at most 2^128 if cells is a power of two");
  }
  if (!points_.binary() && cells_ > Uint128{1} << 44) {
    spec.refuse("above 2^44, cells must be a power of two");
  }
}

Uint128 SparseTest::places(unsigned sieve) const {
  if (points_.binary()) {
    return Uint128{1} << std::min(64U, points_.sampling().total_bits() - sieve);
  }
  Uint128 product = 1;
  for (unsigned i = 0; i < dimension_; ++i) {
    product *= cells_;
  }
  return product;
}

Plan SparseTest::read_plan(spec::Spec& spec, std::uint64_t least, std::uint64_t usual,
                           std::uint64_t limit) const {
  limit = std::min(limit, Plan{}.limit / points_.values_per_point());
  const std::uint64_t sorted = spec.count("points", std::clamp(usual, least, limit), least, limit);
  const unsigned sieve = spec.optional_small("sieve", 0, 0, 24);
  if (sieve > 0 && (!points_.binary() || sieve + 24 > points_.sampling().total_bits())) {
    spec.refuse("sieve needs a power of two as cells, and must leave 24 bits of each point");
  }
  const bool thinned = sieve > 0 || points_.sampling().total_bits() > 64;
  if (thinned && points_.sampling().reversed) {
    spec.refuse("reversed goes with neither sieve nor points of more than 64 bits");
  }
  return {.sampling = points_.sampling(),
          .least = values_for(least),
          .most = values_for(sorted) << sieve,
          .limit = values_for(limit),
          .sieve_to = thinned ? sorted : 0};
}

}  // namespace assay::generator
