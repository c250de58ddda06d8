// The one shape of a test, for every subject but a generator's bits.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "assay/catalogue.hpp"
#include "assay/run/result.hpp"

namespace assay::judge {

/// A test's name and text. It stands in the file of the test's code, which makes its outcomes
/// through it, and in one row of its folder's table.
struct Test {
  std::string_view name;
  /// What a failure says about the subject, in a sentence.
  std::string_view meaning;
  /// The statistic, its null law and its range.
  std::string_view details;

  /// A statistic with the natural logarithm of its p-value; log 0 for what the law rules out. The
  /// judge fills in the verdict and the threshold.
  [[nodiscard]] Outcome outcome(std::string statistic, double value, double log_p,
                                std::string finding) const;

  /// Whether one of its statistics failed, among those whose names end so.
  [[nodiscard]] bool failed_in(const Result& result, std::string_view ending = "") const;
};

using Tests = std::vector<Test>;

Tests joined(Tests first, const Tests& second);

/// Catalogue entries of this kind, such as "sampler test".
std::vector<CatalogueEntry> catalogue_of(std::string_view kind, const Tests& tests);

}  // namespace assay::judge
