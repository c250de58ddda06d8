// Many streams of one generator, taken in turn.
#pragma once

#include "assay/input/source.hpp"
#include "generators/engine.hpp"

namespace assay::generators {

/// Throws an Error if the generator cannot make streams in the way asked.
EnginePointer make_streams(const spec::Spec& spec, std::uint64_t seed, const Streams& streams);

}  // namespace assay::generators
