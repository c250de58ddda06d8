// Waiting times: between visits to an end of the range, and until a rising run ends.
#include <fmt/format.h>

#include "tests_battery/uniforms/parts.hpp"
#include "tests_battery/uniforms/table.hpp"

namespace assay::uniforms {

const judge::Test gap_test{"gap",
                           "Visits to one end of the range come in clusters, or too regularly.",
                           "The gaps between values in the lowest sixteenth, and in the highest, "
                           "against the geometric law. It needs 4,096 values."};

const judge::Test runs_test{"runs", "Rising runs are too long or too short.",
                            "The lengths of runs up, without the value that ends each, against "
                            "1/z! - 1/(z+1)!. It needs 512 values."};

namespace {

class GapsAndRuns final : public Part {
 public:
  void add(std::span<const std::uint64_t> words) override {
    for (std::size_t start = 0; start < words.size(); start += 64) {
      const auto group = words.subspan(start, std::min<std::size_t>(64, words.size() - start));
      std::array<std::uint64_t, 2> visits{};
      std::uint64_t falls = 0;
      const std::uint64_t previous = previous_;
      for (std::size_t i = group.size(); i-- > 0;) {
        const std::uint64_t word = group[i];
        visits[0] += visits[0] + (word < edge ? 1 : 0);
        visits[1] += visits[1] + (word > ~edge ? 1 : 0);
        falls += falls + (word < (i > 0 ? group[i - 1] : previous) ? 1 : 0);
      }
      previous_ = group.back();
      count_gaps(0, visits[0]);
      count_gaps(1, visits[1]);
      count_runs(falls);
      count_ += group.size();
    }
  }

  void look(Look& look) const override {
    if (look.count >= 4096 && look.resolves(16)) {
      std::array<double, longest_gap + 1> law{};
      for (std::size_t length = 0; length <= longest_gap; ++length) {
        law[length] = std::pow(15.0 / 16, length) / (length < longest_gap ? 16 : 1);
      }
      for (const std::size_t end : {0U, 1U}) {
        const std::string name = end == 0 ? "lowest" : "highest";
        look.add_fit(
            gap_test, name + " sixteenth", gaps_[end], law,
            fmt::format("the gaps between {} in the {} sixteenth", look.settings.unit, name));
      }
    }
    if (look.count >= 512) {
      std::array<double, longest_run> law{};
      for (std::size_t i = 0; i < longest_run; ++i) {
        const auto length = static_cast<double>(i + 1);
        law[i] = (i + 1 < longest_run ? length / (length + 1) : 1) / std::tgamma(length + 1);
      }
      look.add_fit(runs_test, "up", runs_, law,
                   "the lengths of rising runs of " + look.settings.unit);
    }
  }

 private:
  static constexpr std::uint64_t edge = std::uint64_t{1} << 60;
  static constexpr std::uint64_t longest_gap = 128;
  static constexpr std::uint64_t longest_run = 12;

  void count_gaps(std::size_t end, std::uint64_t visits) {
    for (; visits != 0; visits &= visits - 1) {
      const std::uint64_t place = count_ + static_cast<std::uint64_t>(std::countr_zero(visits));
      ++gaps_[end][std::min(longest_gap, place - gap_starts_[end])];
      gap_starts_[end] = place + 1;
    }
  }

  // The word that ends a run is dropped, so a fall just after it ends nothing.
  void count_runs(std::uint64_t falls) {
    std::uint64_t start = run_start_;
    falls &= start == count_ ? ~std::uint64_t{1} : low_mask(64);
    while (falls != 0) {
      const auto bit = static_cast<unsigned>(std::countr_zero(falls));
      ++runs_[std::min(longest_run, count_ + bit - start) - 1];
      start = count_ + bit + 1;
      falls &= ~(std::uint64_t{3} << bit);
    }
    run_start_ = start;
  }

  std::uint64_t count_ = 0;
  std::uint64_t previous_ = 0;
  std::array<std::uint64_t, 2> gap_starts_{};
  std::uint64_t run_start_ = 0;
  std::array<std::array<std::uint64_t, longest_gap + 1>, 2> gaps_{};
  std::array<std::uint64_t, longest_run> runs_{};
};

}  // namespace

std::unique_ptr<Part> make_gaps_and_runs() { return std::make_unique<GapsAndRuns>(); }

}  // namespace assay::uniforms
