// Every report is made from the result alone.
#pragma once

#include <filesystem>
#include <iosfwd>
#include <string>
#include <vector>

#include "assay/run/result.hpp"

namespace assay {

/// The verdict, the failing tests and the replay command, as a terminal shows them.
std::string to_text(const Result& result);
/// Without plots, which only `write_report` can put beside it.
std::string to_markdown(const Result& result);
/// One page with its plots, which needs no other file.
std::string to_html(const Result& result);
/// A test case for each check of a gate, or else for each test.
std::string to_junit(const Result& result);
std::string to_json(const Result& result);

std::ostream& operator<<(std::ostream& out, const Result& result);

/// Throws an Error unless the ending names a format and the file could be written.
void check_report_path(const std::filesystem::path& path);

/// Writes the format that the ending names, whole or not at all: .md, .html, .json, or .xml for
/// JUnit. The plots of NAME.md go beside it, as NAME.plot1.svg and so on.
void write_report(const Result& result, const std::filesystem::path& path);

/// Reads what `to_json` wrote; "-" is standard input. Throws an Error that names the file if it is
/// damaged, or in a newer format.
Result read_result(const std::filesystem::path& path);

/// A result whose reports put these side by side, and whose verdict is the worst of theirs. Runs of
/// one subject are told apart by their `labels`, or else by number.
Result compare(std::vector<Result> results, const std::vector<std::string>& labels = {});

}  // namespace assay
