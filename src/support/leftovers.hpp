// What must not outlive the program, however it ends.
#pragma once

#include <sys/types.h>

#include <cstddef>
#include <string>

namespace assay {

/// Lists a process group or a file for `clear_leftovers`, as long as this object lives.
class Leftover {
 public:
  explicit Leftover(pid_t group);
  explicit Leftover(std::string file);
  Leftover(const Leftover&) = delete;
  Leftover& operator=(const Leftover&) = delete;
  ~Leftover();

 private:
  friend void clear_leftovers() noexcept;

  void enlist();

  pid_t group_ = 0;
  std::string file_;
  std::size_t slot_ = 0;
};

/// Kills the groups and removes the files. It is safe in a signal handler. The program must then
/// end at once.
void clear_leftovers() noexcept;

}  // namespace assay
