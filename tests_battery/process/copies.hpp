// Paths that copy or mirror earlier ones. Each follows the law, and they may lie far apart.
#pragma once

#include <array>
#include <span>
#include <unordered_map>
#include <vector>

#include "assay/run/result.hpp"
#include "src/stats/guesses.hpp"
#include "tests_battery/process/coincidences.hpp"

namespace assay::path_tests {

/// Guesses that each path is like an earlier one, drawn at random: in all its numbers, in its first
/// innovations, or in those reversed.
class Copies {
 public:
  /// Takes a whole path that the law has just read, with its innovations.
  void add(const path_laws::Piece& piece, std::span<const path_laws::Innovation> innovations,
           path_laws::PathLaw& law);

  void look(std::vector<Outcome>& outcomes) const;

 private:
  // The earlier paths with one fingerprint, and the number of the first.
  struct Earlier {
    std::uint32_t count = 0;
    std::uint32_t first = 0;
  };
  using Fingerprints = std::unordered_map<std::uint64_t, Earlier>;

  struct Record {
    stats::Guesses guesses;
    std::uint64_t latest = 0;
    std::uint64_t original = 0;
  };

  // `chance` gives a bound on the chance of this fingerprint.
  template <class Chance>
  void guess(Record& record, const Fingerprints& known, std::uint64_t fingerprint, Chance chance);
  void remember(Fingerprints& known, std::uint64_t fingerprint) const;
  double chance_of_path(const path_laws::Piece& piece, path_laws::PathLaw& law) const;

  Fingerprints numbers_;
  Fingerprints noise_;
  std::array<Record, 3> records_{};
  Grain grain_;
  double latest_ = 0;
  std::uint64_t paths_ = 0;
};

}  // namespace assay::path_tests
