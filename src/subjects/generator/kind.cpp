#include "src/subjects/generator/kind.hpp"

#include <fmt/format.h>

#include "assay/error.hpp"
#include "assay/run/test_generator.hpp"
#include "generators/table.hpp"
#include "src/spec/number.hpp"
#include "src/support/text.hpp"
#include "tests_battery/generator/battery.hpp"
#include "tests_battery/generator/table.hpp"

namespace assay::generator {
namespace {

subjects::Prepared prepare_generator(const subjects::Request& request) {
  return [source = source_of(request)](const Options& options) {
    if (!options.generator.empty()) {
      throw Error("--generator is for subjects that draw on a generator");
    }
    return test_generator(source, options);
  };
}

std::vector<CatalogueEntry> generator_catalogue() {
  std::vector<CatalogueEntry> entries;
  for (const generators::Definition& generator : generators::definitions()) {
    std::string details(generator.details);
    if (details.find("state=") != std::string::npos) {
      details += "\n\nWithout state=, the state is the first SplitMix64 outputs from the seed.";
    }
    entries.push_back(
        {"generator", std::string(generator.name), std::string(generator.summary), details});
  }
  for (const Definition& test : definitions()) {
    constexpr std::string_view parts =
        "\n\nIt also takes part=high, low or all (by default both high and low), skip=0 (bits "
        "passed over at that end of the word), step=1 (every step-th word), word (cut the stream "
        "into words of this many bits) and reversed=0.";
    entries.push_back({"test", std::string(test.name), std::string(test.summary),
                       fmt::format("If it fails: {}\n\n{}{}", test.meaning, test.details,
                                   test.has_parts ? parts : "")});
  }
  for (const BuiltInBattery& file : built_in_batteries()) {
    const Battery loaded = load_battery(std::string(file.name));
    entries.push_back({"battery", loaded.name, loaded.summary, std::string(trimmed(file.text))});
  }
  return entries;
}

}  // namespace

Source source_of(const subjects::Request& request) {
  Source source{.name = request.subject(),
                .command = request.text("exec").value_or(""),
                .input = request.text("input").value_or(""),
                .folder = request.folder()};
  if (const auto bits = request.count("bits", 1, 64)) {
    source.bits = static_cast<unsigned>(*bits);
  }
  if (const auto range = request.text("range")) {
    const std::size_t dots = range->find("..");
    if (dots == std::string::npos) {
      throw Error(
          fmt::format("--range must be LEAST..GREATEST, such as 1..6, not {}", in_quotes(*range)));
    }
    source.range = {spec::parse_count("the start of --range", range->substr(0, dots)),
                    spec::parse_count("the end of --range", range->substr(dots + 2))};
  }
  const auto streams = request.count("streams", 0, low_mask(64));
  const auto first_outputs = request.count("first-outputs", 0, low_mask(64));
  const auto from = request.text("streams-from");
  const auto jump = request.text("jump");
  if (streams || first_outputs) {
    source.streams = {streams.value_or(1), from.value_or(jump ? "jump" : "seeds"),
                      jump.value_or(""), first_outputs};
  } else if (from || jump) {
    throw Error("--streams-from and --jump need --streams or --first-outputs");
  }
  return source;
}

subjects::Kind generator_kind() {
  return {.name = "generator",
          .summary = "Test a uniform generator",
          .subject_help = "A built-in such as pcg64, a file, or - for a pipe",
          .settings =
              {{"exec", "COMMAND", "Read a shell command's output"},
               {"input", "TYPE",
                "u8, u16, u32, u64, i64, f32, f64, text, bits or npy (default: text and npy are "
                "recognised, anything else is u32)"},
               {"bits", "N", "The bits in use, such as 31 for rand()"},
               {"range", "A..B", "The integers in use, such as 1..6"},
               {"streams", "N", "Interleave N streams of a built-in"},
               {"streams-from", "HOW", "seeds (default), bits, jump, stream or substream"},
               {"jump", "STEPS", "The jump between streams (default 2^64)"},
               {"first-outputs", "N", "Take only N words of each stream, then go on to new ones"}},
          .prepare = prepare_generator,
          .catalogue = generator_catalogue};
}

}  // namespace assay::generator
