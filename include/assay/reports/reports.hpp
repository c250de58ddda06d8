// Every report is made from the result alone.
#pragma once

#include <filesystem>
#include <iosfwd>
#include <string>

#include "assay/run/result.hpp"

namespace assay {

/// The verdict, the failing tests and the replay command, as a terminal shows them.
std::string to_text(const Result& result);
std::string to_markdown(const Result& result);
std::string to_json(const Result& result);

std::ostream& operator<<(std::ostream& out, const Result& result);

/// Throws an Error unless the ending names a format and the file could be written.
void check_report_path(const std::filesystem::path& path);

/// Writes the format that the ending names, .md or .json, whole or not at all.
void write_report(const Result& result, const std::filesystem::path& path);

}  // namespace assay
