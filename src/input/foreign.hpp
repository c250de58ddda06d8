// Files that would be judged as raw values, and fail, if they were not known for what they are.
#pragma once

#include "src/input/bytes.hpp"
#include "src/support/bits.hpp"

namespace assay::input {

/// Throws an Error that names the format and the way out. Random bytes are refused less than once
/// in 1e10.
void refuse_foreign(ByteReader& bytes);

/// The name of such a format; empty if the bytes are none.
std::string_view foreign_format(ByteReader& bytes);

/// Whether the first bytes, taken as values of this type, all pass a check, and are enough of them
/// to tell.
template <class Value, class Check>
bool all_values(std::string_view start, Check check) {
  bool all = start.size() >= 64 * sizeof(Value);
  for (; all && start.size() >= sizeof(Value); start.remove_prefix(sizeof(Value))) {
    all = check(load<Value>(start.begin()));
  }
  return all;
}

}  // namespace assay::input
