// The tests of an estimator's replications. docs/estimators.md says what each one claims.
#pragma once

#include <string>
#include <vector>

#include "src/judge/trial.hpp"
#include "tests_battery/estimator/replications.hpp"

namespace assay::estimator {

struct Evidence {
  const Replications& rows;
  const Claim& claim;
  const Profile& profile;
  /// As for `Trial::look`.
  double sigmas = 6;
};

Outcome test_bias(const Evidence& evidence, double allowed);
Outcome test_spread(const Evidence& evidence, const Allowance& allowed);
Outcome test_coverage(const Evidence& evidence);

/// Whether equal rows come in an order that independent replications would not have.
Outcome test_copies(const Replications& rows);

/// For rows that look like copies in any order; otherwise empty.
std::string warning_of_copies(const Replications& rows);

/// In place of those, for replications that all state an error of zero.
Outcome test_zero_error(const Evidence& evidence);

/// The share of the intervals that hold the truth.
double coverage_of(const Evidence& evidence);

/// Why the intervals, though they do not fail, cannot pass; empty if they can.
std::string doubt_of_coverage(const Evidence& evidence);

/// The least such share that is no flaw.
double allowed_coverage(const Evidence& evidence);

/// All that apply.
std::vector<Outcome> test_replications(const Evidence& evidence);

/// Why the replications cannot support a pass; empty if they can.
std::string doubt_about(const Evidence& evidence);

/// Departures that are clear but allowed, and other things that a user should know.
std::vector<std::string> warnings_about(const Evidence& evidence);

/// The replications that a pass needs.
constexpr std::uint64_t least_replications = 30;

}  // namespace assay::estimator
