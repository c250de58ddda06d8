// The command line's grammar.
#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <csignal>

#include "assay/error.hpp"
#include "assay/run/result.hpp"
#include "src/cli/commands.hpp"
#include "src/cli/console.hpp"
#include "src/support/text.hpp"

namespace assay::cli {
namespace {

void add_text(CLI::App& command, const std::string& name, Text& target, const std::string& type,
              const std::string& help) {
  command
      .add_option_function<std::string>(
          name, [&target](const std::string& text) { target = text; }, help)
      ->type_name(type);
}

// Each use of the option takes one value, so a positional argument may follow it.
void add_repeatable(CLI::App& command, const std::string& name, std::vector<std::string>& target,
                    const std::string& type, const std::string& help) {
  command.add_option(name, target, help)->type_name(type)->allow_extra_args(false);
}

void add_source(CLI::App& command, SourceArguments& source, AmountArguments& amount) {
  command.add_option("SOURCE", source.name, "A built-in such as pcg64, a file, or - for a pipe")
      ->type_name("");
  command.add_option("--exec", source.command, "Read a shell command's output")
      ->type_name("COMMAND");
  add_text(command, "--seed", source.seed, "N|random", "The seed (default 1)");
  command
      .add_option("--input", source.input,
                  "u8, u16, u32, u64, i64, f32, f64, text, bits or npy (default: text and npy "
                  "are recognised, anything else is u32)")
      ->type_name("TYPE");
  add_text(command, "--bits", source.bits, "N", "The bits in use, such as 31 for rand()");
  add_text(command, "--range", source.range, "A..B", "The integers in use, such as 1..6");
  add_text(command, "--streams", source.streams, "N", "Interleave N streams of a built-in");
  add_text(command, "--streams-from", source.streams_from, "HOW",
           "seeds (default), bits, jump, stream or substream");
  add_text(command, "--jump", source.jump, "STEPS", "The jump between streams (default 2^64)");
  add_text(command, "--first-outputs", source.first_outputs, "N",
           "Take only N words of each stream, then go on to new ones");
  add_text(command, "--bytes", amount.bytes, "SIZE", "How much, such as 4GiB");
  add_text(command, "--count", amount.count, "N", "How many words, such as 1e7");
}

void add_run(CLI::App& command, RunArguments& run, const std::string& usual_battery) {
  add_text(command, "--time", run.time, "TIME", "Stop after this long, such as 10m");
  add_text(command, "--battery", run.battery, "NAME|FILE",
           "quick, standard, deep or a TOML file (default " + usual_battery + ")");
  add_repeatable(command, "--only", run.only, "TEST,...", "Run only these tests");
  add_text(command, "--alpha", run.alpha, "P",
           "The false-alarm rate of the whole run (default 1e-6)");
  add_text(command, "--threads", run.threads, "N", "The most threads to use (default: all cores)");
  command.add_flag("--quiet", run.quiet, "Show no progress");
}

void add_generator(CLI::App& app, int& status) {
  const auto held = std::make_shared<GeneratorArguments>();
  CLI::App& command = *app.add_subcommand("generator", "Test a uniform generator");
  add_source(command, held->source, held->run.amount);
  add_run(command, held->run, "standard");
  add_repeatable(command, "--report", held->reports, "PATH",
                 "Write a .md or .json report; repeatable");
  command.add_flag("--keep-going", held->keep_going, "Run to the end even after a failure");
  add_text(command, "--recorded-with", held->recorded_with, "VERSION",
           "Warn if this is another version");
  command.callback([held, &status] { status = run_generator(*held); });
}

void add_calibrate(CLI::App& app, int& status) {
  const auto held = std::make_shared<CalibrateArguments>();
  CLI::App& command = *app.add_subcommand("calibrate", "Test the tests, on ChaCha20 at many seeds");
  add_text(command, "--seeds", held->seeds, "N", "How many runs (default 100)");
  add_text(command, "--seed", held->seed, "N", "The first seed (default 1)");
  add_text(command, "--bytes", held->run.amount.bytes, "SIZE", "The size of each run");
  add_text(command, "--small-blocks", held->small_blocks, "N",
           "Least-sized blocks for each test (default 1e5)");
  add_text(command, "--scale", held->scale, "X",
           "Spoil every null law's scale by this factor, to see it caught");
  add_run(command, held->run, "quick");
  command.callback([held, &status] { status = run_calibrate(*held); });
}

void add_spectral(CLI::App& app, int& status) {
  const auto name = std::make_shared<std::string>();
  CLI::App& command =
      *app.add_subcommand("spectral", "The period and lattice of an LCG or MRG, in theory");
  command.add_option("GENERATOR", *name, "Such as randu or 'lcg(a=16807,m=2^31-1)'")
      ->required()
      ->type_name("");
  command.callback([name, &status] { status = run_spectral(*name); });
}

void add_emit(CLI::App& app, int& status) {
  const auto held = std::make_shared<EmitArguments>();
  CLI::App& command = *app.add_subcommand("emit", "Write a generator's words to standard output");
  add_source(command, held->source, held->amount);
  command.add_flag("--text", held->text, "One decimal number to a line");
  command.add_flag("--packed", held->packed,
                   "Leave out unused bits, for tools that test every bit");
  command.callback([held, &status] { status = run_emit(*held); });
}

void add_catalogue(CLI::App& app, int& status) {
  const auto name = std::make_shared<std::string>();
  CLI::App& list = *app.add_subcommand("list", "List the built-in generators, tests and batteries");
  list.add_option("KIND", *name, "generators, tests or batteries")->type_name("");
  list.callback([name, &status] { status = run_list(*name); });
  CLI::App& explain = *app.add_subcommand("explain", "Describe a generator, test or battery");
  explain.add_option("NAME", *name)->required()->type_name("");
  explain.callback([name, &status] { status = run_explain(*name); });
}

// Names the first word that was not understood, with the nearest sub-command or option.
std::string describe_mistake(CLI::App& app, const CLI::ParseError& error) {
  const std::vector<CLI::App*> chosen = app.get_subcommands();
  const std::vector<std::string> extra = app.remaining(true);
  const std::string help =
      fmt::format("See 'assay {}--help'", chosen.empty() ? "" : chosen[0]->get_name() + " ");
  if (extra.empty()) {
    return fmt::format("{}. {}", printable(error.what()), help);
  }
  std::vector<std::string> names;
  if (chosen.empty()) {
    for (const CLI::App* command : app.get_subcommands({})) {
      names.push_back(command->get_name());
    }
  }
  for (const CLI::Option* option : (chosen.empty() ? app : *chosen[0]).get_options()) {
    if (option->nonpositional() && extra[0].starts_with('-')) {
      names.push_back(option->get_name());
    }
  }
  return fmt::format("did not expect {}.{} {}", in_quotes(extra[0]), suggestion(extra[0], names),
                     help);
}

int run(int count, char** words) {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGCHLD, SIG_DFL);  // If it were ignored, a command's status would be lost.
  int status = 0;
  CLI::App app("Does this random thing follow the law it claims?", "assay");
  app.set_version_flag("--version", fmt::format("assay {}", version()));
  app.footer("Exit status: 0 pass, 1 fail, 2 bad usage or unreadable input, 3 inconclusive.");
  app.require_subcommand(1);
  add_generator(app, status);
  add_emit(app, status);
  add_spectral(app, status);
  add_calibrate(app, status);
  add_catalogue(app, status);
  try {
    app.parse(count, words);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) {
      return app.exit(error);
    }
    throw Error(describe_mistake(app, error));
  }
  return status;
}

}  // namespace
}  // namespace assay::cli

int main(int count, char** words) {
  try {
    return assay::cli::run(count, words);
  } catch (const std::bad_alloc&) {
    assay::cli::say("out of memory");
  } catch (const std::exception& error) {
    assay::cli::say(error.what());
  }
  return assay::cli::usage_status;
}
