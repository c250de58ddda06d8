// From waiting times to exponential variables.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "src/laws/paths/path_law.hpp"

namespace assay::paths {

/// Sums the integral of the rate between events. The wait that a window's end cuts off is not
/// dropped, which would favour short waits: it runs on into the next path. Waiting has no memory,
/// so the sums are independent and exactly Exp(1).
class Clock {
 public:
  /// `state` and `time` are those at the start of this stretch. `bias` is that of rounding.
  void run(double exposure, double state, double time, double bias = 0) {
    if (exposure_ == 0) {
      state_ = state;
      time_ = time;
    }
    exposure_ += exposure;
    bias_ += bias;
  }

  /// A wait is a whole number of a double's steps at this time, and may be none. Where that shows,
  /// it is spread over its step, and folded at 0.
  void ring(double rate, double time, Dilution& dilution, Evidence& evidence) {
    const double step = std::isfinite(rate) ? rate * precision::Precision{}.step(time) : 0;
    if (step > 1e-9 || exposure_ < 1024 * step) {
      exposure_ = std::abs(exposure_ + step * (dilution.noise() - 0.5));
    }
    evidence.innovations.push_back({Stream::waits, 0,
                                    dilution.uniform(laws::exponential_split(exposure_), bias_),
                                    state_, time_});
    exposure_ = 0;
    bias_ = 0;
    slack_ = 0;
  }

  /// A window has ended. Rounding may have added `slack` to the exposure.
  void cut(double slack) {
    slack_ = std::max(slack_, slack);
    cut_ = true;
  }

  /// The last window has no next path, so its wait is known only to be at least this long.
  [[nodiscard]] std::optional<OpenWait> open_wait(double ways) const {
    return cut_ ? std::optional(OpenWait{std::max(exposure_ - slack_, 0.0), time_, ways})
                : std::nullopt;
  }

 private:
  bool cut_ = false;
  double slack_ = 0;
  double exposure_ = 0;
  double bias_ = 0;
  double state_ = 0;
  double time_ = 0;
};

/// The piece's times from index `first` on, each drawn anew from the part of its rounding cell that
/// lies in the window, and sorted. For a steady rate, that undoes the rounding exactly.
inline std::vector<double> unrounded_times(const Piece& piece, std::size_t first, double opening,
                                           Dilution& dilution) {
  std::vector<double> times(piece.path.times.begin() + static_cast<std::ptrdiff_t>(first),
                            piece.path.times.end());
  const double closing = piece.path.horizon.value_or(laws::infinity);
  for (double& t : times) {
    const double low = std::max(piece.times.cell(t).low, opening);
    const double high = std::min(piece.times.cell(t).high, closing);
    t = low + dilution.noise() * std::max(high - low, 0.0);
  }
  if (!std::ranges::is_sorted(times)) {
    std::ranges::sort(times);
  }
  return times;
}

}  // namespace assay::paths
