// The reduction of Lenstra, Lenstra and Lovász, on exact integer rows with a rounded Gram-Schmidt.
#pragma once

#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

namespace assay::stats {

template <class Integer, class Real>
class ReducedLattice {
 public:
  using Row = std::vector<Integer>;

  /// The rows must be independent. Rounding can only leave them less short: they always span the
  /// same lattice. It gives up after `most_steps`.
  ReducedLattice(std::vector<Row> basis, std::size_t most_steps)
      : rows(std::move(basis)),
        squares(rows.size()),
        projections(rows.size(), std::vector<Real>(rows.size())) {
    for (std::size_t k = 0; k < rows.size() && most_steps-- > 0;) {
      orthogonalise(k);
      if (shorten(k)) {
        continue;
      }
      if (k > 0 && squares[k] < (Real(0.99) - projections[k][k - 1] * projections[k][k - 1]) *
                                    squares[k - 1]) {
        std::swap(rows[k], rows[k - 1]);
        --k;
      } else {
        ++k;
      }
    }
  }

  std::vector<Row> rows;
  /// The squared lengths of the orthogonalised rows, and each row's components along those before.
  std::vector<Real> squares;
  std::vector<std::vector<Real>> projections;

 private:
  void orthogonalise(std::size_t k) {
    for (std::size_t j = 0; j <= k; ++j) {
      Real product = 0;
      for (std::size_t i = 0; i < rows[k].size(); ++i) {
        product += static_cast<Real>(rows[k][i]) * static_cast<Real>(rows[j][i]);
      }
      for (std::size_t i = 0; i < j; ++i) {
        product -= projections[j][i] * projections[k][i] * squares[i];
      }
      if (j < k) {
        projections[k][j] = product / squares[j];
      } else {
        squares[k] = product;
      }
    }
  }

  // Subtracts whole multiples of the rows before. Returns whether there were any.
  bool shorten(std::size_t k) {
    using std::abs;
    using std::round;
    bool changed = false;
    for (std::size_t j = k; j-- > 0;) {
      if (abs(projections[k][j]) > Real(0.51)) {
        const Real multiple = round(projections[k][j]);
        const auto whole = static_cast<Integer>(multiple);
        for (std::size_t i = 0; i < rows[k].size(); ++i) {
          rows[k][i] -= whole * rows[j][i];
        }
        for (std::size_t i = 0; i < j; ++i) {
          projections[k][i] -= multiple * projections[j][i];
        }
        changed = true;
      }
    }
    return changed;
  }
};

}  // namespace assay::stats
