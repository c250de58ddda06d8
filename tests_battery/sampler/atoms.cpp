// The counts of a discrete law's own values. Spreading an atom over its uniforms would dilute them.
#include <fmt/format.h>

#include <cmath>

#include "src/stats/multinomial.hpp"
#include "src/stats/worst.hpp"
#include "src/support/text.hpp"
#include "tests_battery/sampler/value_tests.hpp"
#include "tests_battery/uniforms/table.hpp"

namespace assay::sampler {
namespace {

class Atoms final : public ValueTest {
 public:
  void add(const Batch& /*batch*/) override {}

  void look(const uniforms::CellCounts& cells, std::vector<Outcome>& outcomes) const override {
    const uniforms::Partition& partition = cells.partition;
    std::vector<std::uint64_t> counts;
    std::vector<double> masses;
    stats::Worst<std::size_t> worst;
    std::uint64_t key = 0;
    for (std::size_t cell = 0; cell < partition.cells(); ++cell) {
      const double mass = partition.mass(cell);
      const auto count = static_cast<double>(cells.counts[cell]);
      if (mass * cells.total < 1e-6 && count == 0) {
        continue;
      }
      worst.offer(uniforms::log_count_p(cells.total, mass, 2 * partition.blur(), count), cell);
      key = mix(key + cells.counts[cell]) + golden_gamma;
      counts.push_back(cells.counts[cell]);
      masses.push_back(mass);
    }
    // A cell too rare to be listed when empty is covered by the doubling.
    const std::string finding = cells.describe(*worst, *worst + 1);
    outcomes.push_back(uniforms::worst_cell_test.outcome(
        "values", static_cast<double>(cells.counts[*worst]), worst.log_p(2), finding));
    const auto classes = static_cast<double>(masses.size());
    if (cells.total * std::pow(2 * partition.blur() * classes, 2) <= 0.2 && masses.size() > 1) {
      stats::Noise noise(key);
      const stats::Fit fit = stats::exact_fit(counts, masses, noise);
      const bool even = fit.tails.log_lower < std::log(1e-3);
      outcomes.push_back(uniforms::chi_square_test.outcome(
          "values", fit.pearson, fit.tails.log_two_sided(),
          fmt::format("{}; X² = {:.5g} on {}",
                      even ? "the counts are closer to the law than chance allows" : finding,
                      fit.pearson, degrees_of_freedom(fit.degrees))));
    }
  }
};

}  // namespace

std::unique_ptr<ValueTest> make_atoms(const uniforms::Partition& partition) {
  return partition.law().discrete() ? std::make_unique<Atoms>() : nullptr;
}

}  // namespace assay::sampler
