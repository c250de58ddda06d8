// Draws against a reference sample. Ties are broken by private noise, so whatever law the two
// share, all orders of the pooled values are equally likely.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "src/stats/continuous.hpp"
#include "src/stats/discrete.hpp"
#include "src/support/text.hpp"
#include "tests_battery/sampler/scalar_tests.hpp"

namespace assay::uniforms {
namespace {

// The number of n draws that fall in a range whose mass is Beta(a, b), as is that between two order
// statistics of the reference. Its masses are log-concave, so the far side is summed outwards.
stats::DiscreteTails beta_binomial_tails(double n, double a, double b, double count) {
  const double p = (a + count) / (a + b + n);
  const double log_at = stats::log_binomial_mass(n, p, count) +
                        stats::log_binomial_mass(a + b - 2, p, a - 1) -
                        stats::log_binomial_mass(n + a + b - 2, p, count + a - 1) +
                        std::log((a + b - 1) / (n + a + b - 1));
  const auto ratio = [=](double k) { return (n - k) * (a + k) / ((k + 1) * (b + n - k - 1)); };
  const bool below = count < n * a / (a + b);
  double term = 1;
  double sum = 0;
  const auto steps = static_cast<std::uint64_t>(below ? count : n - count);
  for (std::uint64_t step = 0; step < steps && term > 1e-13 * sum; ++step) {
    const auto offset = static_cast<double>(step);
    term *= below ? 1 / ratio(count - offset - 1) : ratio(count + offset);
    sum += term;
  }
  const double outer = log_at + std::log(sum);
  const double inner = stats::log_complement(stats::log_add(outer, log_at));
  return below ? stats::DiscreteTails{outer, log_at, inner}
               : stats::DiscreteTails{inner, log_at, outer};
}

class AgainstSample final : public ScalarTests {
 public:
  AgainstSample(std::shared_ptr<const std::vector<double>> reference, std::uint64_t noise_key)
      : reference_(std::move(reference)),
        size_(static_cast<double>(reference_->size())),
        noise_(noise_key),
        // The Dvoretzky-Kiefer-Wolfowitz bound on the reference's own cdf, at 1e-13.
        order_tests_({.fit = false, .blur = std::sqrt(15.3 / size_)}) {
    choose_edges();
    counts_.resize(edges_.size() + 1);
  }

  void add(std::span<const double> values, std::span<const std::int64_t> /*integers*/) override {
    std::vector<std::uint64_t> words;
    words.reserve(values.size());
    for (const double value : values) {
      if (std::isnan(value)) {
        ++not_numbers_;
        continue;
      }
      const auto cell = static_cast<std::size_t>(
          std::ranges::lower_bound(edges_, std::pair(value, noise_.uniform())) - edges_.begin());
      ++counts_[cell];
      const double share =
          std::lerp(ranks_[cell], ranks_[cell + 1], noise_.uniform()) / (size_ + 1);
      words.push_back(to_word(share, 1 - share));
    }
    order_tests_.add(words);
  }

  void look(double sigmas, std::vector<Outcome>& outcomes) const override {
    outcomes.push_back(check::make_outcome("support", "faults", static_cast<double>(not_numbers_),
                                           not_numbers_ > 0 ? stats::log_zero : 0,
                                           fmt::format("{} draws are NaN", grouped(not_numbers_))));
    if (order_tests_.count() > 0) {
      look_at_distance(sigmas, outcomes);
      outcomes.push_back(tail(false));
      outcomes.push_back(tail(true));
      for (const std::size_t classes : {8U, 64U}) {
        if (8 * static_cast<double>(classes) <= std::min(size_, total())) {
          outcomes.push_back(class_fit(classes));
        }
      }
      order_tests_.look(sigmas, outcomes);
    }
  }

