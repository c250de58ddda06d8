// The program, run through a shell as users run it.
#pragma once

#include <fmt/format.h>
#include <sys/wait.h>

#include "src/support/text.hpp"
#include "test/helpers.hpp"

namespace assay::testing {

struct Finished {
  int status;
  std::string output;
  std::string errors;
};

/// The script finds the program on its PATH, the example plug-ins in $BUILT, and the examples'
/// sources in $EXAMPLES.
inline Finished shell(const Folder& folder, const std::string& script) {
  folder.write("script", script);
  const std::string command = fmt::format(
      "cd {0} && BUILT={1} EXAMPLES={2} PATH={1}:$PATH bash script >output 2>errors </dev/null",
      shell_word(folder.path("")), shell_word(ASSAY_PROGRAM_FOLDER), shell_word(ASSAY_EXAMPLES));
  const int status = std::system(command.c_str());
  return {WEXITSTATUS(status), folder.read("output"), folder.read("errors")};
}

inline Finished shell(const std::string& script) { return shell(Folder(), script); }

}  // namespace assay::testing
