#pragma once

#include "assay/input/source.hpp"
#include "src/input/bytes.hpp"
#include "src/input/words/stream.hpp"

namespace assay::input {

/// Numbers as text, in the notation that the start of the text shows. With `source.input` "bits",
/// the text is the digits 0 and 1.
Reader read_text(std::unique_ptr<ByteReader> bytes, const Source& source);

}  // namespace assay::input
