// Highway includes this file once for each target, so it has a folder to itself.
#include "src/chains/vector/lag_sums.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "src/chains/vector/lag_sums.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace assay::chains::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

void sum_lagged(const double* early, const double* late, std::size_t count, double* sums) {
  const hn::CappedTag<double, lags_at_once / 4> d;
  const std::size_t lanes = hn::Lanes(d);
  for (std::size_t lag = 0; lag < lags_at_once; lag += 4 * lanes) {
    auto first = hn::Zero(d);
    auto second = first;
    auto third = first;
    auto fourth = first;
    for (std::size_t t = 0; t < count; ++t) {
      const auto factor = hn::Set(d, early[t]);
      const double* const others = late + t + lag;
      first = hn::Add(first, hn::Mul(factor, hn::LoadU(d, others)));
      second = hn::Add(second, hn::Mul(factor, hn::LoadU(d, others + lanes)));
      third = hn::Add(third, hn::Mul(factor, hn::LoadU(d, others + 2 * lanes)));
      fourth = hn::Add(fourth, hn::Mul(factor, hn::LoadU(d, others + 3 * lanes)));
    }
    hn::StoreU(first, d, sums + lag);
    hn::StoreU(second, d, sums + lag + lanes);
    hn::StoreU(third, d, sums + lag + 2 * lanes);
    hn::StoreU(fourth, d, sums + lag + 3 * lanes);
  }
}

}  // namespace
}  // namespace assay::chains::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace assay::chains {

HWY_EXPORT(sum_lagged);

std::array<double, lags_at_once> lag_sums(std::span<const double> x, std::size_t first) {
  std::array<double, lags_at_once> sums{};
  if (first >= x.size()) {
    return sums;
  }
  const std::span late = x.subspan(first);
  const std::size_t whole = late.size() < lags_at_once ? 0 : late.size() - lags_at_once + 1;
  HWY_DYNAMIC_DISPATCH(sum_lagged)(x.data(), late.data(), whole, sums.data());
  for (std::size_t t = whole; t < late.size(); ++t) {
    for (std::size_t lag = 0; t + lag < late.size(); ++lag) {
      sums[lag] += x[t] * late[t + lag];
    }
  }
  return sums;
}

}  // namespace assay::chains
#endif
