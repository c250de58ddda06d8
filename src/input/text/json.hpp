// Numbers in JSON, turned into rows of text so that their digits are read as any others are.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "src/input/bytes.hpp"

namespace assay::input {

/// Whether the text begins as JSON with objects does. With `lists`, also as JSON lists do whose
/// lines are not their rows.
bool looks_like_json(std::string_view start, bool lists);

struct JsonRows {
  /// A line of headings, and rows with tabs.
  std::unique_ptr<ByteReader> text;
  std::size_t columns = 0;
  /// Of nested lists, whose headings mean nothing.
  std::vector<std::uint64_t> shape{};
  std::vector<std::string> notes{};
};

/// Takes nested lists, an object of lists, a list of objects or lines of them, and a list of
/// objects of lists, which are chains and get a column "chain". Throws an Error for anything else.
JsonRows json_as_rows(std::unique_ptr<ByteReader> bytes);

}  // namespace assay::input
