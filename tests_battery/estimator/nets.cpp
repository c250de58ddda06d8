// A (t, m, s)-net in base b has b^m points, of which b^t lie in every box of volume b^(t - m) whose
// sides are intervals between neighbouring multiples of a power of 1/b.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "assay/error.hpp"
#include "tests_battery/estimator/point_tests.hpp"

namespace assay::estimator {

unsigned net_exponent(std::size_t size, unsigned base) {
  if (base < 2) {
    throw Error(fmt::format("the base of a net must be at least 2, not {}", base));
  }
  unsigned exponent = 0;
  for (; size > 1 && size % base == 0; size /= base) {
    ++exponent;
  }
  return size == 1 ? exponent : no_exponent;
}

// Points that all lie within rounding of the finest grid are on it. Otherwise a coordinate that is
// within rounding of a box's side may belong on either side of it.
NetSearch::NetSearch(const estimators::PointSet& points, unsigned base, double rounding)
    : size_(points.size()),
      dimension_(points.dimension),
      base_(base),
      least_(points.coordinates.size()),
      greatest_(least_.size()),
      digits_(dimension_) {
  require_unit_points(points);
  if (net_exponent(size_, base) == no_exponent) {
    throw Error(
        fmt::format("a net in base {} has a power of {} as its size, not {}", base, base, size_));
  }
  const auto cells = static_cast<double>(size_);
  const double blur = std::max(rounding, 0x1p-52) * cells;
  const bool on_grid =
      blur < 0.25 &&
      std::ranges::all_of(
          points.coordinates,
          [&](double x) { return std::abs(x * cells - std::round(x * cells)) <= blur; });
  const auto cell = [&](double place) {
    return static_cast<std::uint32_t>(std::clamp(place, 0.0, cells - 1));
  };
  for (std::size_t i = 0; i < size_; ++i) {
    for (std::size_t axis = 0; axis < dimension_; ++axis) {
      const double place = points[i][axis] * cells;
      least_[axis * size_ + i] = cell(on_grid ? place + 0.5 : place - blur);
      greatest_[axis * size_ + i] = cell(on_grid ? place + 0.5 : place + blur);
    }
  }
}

Evenness NetSearch::check(unsigned strength) {
  std::ranges::fill(digits_, 0U);
  return divide(0, strength, std::vector<std::uint32_t>(size_));
}

// `boxes` has each point's box among those cut so far, or `unsure`.
Evenness NetSearch::divide(std::size_t first_axis, unsigned remaining,
                           const std::vector<std::uint32_t>& boxes) {
  if (remaining == 0) {
    return count(boxes);
  }
  std::vector<std::uint32_t> finer(size_);
  for (std::size_t axis = first_axis; axis < dimension_; ++axis) {
    std::uint32_t slices = 1;
    for (unsigned digits = 1; digits <= remaining; ++digits) {
      slices *= base_;
      if (axis + 1 == dimension_ && digits < remaining) {
        continue;
      }
      if (work_left_ < size_) {
        return Evenness::unknown;
      }
      work_left_ -= size_;
      cut(axis, slices, boxes, finer);
      digits_[axis] = digits;
      if (const Evenness found = divide(axis + 1, remaining - digits, finer);
          found != Evenness::even) {
        return found;
      }
    }
    digits_[axis] = 0;
  }
  return Evenness::even;
}

void NetSearch::cut(std::size_t axis, std::uint32_t slices, const std::vector<std::uint32_t>& boxes,
                    std::vector<std::uint32_t>& finer) const {
  const auto width = static_cast<std::uint32_t>(size_ / slices);
  for (std::size_t i = 0; i < size_; ++i) {
    const std::uint32_t slice = least_[axis * size_ + i] / width;
    const bool sure = boxes[i] != unsure && greatest_[axis * size_ + i] < (slice + 1) * width;
    finer[i] = sure ? boxes[i] * slices + slice : unsure;
  }
}

// If any box has too few points, another has too many.
Evenness NetSearch::count(const std::vector<std::uint32_t>& boxes) {
  const auto slices_of = [this](unsigned digits) {
    return static_cast<std::size_t>(std::llround(std::pow(base_, digits)));
  };
  std::size_t total = 1;
  for (const unsigned digits : digits_) {
    total *= slices_of(digits);
  }
  std::vector<std::size_t> counts(total);
  std::size_t placed = 0;
  for (const std::uint32_t box : boxes) {
    if (box != unsure) {
      ++counts[box];
      ++placed;
    }
  }
  const auto fullest = std::ranges::max_element(counts);
  if (*fullest <= size_ / total) {
    return 2 * placed >= size_ ? Evenness::even : Evenness::unknown;
  }
  fault_.clear();
  auto rest = static_cast<std::size_t>(fullest - counts.begin());
  for (std::size_t axis = dimension_; axis-- > 0;) {
    if (const std::size_t slices = slices_of(digits_[axis]); slices > 1) {
      fault_ = fmt::format("x{} in [{}/{},{}/{}){}{}", axis + 1, rest % slices, slices,
                           rest % slices + 1, slices, fault_.empty() ? "" : " and ", fault_);
      rest /= slices;
    }
  }
  fault_ = fmt::format("the box with {} holds {} points, not {}", fault_, *fullest, size_ / total);
  return Evenness::uneven;
}

}  // namespace assay::estimator

namespace assay::estimators {

Bounded<unsigned> net_quality(const PointSet& points, unsigned base, double rounding) {
  estimator::NetSearch search(points, base, rounding);
  const unsigned exponent = estimator::net_exponent(points.size(), base);
  for (unsigned strength = 1; strength <= exponent; ++strength) {
    if (const auto found = search.check(strength); found != estimator::Evenness::even) {
      return {exponent - strength + 1, found == estimator::Evenness::uneven};
    }
  }
  return {0, true};
}

}  // namespace assay::estimators
