// The two-stage forms of chi-square, Kolmogorov-Smirnov and Anderson-Darling. Each stretch is a
// sixteenth of all that came before it, so their number grows only as the logarithm of the data.
#include <fmt/format.h>

#include "src/simd/sort.hpp"
#include "src/stats/anderson_darling.hpp"
#include "src/stats/kolmogorov_smirnov.hpp"
#include "src/stats/second_stage.hpp"
#include "tests_battery/uniforms/parts.hpp"

namespace assay::uniforms {
namespace {

class Stages final : public Part {
 public:
  void add(std::span<const std::uint64_t> words) override {
    while (!words.empty()) {
      const auto piece = words.first(std::min<std::uint64_t>(words.size(), end_ - count_));
      words = words.subspan(piece.size());
      for (const std::uint64_t word : piece) {
        ++classes_[word >> 60];
      }
      const auto kept = piece.first(std::min(piece.size(), most_sorted - head_.size()));
      head_.insert(head_.end(), kept.begin(), kept.end());
      count_ += piece.size();
      if (count_ == end_) {
        close_stretch();
      }
    }
  }

  void look(Look& look) const override {
    if (first_stages_[0].size() < 2 * stats::least_second_stage || !look.resolves(16)) {
      return;
    }
    const std::array tests{chi_square_test, kolmogorov_smirnov_test, anderson_darling_test};
    for (std::size_t i = 0; i < tests.size(); ++i) {
      const stats::SecondStage stage = stats::second_stage(first_stages_[i]);
      const std::size_t blocks = first_stages_[i].size();
      const auto finding = [&](std::string_view measure, double value) {
        return fmt::format("the p-values of {} stretches differ from uniform by {} = {:.3g}",
                           blocks, measure, value);
      };
      look.add(tests[i], "second stage KS", stage.distance, stage.distance_tails.log_two_sided(),
               finding("D", stage.distance))
          .blocks = blocks;
      look.add(tests[i], "second stage AD", stage.anderson_darling, stage.anderson_darling_log_p,
               finding("A²", stage.anderson_darling))
          .blocks = blocks;
    }
  }

 private:
  static constexpr std::size_t least_stretch = 256;
  static constexpr std::size_t most_sorted = 1024;

  void close_stretch() {
    stats::Noise noise(head_[0]);
    std::array<double, 16> equal{};
    equal.fill(1.0 / 16);
    first_stages_[0].push_back(stats::exact_fit(classes_, equal, noise).tails);
    simd::sort(head_);
    std::vector<double> values(head_.size());
    std::vector<stats::Tails> tails(head_.size());
    for (std::size_t i = 0; i < head_.size(); ++i) {
      values[i] = open_unit(head_[i]);
      tails[i] = {std::log(values[i]), std::log(1 - values[i])};
    }
    first_stages_[1].push_back(
        stats::kolmogorov_tails(values.size(), stats::kolmogorov_distance(values)));
    first_stages_[2].push_back(stats::Tails::from_upper(
        stats::anderson_darling_log_upper(tails.size(), stats::anderson_darling_statistic(tails))));
    classes_ = {};
    head_.clear();
    end_ += std::max<std::uint64_t>(least_stretch, end_ / 16);
  }

  std::uint64_t count_ = 0;
  std::uint64_t end_ = least_stretch;
  std::array<std::uint64_t, 16> classes_{};
  std::vector<std::uint64_t> head_;
  std::array<std::vector<stats::Tails>, 3> first_stages_;
};

}  // namespace

std::unique_ptr<Part> make_stages() { return std::make_unique<Stages>(); }

}  // namespace assay::uniforms
