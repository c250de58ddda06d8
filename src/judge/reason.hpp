#pragma once

#include "src/judge/trial.hpp"

namespace assay::judge {

/// A count in the plan's words: "4,096 draws" or "2 MiB".
std::string amount_of(const Plan& plan, std::uint64_t count);

/// Gives a result that holds all its statistics its verdict, its reason, and a note if the first
/// attempt, `main`, read less than was planned.
void decide(const Plan& plan, const Extent& extent, const Options& options, const Attempt& main,
            const Trial& trial, Result& result);

/// The sentence, after a space, that names suspects beside a verdict.
std::string unresolved(std::string_view names);

/// Of chains with several parameters: the one whose failing p-values have the least product. Empty
/// for any other result.
std::string worst_parameter(const Result& result);

}  // namespace assay::judge
