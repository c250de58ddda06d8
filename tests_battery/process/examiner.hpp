// All tests of a process, on the paths of one attempt.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "src/judge/trial.hpp"
#include "src/laws/paths/path_law.hpp"
#include "tests_battery/process/copies.hpp"
#include "tests_battery/process/ensemble.hpp"
#include "tests_battery/process/martingales.hpp"
#include "tests_battery/process/repeats.hpp"
#include "tests_battery/process/streams.hpp"

namespace assay::process {

/// What the paths are said to follow.
struct Claim {
  paths::LawMaker law{};
  /// Of a state. Events have one, their count.
  std::size_t dimension = 1;
  /// The state at time 0, if that is part of the claim.
  std::optional<processes::State> start{};
  /// The law gives the first state's distribution itself.
  bool unconditional = false;
};

class Examiner {
 public:
  Examiner(Claim claim, std::uint64_t key);

  /// It may put the claimed start in front of a path that begins one step later.
  void add(paths::Piece& piece);

  std::vector<Outcome> look(double sigmas);

  /// Why the paths so far cannot support a pass; empty if they can.
  [[nodiscard]] std::string undecided() const;

  /// Adds notes, figures and the plots of innovations.
  void describe(Result& result) const;

  /// A slip that the paths point to by themselves; may be empty.
  [[nodiscard]] std::string suspicion();

 private:
  struct Track {
    StreamTests tests;
    Dependence dependence;
  };

  void check_start(paths::Piece& piece);
  void look_at_last_wait(double sigmas, std::vector<Outcome>& outcomes) const;
  Track& track_of(const paths::Innovation& innovation);

  Claim claim_;
  std::unique_ptr<paths::PathLaw> law_;
  Ensemble ensemble_;
  Repeats repeats_;
  Copies copies_;
  paths::Evidence evidence_;
  // By stream and coordinate.
  std::vector<std::unique_ptr<Track>> tracks_;
  // The coordinates of each step, one after another.
  std::optional<StreamTests> interleaved_;
  // The first innovations along the paths, of the first stream seen.
  std::vector<laws::Split> earliest_;
  const Track* main_ = nullptr;
  double previous_ = 0.5;
  std::uint64_t paths_ = 0;
  std::uint64_t innovations_ = 0;
  std::string first_impossible_;
};

}  // namespace assay::process
