// Equal values, anywhere in the sample. Only those with a small hash are kept, so that memory is
// bounded and yet both halves of a tie are kept or neither.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "src/simd/sort.hpp"
#include "src/stats/discrete.hpp"
#include "src/support/text.hpp"
#include "tests_battery/sampler/table.hpp"
#include "tests_battery/sampler/value_tests.hpp"
#include "tests_battery/uniforms/stretches.hpp"

namespace assay::sampler {

const judge::Test ties_test{
    "ties", "Values repeat more often than their resolution explains, or too seldom.",
    "Equal values anywhere in the sample, against a Poisson bound. Doubles must have 36 random "
    "bits and floats 22, unless --bits says otherwise. Where a law on the integers is nearly flat, "
    "blocks of the first 262,144 draws must also hold enough ties, by Chernoff's bound."};

namespace {

// Follows the heavier half of a range until only an atom, if any, has mass to speak of.
double heaviest_atom(const laws::Law& law, double low, double high) {
  laws::Split start = law.split(low);
  laws::Split end = law.split(high);
  for (int step = 0; step < 30 && laws::mass_between(start, end) > 0x1p-38; ++step) {
    const double middle = low + (high - low) / 2;
    const laws::Split split = law.split(middle);
    const bool lower = laws::mass_between(start, split) > laws::mass_between(split, end);
    (lower ? high : low) = middle;
    (lower ? end : start) = split;
  }
  return laws::mass_between(start, end);
}

class Ties final : public ValueTest {
 public:
  Ties(std::vector<std::uint8_t> watched, double heaviest)
      : watched_(std::move(watched)), heaviest_(heaviest) {}

  void add(const Batch& batch) override {
    for (std::size_t i = 0; i < batch.keys.size(); ++i) {
      if (const std::uint64_t hash = uniforms::hash_of(batch.keys[i]);
          hash <= limit_ && watched_[batch.cells[i]] != 0) {
        kept_.push_back(hash);
      }
    }
    while (kept_.size() > capacity) {
      limit_ /= 2;
      kept_.resize(static_cast<std::size_t>(
          std::ranges::remove_if(kept_, [this](std::uint64_t hash) { return hash >= limit_; })
              .begin() -
          kept_.begin()));
    }
  }

  // Each kept draw repeats an earlier one with probability at most their number times `heaviest_`.
  void look(const uniforms::CellCounts& cells, std::vector<Outcome>& outcomes) const override {
    if (cells.total * heaviest_ > 2) {
      return;
    }
    const auto ties = static_cast<double>(simd::count_repeats(kept_, 64));
    const double allowed = 0.55 * static_cast<double>(kept_.size()) * cells.total * heaviest_;
    outcomes.push_back(ties_test.outcome(
        "pooled", ties,
        ties > allowed ? stats::poisson_tails(allowed, ties).inclusive().log_upper : 0,
        fmt::format(
            "{:.0f} of {} draws repeat an earlier value, where the resolution allows {:.2g}{}",
            ties, grouped(kept_.size()), allowed,
            ties > 0 ? fmt::format(
                           "; that is like {:.0f} random bits in a draw",
                           std::log2(static_cast<double>(kept_.size()) * cells.total / (2 * ties)))
                     : "")));
  }

 private:
  static constexpr std::size_t capacity = 1 << 20;

  std::vector<std::uint8_t> watched_;
  double heaviest_;
  std::uint64_t limit_ = low_mask(64);
  /// A look sorts them, which changes nothing.
  mutable std::vector<std::uint64_t> kept_;
};

}  // namespace

// A sampler's uniforms may have as few as 36 bits, or 22 in single precision.
double lightest_value(const precision::Resolution& resolution) {
  return std::max(resolution.bits ? 0 : 0x1p-36, 2 * resolution.source_step());
}

// A value may stand for a whole printed digit and for many roundings of the sampler's arithmetic.
std::vector<double> heaviest_values(const uniforms::Partition& partition) {
  const laws::Law& law = partition.law();
  const precision::Resolution& resolution = partition.resolution();
  const double floor = lightest_value(resolution);
  std::vector<double> heaviest(partition.cells());
  for (std::size_t cell = 0; cell < heaviest.size(); ++cell) {
    const double low = partition.edge_value(cell);
    const double high = partition.edge_value(cell + 1);
    const double far = std::max(std::abs(low), std::abs(high));
    const double near = std::min(std::abs(low), std::abs(high));
    // A cell that reaches zero or infinity, or was not cut finely, may hold a pole or an atom.
    const bool even = (law.smooth || !law.discrete()) && partition.mass(cell) < 1e-3 &&
                      (law.discrete() ? std::isfinite(far) : far < 4 * near);
    const double grain =
        law.discrete() ? 2
                       : 2 * resolution.stored.step(far) + (resolution.stored.coarse() ? 4 : 256) *
                                                               resolution.arithmetic_error(far);
    const double share = even && high > low ? std::min(1.0, grain / (high - low)) : 1;
    const double atom = share < 1 && !law.smooth ? 2 * heaviest_atom(law, low, high) : 0;
    heaviest[cell] = std::min(1.0, std::max({floor, share * partition.mass(cell), atom}));
  }
  return heaviest;
}

// It watches the four fifths of the mass whose values are lightest.
std::unique_ptr<ValueTest> make_ties(const uniforms::Partition& partition) {
  const std::vector<double> heaviest = heaviest_values(partition);
  std::vector<std::pair<double, double>> rising(heaviest.size());
  for (std::size_t cell = 0; cell < heaviest.size(); ++cell) {
    rising[cell] = {heaviest[cell], partition.mass(cell)};
  }
  std::ranges::sort(rising);
  double limit = 0;
  double mass = 0;
  for (const auto& [bound, share] : rising) {
    if (mass < 0.8 && bound < 1e-4) {
      limit = bound;
      mass += share;
    }
  }
  if (mass < 0.05) {
    return nullptr;
  }
  std::vector<std::uint8_t> watched(heaviest.size());
  std::ranges::transform(heaviest, watched.begin(), [=](double bound) { return bound <= limit; });
  return std::make_unique<Ties>(std::move(watched), limit);
}

}  // namespace assay::sampler
