// Checks across many paths: the law at fixed times, and the covariance between them.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "src/laws/paths/path_law.hpp"
#include "tests_battery/process/streams.hpp"

namespace assay::process {

/// Snapshots of jumps, or counts of events, at `steps` even steps from `begin` to `end`.
Path snapshots_of(const Path& path, double begin, double end, std::size_t steps);

/// A small error in each step adds up along a path, so that it shows here first.
class Ensemble {
 public:
  Ensemble(const paths::LawMaker& law, std::uint64_t key);

  /// Takes a whole path. Once one has other times than the first, these checks are given up: its
  /// end may depend on its values.
  void add(const paths::Piece& piece);

  void look(double sigmas, std::vector<Outcome>& outcomes);

  [[nodiscard]] bool given_up() const { return given_up_; }

 private:
  // Of the scores of the leap to one mark and of the leap on to the next.
  struct Products {
    double products = 0;
    double squares = 0;
    std::uint64_t count = 0;
  };

  void add_snapshots(const paths::Piece& piece);
  const std::vector<paths::Innovation>& leap(const paths::Piece& piece,
                                             std::initializer_list<std::size_t> marks);

  std::unique_ptr<paths::PathLaw> law_;
  bool usable_;
  bool given_up_ = false;
  bool seen_ = false;
  std::optional<double> horizon_;
  std::uint64_t paths_ = 0;
  std::vector<double> times_;
  std::vector<std::size_t> marks_;
  // By mark and coordinate.
  std::map<std::pair<std::size_t, std::uint32_t>, StreamTests> marginals_;
  std::map<std::pair<std::size_t, std::uint32_t>, Products> pairs_;
  paths::Piece few_;
  paths::Evidence evidence_;
};

}  // namespace assay::process
