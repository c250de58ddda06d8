// From the results of a campaign's checks to its own.
#include <fmt/format.h>

#include "reports/summary.hpp"
#include "src/campaign/campaign.hpp"
#include "src/campaign/map.hpp"
#include "src/judge/reason.hpp"
#include "src/support/text.hpp"

namespace assay::campaign {

void conclude(Result& result) {
  std::size_t wrong = 0;
  std::size_t open = 0;
  result.doubts.clear();
  for (const Result& check : result.checks) {
    if (!check.doubts.empty()) {
      result.doubts.push_back(check.title);
    }
    open += check.verdict == Verdict::inconclusive ? 1U : 0U;
    wrong += check.verdict != Verdict::inconclusive && !check.as_expected() ? 1U : 0U;
  }
  const std::size_t count = result.checks.size();
  const std::string all = fmt::format("{} check{}", grouped(count), count == 1 ? "" : "s");
  result.count = count;
  result.verdict = wrong > 0 ? Verdict::fail : open > 0 ? Verdict::inconclusive : Verdict::pass;
  result.reason = wrong > 0  ? fmt::format("{} of {} went wrong.", grouped(wrong), all)
                  : open > 0 ? fmt::format("{} of {} gave no verdict.", grouped(open), all)
                             : fmt::format("{} went as expected.", all);
  if (!result.doubts.empty()) {
    result.reason += judge::unresolved(reports::some_of(result.doubts, 3));
  }
  result.plots.clear();
  if (count > 1) {
    result.plots.push_back(map_of(result.checks));
  }
}

}  // namespace assay::campaign
