// Paths or stretches that copy or mirror earlier ones. Each follows the law, and they may lie far
// apart.
#pragma once

#include <array>
#include <span>
#include <unordered_map>
#include <vector>

#include "assay/run/result.hpp"
#include "src/stats/guesses.hpp"
#include "tests_battery/process/coincidences.hpp"

namespace assay::process {

/// Guesses that each path is like an earlier one, drawn at random: in all its numbers, in its first
/// innovations, or in those mirrored. Likewise for each stretch of innovations, wherever it lies.
class Copies {
 public:
  /// Takes a piece that the law has just read, with its innovations.
  void add(const paths::Piece& piece, std::span<const paths::Innovation> innovations,
           paths::PathLaw& law);

  void look(std::vector<Outcome>& outcomes) const;

 private:
  // How many had one fingerprint, and the number of the first.
  struct Earlier {
    std::uint32_t count = 0;
    std::uint32_t first = 0;
  };

  // Of the first paths or stretches.
  struct Fingerprints {
    static constexpr std::size_t mark_count = 1 << 21;

    void remember(std::uint64_t fingerprint);

    std::unordered_map<std::uint64_t, Earlier> known;
    // Set at the hash of each that is known. It spares nearly all searches, and stays in the cache.
    std::vector<bool> marks = std::vector<bool>(mark_count);
    std::uint64_t seen = 0;
  };

  struct Record {
    stats::Guesses guesses;
    std::uint64_t latest = 0;
    std::uint64_t original = 0;
  };

  // `chance` gives a bound on the chance of this fingerprint.
  template <class Chance>
  static void guess(Record& record, const Fingerprints& earlier, std::uint64_t fingerprint,
                    Chance chance);
  void add_path(const paths::Piece& piece, std::span<const paths::Innovation> innovations,
                paths::PathLaw& law);
  void add_bin(std::uint64_t bin);
  double chance_of_path(const paths::Piece& piece, paths::PathLaw& law) const;

  Fingerprints numbers_;
  Fingerprints noise_;
  Fingerprints stretches_;
  std::array<Record, 5> records_{};
  Grain grain_;
  double latest_ = 0;
  // The bins of the latest innovations, side by side, and how many there have been.
  std::uint64_t history_ = 0;
  std::uint64_t bins_ = 0;
};

}  // namespace assay::process
