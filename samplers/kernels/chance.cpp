#include "samplers/kernels/chance.hpp"

#include <array>
#include <numeric>

namespace assay::kernels {

Paths::Fork& Paths::fork() {
  if (depth_ == forks_.size()) {
    forks_.emplace_back();
  }
  return forks_[depth_++];
}

std::size_t Paths::choose(std::span<const double> weights) {
  Fork& here = fork();
  here.end = weights.size();
  while (here.end > 1 && !(weights[here.end - 1] > 0)) {
    --here.end;
  }
  while (here.taken + 1 < here.end && !(weights[here.taken] > 0)) {
    ++here.taken;
  }
  probability_ *= weights[here.taken] / std::accumulate(weights.begin(), weights.end(), 0.0);
  work_ += weights.size();
  return here.taken;
}

std::size_t Paths::choose_evenly(std::size_t count) {
  Fork& here = fork();
  here.end = count;
  probability_ /= static_cast<double>(count);
  ++work_;
  return here.taken;
}

bool Paths::next() {
  depth_ = 0;
  probability_ = 1;
  while (!forks_.empty() && ++forks_.back().taken == forks_.back().end) {
    forks_.pop_back();
  }
  return !forks_.empty();
}

bool Chance::with(double probability) {
  if (!(probability > 0) || probability >= 1) {
    return probability >= 1;
  }
  return paths_ != nullptr ? paths_->choose(std::array{1 - probability, probability}) == 1
                           : bits_.uniform() < probability;
}

std::size_t Chance::pick(std::span<const double> weights) {
  if (paths_ != nullptr) {
    return paths_->choose(weights);
  }
  double rest = bits_.uniform() * std::accumulate(weights.begin(), weights.end(), 0.0);
  std::size_t chosen = 0;
  for (std::size_t i = 0; i < weights.size() && rest >= 0; ++i) {
    chosen = weights[i] > 0 ? i : chosen;
    rest -= weights[i];
  }
  return chosen;
}

}  // namespace assay::kernels
