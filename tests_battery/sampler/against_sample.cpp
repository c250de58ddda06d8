// Draws against a reference sample. Ties are broken by private noise, so whatever law the two
// share, all orders of the pooled values are equally likely.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "src/input/tables/formats.hpp"
#include "src/stats/continuous.hpp"
#include "src/stats/two_samples.hpp"
#include "src/stats/worst.hpp"
#include "src/support/text.hpp"
#include "tests_battery/sampler/common_scale.hpp"
#include "tests_battery/sampler/rank_cells.hpp"
#include "tests_battery/sampler/residues.hpp"
#include "tests_battery/sampler/scalar_tests.hpp"
#include "tests_battery/sampler/table.hpp"
#include "tests_battery/uniforms/stretches.hpp"
#include "tests_battery/uniforms/table.hpp"

namespace assay::sampler {
namespace {

using ResidueCounts = std::array<double, residue_period>;

class AgainstSample final : public ScalarTests {
 public:
  AgainstSample(const uniforms::Reference& reference, const precision::Precision& stored,
                std::uint64_t noise_key)
      : size_(static_cast<double>(reference.values.size())),
        noise_(noise_key),
        scale_(reference, stored),
        may_overflow_(may_overflow(reference, stored)),
        // The Dvoretzky-Kiefer-Wolfowitz bound on the reference's own cdf: 2 exp(-2 * 15.3) =
        // 1e-13.
        order_tests_({.fit = false, .blur = std::sqrt(15.3 / size_) + scale_.greatest_blur()}) {
    const std::vector<std::int64_t> keys = scale_.take_reference_keys();
    cells_.choose_edges(keys, noise_);
    wide_ = scale_.whole() && scale_.value(keys.back()) - scale_.value(keys.front()) >= 16;
    wide_ |= scale_.exact();
    for (const std::int64_t key : std::span(keys).first(wide_ ? keys.size() : 0)) {
      count_residue(key, reference_residues_);
    }
    // Rounding has hidden the law if it has given nearly all values one key.
    const std::size_t low = keys.size() / 40;
    const std::size_t high = keys.size() - 1 - low;
    const double least = reference.values[low];
    const double greatest = reference.values[high];
    hidden_ = keys[low] == keys[high] &&
              greatest - least > precision::Resolution{}.arithmetic_error(greatest);
  }

  void add(std::span<const double> values, std::span<const std::int64_t> integers) override {
    std::vector<std::uint64_t> words;
    std::vector<std::int64_t> keys;
    words.reserve(values.size());
    keys.reserve(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (std::isnan(values[i])) {
        ++not_numbers_;
        continue;
      }
      infinities_ += std::isinf(values[i]) && !may_overflow_ ? 1U : 0U;
      const std::int64_t integer = scale_.exact() ? integers[i] : 0;
      const std::int64_t key = keys.emplace_back(scale_.key(values[i], integer));
      const bool beyond = integer == input::not_an_integer;
      const std::size_t cell = cells_.add(key, beyond, noise_);
      if (wide_ && !beyond) {
        count_residue(key, residues_);
      }
      const double share =
          std::lerp(cells_.ranks()[cell], cells_.ranks()[cell + 1], noise_.uniform()) / (size_ + 1);
      words.push_back(uniforms::to_word(share, 1 - share));
    }
    order_tests_.add(words);
    stretches_.add(keys);
  }

  void look(double sigmas, std::vector<Outcome>& outcomes) const override {
    const std::uint64_t faults = not_numbers_ + infinities_;
    outcomes.push_back(support_test.outcome(
        "faults", static_cast<double>(faults), faults > 0 ? stats::log_zero : 0,
        infinities_ > not_numbers_
            ? fmt::format("{} draws are infinite, but the reference comes nowhere near overflow",
                          grouped(infinities_))
            : fmt::format("{} draws are NaN", grouped(not_numbers_))));
    if (order_tests_.count() > 0) {
      look_at_distance(sigmas, outcomes);
      if (sharp()) {
        look_at_counts(outcomes);
      }
      if (wide_ && scale_.blur() == 0) {
        outcomes.push_back(worst_residue());
      }
      outcomes.push_back(stretches_.look(repeats_test));
      order_tests_.look(sigmas, outcomes);
    }
  }

  [[nodiscard]] std::string undecided() const override {
    return hidden_ ? "At the precision that the two samples share, nearly all of the reference is "
                     "one value; store both with more digits."
                   : "";
  }

  void describe(Result& result) const override {
    if (std::string note = scale_.note(); !note.empty()) {
      result.notes.push_back(std::move(note));
    }
    if (!sharp()) {
      result.warnings.emplace_back(
          "One sample had to be rounded a second time, which could show in chi_square and tails, "
          "so they were left out. Store both alike, or one as doubles.");
    }
    cells_.plot(result);
  }

 private:
  [[nodiscard]] double total() const { return static_cast<double>(order_tests_.count()); }

  [[nodiscard]] double effective_size() const { return size_ * total() / (size_ + total()); }

  /// Whether the blur is small beside the chance variation of a class, as the exact tests need.
  [[nodiscard]] bool sharp() const {
    return scale_.blur() * std::sqrt(64 * effective_size()) < 0.2;
  }

  void look_at_counts(std::vector<Outcome>& outcomes) const {
    outcomes.push_back(tail(false));
    outcomes.push_back(tail(true));
    for (const std::size_t classes : {8U, 64U}) {
      if (8 * static_cast<double>(classes) <= std::min(size_, total())) {
        outcomes.push_back(class_fit(classes));
      }
    }
  }

