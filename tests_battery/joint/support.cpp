#include "tests_battery/joint/support.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "src/judge/trial.hpp"
#include "src/stats/tails.hpp"
#include "src/support/text.hpp"
#include "tests_battery/joint/table.hpp"

namespace assay::joint {

const judge::Test support_test{"support", "Some draws are impossible under the law.",
                               "Every coordinate must be finite, and the row must lie on the law's "
                               "simplex, sphere or subspace to within rounding, or hold distinct "
                               "items of the right range. One impossible row fails."};

bool SupportTest::admit(std::span<const double> row, const std::string& fault) {
  constexpr std::size_t shown = 12;
  ++rows_;
  if (!fault.empty() && faults_++ == 0) {
    first_ = fmt::format("draw {}, ({}{}): {}", grouped(rows_),
                         fmt::join(row.first(std::min(row.size(), shown)), ", "),
                         row.size() > shown ? ", ..." : "", fault);
  }
  return fault.empty();
}

Outcome SupportTest::look() const {
  return support_test.outcome(
      "impossible draws", static_cast<double>(faults_), faults_ > 0 ? stats::log_zero : 0,
      faults_ > 0 ? fmt::format("{} of {} draws are impossible; the first is {}", grouped(faults_),
                                grouped(rows_), first_)
                  : "every draw is possible");
}

}  // namespace assay::joint
