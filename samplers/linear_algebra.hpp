// The linear algebra that samplers need. Eigen does the work, and is compiled only once.
#pragma once

#include <complex>
#include <cstddef>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

namespace assay::samplers {

/// A dense matrix, stored row by row.
class Matrix {
 public:
  Matrix() = default;
  /// All zeros.
  Matrix(std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), entries_(rows * columns) {}
  /// Throws an Error if the rows differ in length.
  explicit Matrix(const std::vector<std::vector<double>>& rows);

  static Matrix identity(std::size_t size);

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }

  double& operator()(std::size_t row, std::size_t column) {
    return entries_[row * columns_ + column];
  }
  double operator()(std::size_t row, std::size_t column) const {
    return entries_[row * columns_ + column];
  }

  [[nodiscard]] std::span<double> entries() { return entries_; }
  [[nodiscard]] std::span<const double> entries() const { return entries_; }

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<double> entries_;
};

// Shapes that do not fit get an Error. `what` begins the message of any other Error, as in
// "the covariance is not symmetric".

Matrix operator*(const Matrix& left, const Matrix& right);
Matrix operator*(double factor, Matrix matrix);
Matrix operator+(Matrix left, const Matrix& right);
Matrix operator-(Matrix left, const Matrix& right);
std::vector<double> operator*(const Matrix& matrix, std::span<const double> vector);

/// The product without an allocation. `result` must not overlap `vector`.
void multiply(const Matrix& matrix, std::span<const double> vector, std::span<double> result);

Matrix transpose(const Matrix& matrix);

/// The X with matrix * X = right. Throws if the matrix is singular.
Matrix solve(const Matrix& matrix, const Matrix& right, std::string_view what = "the matrix");
std::vector<double> solve(const Matrix& matrix, std::span<const double> right,
                          std::string_view what = "the matrix");
Matrix inverse(const Matrix& matrix, std::string_view what = "the matrix");

/// The lower triangular L with L L' = matrix. Throws if the matrix is "not symmetric" or "not
/// positive definite".
Matrix cholesky(const Matrix& matrix, std::string_view what = "the matrix");

/// A square A with A A' = matrix: Cholesky's factor if there is one, and otherwise the spectral
/// one. Throws if the matrix is "not symmetric" or "not positive semi-definite".
Matrix square_root(const Matrix& matrix, std::string_view what = "the matrix");

/// Discrete Fourier transforms of any length, fastest when its prime factors are 2, 3 and 5. It
/// keeps the tables of the lengths that it has seen, so each thread needs its own.
class Fourier {
 public:
  Fourier();
  Fourier(Fourier&& other) noexcept;
  Fourier& operator=(Fourier&& other) noexcept;
  ~Fourier();

  /// Replaces x[k] by the sum of x[j] exp(-2 pi i j k / n).
  void forward(std::span<std::complex<double>> values);
  /// Undoes `forward`, division by n included.
  void inverse(std::span<std::complex<double>> values);

 private:
  struct Plans;
  std::unique_ptr<Plans> plans_;
};

}  // namespace assay::samplers
