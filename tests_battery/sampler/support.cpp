// Values that the law rules out, and the laws of the least and the greatest value.
#include <fmt/format.h>

#include <cmath>

#include "src/stats/discrete.hpp"
#include "src/support/text.hpp"
#include "tests_battery/sampler/table.hpp"
#include "tests_battery/sampler/value_tests.hpp"

namespace assay::sampler {

const judge::Test support_test{"support",
                               "A draw is NaN, infinite or otherwise ruled out by the law.",
                               "One such draw fails. Printed values may round past an end, and a "
                               "law with mass beyond the range of its type may overflow."};

const judge::Test extremes_test{
    "extremes", "The least or the greatest draw is too far out, or not far enough.",
    "The exact laws of the minimum and the maximum of this many draws, on both sides."};

namespace {

// The last integer in the support, going up or down. Beyond 2^53 the law's own end is rounded.
std::int64_t integer_end(const laws::Law& law, int direction) {
  const double end = direction > 0 ? law.high : law.low;
  if (std::abs(end) <= 0x1p53) {
    return static_cast<std::int64_t>(end);
  }
  if (std::abs(end) >= 0x1p63 - 2048) {
    return direction * laws::no_limit;
  }
  std::int64_t key = static_cast<std::int64_t>(end) - direction * 1024;
  const auto has_more = [&] {
    return direction > 0 ? law.integer_split(key).upper > 0 : law.integer_split(key - 1).lower > 0;
  };
  if (!has_more()) {  // The masses there have underflowed.
    return key + direction * 2048;
  }
  for (int steps = 0; steps < 2048 && has_more(); ++steps) {
    key += direction;
  }
  return key;
}

std::int64_t real_end(const uniforms::Partition& partition, int direction) {
  const laws::Law& law = partition.law();
  const precision::Precision& stored = partition.resolution().stored;
  const double end = direction > 0 ? law.high : law.low;
  if (direction * end > stored.overflow()) {
    const bool overflows = partition.mass(direction > 0 ? partition.cells() - 1 : 0) > 1e-25;
    if (overflows || std::isinf(end)) {
      return ordered_key(direction * laws::infinity) - (overflows ? 0 : direction);
    }
  }
  const bool printed_short = stored.half() || (stored.printed() && !stored.narrow());
  const bool is_float = std::abs(end) < 1e38 && static_cast<float>(end) == end;
  // An atom at the end may be computed a rounding away from it.
  const double reach = partition.resolution().arithmetic_error(end);
  const bool atom =
      !law.smooth && laws::mass_between(law.split(end - reach), law.split(end + reach)) > 1e-6;
  const bool open = direction > 0 ? law.open_high : law.open_low;
  const double slack =
      (atom || (law.shift > 0 && !open) ? reach : partition.resolution().error) +
      (printed_short ? 0.51 * stored.step(end) : 0) +
      (partition.resolution().stored.coarse() && !is_float ? 0x1p-23 * std::abs(end) : 0);
  return ordered_key(end + direction * slack) - (open && slack == 0 ? direction : 0);
}

class SupportTest final : public ValueTest {
 public:
  explicit SupportTest(const uniforms::Partition& partition) : admitted_(partition) {}

  void add(const Batch& batch) override {
    for (std::size_t i = 0; i < batch.keys.size(); ++i) {
      if (batch.keys[i] < least_.key || batch.keys[i] > greatest_.key) [[unlikely]] {
        take_record({batch.keys[i], batch.values[i], batch.cells[i], count_ + i + 1});
      }
    }
    count_ += batch.keys.size();
  }

  void look(const uniforms::CellCounts& cells, std::vector<Outcome>& outcomes) const override {
    outcomes.push_back(support(cells));
    if (least_.number > 0) {
      outcomes.push_back(extreme(cells, false));
      outcomes.push_back(extreme(cells, true));
    }
  }

 private:
  struct Draw {
    std::int64_t key = 0;
    double value = 0;
    std::size_t cell = 0;
    std::uint64_t number = 0;
  };

  void take_record(const Draw& draw) {
    if (draw.key < admitted_.least || draw.key > admitted_.greatest) {
      first_fault_ = faults_++ == 0 ? draw : first_fault_;
      return;
    }
    least_ = draw.key < least_.key ? draw : least_;
    greatest_ = draw.key > greatest_.key ? draw : greatest_;
  }

  static std::string text_of(const Draw& draw, const uniforms::Partition& partition) {
    return partition.law().discrete() && draw.key != input::not_an_integer
               ? std::to_string(draw.key)
               : fmt::format("{}", draw.value);
  }

