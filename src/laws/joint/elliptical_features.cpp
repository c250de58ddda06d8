#include "src/laws/joint/elliptical_features.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "src/laws/incomplete.hpp"

namespace assay::laws {
namespace {

double dot(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

double absolute_dot(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0, std::plus{},
                            [](double x, double y) { return std::abs(x * y); });
}

std::string standard_name(std::optional<double> df, std::size_t more = 0) {
  return df ? fmt::format("student_t(df={})", *df + static_cast<double>(more)) : "normal";
}

Law radius_law(std::size_t rank, std::optional<double> df) {
  const Wide half = static_cast<Wide>(rank) / 2;
  return {.name = "radius",
          .low = 0,
          .split =
              [=](double r) {
                const Wide square = r > 0 ? Wide{r} * r : 0;
                if (!df || std::isinf(r)) {
                  return gamma_split(half, square / 2);
                }
                return beta_split(half, *df / 2, square / (*df + square), *df / (*df + square));
              },
          .error = error_at_size(df.value_or(0))};
}

/// Given the parts before it, part i of a t vector is a t with i more degrees of freedom, once it
/// is divided by the root of their mean square, the df counting as so many ones.
class EllipticalMeasure {
 public:
  EllipticalMeasure(const Elliptical& law, const std::vector<double>& errors,
                    const Resolution& resolution, std::uint64_t key)
      : law_(law),
        scaled_(law.centre.size()),
        parts_(law.whitening.parts.size()),
        // A factor of the matrix is good to about the root of the sampler's precision.
        slack_(12 * std::sqrt((null_eigenvalue + resolution.relative_error()) *
                              std::max(law.whitening.largest_eigenvalue, 1.0))) {
    // Given r parts, the next is a t with df + r degrees, and exceeds 10^(15 / (df + r)) about once
    // in 10^15 draws. A factor's own rounding leaves it a scale of 1e-7.
    if (law.df) {
      const double rare = std::pow(1e15, 1 / (*law.df + static_cast<double>(parts_.size())));
      slack_ = std::max(slack_, std::min(0.05, 1e-7 * rare));
    }
    const double widest = std::ranges::max(law.spread);
    for (std::size_t i = 0; i < errors.size(); ++i) {
      const double sd = law.whitening.sd[i];
      units_.push_back(sd > 0 ? sd : widest > 0 ? widest : 1);
      errors_.push_back(errors[i] / units_[i]);
    }
    add_marginals(resolution);
    add_whitened(resolution, key);
  }

  std::vector<Feature> take_list() { return std::move(list_); }

  std::string operator()(std::span<const double> row, std::span<double> values) {
    double size = 1;
    for (std::size_t i = 0; i < row.size(); ++i) {
      scaled_[i] = (row[i] - law_.centre[i]) / units_[i];
      size = std::max(size, std::abs(scaled_[i]));
    }
    for (const std::vector<double>& constraint : law_.whitening.constraints) {
      const double miss = std::abs(dot(constraint, scaled_));
      if (miss > size * (slack_ + absolute_dot(constraint, errors_))) {
        return fmt::format("it lies {:.3g} sd off the subspace that the singular matrix allows",
                           miss);
      }
    }
    auto value = values.begin();
    for (const std::size_t i : marginals_) {
      *value++ = row[i];
    }
    Wide squares = 0;
    auto next = conditionals_.begin();
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      parts_[i] = dot(law_.whitening.parts[i], scaled_);
      if (next != conditionals_.end() && *next == i) {
        ++next;
        *value++ =
            law_.df ? parts_[i] * static_cast<double>(std::sqrt(
                                      (*law_.df + static_cast<double>(i)) / (*law_.df + squares)))
                    : parts_[i];
      }
      squares += Wide{parts_[i]} * parts_[i];
    }
    if (parts_.size() > 1) {
      *value++ = static_cast<double>(std::sqrt(squares));
      for (const std::vector<double>& direction : directions_) {
        *value++ = dot(direction, parts_);
      }
    }
    return {};
  }

 private:
  void add_marginals(const Resolution& resolution) {
    for (const std::size_t i : spread_indices(units_.size())) {
      if (law_.whitening.sd[i] > 0) {
        const double centre = law_.centre[i];
        marginals_.push_back(i);
        list_.push_back(
            {.name = coordinate_name(i),
             .law = make_law(fmt::format("affine(of={},location={},scale={})",
                                         standard_name(law_.df), centre, units_[i])),
             .error = resolution.relative_error() * (std::abs(centre) + 6 * law_.spread[i]),
             .stored = true});
      }
    }
  }

  void add_whitened(const Resolution& resolution, std::uint64_t key) {
    const Whitening& whitening = law_.whitening;
    const std::size_t rank = parts_.size();
    std::vector<double> errors(rank);
    for (std::size_t i = 0; i < rank; ++i) {
      // The sampler's factor is exact for a matrix whose entries are off by its precision.
      const std::vector<double>& part = whitening.parts[i];
      errors[i] = absolute_dot(part, errors_) + resolution.relative_error() * dot(part, part);
    }
    conditionals_ = spread_indices(rank);
    if (!law_.df) {
      conditionals_.resize(rank);
      std::iota(conditionals_.begin(), conditionals_.end(), 0);
    }
    for (const std::size_t i : conditionals_) {
      list_.push_back({.role = Feature::Role::conditional,
                       .name = whitening.constraints.empty()
                                   ? conditional_name(i)
                                   : fmt::format("principal component {}", i + 1),
                       .law = make_law(standard_name(law_.df, i)),
                       .error = law_.df ? 4 * std::ranges::max(errors) : errors[i]});
    }
    if (rank < 2) {
      return;
    }
    const double length = std::sqrt(dot(errors, errors));
    list_.push_back({.role = Feature::Role::radius,
                     .name = "the Mahalanobis radius",
                     .law = radius_law(rank, law_.df),
                     .error = length});
    stats::Noise noise(key);
    for (std::size_t number = 1; number <= projection_count; ++number) {
      directions_.push_back(random_direction(rank, noise));
      list_.push_back({.role = Feature::Role::projection,
                       .name = fmt::format("random projection {}", number),
                       .law = make_law(standard_name(law_.df)),
                       .error = length});
    }
  }

  Elliptical law_;
  std::vector<double> scaled_;
  std::vector<double> parts_;
  double slack_;
  /// What each coordinate is divided by, and its error after that.
  std::vector<double> units_;
  std::vector<double> errors_;
  std::vector<std::size_t> marginals_;
  std::vector<std::size_t> conditionals_;
  Rows directions_;
  std::vector<Feature> list_;
};

}  // namespace

Features elliptical_features(const Elliptical& law, const std::vector<double>& errors,
                             const Resolution& resolution, std::uint64_t key) {
  EllipticalMeasure measure(law, errors, resolution, key);
  std::vector<Feature> list = measure.take_list();
  return {std::move(list), std::move(measure)};
}

}  // namespace assay::laws
