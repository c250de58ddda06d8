#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace assay::input {

/// One state of a shared library that follows assay/plugin.h.
class Plugin {
 public:
  /// Whether a subject is a path that ends in .so, perhaps with parameters in parentheses.
  static bool named_by(std::string_view subject);

  /// The subject without any such parameters.
  static std::string_view path_in(std::string_view subject);

  /// Throws an Error that names a missing function, a wrong version or refused parameters.
  Plugin(std::string_view subject, const std::filesystem::path& folder, std::uint64_t seed);
  Plugin(const Plugin&) = delete;
  Plugin& operator=(const Plugin&) = delete;
  ~Plugin();

  /// Its type of input. Throws an Error if the user has declared another.
  [[nodiscard]] std::string input(const std::string& declared) const;
  [[nodiscard]] const std::string& name() const { return name_; }

  /// Returns how many bytes it gave; 0 at the end.
  std::size_t read(std::span<std::byte> bytes);

 private:
  template <class Function>
  Function* find(const char* symbol) const;

  std::string name_;
  std::string type_;
  std::unique_ptr<void, int (*)(void*)> library_;
  std::unique_ptr<void, void (*)(void*)> state_;
  std::size_t (*fill_)(void*, void*, std::size_t) = nullptr;
  std::vector<std::byte> buffer_;
  std::span<const std::byte> unread_;
};

}  // namespace assay::input