  [[nodiscard]] Outcome support(const uniforms::CellCounts& cells) const {
    const uniforms::Partition& partition = cells.partition;
    if (faults_ > 0) {
      return support_test.outcome(
          "faults", static_cast<double>(faults_), stats::log_zero,
          fmt::format("draw {} is {}, which {}; {} of {} draws are ruled out",
                      grouped(first_fault_.number), text_of(first_fault_, partition),
                      admitted_.fault(first_fault_.value, first_fault_.key), grouped(faults_),
                      grouped(count_)));
    }
    // A cell without mass is entered only by rounding across its borders or, among reals, by a
    // uniform that lands on one, as a normal sampler's does on 0.
    double strays = 0;
    double leak = 1e-18 + 8 * partition.law().error +
                  (partition.law().discrete() ? 0 : 4 * partition.resolution().source_step());
    std::size_t fullest = 0;
    for (std::size_t cell = 0; cell < partition.cells(); ++cell) {
      if (partition.mass(cell) == 0) {
        fullest = strays == 0 || cells.counts[cell] > cells.counts[fullest] ? cell : fullest;
        strays += static_cast<double>(cells.counts[cell]);
        leak += partition.edge(cell).blur + partition.edge(cell + 1).blur;
      }
    }
    return support_test.outcome(
        "faults", strays,
        stats::binomial_tails(cells.total, std::min(leak, 1.0), strays).inclusive().log_upper,
        strays > 0 ? cells.describe(fullest, fullest + 1) : "every draw lies in the support");
  }

  // All n draws stay short of a tail of mass t with probability (1 - t)^n.
  [[nodiscard]] Outcome extreme(const uniforms::CellCounts& cells, bool upper) const {
    const uniforms::Partition& partition = cells.partition;
    const laws::Law& law = partition.law();
    const Draw& draw = upper ? greatest_ : least_;
    const auto tail = [&](std::size_t edge) {
      return upper ? partition.edge(edge).split.upper : partition.edge(edge).split.lower;
    };
    const double reached = tail(upper ? draw.cell : draw.cell + 1);
    const double beyond = tail(upper ? draw.cell + 1 : draw.cell);
    // A coarse uniform can land on a finite end, but excuses no value far out towards infinity.
    const double blur = partition.tail_blur(std::min(reached, 0.5), upper);
    const double slack =
        std::isinf(upper ? law.high : law.low) ? std::min(blur, 1000 * reached + law.error) : blur;
    const double log_too_far =
        stats::log_complement(cells.total * std::log1p(-std::min(1.0, reached + slack)));
    const double log_too_near =
        cells.total * std::log1p(-std::clamp(
                          beyond - partition.tail_blur(std::min(beyond, 0.5), upper), 0.0, 1.0));
    const double usual = std::min(0.5, std::numbers::ln2 / cells.total);
    return extremes_test.outcome(
        upper ? "maximum" : "minimum", draw.value,
        stats::log_bonferroni(std::min(log_too_far, log_too_near), 2),
        fmt::format("the {} of {} draws is {}, where about {:.6g} is usual",
                    upper ? "greatest" : "least", grouped(count_), text_of(draw, partition),
                    partition.value_at(upper ? ~uniforms::to_word(usual, 1)
                                             : uniforms::to_word(usual, 1))));
  }

  Admitted admitted_;
  std::uint64_t count_ = 0;
  std::uint64_t faults_ = 0;
  Draw first_fault_;
  Draw least_{laws::no_limit};
  Draw greatest_{-laws::no_limit};
};

}  // namespace

Admitted::Admitted(const uniforms::Partition& partition) : partition_(partition) {
  const laws::Law& law = partition.law();
  least = law.discrete() ? integer_end(law, -1) : real_end(partition, -1);
  greatest = law.discrete() ? integer_end(law, 1) : real_end(partition, 1);
}

std::string_view Admitted::fault(double value, std::int64_t key) const {
  const laws::Law& law = partition_.law();
  if (key >= least && key <= greatest) {
    return "";
  }
  if (!std::isfinite(value)) {
    return std::isnan(value) ? "is not a number" : "is infinite";
  }
  if (law.discrete() && key == input::not_an_integer) {
    return "is no 64-bit integer";
  }
  if (!law.discrete() && (value == law.low || value == law.high)) {
    return "is an open end of the support";
  }
  return key < least ? "lies below the support" : "lies above the support";
}

std::unique_ptr<ValueTest> make_support(const uniforms::Partition& partition) {
  return std::make_unique<SupportTest>(partition);
}

}  // namespace assay::sampler
