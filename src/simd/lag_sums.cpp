// Highway includes this file once for each target, so it has a folder to itself.
#include "src/simd/lag_sums.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "src/simd/lag_sums.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace assay::simd::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// Four vectors hold lags that are 8 apart, and t moves by 8, so each step loads only one new
// vector. It goes through a stretch that stays in cache once for each residue of t.
void sum_lagged(const double* early, const double* late, std::size_t count, double* sums) {
  constexpr std::size_t stride = lags_at_once / 4;
  constexpr std::size_t stretch = 1024;
  const hn::CappedTag<double, stride> d;
  for (std::size_t lag = 0; lag < stride; lag += hn::Lanes(d)) {
    auto sum_0 = hn::Zero(d);
    auto sum_1 = sum_0;
    auto sum_2 = sum_0;
    auto sum_3 = sum_0;
    for (std::size_t from = 0; from < count; from += stretch) {
      const std::size_t end = std::min(count, from + stretch);
      for (std::size_t start = from; start < std::min(end, from + stride); ++start) {
        auto late_0 = hn::LoadU(d, late + start + lag);
        auto late_1 = hn::LoadU(d, late + start + lag + stride);
        auto late_2 = hn::LoadU(d, late + start + lag + 2 * stride);
        for (std::size_t t = start; t < end; t += stride) {
          const auto late_3 = hn::LoadU(d, late + t + lag + 3 * stride);
          const auto factor = hn::Set(d, early[t]);
          sum_0 = hn::Add(sum_0, hn::Mul(factor, late_0));
          sum_1 = hn::Add(sum_1, hn::Mul(factor, late_1));
          sum_2 = hn::Add(sum_2, hn::Mul(factor, late_2));
          sum_3 = hn::Add(sum_3, hn::Mul(factor, late_3));
          late_0 = late_1;
          late_1 = late_2;
          late_2 = late_3;
        }
      }
    }
    hn::StoreU(sum_0, d, sums + lag);
    hn::StoreU(sum_1, d, sums + lag + stride);
    hn::StoreU(sum_2, d, sums + lag + 2 * stride);
    hn::StoreU(sum_3, d, sums + lag + 3 * stride);
  }
}

}  // namespace
}  // namespace assay::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace assay::simd {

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

}  // namespace assay::simd
#endif
