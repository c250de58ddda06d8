// The remainders of integers, overall and in each sixteenth of the law.
#include "tests_battery/sampler/residues.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include <numeric>
#include "src/stats/tails.hpp"
#include "src/stats/worst.hpp"
#include "tests_battery/sampler/table.hpp"
#include "tests_battery/sampler/value_tests.hpp"

namespace assay::sampler {

const judge::Test residues_test{
    "residues", "Integers favour some remainders, such as the even ones.",
    "Remainders by 2, 3, 4, 5, 8 and 16, overall and in each sixteenth of the law, by the exact "
    "binomial law of the worst times their number. It applies to wide laws."};

namespace {

// A count in a group that is drawn without replacement is a sum of independent indicators, so the
// binomial law with the same mean has the heavier tails (Hoeffding).
class Residues final : public ValueTest, public ResidueTest {
 public:
  // A cell's mass is shared evenly among its integers. The change in mass from one cell's integers
  // to the next one's bounds the error of that.
  explicit Residues(const uniforms::Partition& partition)
      : partition_(partition), part_of_(partition.cells()) {
    const Admitted admitted(partition);
    std::vector<double> each(partition.cells());
    std::vector<std::uint64_t> widths(partition.cells());
    for (std::size_t cell = 0; cell < partition.cells(); ++cell) {
      const std::int64_t low = std::max(partition.edge(cell).key + 1, admitted.least);
      const std::int64_t high = std::min(partition.edge(cell + 1).key, admitted.greatest);
      const double below = partition.edge(cell).split.lower;
      part_of_[cell] = static_cast<std::uint8_t>(std::clamp(below * parts, 0.0, parts - 1.0));
      Band& part = parts_[part_of_[cell]];
      if (low <= high && partition.mass(cell) > 0) {
        widths[cell] = static_cast<std::uint64_t>(high) - static_cast<std::uint64_t>(low) + 1;
        each[cell] = partition.mass(cell) / static_cast<double>(widths[cell]);
        if (partition.law().smooth) {
          part.share_evenly(low, widths[cell], each[cell]);
        } else {
          part.share_exactly(partition.law(), low, widths[cell], partition.mass(cell));
          widths[cell] = 1;
        }
        part.low = std::min(part.low, low);
        part.high = std::max(part.high, high);
      }
    }
    for (std::size_t cell = 0; cell < partition.cells(); ++cell) {
      const auto change = [&](std::size_t other) {
        return other < each.size() && widths[other] > 0 ? std::abs(each[other] - each[cell]) : 0;
      };
      parts_[part_of_[cell]].slack += widths[cell] > 1 ? change(cell - 1) + change(cell + 1) : 0;
    }
    // With few bits in its uniforms, a sampler rounds each value's mass to their grid.
    for (Band& part : parts_) {
      const double values = static_cast<double>(part.high) - static_cast<double>(part.low) + 1;
      const double one = 2 * partition.blur();
      const double most = most_excused_share * std::reduce(part.masses.begin(), part.masses.end());
      part.slack += partition.resolution().bits ? std::max(one, std::min(one * values, most)) : one;
    }
  }

  void add(const Batch& batch) override {
    for (std::size_t i = 0; i < batch.keys.size(); ++i) {
      ++parts_[part_of_[batch.cells[i]]].counts[residue_of(batch.keys[i])];
    }
    total_ += static_cast<double>(batch.keys.size());
  }

  void add_integers(std::span<const std::int64_t> integers) override {
    cells_.resize(integers.size());
    partition_.to_cells(integers, cells_);
    add({{}, integers, cells_});
  }

  void look(const uniforms::CellCounts& /*cells*/, std::vector<Outcome>& outcomes) const override {
    look_at(residues_test, "draws", 0, outcomes);
  }