  void count_residue(std::int64_t key, ResidueCounts& counts) const {
    const std::int64_t integer = scale_.exact() ? key : input::exact_integer(scale_.value(key));
    if (integer != input::not_an_integer) {
      ++counts[residue_of(integer)];
    }
  }

  [[nodiscard]] Outcome worst_residue() const {
    stats::Worst<std::pair<double, std::string>> worst;
    for (const std::size_t modulus : residue_moduli) {
      for (std::size_t residue = 0; residue < modulus; ++residue) {
        double count = 0;
        double held = 0;
        for (std::size_t i = residue; i < residue_period; i += modulus) {
          count += residues_[i];
          held += reference_residues_[i];
        }
        worst.offer(stats::log_fisher_p(total(), count, size_, held), [&] {
          return std::pair(count, uniforms::describe_shares(count / total(), held / size_, "draws",
                                                            describe_residue(residue, modulus)));
        });
      }
    }
    return residues_test.outcome("overall", worst->first, worst.log_p(), worst->second);
  }

  // The two-sample form of the Dvoretzky-Kiefer-Wolfowitz bound, with its constant e.
  void look_at_distance(double sigmas, std::vector<Outcome>& outcomes) const {
    const std::vector<double> sums = cells_.running_counts();
    double distance = 0;
    std::size_t widest = 1;
    for (std::size_t edge = 1; edge <= cells_.edges(); ++edge) {
      const double excess = sums[edge] / total() - cells_.ranks()[edge] / size_;
      const double gap = std::max(-excess, excess + 1 / size_);
      widest = gap > distance ? edge : widest;
      distance = std::max(distance, gap);
    }
    const double effective = effective_size();
    const double beyond = std::max(0.0, distance - scale_.blur());
    Outcome& outcome = outcomes.emplace_back(uniforms::kolmogorov_smirnov_test.outcome(
        "two samples", distance, 1 - 2 * effective * beyond * beyond,
        cells_.describe_edge(widest, 2 * cells_.ranks()[widest] > size_)));
    outcome.sensitivity =
        fmt::format("cdfs that differ by {:.2g} at any place",
                    std::min(1.0, scale_.blur() + 0.52 * sigmas / std::sqrt(effective)));
  }

  [[nodiscard]] Outcome tail(bool upper) const {
    const std::vector<double> sums = cells_.running_counts();
    stats::Worst<std::size_t> worst;
    for (std::size_t edge = 1; edge <= cells_.edges(); ++edge) {
      const double depth = upper ? size_ + 1 - cells_.ranks()[edge] : cells_.ranks()[edge];
      if (2 * depth <= size_ + 1 && std::has_single_bit(static_cast<std::uint64_t>(depth))) {
        const double log_p = stats::beta_binomial_tails(total(), depth, size_ + 1 - depth,
                                                        upper ? total() - sums[edge] : sums[edge])
                                 .inclusive()
                                 .log_two_sided();
        worst.offer(log_p, edge);
      }
    }
    return uniforms::tails_test.outcome(upper ? "upper" : "lower", sums[*worst], worst.log_p(),
                                        cells_.describe_edge(*worst, upper));
  }

  // Each class, given those before it, has an exact randomised score.
  [[nodiscard]] Outcome class_fit(std::size_t classes) const {
    const std::vector<double> sums = cells_.running_counts();
    stats::Noise noise = noise_;
    double squares = 0;
    double most = 0;
    std::pair<std::size_t, std::size_t> worst{0, 1};
    std::size_t start = 0;
    for (std::size_t index = 1; index < classes; ++index) {
      const std::size_t end = static_cast<std::size_t>(
          std::ranges::lower_bound(
              cells_.ranks(), size_ * static_cast<double>(index) / static_cast<double>(classes)) -
          cells_.ranks().begin());
      const double count = sums[end] - sums[start];
      const double z = stats::normal_score(
          stats::beta_binomial_tails(total() - sums[start],
                                     cells_.ranks()[end] - cells_.ranks()[start],
                                     size_ + 1 - cells_.ranks()[end], count)
              .randomised(noise.uniform()));
      squares += z * z;
      if (z * z >= most) {
        most = z * z;
        worst = {start, end};
      }
      start = end;
    }
    const stats::Tails tails = stats::chi_square_tails(static_cast<double>(classes - 1), squares);
    return uniforms::chi_square_test.outcome(
        fmt::format("{} classes", classes), squares, tails.log_two_sided(),
        tails.log_lower < std::log(1e-3) ? "the two samples are more alike than chance allows"
                                         : cells_.describe_class(worst.first, worst.second));
  }

  double size_;
  stats::Noise noise_;
  CommonScale scale_;
  bool may_overflow_;
  bool wide_ = false;
  bool hidden_ = false;
  uniforms::UniformTests order_tests_;
  uniforms::StretchesOfAnyLaw stretches_;
  RankCells cells_{scale_};
  ResidueCounts residues_{};
  ResidueCounts reference_residues_{};
  std::uint64_t not_numbers_ = 0;
  std::uint64_t infinities_ = 0;
};

}  // namespace

std::unique_ptr<ScalarTests> test_against_sample(const uniforms::Reference& reference,
                                                 const precision::Precision& stored,
                                                 std::uint64_t noise_key) {
  return std::make_unique<AgainstSample>(reference, stored, noise_key);
}

}  // namespace assay::sampler
