// Little-endian words and floats, bare or inside a NumPy .npy file.
#pragma once

#include <string_view>

#include "assay/input/source.hpp"
#include "src/input/bytes.hpp"
#include "src/input/npy.hpp"
#include "src/input/words/stream.hpp"

namespace assay::input {

/// `type` is u8, u16, u32, u64, i64, f32 or f64.
Reader read_binary(std::unique_ptr<ByteReader> bytes, const Field& field, const Source& source);

Reader read_npy(std::unique_ptr<ByteReader> bytes, const Source& source);

}  // namespace assay::input
