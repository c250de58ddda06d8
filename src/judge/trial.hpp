// What any subject supplies to be judged by the one verdict rule.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include <exception>
#include <map>
#include <set>
#include "assay/run/options.hpp"
#include "assay/run/result.hpp"
#include "src/judge/test.hpp"
#include "src/support/stop.hpp"

namespace assay::judge {

/// What is retried if one of its statistics is unusual. Entries of a generator's battery may share
/// a name, and differ in their number.
struct Suspect {
  std::size_t number = 0;
  std::string name{};

  friend auto operator<=>(const Suspect&, const Suspect&) = default;
};

/// What one look saw.
struct LookRecord {
  std::uint64_t count = 0;
  double statistics = 0;
  double log10_threshold = 0;
  /// By the name of the test.
  std::map<std::string, double> least_log10_p{};
};

enum class Ending : std::uint8_t { limit, failure, end_of_input, time, interrupt };

/// How an attempt went.
struct Attempt {
  int number = 1;
  Ending ending = Ending::limit;
  std::uint64_t count = 0;
  bool failed = false;
  /// Those of the last look. One that failed at an earlier look keeps that look's values unless it
  /// fails again.
  std::vector<Outcome> outcomes{};
  std::set<Suspect> suspects{};
  /// Those that had a statistic.
  std::vector<LookRecord> looks{};
};

/// One attempt, on data that no other attempt has seen. Data is counted in the subject's unit.
class Trial {
 public:
  virtual ~Trial() = default;

  /// Takes in `count` more units, or fewer if the data ends or the run is stopped. Returns how
  /// many.
  virtual std::uint64_t advance(std::uint64_t count) = 0;

  /// Comes before the last look, unless a failure ends the attempt early.
  virtual void finish() {}

  /// Every statistic on all data so far. Each p-value must be valid alone: P(p <= x) <= x. One
  /// fails at about `sigmas` standard deviations, which is for wording its sensitivity.
  virtual std::vector<Outcome> look(double sigmas) = 0;

  /// About how many statistics a look has. It decides `sigmas`, and no verdict.
  [[nodiscard]] virtual double usual_statistics() const { return 64; }

  /// To what the outcome at this index of the latest look belongs.
  [[nodiscard]] virtual Suspect owner(std::size_t /*index*/, const Outcome& outcome) const {
    return {0, outcome.test};
  }

  /// Comes when the attempt is over, before any retry starts.
  virtual void review(const Attempt& /*attempt*/) {}

  /// Why the data so far cannot support a pass; empty if it can.
  [[nodiscard]] virtual std::string undecided() const { return ""; }

  /// Adds plots, figures, notes and the like. It is called once, for the attempt that failed or
  /// else for the first, when the result has its verdict and statistics.
  virtual void describe(Result& result) = 0;
};

/// Thrown by `Plan::start` or `Trial::advance` when a retry turns out to repeat earlier data. The
/// attempt then counts for nothing.
struct StaleData : std::exception {};

/// The size of a run under each battery.
struct Sizes {
  std::uint64_t quick = 0;
  std::uint64_t standard = 0;
  std::uint64_t deep = 0;
};

/// What becomes of a run when the data that it planned for is used up.
enum class Supply : std::uint8_t {
  /// More can be made or read, so suspects are retried.
  fresh,
  /// The size is a hard cap.
  capped,
  /// A regular file, which is read to its end unless a size is asked for.
  whole
};

struct Plan {
  Subject subject;
  /// Those that `--only` may choose.
  Tests tests;
  Sizes sizes;
  /// With fewer units the run is inconclusive, unless it fails.
  std::uint64_t least = 1;
  /// Looks come here and at each fourfold size; with 0 there is only the last.
  std::uint64_t first_look = 0;
  /// The most units in one call of `advance`. Progress and stops are seen between calls.
  std::uint64_t step = 1 << 16;
  Supply supply = Supply::fresh;
  Stop stop;
  /// Starts attempt 1, 2 or 3, which will take at most `count` units. For a retry it returns null
  /// if no fresh data can be had.
  std::function<std::unique_ptr<Trial>(int attempt, std::uint64_t count)> start;
  /// Looks come at each doubling, up to the limit itself. The same data then gets the same looks
  /// whether or not its end was known. That is for trials whose looks are cheap.
  bool doubling = false;
  /// Words a count, if not as "4,096 draws".
  std::function<std::string(std::uint64_t)> amount{};
};

/// How much the first attempt reads, in units.
struct Extent {
  std::uint64_t limit = 0;
  /// With less, the run is inconclusive unless time ran out.
  std::uint64_t needed = 0;
  /// What a command was asked to write; 0 if it was not told.
  std::uint64_t requested = 0;
  /// More data may be read after the limit.
  bool can_retry = false;
};

/// The units of the first attempt: `--count`, or else the battery's size. Throws an Error for
/// options that are out of range or apply only to generators.
std::uint64_t planned_count(const Sizes& sizes, const Options& options);

/// Runs the attempts and gives the verdict. It leaves the replay command to the caller.
Result run(const Plan& plan, const Options& options);

/// The same, for a caller that has worked out the extent in place of `sizes` and `supply`.
Result run(const Plan& plan, const Extent& extent, const Options& options);

}  // namespace assay::judge
