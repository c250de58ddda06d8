#include "src/judge/test.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

namespace assay::judge {

Outcome Test::outcome(std::string statistic, double value, double log_p,
                      std::string finding) const {
  return {.test = std::string(name),
          .statistic = std::move(statistic),
          .value = value,
          .log10_p = std::clamp(log_p / std::numbers::ln10, log10_impossible, 0.0),
          .finding = std::move(finding),
          .meaning = std::string(meaning)};
}

bool Test::failed_in(const Result& result, std::string_view ending) const {
  return std::ranges::any_of(result.results, [&](const Outcome& one) {
    return one.verdict == Verdict::fail && one.test == name && one.statistic.ends_with(ending);
  });
}

Tests joined(Tests first, const Tests& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::vector<CatalogueEntry> catalogue_of(std::string_view kind, const Tests& tests) {
  std::vector<CatalogueEntry> entries;
  entries.reserve(tests.size());
  for (const Test& test : tests) {
    entries.push_back({std::string(kind), std::string(test.name),
                       fmt::format("fails if: {}", test.meaning), std::string(test.details)});
  }
  return entries;
}

}  // namespace assay::judge
