// The dual lattice is reduced, and then searched exhaustively. The search is pruned by 200-digit
// arithmetic with a margin, and candidates are compared as exact integers.
#include "src/spectral/shortest_vector.hpp"

#include <boost/multiprecision/cpp_bin_float.hpp>

#include "src/stats/lattice_reduction.hpp"

namespace assay::spectral {
namespace {

using Real = boost::multiprecision::number<boost::multiprecision::cpp_bin_float<200>,
                                           boost::multiprecision::et_off>;
using Vector = std::vector<Big>;

// Row i >= k says how x[n+i] follows from the first k values.
std::vector<Vector> dual_basis(const Recurrence& r, std::size_t dimension) {
  const std::size_t order = std::min(r.a.size(), dimension);
  std::vector rows(dimension, Vector(dimension));
  for (std::size_t j = 0; j < order; ++j) {
    rows[j][j] = r.m;
    Vector x(dimension);
    x[j] = 1;
    for (std::size_t i = order; i < dimension; ++i) {
      for (std::size_t lag = 1; lag <= order; ++lag) {
        x[i] = (x[i] + r.a[lag - 1] * x[i - lag]) % r.m;
      }
      rows[i][j] = -x[i];
      rows[i][i] = 1;
    }
  }
  return rows;
}

class Search {
 public:
  explicit Search(std::vector<Vector> basis)
      : lattice_(std::move(basis), std::numeric_limits<std::size_t>::max()),
        multiples_(lattice_.rows.size()),
        best_(lattice_.rows[0]) {
    descend(multiples_.size(), 0);
  }

  [[nodiscard]] const Vector& best() const { return best_; }

 private:
  // The multiples from `fixed` on are chosen, and account for `used` of the squared length.
  void descend(std::size_t fixed, const Real& used) {  // NOLINT(misc-no-recursion): 8 deep.
    if (fixed == 0) {
      consider();
      return;
    }
    const std::size_t k = fixed - 1;
    Real centre = 0;
    for (std::size_t j = fixed; j < multiples_.size(); ++j) {
      centre -= multiples_[j] * lattice_.projections[j][k];
    }
    const Real room = Real(squared_length(best_)) * 1.000001 - used;
    const Real radius = sqrt(std::max(room, Real(0)) / lattice_.squares[k]);
    const auto last = static_cast<int>(floor(centre + radius));
    for (auto multiple = static_cast<int>(ceil(centre - radius)); multiple <= last; ++multiple) {
      multiples_[k] = multiple;
      descend(k, used + (multiple - centre) * (multiple - centre) * lattice_.squares[k]);
    }
  }

  void consider() {
    Vector sum(multiples_.size());
    for (std::size_t j = 0; j < sum.size(); ++j) {
      for (std::size_t i = 0; i < sum.size(); ++i) {
        sum[i] += multiples_[j] * lattice_.rows[j][i];
      }
    }
    if (const Big length = squared_length(sum); length > 0 && length < squared_length(best_)) {
      best_ = sum;
    }
  }

  stats::ReducedLattice<Big, Real> lattice_;
  std::vector<int> multiples_;
  Vector best_;
};

}  // namespace

Big squared_length(const std::vector<Big>& vector) {
  Big sum = 0;
  for (const Big& entry : vector) {
    sum += entry * entry;
  }
  return sum;
}

std::vector<Big> shortest_normal(const Recurrence& recurrence, unsigned dimension) {
  return Search(dual_basis(recurrence, dimension)).best();
}

}  // namespace assay::spectral
