// The plots of a generator's run. They are made once, at the end, from what the tests have pooled.
#pragma once

#include <optional>
#include <vector>

#include "assay/run/plot.hpp"
#include "src/input/words/stream.hpp"
#include "src/judge/trial.hpp"
#include "src/subjects/generator/instance.hpp"

namespace assay::generator {

/// What an attempt saw.
struct Sighting {
  const judge::Attempt& attempt;
  /// For each instance; 1 if it has no statistic.
  const std::vector<double>& least_log10_p;
  /// The start of the packed stream.
  const std::vector<std::uint64_t>& opening;
};

/// Evidence against length, by bit, observed and expected counts, and first-stage p-values. A plot
/// for which no test ran is left out.
std::vector<Plot> evidence_plots(const Sighting& seen, const Instances& instances,
                                 const input::Format& format);

/// Successive values from the start of the stream, and their low bits if those failed.
std::vector<Plot> point_plots(const Sighting& seen, unsigned word_bits);

/// The parallel planes on which those values lie, if they do: in the least dimension with few
/// enough planes to show, or else in the least with any.
std::optional<Plot> planes_plot(const Sighting& seen, unsigned word_bits);

}  // namespace assay::generator
