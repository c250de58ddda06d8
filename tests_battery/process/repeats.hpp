// Values of a continuous path that come back exactly. Each is an ordinary step to the other tests.
#pragma once

#include <array>
#include <limits>
#include <vector>

#include "assay/run/result.hpp"
#include "src/stats/guesses.hpp"
#include "tests_battery/process/coincidences.hpp"

namespace assay::process {

/// Guesses that each value is the one before, the highest or the lowest so far, or the commonest.
class Repeats {
 public:
  /// Takes snapshots that the law has just read.
  void add(const paths::Piece& piece, paths::PathLaw& law);

  void look(std::vector<Outcome>& outcomes) const;

 private:
  // About the most frequent of many values, by Boyer and Moore's vote in each slot of a table.
  class Commonest {
   public:
    void add(double value);
    [[nodiscard]] double value() const { return best_.value; }

   private:
    struct Slot {
      double value = std::numeric_limits<double>::quiet_NaN();
      std::uint64_t votes = 0;
    };

    std::vector<Slot> slots_ = std::vector<Slot>(1 << 13);
    Slot best_;
  };

  struct Record {
    stats::Guesses guesses;
    double latest_value = 0;
    double latest_time = 0;
  };

  struct Coordinate {
    Grain grain;
    double highest = -laws::infinity;
    double lowest = laws::infinity;
    Commonest commonest;
    std::array<Record, 4> records{};
  };

  void add_value(const paths::Piece& piece, std::size_t k, std::size_t coordinate,
                 paths::PathLaw& law);

  std::size_t dimension_ = 1;
  std::vector<Coordinate> coordinates_;
};

}  // namespace assay::process
