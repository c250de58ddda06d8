// Draws against a reference sample. Ties are broken by private noise, so whatever law the two
// share, all orders of the pooled values are equally likely.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "src/input/tables/formats.hpp"
#include "src/stats/continuous.hpp"
#include "src/stats/two_samples.hpp"
#include "src/support/text.hpp"
#include "tests_battery/sampler/residues.hpp"
#include "tests_battery/sampler/scalar/common_scale.hpp"
#include "tests_battery/sampler/scalar_tests.hpp"
#include "tests_battery/sampler/stretches.hpp"

namespace assay::uniforms {
namespace {

using ResidueCounts = std::array<double, residue_period>;

class AgainstSample final : public ScalarTests {
 public:
  AgainstSample(const Reference& reference, const input::Precision& stored, std::uint64_t noise_key)
      : size_(static_cast<double>(reference.values.size())),
        noise_(noise_key),
        scale_(reference, stored),
        may_overflow_(may_overflow(reference, stored)),
        // The Dvoretzky-Kiefer-Wolfowitz bound on the reference's own cdf, at 1e-13.
        order_tests_({.fit = false, .blur = std::sqrt(15.3 / size_) + scale_.greatest_blur()}) {
    const std::vector<std::int64_t> keys = scale_.take_reference_keys();
    choose_edges(keys);
    cells_.resize(edges_.size() + 1);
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
    hidden_ = keys[low] == keys[high] && greatest - least > Resolution{}.arithmetic_error(greatest);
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
      const std::size_t cell = count_draw(key, integer == input::not_an_integer);
      const double share =
          std::lerp(ranks_[cell], ranks_[cell + 1], noise_.uniform()) / (size_ + 1);
      words.push_back(to_word(share, 1 - share));
    }
    order_tests_.add(words);
    stretches_.add(keys);
  }

