#include "test/helpers.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>

namespace assay::testing {

Folder::Folder() {
  std::string pattern = (std::filesystem::temp_directory_path() / "assay-XXXXXX").string();
  REQUIRE(mkdtemp(pattern.data()) != nullptr);
  root_ = pattern;
}

Folder::~Folder() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

std::string Folder::write(std::string_view name, std::string_view contents) const {
  std::ofstream(path(name), std::ios::binary) << contents;
  return path(name);
}

std::string Folder::read(std::string_view name) const {
  std::ostringstream text;
  text << std::ifstream(path(name), std::ios::binary).rdbuf();
  return text.str();
}

std::vector<std::uint64_t> outputs(Generator& generator, std::size_t count) {
  std::vector<std::uint64_t> values(count);
  generator.fill(values);
  return values;
}

std::vector<std::uint64_t> outputs(std::string_view specification, std::uint64_t seed,
                                   std::size_t count) {
  Generator generator(specification, seed);
  return outputs(generator, count);
}

std::string emitted(const Source& source, const EmitOptions& options) {
  std::string bytes;
  emit(source, options, [&](std::string_view part) {
    bytes += part;
    return true;
  });
  return bytes;
}

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

std::string findings(const Result& result) {
  std::string text;
  for (const Outcome& outcome : result.results) {
    text += outcome.verdict == Verdict::fail ? outcome.label() + ": " + outcome.finding + "\n" : "";
  }
  return text;
}

}  // namespace assay::testing
