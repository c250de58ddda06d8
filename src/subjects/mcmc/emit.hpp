#pragma once

#include "src/subjects/common/kind.hpp"

namespace assay::mcmc {

/// Writes one chain, a state after each step: rows of CSV under a header, or little-endian doubles.
/// It starts at --start, or else at an exact draw if the target has them.
void emit_chain(const subjects::Request& request, const Options& options, const EmitOptions& amount,
                const subjects::Sink& sink);

}  // namespace assay::mcmc
