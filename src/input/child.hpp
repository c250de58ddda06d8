#pragma once

#include <sys/types.h>

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "src/support/leftovers.hpp"
#include "src/support/log.hpp"
#include "src/support/stop.hpp"

namespace assay::input {

/// A shell command in a process group of its own, which ends with this object.
class Child {
 public:
  /// The seconds for which a command that has written its output is awaited.
  static constexpr double patience = 15;

  /// It runs in `folder`, and finds the seed in ASSAY_SEED and any count in ASSAY_COUNT.
  Child(std::string command, const std::filesystem::path& folder, std::uint64_t seed,
        std::optional<std::uint64_t> count, Log log);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  /// The reading end of the command's standard output.
  [[nodiscard]] int output() const { return output_; }

  /// Call when the output has ended. Throws an Error if the command failed.
  void check_status(const Stop& stop) const;

 private:
  std::string command_;
  Log log_;
  pid_t process_ = -1;
  int output_ = -1;
  std::optional<Leftover> leftover_;
};

}  // namespace assay::input
