// Users' text, made safe for HTML, SVG and XML.
#pragma once

#include <string>
#include <string_view>

namespace assay::reports {

/// The characters in a text of UTF-8.
std::size_t characters_in(std::string_view text);

/// Printable, and cut to `most` characters with an ellipsis in the middle.
std::string clipped(std::string_view text, std::size_t most);

/// Printable, and safe between tags and inside a quoted attribute.
std::string xml_text(std::string_view text);

}  // namespace assay::reports
