// assay emit
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "assay/error.hpp"
#include "src/campaign/kinds.hpp"
#include "src/cli/commands.hpp"
#include "src/cli/console.hpp"
#include "src/input/bytes.hpp"
#include "src/subjects/generator/kind.hpp"

namespace assay::cli {

int run_emit(const EmitArguments& arguments) {
  if (!arguments.text && isatty(STDOUT_FILENO) != 0) {
    throw Error("raw words would garble the terminal; send them to a file or pipe, or add --text");
  }
  input::enlarge_pipe(STDOUT_FILENO);
  const Options options = arguments.run.parse();
  const EmitOptions amount{
      options.bytes, options.count, arguments.text, arguments.packed,
      [](std::string_view words) { say(fmt::format("read this back with {}", words)); }};
  Check request = arguments.check;
  for (const subjects::Kind& kind : campaign::kinds()) {
    // A name such as random_walk belongs to the first kind that takes all the given options.
    const bool takes_all = std::ranges::all_of(request.settings, [&](const auto& given) {
      return std::ranges::find(kind.settings, given.first, &subjects::Setting::name) !=
             kind.settings.end();
    });
    if (takes_all && kind.emits != nullptr && !request.subjects.empty() &&
        kind.emits(request.subjects[0])) {
      if (amount.bytes || amount.packed) {
        throw Error("--bytes and --packed are for generators; give --count");
      }
      request.kind = kind.name;
      kind.emit(campaign::make_request(request), options, amount, write_output);
      return 0;
    }
  }
  if (arguments.run.generator) {
    throw Error("--generator is for subjects that draw on a generator");
  }
  request.kind = "generator";
  Source source = generator::source_of(campaign::make_request(request));
  source.seed = options.seed;
  source.random_seed = arguments.run.seed == "random";
  for (const std::string& note : emit(source, amount, write_output)) {
    say(note);
  }
  return 0;
}

}  // namespace assay::cli
