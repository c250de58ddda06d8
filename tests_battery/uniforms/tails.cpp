// The mass beyond each quantile 2^-k, on both sides.
#include <fmt/format.h>

#include "src/stats/discrete.hpp"
#include "tests_battery/uniforms/parts.hpp"

namespace assay::uniforms {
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
      double least_log_p = 1;
      std::pair<unsigned, double> worst;
      for (unsigned depth = deepest; depth >= shallowest; --depth) {
        beyond += static_cast<double>(counts[depth]);
        const double mass = std::ldexp(1.0, -static_cast<int>(depth));
        if (const double log_p = log_count_p(look.count, mass, slack(mass), beyond);
            log_p <= least_log_p) {
          least_log_p = log_p;
          worst = {depth, beyond};
        }
      }
      const std::uint64_t reach = low_mask(64 - worst.first);
      const double rare = 0.01 / look.count;
      look.add("tails", upper ? "upper" : "lower", worst.second,
               stats::log_bonferroni(least_log_p, deepest - shallowest + 1),
               upper ? look.describe(~reach, low_mask(64), worst.second)
                     : look.describe(0, reach, worst.second))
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
