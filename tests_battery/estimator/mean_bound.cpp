#include "tests_battery/estimator/mean_bound.hpp"

#include "src/stats/continuous.hpp"

namespace assay::estimator {

MeanBound::MeanBound(std::span<const double> values, const Knowledge& knowledge)
    : count_(static_cast<double>(values.size())), tail_(knowledge.tail) {
  if (knowledge.informative < 2 || tail_.hopeless()) {
    return;
  }
  for (const double value : values) {
    mean_ += value / count_;
  }
  const double deviation =
      std::max(knowledge.least_deviation,
               root_mean_square(values, mean_) * std::sqrt(count_ / (count_ - 1)));
  degrees_ = knowledge.informative - 1;
  if (deviation == 0) {
    return;
  }
  double cubes = 0;
  double fourths = 0;
  for (const double value : values) {
    const double fall = std::max(0.0, mean_ - value) / deviation;
    cubes += fall * fall * fall;
    fourths += fall * fall * fall * fall;
  }
  linear_ = deviation / std::sqrt(count_);
  quadratic_ = deviation * cubes / (count_ * count_) / 2;
  degrees_ = std::min(degrees_, 2 * count_ * count_ / fourths);
}

// Wallace's lower bound on the normal score of Student's t: z² >= (ν - 1/2) log(1 + t²/ν).
double MeanBound::log_p_under(double excess, double tail_index) const {
  const double bend = 2 * std::sqrt(quadratic_) * std::sqrt(excess) / (1 - tail_index);
  const double t = 2 * excess / (linear_ + std::hypot(linear_, bend));
  const double z = std::sqrt((degrees_ - 0.5) * std::log1p(std::min(t * t / degrees_, 1e300)));
  return stats::normal_tails(z).log_upper;
}

double MeanBound::log_p(double bound) const {
  const double excess = mean_ - bound;
  if (degrees_ == 0 || excess <= 0) {
    return 0;
  }
  double log_p = std::max(log_p_under(excess, tail_.index), -count_ * std::numbers::ln2);
  // Under the last of these there is no mean, and any sample is to be expected.
  for (const double index : {0.2, 0.35, 0.5, 0.6, 0.7, 0.8, 0.87, 0.93, 0.97, 0.99, 1.5}) {
    if (const double ratio = tail_.index / index; ratio > 0 && ratio < 1) {
      const double discount = static_cast<double>(tail_.count) * (ratio - 1 - std::log(ratio));
      log_p = std::max(log_p, (index < 1 ? log_p_under(excess, index) : 0) - discount);
    }
  }
  return log_p;
}

double MeanBound::margin(double sigmas) const {
  if (degrees_ == 0 || stats::normal_tails(sigmas).log_upper < -count_ * std::numbers::ln2) {
    return std::numeric_limits<double>::infinity();
  }
  const double t = std::sqrt(degrees_ * std::expm1(sigmas * sigmas / (degrees_ - 0.5)));
  return t * (linear_ + t * quadratic_ / std::pow(1 - tail_.index, 2));
}

}  // namespace assay::estimator
