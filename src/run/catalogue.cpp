#include "assay/catalogue.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"
#include "generators/table.hpp"
#include "src/support/text.hpp"
#include "tests_battery/battery.hpp"
#include "tests_battery/table.hpp"

namespace assay {

std::vector<CatalogueEntry> catalogue() {
  std::vector<CatalogueEntry> entries;
  for (const generators::Definition& generator : generators::definitions()) {
    std::string details(generator.details);
    if (details.find("state=") != std::string::npos) {
      details += "\n\nWithout state=, the state is the first SplitMix64 outputs from the seed.";
    }
    entries.push_back(
        {"generator", std::string(generator.name), std::string(generator.summary), details});
  }
  for (const battery::Definition& test : battery::definitions()) {
    constexpr std::string_view parts =
        "\n\nIt also takes part=high, low or all (by default both high and low), skip=0 (bits "
        "passed over at that end of the word), step=1 (every step-th word), word (cut the stream "
        "into words of this many bits) and reversed=0.";
    entries.push_back({"test", std::string(test.name), std::string(test.summary),
                       fmt::format("If it fails: {}\n\n{}{}", test.meaning, test.details,
                                   test.has_parts ? parts : "")});
  }
  for (const battery::BuiltInBattery& file : battery::built_in_batteries()) {
    const battery::Battery loaded = battery::load_battery(std::string(file.name));
    entries.push_back({"battery", loaded.name, loaded.summary, std::string(trimmed(file.text))});
  }
  return entries;
}

CatalogueEntry explain(std::string_view name) {
  name = trimmed(name.substr(0, name.find('(')));
  const std::vector<CatalogueEntry> entries = catalogue();
  const auto found = std::ranges::find(entries, name, &CatalogueEntry::name);
  if (found == entries.end()) {
    throw Error(fmt::format("there is no generator, test or battery {}.{} See 'assay list'",
                            in_quotes(name), suggestion(name, names_in(entries))));
  }
  return *found;
}

}  // namespace assay
