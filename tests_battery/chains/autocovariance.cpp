#include "tests_battery/chains/autocovariance.hpp"

#include <algorithm>
#include <bit>
#include <complex>
#include <unsupported/Eigen/FFT>

#include "src/simd/lag_sums.hpp"
#include "tests_battery/chains/moments.hpp"

namespace assay::chains {

double Autocovariance::at(std::size_t lag) {
  // So many direct sums cost about as much as the transform.
  constexpr std::size_t most_direct_lags = 1024;
  if (lag >= draws_.length()) {
    return 0;
  }
  if (lag >= known_.size() && lag >= most_direct_lags) {
    transform_all_lags();
  }
  while (lag >= known_.size()) {
    sum_more_lags();
  }
  return known_[lag];
}

void Autocovariance::sum_more_lags() {
  const std::size_t first = known_.size();
  known_.resize(first + simd::lags_at_once);
  for (std::size_t chain = 0; chain < draws_.chains; ++chain) {
    const auto sums = simd::lag_sums(draws_.chain(chain), first);
    for (std::size_t lag = 0; lag < simd::lags_at_once; ++lag) {
      known_[first + lag] += sums[lag] / size_of(draws_.values);
    }
  }
}

// The chains' power spectra add up, so one inverse transform serves them all.
void Autocovariance::transform_all_lags() {
  const std::size_t size = std::bit_ceil(2 * draws_.length());
  Eigen::FFT<double> fft;
  fft.SetFlag(Eigen::FFT<double>::HalfSpectrum);
  std::vector<double> padded(size);
  std::vector<std::complex<double>> spectrum(size / 2 + 1);
  std::vector<std::complex<double>> power(size / 2 + 1);
  for (std::size_t chain = 0; chain < draws_.chains; ++chain) {
    std::ranges::copy(draws_.chain(chain), padded.begin());
    fft.fwd(spectrum.data(), padded.data(), static_cast<Eigen::Index>(size));
    for (std::size_t i = 0; i < power.size(); ++i) {
      power[i] +=
          (square(spectrum[i].real()) + square(spectrum[i].imag())) / size_of(draws_.values);
    }
  }
  fft.inv(padded.data(), power.data(), static_cast<Eigen::Index>(size));
  padded.resize(draws_.length());
  known_ = std::move(padded);
}

PositiveSequence positive_sequence(Autocovariance& covariance) {
  PositiveSequence sequence{-covariance.at(0), 0};
  for (;; sequence.lags += 2) {
    const double pair = covariance.at(sequence.lags) + covariance.at(sequence.lags + 1);
    if (std::isnan(pair) || pair <= 0) {
      return sequence;
    }
    sequence.variance += 2 * pair;
  }
}

}  // namespace assay::chains
