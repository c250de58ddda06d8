// The common form of tests that throw few points into very many cells and count coincidences.
#pragma once

#include "tests_battery/generator/event_pool.hpp"
#include "tests_battery/generator/part.hpp"

namespace assay::generator {

/// Reads `cells`, `dimension` and the part. With a power of two as `cells`, a point may have up to
/// 128 bits, and the block may be sieved: the points kept are as dense as all of them would be, in
/// a slice of the space, for a fraction of the sorting.
class SparseTest : public Test {
 public:
  [[nodiscard]] std::uint64_t values_for(std::uint64_t n) const override {
    return n * points_.values_per_point();
  }

 protected:
  SparseTest(spec::Spec& spec, unsigned word_bits, Uint128 usual_cells, unsigned usual_dimension);

  /// The number of places that a point can take after a sieve, at most 2^64.
  [[nodiscard]] Uint128 places(unsigned sieve) const;

  /// Reads `points`, the most to sort at a time, and `sieve`, the most bits to sieve by.
  [[nodiscard]] Plan read_plan(spec::Spec& spec, std::uint64_t least, std::uint64_t usual,
                               std::uint64_t limit) const;

  [[nodiscard]] const Points& points() const { return points_; }
  EventPool& pool() { return pool_; }

 private:
  Uint128 cells_;
  unsigned dimension_;
  Points points_;
  EventPool pool_;
};

}  // namespace assay::generator
