#include "tests_battery/generator/event_pool.hpp"

#include <fmt/format.h>

#include "src/stats/discrete.hpp"
#include "src/support/text.hpp"

namespace assay::generator {

void EventPool::add(std::uint64_t count, double mean) {
  const std::lock_guard lock(mutex_);
  count_ += count;
  mean_ += static_cast<Uint128>(mean * 0x1p80) + 1;
}

Statistic EventPool::statistic(const Look& look, std::string_view events) const {
  const double mean = static_cast<double>(mean_) * 0x1p-80;
  const auto count = static_cast<double>(count_);
  const double visible = stats::visible_count(mean, look.sigmas);
  return {"pooled", count, stats::poisson_tails(mean, count).inclusive().log_two_sided(),
          fmt::format("{} {}, expected {:.6g}", grouped(count_), events, mean),
          fmt::format("{:.0f} {} where {:.6g} are expected", visible, events, mean)};
}

}  // namespace assay::generator
