#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "assay/assay.hpp"
#include "test/catch.hpp"

namespace assay::testing {

/// A folder that lasts as long as this object.
class Folder {
 public:
  Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  [[nodiscard]] std::string path(std::string_view name) const { return (root_ / name).string(); }

  /// Returns the file's path.
  // NOLINTNEXTLINE(modernize-use-nodiscard): the path is often known already.
  std::string write(std::string_view name, std::string_view contents) const;

  [[nodiscard]] std::string read(std::string_view name) const;

 private:
  std::filesystem::path root_;
};

std::vector<std::uint64_t> outputs(Generator& generator, std::size_t count);
std::vector<std::uint64_t> outputs(std::string_view specification, std::uint64_t seed,
                                   std::size_t count);

/// What `assay emit` writes.
std::string emitted(const Source& source, const EmitOptions& options);

/// The message of the Error that the action throws, or "no error".
std::string error_of(const std::function<void()>& action);

/// All findings of failing statistics, a line each.
std::string findings(const Result& result);

/// A matcher for text that holds `part`, in either version of Catch2.
inline auto has(const std::string& part) {
#if ASSAY_CATCH_VERSION >= 3
  return Catch::Matchers::ContainsSubstring(part);
#else
  return Catch::Matchers::Contains(part);
#endif
}

}  // namespace assay::testing
