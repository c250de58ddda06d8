// assay gate
#include <fmt/format.h>

#include <fstream>

#include "assay/error.hpp"

#include "src/campaign/gate_file.hpp"
#include "src/cli/commands.hpp"
#include "src/cli/console.hpp"
#include "src/cli/outputs.hpp"
#include "src/support/text.hpp"

namespace assay::cli {
namespace {

void write_starter(const std::string& path) {
  if (std::error_code unknown; std::filesystem::exists(path, unknown)) {
    throw Error(fmt::format("{} exists already, and was left as it is", in_quotes(path)));
  }
  std::ofstream file(path);
  if (!(file << campaign::starter_gate() << std::flush)) {
    throw Error(fmt::format("cannot write {}: {}", in_quotes(path),
                            std::generic_category().message(errno)));
  }
  write_output(fmt::format("Wrote {}. Edit it, and run 'assay gate'.\n", printable(path)));
}

}  // namespace

int run_gate(const GateArguments& arguments) {
  if (arguments.init) {
    write_starter(arguments.path);
    return 0;
  }
  if (std::error_code unknown; !std::filesystem::exists(arguments.path, unknown) && !unknown) {
    throw Error(fmt::format("there is no {}; 'assay gate --init' writes a starter",
                            in_quotes(arguments.path)));
  }
  return run_and_deliver(arguments.run, {arguments.path}, true, [&](Options options) {
    campaign::Campaign gate =
        campaign::load_gate(arguments.path, options, arguments.run.alpha.has_value());
    return campaign::run_campaign(std::move(gate), options);
  });
}

}  // namespace assay::cli
