// Drawing a built-in as the options ask, to test it or to write it out.
#pragma once

#include <string>

#include "src/subjects/common/kind.hpp"
#include "src/subjects/process/model.hpp"

namespace assay::process {

struct Drawing {
  Path::Form form = Path::Form::snapshots;
  /// Of snapshots.
  std::vector<double> times{};
  double horizon = 0;

  /// Reads "dt", "steps", "horizon" and "at".
  Drawing(const subjects::Request& request, const Model& model);

  [[nodiscard]] PathSampler sampler(const Process& process) const;

  /// "64 steps of 0.125".
  [[nodiscard]] std::string words() const;
};

/// Rows of the path's number from 1, the time and the values.
void emit_paths(const subjects::Request& request, const Options& options, const EmitOptions& amount,
                const subjects::Sink& sink);

}  // namespace assay::process
