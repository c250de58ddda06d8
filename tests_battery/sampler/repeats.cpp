// Stretches of draws that copy or mirror earlier ones, anywhere in the sample.
#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "tests_battery/sampler/table.hpp"
#include "tests_battery/sampler/value_tests.hpp"
#include "tests_battery/uniforms/stretches.hpp"

namespace assay::sampler {

const judge::Test repeats_test{
    "repeats",
    "A stretch of draws comes again, as after reseeding, or is mirrored, as antithetic draws are.",
    "Equal stretches anywhere in the sample, long enough for chance to be below 2^-110 a pair; and "
    "the same for the draws' ranks, counted from the nearer end in 64ths of the law."};

namespace {

// Stretches so long that two are equal with probability below 2^-110, if 1,024 draws will do.
class RareStretches {
 public:
  explicit RareStretches(double heaviest) : heaviest_(heaviest) {
    if (const double length = std::ceil(-110 / std::log2(heaviest));
        heaviest < 1 && length <= 1024) {
      stretches_.emplace(static_cast<std::size_t>(std::max(length, 2.0)));
    }
  }

  [[nodiscard]] bool apply() const { return stretches_.has_value(); }

  void add(std::span<const std::int64_t> keys) {
    if (stretches_) {
      stretches_->add(keys);
    }
  }

  [[nodiscard]] Outcome look() const {
    return stretches_ ? stretches_->look(repeats_test, heaviest_) : Outcome{};
  }

 private:
  double heaviest_;
  std::optional<uniforms::Stretches> stretches_;
};

constexpr std::size_t folded_classes = 32;

// The 64th of the law that holds the middle of each cell, counted from the nearer end. The draws
// from a uniform u and from 1 - u share it, unless they lie next to a border.
std::vector<std::int64_t> folded_ranks(const uniforms::Partition& partition) {
  std::vector<std::int64_t> ranks(partition.cells());
  for (std::size_t cell = 0; cell < ranks.size(); ++cell) {
    const double depth =
        std::min(partition.edge(cell).split.lower, partition.edge(cell + 1).split.upper) +
        partition.mass(cell) / 2;
    // The offset keeps a middle such as 1/4 off a border, where rounding would decide.
    ranks[cell] = static_cast<std::int64_t>(
        std::clamp(2.0 * folded_classes * depth + 1e-6, 0.0, folded_classes - 1.0));
  }
  return ranks;
}

double heaviest_rank(const uniforms::Partition& partition, std::span<const std::int64_t> ranks) {
  std::array<double, folded_classes> masses{};
  for (std::size_t cell = 0; cell < ranks.size(); ++cell) {
    masses.at(static_cast<std::size_t>(ranks[cell])) += partition.mass(cell);
  }
  return std::ranges::max(masses) + 4 * partition.blur();
}

class StretchesOfLaw final : public ValueTest {
 public:
  explicit StretchesOfLaw(const uniforms::Partition& partition)
      : ranks_(folded_ranks(partition)),
        copied_(std::ranges::max(heaviest_values(partition)) + 2 * partition.blur()),
        mirrored_(heaviest_rank(partition, ranks_)) {}

  [[nodiscard]] bool applies() const { return copied_.apply(); }

  void add(const Batch& batch) override {
    copied_.add(batch.keys);
    folded_.resize(batch.cells.size());
    std::ranges::transform(batch.cells, folded_.begin(),
                           [this](std::uint32_t cell) { return ranks_[cell]; });
    mirrored_.add(folded_);
  }

  void look(const uniforms::CellCounts& /*cells*/, std::vector<Outcome>& outcomes) const override {
    Outcome outcome = copied_.look();
    if (Outcome mirror = mirrored_.look(); outcome.value == 0 && mirror.value > 0) {
      outcome = std::move(mirror);
      outcome.finding += ", mirrored about the median or slightly changed";
    }
    outcome.log10_p = std::min(0.0, outcome.log10_p + std::log10(2.0));
    outcomes.push_back(std::move(outcome));
  }

 private:
  std::vector<std::int64_t> ranks_;
  std::vector<std::int64_t> folded_;
  RareStretches copied_;
  RareStretches mirrored_;
};

}  // namespace

std::unique_ptr<ValueTest> make_stretches(const uniforms::Partition& partition) {
  auto test = std::make_unique<StretchesOfLaw>(partition);
  return test->applies() ? std::move(test) : nullptr;
}

}  // namespace assay::sampler
