// What a sampler, process, chain or estimator supplies to be judged by the one verdict rule.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "assay/catalogue.hpp"
#include "assay/run/options.hpp"
#include "assay/run/result.hpp"
#include "src/support/stop.hpp"

namespace assay::judge {

/// A test as reports and `assay explain` describe it.
struct TestText {
  std::string_view name;
  /// What a failure says about the subject, in a sentence.
  std::string_view meaning;
  /// The statistic, its null law and its range.
  std::string_view details;
};

/// Catalogue entries of this kind, such as "sampler test".
std::vector<CatalogueEntry> catalogue_of(std::string_view kind, const std::vector<TestText>& tests);

/// A statistic with the natural logarithm of its p-value; log 0 for what the law rules out. The
/// rule fills in the verdict, the threshold and the meaning.
Outcome make_outcome(std::string_view test, std::string statistic, double value, double log_p,
                     std::string finding);

/// One attempt, on data that no other attempt has seen. Data is counted in the subject's unit.
class Trial {
 public:
  virtual ~Trial() = default;

  /// Takes in `count` more units, or fewer if the data ends or the run is stopped. Returns how
  /// many.
  virtual std::uint64_t advance(std::uint64_t count) = 0;

  /// Every statistic on all data so far. Each p-value must be valid alone: P(p <= x) <= x. One
  /// fails at about `sigmas` standard deviations, which is for wording its sensitivity.
  virtual std::vector<Outcome> look(double sigmas) = 0;

  /// Why the data so far cannot support a pass; empty if it can.
  [[nodiscard]] virtual std::string undecided() const { return ""; }

  /// Adds plots, figures, notes and the like. It is called once, for the attempt that failed or
  /// else for the first, when the result has its verdict and statistics.
  virtual void describe(Result& result) = 0;
};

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
  /// Every test that a trial may name.
  std::vector<TestText> tests;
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
};

/// The units of the first attempt: `--count`, or else the battery's size. Throws an Error for
/// options that are out of range or apply only to generators.
std::uint64_t planned_count(const Sizes& sizes, const Options& options);

/// Runs the attempts and gives the verdict. It leaves the replay command to the caller.
Result run(const Plan& plan, const Options& options);

}  // namespace assay::judge
