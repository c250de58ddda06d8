#include "src/laws/targets/finite_space.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "assay/error.hpp"
#include "src/laws/targets/families.hpp"
#include "src/support/bits.hpp"

namespace assay::targets {

std::uint64_t fingerprint(Point state) {
  std::uint64_t key = 0;
  for (const double value : state) {
    key = mix((key + golden_gamma) ^ std::bit_cast<std::uint64_t>(value + 0.0));  // -0 becomes 0.
  }
  return key;
}

FiniteSpace::FiniteSpace(const Target& target, const std::vector<double>& candidates)
    : dimension_(target.dimension) {
  for (std::size_t at = 0; at < candidates.size(); at += dimension_) {
    const Point candidate = Point(candidates).subspan(at, dimension_);
    const double log_mass = target.log_density(candidate);
    if (log_mass == HUGE_VAL) {
      throw Error(fmt::format("the target's mass is infinite at {}", describe_state(candidate)));
    }
    if (log_mass > -HUGE_VAL) {
      indices_.emplace(fingerprint(candidate), masses_.size());
      states_.insert(states_.end(), candidate.begin(), candidate.end());
      masses_.push_back(log_mass);
    }
  }
  if (masses_.empty()) {
    throw Error("the target has no mass anywhere in its support");
  }
  const double largest = std::ranges::max(masses_);
  for (double& mass : masses_) {
    mass = std::exp(mass - largest);
  }
  const double total = std::accumulate(masses_.begin(), masses_.end(), 0.0);
  log_total_ = largest + std::log(total);
  for (double& mass : masses_) {
    mass /= total;
  }
  cumulative_.resize(masses_.size());
  std::partial_sum(masses_.begin(), masses_.end(), cumulative_.begin());
}

std::shared_ptr<const FiniteSpace> FiniteSpace::of_box(const Target& target, double spacing) {
  double count = 1;
  State point;
  point.reserve(target.dimension);
  for (const Support& side : target.support) {
    count *= std::floor((side.high - side.low) / spacing) + 1;
    point.push_back(side.low);
  }
  if (!(count <= most_states)) {
    return nullptr;
  }
  std::vector<double> candidates;
  for (auto left = static_cast<std::size_t>(count); left > 0; --left) {
    candidates.insert(candidates.end(), point.begin(), point.end());
    for (std::size_t i = point.size(); i-- > 0;) {
      point[i] += spacing;
      if (point[i] <= target.support[i].high) {
        break;
      }
      point[i] = target.support[i].low;
    }
  }
  return std::make_shared<const FiniteSpace>(target, candidates);
}

std::optional<std::size_t> FiniteSpace::index_of(Point state) const {
  const auto found = indices_.find(fingerprint(state));
  return found == indices_.end() ? std::nullopt : std::optional(found->second);
}

void FiniteSpace::draw(std::span<double> state, RandomBits& bits) const {
  const auto found = std::ranges::upper_bound(cumulative_, bits.uniform() * cumulative_.back());
  const auto index = static_cast<std::size_t>(found - cumulative_.begin());
  std::ranges::copy(this->state(std::min(index, size() - 1)), state.begin());
}

Target with_space(Target target, std::shared_ptr<const FiniteSpace> space) {
  if (!space) {
    return target;
  }
  Facts facts = target.facts ? *target.facts : Facts{};
  facts.means.assign(target.dimension, 0);
  for (std::size_t index = 0; index < space->size(); ++index) {
    for (std::size_t i = 0; i < target.dimension; ++i) {
      facts.means[i] += space->masses()[index] * space->state(index)[i];
    }
  }
  const auto heaviest = std::ranges::max_element(space->masses()) - space->masses().begin();
  const Point start = space->state(static_cast<std::size_t>(heaviest));
  facts.start.assign(start.begin(), start.end());
  if (!target.draw) {
    target.draw = [space](std::span<double> state, RandomBits& bits) { space->draw(state, bits); };
  }
  facts.space = std::move(space);
  target.facts = share(std::move(facts));
  return target;
}

}  // namespace assay::targets
