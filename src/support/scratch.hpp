#pragma once

#include <span>
#include <vector>

namespace assay {

/// This thread's work area for values of this type, with arbitrary contents. It is valid until the
/// next call for the same type. Reusing it spares a page fault for every 4 KiB.
template <class Value>
std::span<Value> scratch(std::size_t size) {
  thread_local std::vector<Value> area;
  if (area.size() < size) {
    area.clear();
    area.resize(size);
  }
  return std::span(area).first(size);
}

}  // namespace assay
