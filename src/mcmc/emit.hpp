#pragma once

#include "src/check/kind.hpp"

namespace assay::mcmc {

/// Writes one chain, a state after each step: rows of CSV under a header, or little-endian doubles.
/// It starts at --start, or else at an exact draw if the target has them.
void emit_chain(const check::Request& request, const Options& options, const EmitOptions& amount,
                const check::Sink& sink);

}  // namespace assay::mcmc
