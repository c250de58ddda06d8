#include "tests_battery/generator/trit_findings.hpp"

#include <fmt/format.h>

#include "src/stats/overlapping.hpp"
#include "src/support/text.hpp"

namespace assay::generator {

std::array<Statistic, 2> trit_statistics(std::span<const std::uint64_t> windows, double outer,
                                         std::string_view subject) {
  const stats::Dependence fit = stats::trit_dependence(windows, outer);
  std::string places;
  for (std::size_t rest = fit.pattern, back = 0; rest > 0; rest /= 3, ++back) {
    if (rest % 3 != 0) {
      places += back == 0 ? "n" : fmt::format(", n-{}", back);
    }
  }
  // With few degrees of freedom, the lattice of the counts would show in the lower tail.
  return {{{"worst pattern", fit.score, fit.pattern_log_p,
            places.empty() ? "no pattern stands out"
                           : fmt::format("{} {} are off by {:.1f} standard deviations", subject,
                                         places, fit.score)},
           {"dependence", fit.squares,
            fit.degrees > 50 ? fit.bounding_tails.log_two_sided() : fit.bounding_tails.log_upper,
            fmt::format("{}, {} in a row, give chi-square {:.6g} on {}", subject, fit.places,
                        fit.squares, degrees_of_freedom(fit.degrees))}}};
}

}  // namespace assay::generator
