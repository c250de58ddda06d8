#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "src/judge/trial.hpp"
#include "tests_battery/chains/diagnostics.hpp"

namespace assay::chains {

/// One parameter, with all that its tests share.
struct Analysed {
  Analysed(std::string name, const Draws& given, const NormalScores& scores, Halves spare = {})
      : draws(given),
        halves(cut_in_halves(given, scores, std::move(spare))),
        diagnostic(diagnose(std::move(name), given, halves)) {
    if (halves.bulk.empty() && !diagnostic.constant) {
      halves = cut_with_nan_on_top(given, scores);
    }
  }

  /// An outcome that names this parameter. It is marked asymptotic.
  [[nodiscard]] Outcome outcome(const judge::Test& test, std::string statistic, double value,
                                double log_p, std::string finding) const {
    Outcome made = test.outcome(std::move(statistic), value, log_p, std::move(finding));
    made.parameters = {{"parameter", diagnostic.name}};
    made.count = draws.values.size();
    made.asymptotic = true;
    return made;
  }

  Draws draws;
  /// A NaN leaves the diagnostics undefined, but ranks as infinity here.
  Halves halves;
  Diagnostic diagnostic;
};

}  // namespace assay::chains