  void describe(Result& result) const override {
    Series gap{"observed", Series::Shape::line};
    Series quantiles{"observed", Series::Shape::points};
    const std::vector<double> sums = running_counts();
    for (std::size_t edge = 1; edge <= edges_.size() && total() > 0;
         edge += edges_.size() / 100 + 1) {
      gap.x.push_back(ranks_[edge] / (size_ + 1));
      gap.y.push_back(sums[edge] / total() - gap.x.back());
      quantiles.x.push_back(
          (*reference_)[static_cast<std::size_t>(sums[edge] / total() * (size_ - 1))]);
      quantiles.y.push_back(edges_[edge - 1].first);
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
  [[nodiscard]] double total() const { return static_cast<double>(order_tests_.count()); }

  // About 1,000 evenly spaced ranks, and ranks that double from each end. The noise of a rank
  // within a run of equal values is that order statistic of as many uniforms.
  void choose_edges() {
    const std::vector<double>& sorted = *reference_;
    const std::size_t spacing = sorted.size() / 1024 + 1;
    double rest = 1;
    std::size_t left_in_run = 0;
    ranks_.push_back(0);
    for (std::size_t rank = 1; rank <= sorted.size(); ++rank) {
      if (left_in_run == 0) {
        const auto later = std::span(sorted).subspan(rank - 1);
        left_in_run = static_cast<std::size_t>(
            std::ranges::find_if(later, [&](double x) { return x != later[0]; }) - later.begin());
        rest = 1;
      }
      rest *= std::pow(noise_.uniform(), 1 / static_cast<double>(left_in_run--));
      if (rank % spacing == 0 || std::has_single_bit(std::min(rank, sorted.size() + 1 - rank))) {
        edges_.emplace_back(sorted[rank - 1], 1 - rest);
        ranks_.push_back(static_cast<double>(rank));
      }
    }
    ranks_.push_back(size_ + 1);
  }

  /// The draws below each rank.
  [[nodiscard]] std::vector<double> running_counts() const {
    std::vector<double> sums(counts_.size() + 1);
    for (std::size_t cell = 0; cell < counts_.size(); ++cell) {
      sums[cell + 1] = sums[cell] + static_cast<double>(counts_[cell]);
    }
    return sums;
  }

  [[nodiscard]] std::string describe_edge(std::size_t edge, double below, bool upper) const {
    const double share = ranks_[edge] / (size_ + 1);
    return describe_shares(
        upper ? 1 - below / total() : below / total(), upper ? 1 - share : share, "draws",
        fmt::format("rank {} {:.4g}", upper ? "above" : "below", edges_[edge - 1].first));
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
    const double effective = size_ * total() / (size_ + total());
    Outcome& outcome = outcomes.emplace_back(check::make_outcome(
        "kolmogorov_smirnov", "two samples", distance, 1 - 2 * effective * distance * distance,
        describe_edge(widest, sums[widest], 2 * ranks_[widest] > size_)));
    outcome.sensitivity = fmt::format("cdfs that differ by {:.2g} at any place",
                                      std::min(1.0, 0.52 * sigmas / std::sqrt(effective)));
  }

  [[nodiscard]] Outcome tail(bool upper) const {
    const std::vector<double> sums = running_counts();
    double least_log_p = 1;
    std::size_t worst = 1;
    double tried = 0;
    for (std::size_t edge = 1; edge <= edges_.size(); ++edge) {
      const double depth = upper ? size_ + 1 - ranks_[edge] : ranks_[edge];
      if (2 * depth <= size_ + 1 && std::has_single_bit(static_cast<std::uint64_t>(depth))) {
        const double log_p = beta_binomial_tails(total(), depth, size_ + 1 - depth,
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
                               describe_edge(worst, sums[worst], upper));
  }

  // Each class, given those before it, has an exact randomised score.
  [[nodiscard]] Outcome class_fit(std::size_t classes) const {
    const std::vector<double> sums = running_counts();
    stats::Noise noise = noise_;
    double squares = 0;
    double most = 0;
    std::string finding;
    std::size_t start = 0;
    for (std::size_t index = 1; index < classes; ++index) {
      const std::size_t end = static_cast<std::size_t>(
          std::ranges::lower_bound(
              ranks_, size_ * static_cast<double>(index) / static_cast<double>(classes)) -
          ranks_.begin());
      const double count = sums[end] - sums[start];
      const double z = stats::normal_score(beta_binomial_tails(total() - sums[start],
                                                               ranks_[end] - ranks_[start],
                                                               size_ + 1 - ranks_[end], count)
                                               .randomised(noise.uniform()));
      squares += z * z;
      if (z * z >= most) {
        most = z * z;
        finding =
            describe_shares(count / total(), (ranks_[end] - ranks_[start]) / (size_ + 1), "draws",
                            fmt::format("rank from {:.4g} to {:.4g}",
                                        start > 0 ? edges_[start - 1].first : -laws::infinity,
                                        edges_[end - 1].first));
      }
      start = end;
    }
    const stats::Tails tails = stats::chi_square_tails(static_cast<double>(classes - 1), squares);
    return check::make_outcome(
        "chi_square", fmt::format("{} classes", classes), squares, tails.log_two_sided(),
        tails.log_lower < std::log(1e-3) ? "the two samples are more alike than chance allows"
                                         : finding);
  }

  std::shared_ptr<const std::vector<double>> reference_;
  double size_;
  stats::Noise noise_;
  UniformTests order_tests_;
  /// A value of the reference with its noise. `ranks_` also has 0 before them and size + 1 after.
  std::vector<std::pair<double, double>> edges_;
  std::vector<double> ranks_;
  std::vector<std::uint64_t> counts_;
  std::uint64_t not_numbers_ = 0;
};

}  // namespace

std::unique_ptr<ScalarTests> test_against_sample(
    std::shared_ptr<const std::vector<double>> reference, std::uint64_t noise_key) {
  return std::make_unique<AgainstSample>(std::move(reference), noise_key);
}

}  // namespace assay::uniforms