  void look_at(const judge::Test& test, std::string_view unit, std::uint64_t start,
               std::vector<Outcome>& outcomes) const override {
    Band whole;
    for (const Band& part : parts_) {
      for (std::size_t residue = 0; residue < period; ++residue) {
        whole.counts[residue] += part.counts[residue];
        whole.masses[residue] += part.masses[residue];
      }
      whole.slack += part.slack;
    }
    outcomes.push_back(worst_residue(test, {&whole, 1}, "overall", unit, start));
    outcomes.push_back(worst_residue(test, parts_, "within parts", unit, start));
  }

 private:
  static constexpr std::size_t parts = 16;
  static constexpr std::size_t period = residue_period;

  struct Band {
    std::array<std::uint64_t, period> counts{};
    std::array<double, period> masses{};
    double slack = 0;
    std::int64_t low = laws::no_limit;
    std::int64_t high = -laws::no_limit;

    void share_evenly(std::int64_t first, std::uint64_t width, double each) {
      const std::uint64_t rounds = width / period;
      for (std::uint64_t i = 0; i < std::min<std::uint64_t>(period, width); ++i) {
        masses[(residue_of(first) + i) % period] +=
            each * static_cast<double>(rounds + (i < width % period ? 1 : 0));
      }
    }

    // Nothing is claimed of a cell too wide to go through.
    void share_exactly(const laws::Law& law, std::int64_t first, std::uint64_t width, double mass) {
      if (width > 256) {
        slack += mass;
        return;
      }
      laws::Split before = law.integer_split(first - 1);
      for (std::int64_t i = 0; i < static_cast<std::int64_t>(width); ++i) {
        const laws::Split after = law.integer_split(first + i);
        masses[residue_of(first + i)] += laws::mass_between(std::exchange(before, after), after);
      }
    }
  };

  [[nodiscard]] Outcome worst_residue(const judge::Test& test, std::span<const Band> among,
                                      std::string statistic, std::string_view unit,
                                      std::uint64_t start) const {
    const auto shift = static_cast<std::int64_t>(start);
    stats::Worst<std::pair<double, std::string>> worst;
    for (const Band& part : among) {
      for (const std::size_t modulus : residue_moduli) {
        for (std::size_t residue = 0; residue < modulus; ++residue) {
          double count = 0;
          double mass = 0;
          for (std::size_t i = residue; i < period; i += modulus) {
            count += static_cast<double>(part.counts[i]);
            mass += part.masses[i];
          }
          worst.offer(
              uniforms::log_count_p(total_, std::min(mass, 1.0), part.slack + 1e-15, count), [&] {
                const std::string range =
                    among.size() > 1
                        ? fmt::format("lie from {} to {} and ", part.low + shift, part.high + shift)
                        : "";
                return std::pair(
                    count, uniforms::describe_shares(
                               count / total_, mass, unit,
                               range + describe_residue((residue + start) % modulus, modulus)));
              });
        }
      }
    }
    return test.outcome(std::move(statistic), worst->first, worst.log_p(), worst->second);
  }

  const uniforms::Partition& partition_;
  double total_ = 0;
  std::vector<std::uint32_t> cells_;
  std::vector<std::uint8_t> part_of_;
  std::array<Band, parts> parts_{};
};

std::unique_ptr<Residues> residues_if_wide(const uniforms::Partition& partition) {
  const laws::Law& law = partition.law();
  const bool wide = partition.value_at(15ULL << 60) - partition.value_at(1ULL << 60) >= 16;
  return law.discrete() && wide ? std::make_unique<Residues>(partition) : nullptr;
}

}  // namespace

std::string describe_residue(std::size_t residue, std::size_t modulus) {
  if (modulus == 2) {
    return residue == 0 ? "are even" : "are odd";
  }
  return fmt::format("leave {} when divided by {}", residue, modulus);
}

std::unique_ptr<ValueTest> make_residues(const uniforms::Partition& partition) {
  return residues_if_wide(partition);
}

std::unique_ptr<ResidueTest> make_residue_test(const uniforms::Partition& partition) {
  return residues_if_wide(partition);
}

}  // namespace assay::sampler
