#include "samplers/linear_algebra.hpp"

#include <fmt/format.h>

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <optional>
#include <unsupported/Eigen/FFT>

#include "assay/error.hpp"

namespace assay::samplers {
namespace {

/// In a matrix with a unit diagonal, a pivot or eigenvalue below this is rounding error.
constexpr double negligible_variance = 1e-13;

/// How far rounded entries may take such a matrix from symmetry, or an eigenvalue below 0.
constexpr double entry_tolerance = 1e-9;

Eigen::MatrixXd to_eigen(const Matrix& matrix) {
  Eigen::MatrixXd result(matrix.rows(), matrix.columns());
  const Matrix by_column = transpose(matrix);
  std::ranges::copy(by_column.entries(), result.data());
  return result;
}

Matrix from_eigen(const Eigen::MatrixXd& matrix) {
  Matrix result(static_cast<std::size_t>(matrix.cols()), static_cast<std::size_t>(matrix.rows()));
  std::copy_n(matrix.data(), matrix.size(), result.entries().begin());
  return transpose(result);
}

void require_fit(bool fits) {
  if (!fits) {
    throw Error("the shapes of two matrices do not fit");
  }
}

void require_square(const Matrix& matrix, std::string_view what) {
  if (matrix.rows() != matrix.columns()) {
    throw Error(
        fmt::format("{} must be square, not {} by {}", what, matrix.rows(), matrix.columns()));
  }
  if (!std::ranges::all_of(matrix.entries(), [](double entry) { return std::isfinite(entry); })) {
    throw Error(fmt::format("{} has an entry that is not finite", what));
  }
}

/// A symmetric matrix scaled to a unit diagonal, so that tolerances do not depend on units.
class Standardised {
 public:
  Standardised(const Matrix& matrix, std::string_view what) : unit_(matrix) {
    require_square(matrix, what);
    scales_.reserve(matrix.rows());
    for (std::size_t i = 0; i < matrix.rows(); ++i) {
      scales_.push_back(std::sqrt(std::abs(matrix(i, i))));
      for (std::size_t j = 0; j <= i; ++j) {
        const double scale = scales_[i] * scales_[j];
        if (std::abs(matrix(i, j) - matrix(j, i)) > entry_tolerance * scale) {
          throw Error(fmt::format("{} is not symmetric: entry ({},{}) is {}, but ({},{}) is {}",
                                  what, i + 1, j + 1, matrix(i, j), j + 1, i + 1, matrix(j, i)));
        }
        // A constant that covaries with something is impossible, as is a correlation of 2.
        const double degenerate = matrix(i, j) == 0 ? 0 : 2;
        unit_(i, j) = unit_(j, i) = scale > 0 ? matrix(i, j) / scale : degenerate;
      }
    }
  }

  [[nodiscard]] std::optional<Matrix> cholesky() const {
    const Eigen::LLT<Eigen::MatrixXd> factored(to_eigen(unit_));
    if (factored.info() != Eigen::Success) {
      return std::nullopt;
    }
    Matrix factor = from_eigen(factored.matrixLLT());
    for (std::size_t i = 0; i < factor.rows(); ++i) {
      if (!(factor(i, i) * factor(i, i) > negligible_variance)) {
        return std::nullopt;
      }
      for (std::size_t j = 0; j < factor.rows(); ++j) {
        factor(i, j) = j <= i ? factor(i, j) * scales_[i] : 0;
      }
    }
    return factor;
  }

  [[nodiscard]] std::optional<Matrix> spectral() const {
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solved(to_eigen(unit_));
    Matrix factor = from_eigen(solved.eigenvectors());
    const double* values = solved.eigenvalues().data();  // In rising order.
    const double largest = values[factor.rows() - 1];
    if (solved.info() != Eigen::Success || values[0] < -entry_tolerance * largest) {
      return std::nullopt;
    }
    for (std::size_t j = 0; j < factor.rows(); ++j) {
      const double root = values[j] > negligible_variance * largest ? std::sqrt(values[j]) : 0;
      for (std::size_t i = 0; i < factor.rows(); ++i) {
        factor(i, j) *= root * scales_[i];
      }
    }
    return factor;
  }

