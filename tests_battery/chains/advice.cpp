#include "tests_battery/chains/advice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "src/support/text.hpp"

namespace assay::chains {
namespace {

// The parameters whose figure lies beyond the limit, on the side of `sign`, worst first.
std::string list_beyond(std::span<const Diagnostic> diagnostics, double Diagnostic::* figure,
                        double limit, double sign) {
  constexpr std::size_t most_shown = 5;
  std::vector<std::pair<double, std::size_t>> beyond;
  for (std::size_t i = 0; i < diagnostics.size(); ++i) {
    if (sign * (diagnostics[i].*figure) > sign * limit) {
      beyond.emplace_back(-sign * (diagnostics[i].*figure), i);
    }
  }
  std::ranges::sort(beyond);
  std::vector<std::string> shown(std::min(most_shown, beyond.size()));
  for (std::size_t i = 0; i < shown.size(); ++i) {
    const Diagnostic& one = diagnostics[beyond[i].second];
    shown[i] = fmt::format("{} ({:.{}f})", in_quotes(one.name), one.*figure, sign > 0 ? 3 : 0);
  }
  const std::size_t more = beyond.size() - shown.size();
  return fmt::format("{}{}", fmt::join(shown, ", "),
                     more > 0 ? fmt::format(" and {} more", grouped(more)) : "");
}

}  // namespace

std::vector<std::string> diagnostic_warnings(std::span<const Diagnostic> diagnostics,
                                             std::size_t chains) {
  std::vector<std::string> warnings;
  const auto warn = [&](std::string_view rule, const std::string& culprits) {
    if (!culprits.empty()) {
      warnings.push_back(fmt::format("{} for {}.", rule, culprits));
    }
  };
  // 100 for each chain, as advised for the usual four.
  const double least = 100 * static_cast<double>(std::min<std::size_t>(chains, 4));
  warn("R-hat is above 1.01", list_beyond(diagnostics, &Diagnostic::rhat, 1.01, 1));
  warn(fmt::format("The bulk effective size is below {}", least),
       list_beyond(diagnostics, &Diagnostic::ess_bulk, least, -1));
  warn(fmt::format("The tail effective size is below {}", least),
       list_beyond(diagnostics, &Diagnostic::ess_tail, least, -1));
  return warnings;
}

}  // namespace assay::chains
