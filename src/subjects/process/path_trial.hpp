// One attempt at judging paths, wherever they come from.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "assay/run/test_process.hpp"
#include "src/judge/trial.hpp"
#include "src/subjects/process/model.hpp"

namespace assay::process {

class PathSource {
 public:
  virtual ~PathSource() = default;

  /// The next path, or about `wanted` more steps of the only one. Returns the units that it holds,
  /// and 0 at the end.
  virtual std::uint64_t next(std::uint64_t wanted, paths::Piece& piece) = 0;

  /// At the end: the empty paths that left no trace. They count towards the size of the run, but
  /// are not judged.
  virtual std::uint64_t take_unseen() { return 0; }

  /// What the user should know about how the paths were read.
  [[nodiscard]] virtual std::vector<std::string> notes() const { return {}; }
};

std::unique_ptr<judge::Trial> path_trial(const Model& law, std::shared_ptr<PathSource> source,
                                         const Options& options, int attempt, const Stop& stop);

/// Sizes, looks and tests for units that each hold about this many numbers.
judge::Plan plan_for(const Model& law, double numbers, const Options& options);

/// Throws an Error unless the law can judge paths of this form.
void check_form(const Model& law, Path::Form form);

/// Tests the paths that a function draws. Those of a built-in are not `rounded`.
Result test_simulator(const std::function<Path(RandomBits&)>& simulate, const Model& law,
                      Subject subject, bool rounded, const Options& options);

Result test_orders(const processes::Scheme& scheme, const processes::Sde& sde,
                   const SchemeClaim& claim, Subject subject, const Options& options);

/// Throws an Error for a claim that cannot be measured.
void check_claim(const SchemeClaim& claim);

}  // namespace assay::process