 private:
  Matrix unit_;
  std::vector<double> scales_;
};

}  // namespace

Matrix::Matrix(const std::vector<std::vector<double>>& rows)
    : rows_(rows.size()), columns_(rows.empty() ? 0 : rows.front().size()) {
  for (const std::vector<double>& row : rows) {
    if (row.size() != columns_) {
      throw Error("the rows of a matrix differ in length");
    }
    entries_.insert(entries_.end(), row.begin(), row.end());
  }
}

Matrix Matrix::identity(std::size_t size) {
  Matrix result(size, size);
  for (std::size_t i = 0; i < size; ++i) {
    result(i, i) = 1;
  }
  return result;
}

Matrix operator*(const Matrix& left, const Matrix& right) {
  require_fit(left.columns() == right.rows());
  Matrix result(left.rows(), right.columns());
  for (std::size_t i = 0; i < left.rows(); ++i) {
    for (std::size_t k = 0; k < left.columns(); ++k) {
      for (std::size_t j = 0; j < right.columns(); ++j) {
        result(i, j) += left(i, k) * right(k, j);
      }
    }
  }
  return result;
}

Matrix operator*(double factor, Matrix matrix) {
  for (double& entry : matrix.entries()) {
    entry *= factor;
  }
  return matrix;
}

Matrix operator+(Matrix left, const Matrix& right) {
  require_fit(left.rows() == right.rows() && left.columns() == right.columns());
  std::ranges::transform(left.entries(), right.entries(), left.entries().begin(), std::plus{});
  return left;
}

Matrix operator-(Matrix left, const Matrix& right) { return std::move(left) + -1 * right; }

void multiply(const Matrix& matrix, std::span<const double> vector, std::span<double> result) {
  require_fit(matrix.columns() == vector.size() && matrix.rows() == result.size());
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    double sum = 0;
    for (std::size_t j = 0; j < matrix.columns(); ++j) {
      sum += matrix(i, j) * vector[j];
    }
    result[i] = sum;
  }
}

std::vector<double> operator*(const Matrix& matrix, std::span<const double> vector) {
  std::vector<double> result(matrix.rows());
  multiply(matrix, vector, result);
  return result;
}

Matrix transpose(const Matrix& matrix) {
  Matrix result(matrix.columns(), matrix.rows());
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t j = 0; j < matrix.columns(); ++j) {
      result(j, i) = matrix(i, j);
    }
  }
  return result;
}

Matrix solve(const Matrix& matrix, const Matrix& right, std::string_view what) {
  require_square(matrix, what);
  require_fit(matrix.rows() == right.rows());
  if (right.entries().empty()) {
    return right;
  }
  const Eigen::PartialPivLU<Eigen::MatrixXd> factored(to_eigen(matrix));
  Matrix result = from_eigen(factored.solve(to_eigen(right)));
  // A pivot is rounding error if it is tiny beside the terms that cancelled to leave it.
  const Matrix both = from_eigen(factored.matrixLU());
  for (std::size_t i = 0; i < both.rows(); ++i) {
    double cancelled = 0;
    for (std::size_t k = 0; k < i; ++k) {
      cancelled += std::abs(both(i, k) * both(k, i));
    }
    if (!(std::abs(both(i, i)) > 1e-14 * cancelled)) {
      throw Error(fmt::format("{} is singular", what));
    }
  }
  return result;
}

std::vector<double> solve(const Matrix& matrix, std::span<const double> right,
                          std::string_view what) {
  Matrix column(right.size(), 1);
  std::ranges::copy(right, column.entries().begin());
  column = solve(matrix, column, what);
  return {column.entries().begin(), column.entries().end()};
}

Matrix inverse(const Matrix& matrix, std::string_view what) {
  return solve(matrix, Matrix::identity(matrix.rows()), what);
}

Matrix cholesky(const Matrix& matrix, std::string_view what) {
  if (std::optional<Matrix> factor = Standardised(matrix, what).cholesky()) {
    return *std::move(factor);
  }
  throw Error(fmt::format("{} is not positive definite", what));
}

Matrix square_root(const Matrix& matrix, std::string_view what) {
  const Standardised standardised(matrix, what);
  if (std::optional<Matrix> factor = standardised.cholesky()) {
    return *std::move(factor);
  }
  if (std::optional<Matrix> factor = standardised.spectral()) {
    return *std::move(factor);
  }
  throw Error(fmt::format("{} is not positive semi-definite", what));
}

struct Fourier::Plans {
  Eigen::FFT<double> transform;
  std::vector<std::complex<double>> copy;
};

Fourier::Fourier() : plans_(std::make_unique<Plans>()) {}
Fourier::Fourier(Fourier&& other) noexcept = default;
Fourier& Fourier::operator=(Fourier&& other) noexcept = default;
Fourier::~Fourier() = default;

void Fourier::forward(std::span<std::complex<double>> values) {
  if (values.size() > 1) {
    plans_->copy.assign(values.begin(), values.end());
    plans_->transform.fwd(values.data(), plans_->copy.data(), std::ssize(values));
  }
}

void Fourier::inverse(std::span<std::complex<double>> values) {
  if (values.size() > 1) {
    plans_->copy.assign(values.begin(), values.end());
    plans_->transform.inv(values.data(), plans_->copy.data(), std::ssize(values));
  }
}

}  // namespace assay::samplers
