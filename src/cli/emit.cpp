// assay emit
#include <fmt/format.h>
#include <unistd.h>

#include "assay/assay.hpp"
#include "src/cli/commands.hpp"
#include "src/cli/console.hpp"
#include "src/input/bytes.hpp"

namespace assay::cli {

int run_emit(const EmitArguments& arguments) {
  if (!arguments.text && isatty(STDOUT_FILENO) != 0) {
    throw Error("raw words would garble the terminal; send them to a file or pipe, or add --text");
  }
  input::enlarge_pipe(STDOUT_FILENO);
  const auto announce = [](std::string_view options) {
    say(fmt::format("read this back with {}", options));
  };
  const std::vector<std::string> notes =
      emit(arguments.source.parse(),
           {arguments.amount.parse_bytes(), arguments.amount.parse_count(), arguments.text,
            arguments.packed, announce},
           write_output);
  for (const std::string& note : notes) {
    say(note);
  }
  return 0;
}

}  // namespace assay::cli
