#include "src/subjects/process/times.hpp"

#include <cmath>

namespace assay::process {
namespace {

constexpr int least_rounded_digits = 5;

double mean_step(std::span<const double> times) {
  return (times.back() - times.front()) / static_cast<double>(times.size() - 1);
}

}  // namespace

bool evenly_spaced(std::span<const double> times, const precision::Precision& stored) {
  if (times.size() < 2 || !(times.back() > times.front())) {
    return false;
  }
  const double dt = mean_step(times);
  const double cell = stored.step(std::max(std::abs(times.front()), std::abs(times.back())));
  const bool rounded =
      !stored.whole() && (cell < dt / 3 || stored.significant() >= least_rounded_digits);
  const double tolerance = 1e-7 * dt + (rounded || !stored.rounded() ? 1.01 * cell : 0);
  for (std::size_t k = 0; k < times.size(); ++k) {
    if (!(std::abs(times[k] - times[0] - static_cast<double>(k) * dt) <= tolerance)) {
      return false;
    }
  }
  return true;
}

void even_out(paths::Piece& piece) {
  std::vector<double>& times = piece.path.times;
  const bool even = evenly_spaced(times, piece.times);
  if (even) {
    const double dt = mean_step(times);
    for (std::size_t k = 1; k + 1 < times.size(); ++k) {
      times[k] = times[0] + static_cast<double>(k) * dt;
    }
  }
  if (even || piece.times.whole() || piece.times.significant() < least_rounded_digits) {
    piece.times = {};
  }
}

}  // namespace assay::process
