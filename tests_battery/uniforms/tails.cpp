// The mass beyond each quantile 2^-k, on both sides.
#include <fmt/format.h>

#include "src/stats/discrete.hpp"
#include "src/stats/worst.hpp"
#include "tests_battery/uniforms/parts.hpp"
#include "tests_battery/uniforms/table.hpp"

namespace assay::uniforms {

const judge::Test tails_test{"tails", "A tail holds too much or too little mass.",
                             "The count beyond each quantile from 2^-4 to 2^-62, halving each "
                             "time, by its exact binomial law times the number of quantiles."};

namespace {

class TailCounts final : public Part {
 public:
  void add(std::span<const std::uint64_t> words) override {
    for (const std::uint64_t word : words) {
      const std::uint64_t side = word >> 63;
      ++counts_[side][static_cast<std::size_t>(std::countl_zero(word ^ (0 - side)))];
    }
  }

  void look(Look& look) const override {
    for (const bool upper : {false, true}) {
      const auto& counts = counts_[upper ? 1 : 0];
      const auto slack = [&](double mass) {
        return look.settings.tail_blur ? look.settings.tail_blur(mass, upper) : look.blur;
      };
      auto beyond = static_cast<double>(counts[64] + counts[63]);
      stats::Worst<std::pair<unsigned, double>> worst;
      for (unsigned depth = deepest; depth >= shallowest; --depth) {
        beyond += static_cast<double>(counts[depth]);
        const double mass = std::ldexp(1.0, -static_cast<int>(depth));
        worst.offer(log_count_p(look.count, mass, slack(mass), beyond), {depth, beyond}, depth);
      }
      const auto [depth, found] = *worst;
      const std::uint64_t reach = low_mask(64 - depth);
      const double rare = 0.01 / look.count;
      look.add(tails_test, upper ? "upper" : "lower", found, worst.log_p(),
               upper ? look.describe(~reach, low_mask(64), found) : look.describe(0, reach, found))
          .sensitivity = fmt::format(
          "a stray mass of {:.2g} far out in a tail",
          std::min(1.0, stats::visible_count(look.count * (rare + slack(rare)), look.sigmas + 0.7) /
                            look.count));
    }
  }

 private:
  static constexpr unsigned shallowest = 4;
  static constexpr unsigned deepest = 62;

  /// By side, and by the leading zeros of the distance from that end.
  std::array<std::array<std::uint64_t, 65>, 2> counts_{};
};

}  // namespace

std::unique_ptr<Part> make_tails() { return std::make_unique<TailCounts>(); }

}  // namespace assay::uniforms
