// Drawing a built-in as the options ask, to test it or to write it out.
#pragma once

#include <string>

#include "src/check/kind.hpp"
#include "src/process/model.hpp"

namespace assay::process {

struct Drawing {
  Path::Form form = Path::Form::snapshots;
  /// Of snapshots.
  std::vector<double> times{};
  double horizon = 0;

  /// Reads "dt", "steps", "horizon" and "at".
  Drawing(const check::Request& request, const Model& model);

  [[nodiscard]] PathSampler sampler(const Process& process) const;

  /// "64 steps of 0.125".
  [[nodiscard]] std::string words() const;
};

/// Rows of the path's number from 1, the time and the values.
void emit_paths(const check::Request& request, const Options& options, const EmitOptions& amount,
                const check::Sink& sink);

}  // namespace assay::process
