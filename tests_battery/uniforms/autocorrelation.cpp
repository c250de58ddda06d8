// Products of normal scores at a distance.
#include <fmt/format.h>

#include "src/stats/continuous.hpp"
#include "src/stats/worst.hpp"
#include "tests_battery/uniforms/parts.hpp"
#include "tests_battery/uniforms/table.hpp"

namespace assay::uniforms {

const judge::Test autocorrelation_test{
    "autocorrelation", "A value, or its size, is correlated with an earlier one.",
    "The products of normal scores at lags 1 to 16 and at powers of two up to 1,024, and of the "
    "scores of their sizes at lags 1 to 4. Small p-values are Chernoff's bound."};

namespace {

constexpr std::size_t longest_lag = 1024;
// Scores are whole multiples of 1/512, so that 256 products sum within 32 bits.
constexpr double score_unit = 512;

// If a cdf is off by at most b, the mean of a function is off by at most b times its total
// variation. The scores rise from -4.07 to 4.07, the means of a normal's outermost 2^-14, so they
// vary by 8.2 and their squares by 2 * 4.07² = 33.2; both are rounded up here. Independent scores
// then have products with a mean of at most (9 b)², and a spread of at most 1 + 40 b.
constexpr double score_range = 9;
constexpr double square_range = 40;

const std::array<std::int16_t, bins>& whole_scores() {
  static const auto table = [] {
    std::array<std::int16_t, bins> scores{};
    std::ranges::transform(bin_scores(1), scores.begin(), [](double score) {
      return static_cast<std::int16_t>(std::lround(score * score_unit));
    });
    return scores;
  }();
  return table;
}

// Chernoff's rate for the mean product of neighbouring normals, whose cumulant function is
// -log((1 + s) / 2) / 2 with s = sqrt(1 - 4t²). Its slope is r where r² s² (1 + s) = 1 - s.
double product_rate(double r) {
  double low = 0;
  double high = 1;
  for (int step = 0; step < 60; ++step) {
    const double rest = (low + high) / 2;  // 1 - s
    (r * r * (1 - rest) * (1 - rest) * (2 - rest) > rest ? low : high) = rest;
  }
  return r * std::sqrt(low * (2 - low)) / 2 + std::log1p(-low / 2) / 2;
}

class LaggedProducts {
 public:
  explicit LaggedProducts(std::vector<std::size_t> lags)
      : lags_(std::move(lags)), sums_(lags_.size()), scores_(longest_lag) {}

  template <class Fold>
  void add(std::span<const std::uint64_t> words, Fold fold) {
    const std::array<std::int16_t, bins>& table = whole_scores();
    scores_.resize(longest_lag + round_up(words.size(), 256));
    std::int16_t* const fresh = &scores_[longest_lag];
    for (std::size_t i = 0; i < words.size(); ++i) {
      fresh[i] = table[fold(words[i]) >> (64 - bin_bits)];
    }
    for (std::size_t k = 0; k < lags_.size(); ++k) {
      for (std::size_t start = 0; start < words.size(); start += 256) {
        const std::int16_t* const later = fresh + start;
        const std::int16_t* const earlier = later - lags_[k];
        std::int32_t sum = 0;
        for (std::size_t i = 0; i < 256; ++i) {
          sum += later[i] * earlier[i];
        }
        sums_[k] += sum;
      }
    }
    scores_.erase(scores_.begin(), scores_.begin() + std::ssize(words));
    scores_.resize(longest_lag);
  }

  void look(Look& look, std::string statistic, std::string_view what) const {
    stats::Worst<std::pair<std::size_t, double>> worst;
    for (std::size_t k = 0; k < lags_.size() && static_cast<double>(2 * lags_[k]) < look.count;
         ++k) {
      const double mean = static_cast<double>(sums_[k]) / (score_unit * score_unit) / look.count;
      const double r = std::max(0.0, std::abs(mean) - std::pow(score_range * look.blur, 2)) /
                       (1 + square_range * look.blur);
      const double z = r * std::sqrt(look.count);
      worst.offer(
          z < normal_reach ? stats::normal_tails(z).log_upper : -look.count * product_rate(r),
          {lags_[k], mean});
    }
    if (worst.count() > 0) {
      const auto [lag, mean] = *worst;
      look.add(
              autocorrelation_test, std::move(statistic), mean, worst.log_p(2),
              fmt::format("{} {} that are {} apart have a mean product of normal scores of {:.3g}, "
                          "expected 0 ± {:.2g}",
                          what, look.settings.unit, lag, mean, 1 / std::sqrt(look.count)))
          .sensitivity = fmt::format("a correlation of {:.2g} between neighbours",
                                     std::min(1.0, (look.sigmas + 0.9) / std::sqrt(look.count)));
    }
  }

 private:
  std::vector<std::size_t> lags_;
  std::vector<std::int64_t> sums_;
  /// The last scores, which start as zeros.
  std::vector<std::int16_t> scores_;
};

class Autocorrelation final : public Part {
 public:
  void add(std::span<const std::uint64_t> words) override {
    values_.add(words, [](std::uint64_t word) { return word; });
    sizes_.add(words, [](std::uint64_t word) { return ~((word ^ (0 - (word >> 63))) << 1); });
  }

  void look(Look& look) const override {
    values_.look(look, "values", "the");
    sizes_.look(look, "sizes", "the distances from the median of");
  }

 private:
  LaggedProducts values_{
      {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 32, 64, 128, 256, 512, longest_lag}};
  LaggedProducts sizes_{{1, 2, 3, 4}};
};

}  // namespace

std::unique_ptr<Part> make_autocorrelation() { return std::make_unique<Autocorrelation>(); }

}  // namespace assay::uniforms
