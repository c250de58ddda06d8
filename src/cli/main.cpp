// The command line's grammar.
#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <set>

#include "assay/error.hpp"
#include "assay/run/result.hpp"
#include "src/campaign/kinds.hpp"
#include "src/cli/commands.hpp"
#include "src/cli/console.hpp"
#include "src/cli/logging.hpp"
#include "src/cli/report.hpp"
#include "src/cli/signals.hpp"
#include "src/subjects/common/kind.hpp"
#include "src/support/text.hpp"

namespace assay::cli {
namespace {

/// What all sub-commands share.
struct Session {
  Log log;
  int status = 0;
};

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

void add_setting(CLI::App& command, const subjects::Setting& setting, Check& target) {
  const std::string name(setting.name);
  const std::string help(setting.help);
  if (setting.value.empty()) {
    command.add_flag_callback(
        "--" + name, [name, &target] { target.settings.emplace_back(name, "true"); }, help);
    return;
  }
  command
      .add_option_function<std::vector<std::string>>(
          "--" + name,
          [name, &target](const std::vector<std::string>& values) {
            for (const std::string& value : values) {
              target.settings.emplace_back(name, value);
            }
          },
          help)
      ->type_name(std::string(setting.value))
      ->allow_extra_args(false);
}

void add_amount(CLI::App& command, RunArguments& run, bool generator, bool other) {
  add_text(command, "--seed", run.seed, "N|random", "The seed (default 1)");
  if (generator) {
    add_text(command, "--bytes", run.bytes, "SIZE", "How much, such as 4GiB");
  }
  add_text(
      command, "--count", run.count, "N",
      other ? "How many draws, paths or replications, such as 1e7" : "How many words, such as 1e7");
  if (other) {
    add_text(command, "--generator", run.generator, "NAME",
             "The generator that drives a built-in (default xoshiro256pp)");
  }
}

void add_run(CLI::App& command, RunArguments& run, const std::string& batteries) {
  add_text(command, "--time", run.time, "TIME", "Stop after this long, such as 10m");
  add_text(command, "--battery", run.battery, "NAME", batteries);
  add_repeatable(command, "--only", run.only, "TEST,...", "Run only these tests");
  add_text(command, "--alpha", run.alpha, "P",
           "The false-alarm rate of the whole run (default 1e-6)");
  add_text(command, "--threads", run.threads, "N", "The most threads to use (default: all cores)");
  command.add_flag("--quiet", run.quiet, "Show no progress");
}

void add_reports(CLI::App& command, std::vector<std::string>& reports) {
  add_repeatable(command, "--report", reports, "PATH",
                 "Write a .md, .html, .json or .xml (JUnit) report; repeatable");
}

void add_delivery(CLI::App& command, RunArguments& run) {
  add_reports(command, run.reports);
  add_text(command, "--shard", run.shard, "I/N",
           "Run only every N-th check of a list, from the I-th");
  add_text(command, "--resume", run.resume, "FOLDER",
           "Save each check of a list here as it ends, and skip those saved before");
  add_text(command, "--recorded-with", run.recorded_with, "VERSION",
           "Warn if this is another version");
}

void add_kind(CLI::App& app, const subjects::Kind& kind, Session& session) {
  const auto held = std::make_shared<CheckArguments>();
  held->check.kind = kind.name;
  CLI::App& command = *app.add_subcommand(held->check.kind, std::string(kind.summary));
  command.add_option("SUBJECT", held->check.subjects, std::string(kind.subject_help))
      ->type_name("");
  for (const subjects::Setting& setting : kind.settings) {
    add_setting(command, setting, held->check);
  }
  const bool generator = kind.name == "generator";
  add_amount(command, held->run, generator, !generator);
  add_run(command, held->run,
          generator ? "quick, standard (the default), deep or a TOML file"
                    : "quick, standard (the default) or deep");
  add_repeatable(command, "--grid", held->grid, "NAME=A,B,...",
                 "Run at each value of a parameter, or of {NAME} in any option; repeatable");
  add_text(command, "--seeds", held->seeds, "N", "Run at N seeds in a row, under one alpha");
  command.add_flag("--keep-going", held->run.keep_going, "Run to the end even after a failure");
  add_delivery(command, held->run);
  command.callback([held, &session] {
    held->run.log = session.log;
    session.status = run_check(*held);
  });
}

void add_gate(CLI::App& app, Session& session) {
  const auto held = std::make_shared<GateArguments>();
  CLI::App& command = *app.add_subcommand("gate", "Run a file of checks under one alpha, as in CI");
  command.add_option("FILE", held->path, "The gate file (default assay.toml)")->type_name("");
  command.add_flag("--init", held->init, "Write a commented starter file");
  add_amount(command, held->run, false, true);
  add_run(command, held->run, "quick, standard or deep, in place of the file's sizes");
  command.add_flag("--keep-going", held->run.keep_going, "Run to the end even after a failure");
  add_delivery(command, held->run);
  command.callback([held, &session] {
    held->run.log = session.log;
    session.status = run_gate(*held);
  });
}

void add_report(CLI::App& app, Session& session) {
  const auto held = std::make_shared<ReportArguments>();
  CLI::App& command = *app.add_subcommand("report", "Render, merge or compare saved results");
  command.add_option("RESULT", held->files, "Results saved with --report NAME.json")
      ->required()
      ->type_name("");
  add_reports(command, held->reports);
  command.callback([held, &session] { session.status = run_report(*held); });
}

void add_calibrate(CLI::App& app, Session& session) {
  const auto held = std::make_shared<CalibrateArguments>();
  CLI::App& command = *app.add_subcommand(
      "calibrate", "Test the tests, on ChaCha20 or a gate's checks at many seeds");
  command.add_option("GATE", held->gate, "A gate file of subjects of any kind")->type_name("");
  add_text(command, "--seeds", held->seeds, "N", "How many runs (default 100)");
  add_text(command, "--seed", held->seed, "N", "The first seed (default 1)");
  add_text(command, "--bytes", held->run.bytes, "SIZE", "The size of each run");
  add_text(command, "--small-blocks", held->small_blocks, "N",
           "Least-sized blocks for each test (default 1e5)");
  add_text(command, "--scale", held->scale, "X",
           "Spoil every null law's scale by this factor, to see it caught");
  add_run(command, held->run, "quick (the default), standard, deep or a TOML file");
  add_delivery(command, held->run);
  command.callback([held, &session] {
    held->run.log = session.log;
    session.status = run_calibrate(*held);
  });
}

void add_spectral(CLI::App& app, Session& session) {
  const auto held = std::make_shared<SpectralArguments>();
  CLI::App& command =
      *app.add_subcommand("spectral", "The period and lattice of an LCG or MRG, in theory");
  command.add_option("GENERATOR", held->generator, "Such as randu or 'lcg(a=16807,m=2^31-1)'")
      ->required()
      ->type_name("");
  add_reports(command, held->reports);
  command.callback([held, &session] { session.status = run_spectral(*held); });
}

void add_emit(CLI::App& app, Session& session) {
  const auto held = std::make_shared<EmitArguments>();
  CLI::App& command =
      *app.add_subcommand("emit", "Write a built-in's words or values to standard output");
  command
      .add_option("SUBJECT", held->check.subjects,
                  "A built-in, or any source of a generator's words")
      ->type_name("");
  std::set<std::string_view> added;
  for (const subjects::Kind& kind : campaign::kinds()) {
    for (const subjects::Setting& setting : kind.settings) {
      if ((kind.name == "generator" || setting.emitted) && added.insert(setting.name).second) {
        add_setting(command, setting, held->check);
      }
    }
  }
  add_amount(command, held->run, true, true);
  command.add_flag("--text", held->text, "Decimal numbers, a draw to a line");
  command.add_flag("--packed", held->packed,
                   "Leave out unused bits, for tools that test every bit");
  command.callback([held, &session] {
    held->run.log = session.log;
    session.status = run_emit(*held);
  });
}

void add_catalogue(CLI::App& app, Session& session) {
  const auto name = std::make_shared<std::string>();
  CLI::App& list = *app.add_subcommand("list", "List the built-ins, tests and batteries");
  list.add_option("KIND", *name, "Such as generators, samplers or tests")->type_name("");
  list.callback([name, &session] { session.status = run_list(*name); });
  CLI::App& explain = *app.add_subcommand("explain", "Describe a built-in, test or battery");
  explain.add_option("NAME", *name)->required()->type_name("");
  explain.callback([name, &session] { session.status = run_explain(*name); });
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

void add_logging(CLI::App& app, const std::vector<std::string>& words, Session& session) {
  const auto held = std::make_shared<LogArguments>();
  for (CLI::App* command : app.get_subcommands({})) {
    command->add_flag("--verbose", held->verbose, "Tell on standard error what the run does");
    add_text(*command, "--log", held->path, "FILE", "Append the same to a file");
  }
  app.parse_complete_callback([held, words, &session] { session.log = open_log(*held, words); });
}

int run(int count, char** words, Session& session) {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGCHLD, SIG_DFL);  // If it were ignored, a command's status would be lost.
  clean_up_at_signals();
  CLI::App app("Does this random thing follow the law it claims?", "assay");
  app.set_version_flag("--version", fmt::format("assay {}", version()));
  app.footer("Exit status: 0 pass, 1 fail, 2 bad usage or unreadable input, 3 inconclusive.");
  app.require_subcommand(1);
  for (const subjects::Kind& kind : campaign::kinds()) {
    add_kind(app, kind, session);
  }
  add_gate(app, session);
  add_report(app, session);
  add_emit(app, session);
  add_spectral(app, session);
  add_calibrate(app, session);
  add_catalogue(app, session);
  add_logging(app, {words + 1, words + count}, session);
  try {
    app.parse(count, words);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) {
      return app.exit(error);
    }
    throw Error(describe_mistake(app, error));
  }
  return session.status;
}

}  // namespace
}  // namespace assay::cli

int main(int count, char** words) {
  assay::cli::Session session;
  std::string failure;
  try {
    const int status = assay::cli::run(count, words, session);
    assay::record(session.log, "exit status {}", status);
    return status;
  } catch (const std::bad_alloc&) {
    failure = "out of memory";
  } catch (const std::exception& error) {
    failure = error.what();
  }
  assay::cli::say(failure);
  if (session.log) {
    session.log("exit status 2: " + failure);
  }
  return assay::cli::usage_status;
}