  void look(double sigmas, std::vector<Outcome>& outcomes) const override {
    const std::uint64_t faults = not_numbers_ + infinities_;
    outcomes.push_back(check::make_outcome(
        "support", "faults", static_cast<double>(faults), faults > 0 ? stats::log_zero : 0,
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
      outcomes.push_back(stretches_.look());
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
    Series gap{"observed", Series::Shape::line};
    Series quantiles{"observed", Series::Shape::points};
    const std::vector<double> sums = running_counts();
    for (std::size_t edge = 1; edge <= edges_.size() && total() > 0;
         edge += edges_.size() / 100 + 1) {
      gap.x.push_back(ranks_[edge] / (size_ + 1));
      gap.y.push_back(sums[edge] / total() - gap.x.back());
      const auto matching = std::ranges::lower_bound(ranks_, sums[edge] / total() * size_);
      const auto match = std::clamp<std::size_t>(
          static_cast<std::size_t>(matching - ranks_.begin()), 1, edges_.size());
      const double expected = scale_.value(edges_[match - 1].first);
      const double found = scale_.value(edges_[edge - 1].first);
      if (std::isfinite(expected) && std::isfinite(found)) {
        quantiles.x.push_back(expected);
        quantiles.y.push_back(found);
      }
    }
    const double reach = std::sqrt(3.8 * (1 / size_ + 1 / std::max(total(), 1.0)));
    result.plots.push_back(
        {"Difference of the cdfs",
         "The share of draws below each quantile of the reference, minus the reference's. Chance "
         "keeps the whole curve in the band 999 times in 1,000.",
         {"the reference's cdf"},
         {"draws minus reference"},
         {{"chance",
           Series::Shape::band,
           Series::Role::chance,
           {0, 1},
           {-reach, -reach},
           {reach, reach}},
          gap}});
    result.plots.push_back(
        {"Quantiles",
         "Each quantile of the draws against the reference's. They should follow the diagonal.",
         {"quantile of the reference"},
         {"quantile of the draws"},
         {{"equal", Series::Shape::line, Series::Role::expected, quantiles.x, quantiles.x},
          quantiles}});
  }

 private:
  /// A key of the reference with its noise.
  using Edge = std::pair<std::int64_t, double>;

  /// The draws between two edges, and those of them that have the key of either edge.
  struct Cell {
    double count = 0;
    double at_start = 0;
    double at_end = 0;
  };

  /// Of the draws and of the reference.
  struct Shares {
    double found = 0;
    double expected = 0;

    [[nodiscard]] double gap() const { return std::abs(found - expected); }
  };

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

  /// Returns its cell. A draw that lies `beyond` its key comes after all that equal the key.
  std::size_t count_draw(std::int64_t key, bool beyond) {
    const auto index = static_cast<std::size_t>(
        std::ranges::lower_bound(edges_, std::pair(key, beyond ? 2 : noise_.uniform())) -
        edges_.begin());
    Cell& cell = cells_[index];
    ++cell.count;
    if (!beyond) {
      cell.at_start += index > 0 && edges_[index - 1].first == key ? 1 : 0;
      cell.at_end += index < edges_.size() && edges_[index].first == key ? 1 : 0;
      if (wide_) {
        count_residue(key, residues_);
      }
    }
    return index;
  }

  // About 1,000 evenly spaced ranks, and ranks that double from each end. The noise of a rank
  // within a run of equal values is that order statistic of as many uniforms.
  void choose_edges(std::span<const std::int64_t> sorted) {
    const std::size_t spacing = sorted.size() / 1024 + 1;
    double rest = 1;
    std::size_t left_in_run = 0;
    std::pair<double, double> run;
    ranks_.push_back(0);
    for (std::size_t rank = 1; rank <= sorted.size(); ++rank) {
      if (left_in_run == 0) {
        const auto later = sorted.subspan(rank - 1);
        left_in_run = static_cast<std::size_t>(
            std::ranges::find_if(later, [&](std::int64_t x) { return x != later[0]; }) -
            later.begin());
        rest = 1;
        run = {static_cast<double>(rank - 1), static_cast<double>(rank - 1 + left_in_run)};
      }
      rest *= std::pow(noise_.uniform(), 1 / static_cast<double>(left_in_run--));
      if (rank % spacing == 0 || std::has_single_bit(std::min(rank, sorted.size() + 1 - rank))) {
        edges_.emplace_back(sorted[rank - 1], 1 - rest);
        runs_.push_back(run);
        ranks_.push_back(static_cast<double>(rank));
      }
    }
    ranks_.push_back(size_ + 1);
  }

  /// The draws below each rank.
  [[nodiscard]] std::vector<double> running_counts() const {
    std::vector<double> sums(cells_.size() + 1);
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      sums[cell + 1] = sums[cell] + cells_[cell].count;
    }
    return sums;
  }

  /// The numbers of the first and the last edge with this one's key. Edges count from 1.
  [[nodiscard]] std::pair<std::size_t, std::size_t> edges_like(std::size_t edge) const {
    const auto same = std::ranges::equal_range(edges_, edges_[edge - 1].first, {}, &Edge::first);
    return {static_cast<std::size_t>(same.begin() - edges_.begin()) + 1,
            static_cast<std::size_t>(same.end() - edges_.begin())};
  }

  /// The shares below an edge's value, or `with` it. Findings give these, which no noise has split.
  [[nodiscard]] Shares shares_up_to(std::size_t edge, bool with) const {
    const std::vector<double> sums = running_counts();
    const auto [first, last] = edges_like(edge);
    return with ? Shares{(sums[last] + cells_[last].at_start) / total(),
                         runs_[edge - 1].second / size_}
                : Shares{(sums[first] - cells_[first - 1].at_end) / total(),
                         runs_[edge - 1].first / size_};
  }

  /// With enough digits to tell it from the neighbouring edges.
  [[nodiscard]] std::string value_text(std::size_t edge) const {
    if (scale_.exact()) {
      return std::to_string(edges_[edge - 1].first);
    }
    const auto [first, last] = edges_like(edge);
    const auto text = [this](std::size_t other, int digits) {
      return fmt::format("{:.{}g}", scale_.value(edges_[other - 1].first), digits);
    };
    int digits = scale_.whole() ? 17 : 4;
    while (digits < 17 &&
           ((first > 1 && text(first - 1, digits) == text(edge, digits)) ||
            (last < edges_.size() && text(last + 1, digits) == text(edge, digits)))) {
      ++digits;
    }
    return text(edge, digits);
  }

  [[nodiscard]] std::string describe_edge(std::size_t edge, bool upper) const {
    const Shares without = shares_up_to(edge, false);
    const Shares with = shares_up_to(edge, true);
    // Where the draws have no tie with the edge, the plainer wording serves.
    const bool through =
        with.found == without.found && runs_[edge - 1].second - runs_[edge - 1].first == 1
            ? upper
            : with.gap() > without.gap();
    const Shares shares = through ? with : without;
    return upper ? describe_shares(1 - shares.found, 1 - shares.expected, "draws",
                                   (through ? "lie above " : "are at least ") + value_text(edge))
                 : describe_shares(shares.found, shares.expected, "draws",
                                   (through ? "are at most " : "lie below ") + value_text(edge));
  }

  /// The values from edge `start`, or from the least if that is 0, to edge `end`.
  [[nodiscard]] std::string describe_class(std::size_t start, std::size_t end) const {
    if (start == 0) {
      return describe_edge(end, false);
    }
    const Shares low = shares_up_to(start, false);
    const Shares high = shares_up_to(end, true);
    return describe_shares(
        high.found - low.found, high.expected - low.expected, "draws",
        edges_[start - 1].first == edges_[end - 1].first
            ? "equal " + value_text(end)
            : fmt::format("lie from {} to {}", value_text(start), value_text(end)));
  }

  [[nodiscard]] Outcome worst_residue() const {
    double least_log_p = 1;
    double worst = 0;
    double tried = 0;
    std::string finding;
    for (const std::size_t modulus : residue_moduli) {
      for (std::size_t residue = 0; residue < modulus; ++residue) {
        double count = 0;
        double held = 0;
        for (std::size_t i = residue; i < residue_period; i += modulus) {
          count += residues_[i];
          held += reference_residues_[i];
        }
        ++tried;
        if (const double log_p = stats::log_fisher_p(total(), count, size_, held);
            log_p < least_log_p) {
          least_log_p = log_p;
          worst = count;
          finding = describe_shares(count / total(), held / size_, "draws",
                                    describe_residue(residue, modulus));
        }
      }
    }
    return check::make_outcome("residues", "overall", worst,
                               stats::log_bonferroni(least_log_p, tried), finding);
  }

  // The two-sample form of the Dvoretzky-Kiefer-Wolfowitz bound, with its constant e.
  void look_at_distance(double sigmas, std::vector<Outcome>& outcomes) const {
    const std::vector<double> sums = running_counts();
    double distance = 0;
    std::size_t widest = 1;
    for (std::size_t edge = 1; edge <= edges_.size(); ++edge) {
      const double excess = sums[edge] / total() - ranks_[edge] / size_;
      const double gap = std::max(-excess, excess + 1 / size_);
      widest = gap > distance ? edge : widest;
      distance = std::max(distance, gap);
    }
    const double effective = effective_size();
    const double beyond = std::max(0.0, distance - scale_.blur());
    Outcome& outcome = outcomes.emplace_back(check::make_outcome(
        "kolmogorov_smirnov", "two samples", distance, 1 - 2 * effective * beyond * beyond,
        describe_edge(widest, 2 * ranks_[widest] > size_)));
    outcome.sensitivity =
        fmt::format("cdfs that differ by {:.2g} at any place",
                    std::min(1.0, scale_.blur() + 0.52 * sigmas / std::sqrt(effective)));
  }

  [[nodiscard]] Outcome tail(bool upper) const {
    const std::vector<double> sums = running_counts();
    double least_log_p = 1;
    std::size_t worst = 1;
    double tried = 0;
    for (std::size_t edge = 1; edge <= edges_.size(); ++edge) {
      const double depth = upper ? size_ + 1 - ranks_[edge] : ranks_[edge];
      if (2 * depth <= size_ + 1 && std::has_single_bit(static_cast<std::uint64_t>(depth))) {
        const double log_p = stats::beta_binomial_tails(total(), depth, size_ + 1 - depth,
                                                        upper ? total() - sums[edge] : sums[edge])
                                 .inclusive()
                                 .log_two_sided();
        worst = log_p < least_log_p ? edge : worst;
        least_log_p = std::min(least_log_p, log_p);
        ++tried;
      }
    }
    return check::make_outcome("tails", upper ? "upper" : "lower", sums[worst],
                               stats::log_bonferroni(least_log_p, tried),
                               describe_edge(worst, upper));
  }

  // Each class, given those before it, has an exact randomised score.
  [[nodiscard]] Outcome class_fit(std::size_t classes) const {
    const std::vector<double> sums = running_counts();
    stats::Noise noise = noise_;
    double squares = 0;
    double most = 0;
    std::pair<std::size_t, std::size_t> worst{0, 1};
    std::size_t start = 0;
    for (std::size_t index = 1; index < classes; ++index) {
      const std::size_t end = static_cast<std::size_t>(
          std::ranges::lower_bound(
              ranks_, size_ * static_cast<double>(index) / static_cast<double>(classes)) -
          ranks_.begin());
      const double count = sums[end] - sums[start];
      const double z = stats::normal_score(
          stats::beta_binomial_tails(total() - sums[start], ranks_[end] - ranks_[start],
                                     size_ + 1 - ranks_[end], count)
              .randomised(noise.uniform()));
      squares += z * z;
      if (z * z >= most) {
        most = z * z;
        worst = {start, end};
      }
      start = end;
    }
    const stats::Tails tails = stats::chi_square_tails(static_cast<double>(classes - 1), squares);
    return check::make_outcome(
        "chi_square", fmt::format("{} classes", classes), squares, tails.log_two_sided(),
        tails.log_lower < std::log(1e-3) ? "the two samples are more alike than chance allows"
                                         : describe_class(worst.first, worst.second));
  }

  double size_;
  stats::Noise noise_;
  CommonScale scale_;
  bool may_overflow_;
  bool wide_ = false;
  bool hidden_ = false;
  UniformTests order_tests_;
  StretchesOfAnyLaw stretches_;
  /// `ranks_` also has 0 before the edges and size + 1 after them.
  std::vector<Edge> edges_;
  std::vector<double> ranks_;
  /// For each edge, the reference's values below its key, and those up to it.
  std::vector<std::pair<double, double>> runs_;
  std::vector<Cell> cells_;
  ResidueCounts residues_{};
  ResidueCounts reference_residues_{};
  std::uint64_t not_numbers_ = 0;
  std::uint64_t infinities_ = 0;
};

}  // namespace

std::unique_ptr<ScalarTests> test_against_sample(const Reference& reference,
                                                 const input::Precision& stored,
                                                 std::uint64_t noise_key) {
  return std::make_unique<AgainstSample>(reference, stored, noise_key);
}

}  // namespace assay::uniforms
