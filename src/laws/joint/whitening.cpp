#include "src/laws/joint/whitening.hpp"

#include <fmt/format.h>

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

namespace assay::laws {
namespace {

Rows columns_of(const Eigen::MatrixXd& matrix) {
  Rows columns;
  columns.reserve(static_cast<std::size_t>(matrix.cols()));
  for (Eigen::Index j = 0; j < matrix.cols(); ++j) {
    const double* first = matrix.data() + j * matrix.rows();
    columns.emplace_back(first, first + matrix.rows());
  }
  return columns;
}

Eigen::MatrixXd correlation_of(const Rows& covariance, const std::vector<double>& sd,
                               const spec::Spec& spec, std::string_view key) {
  const std::size_t size = sd.size();
  Eigen::MatrixXd correlation(size, size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) {
      const double entry = covariance[i][j];
      const double bound = sd[i] * sd[j];
      if (std::abs(entry - covariance[j][i]) > 1e-9 * bound) {
        spec.refuse(fmt::format("{} is not symmetric: entry ({},{}) is {}, but ({},{}) is {}", key,
                                i + 1, j + 1, entry, j + 1, i + 1, covariance[j][i]));
      }
      if (std::abs(entry) > bound * (1 + 1e-9)) {
        spec.refuse(fmt::format("{} is not positive semi-definite", key));
      }
      correlation.data()[i * size + j] = entry == 0 ? 0 : entry / bound;
    }
  }
  return correlation;
}

}  // namespace

Whitening whiten(const Rows& covariance, const spec::Spec& spec, std::string_view key) {
  const std::size_t size = covariance.size();
  if (size > 1000 || covariance.front().size() != size) {
    spec.refuse(fmt::format("{} must be square, with at most 1000 rows", key));
  }
  Whitening result;
  for (std::size_t i = 0; i < size; ++i) {
    result.sd.push_back(std::sqrt(std::max(covariance[i][i], 0.0)));
    if (result.sd[i] > 1e100 || (result.sd[i] > 0 && result.sd[i] < 1e-100)) {
      spec.refuse(fmt::format("the diagonal of {} must be 0 or from 1e-200 to 1e200", key));
    }
  }
  const Eigen::MatrixXd correlation = correlation_of(covariance, result.sd, spec, key);
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> spectrum(correlation);
  const std::span<const double> values(spectrum.eigenvalues().data(), size);  // In rising order.
  result.largest_eigenvalue = values.back();
  if (values.front() < -1e-9 * values.back()) {
    spec.refuse(fmt::format("{} is not positive semi-definite", key));
  }
  if (values.front() > null_eigenvalue * values.back()) {
    const Eigen::MatrixXd lower = Eigen::LLT<Eigen::MatrixXd>(correlation).matrixL();
    Eigen::MatrixXd inverse = Eigen::MatrixXd::Identity(lower.rows(), lower.rows());
    lower.triangularView<Eigen::Lower>().solveInPlace(inverse);
    result.parts = columns_of(inverse.transpose());
    result.factor = columns_of(lower.transpose());
    for (std::size_t i = 0; i < size; ++i) {
      std::ranges::for_each(result.factor[i], [&](double& entry) { entry *= result.sd[i]; });
    }
    return result;
  }
  Rows vectors = columns_of(spectrum.eigenvectors());
  for (std::size_t k = size; k-- > 0;) {
    if (values[k] > null_eigenvalue * values.back()) {
      std::ranges::for_each(vectors[k], [&](double& entry) { entry /= std::sqrt(values[k]); });
      result.parts.push_back(std::move(vectors[k]));
    } else {
      result.neglected_eigenvalue = std::max(result.neglected_eigenvalue, values[k]);
      result.constraints.push_back(std::move(vectors[k]));
    }
  }
  return result;
}

Rows invert(const Rows& matrix, const spec::Spec& spec, std::string_view key) {
  Whitening whitening = whiten(matrix, spec, key);
  if (!whitening.constraints.empty()) {
    spec.refuse(fmt::format("{} is not positive definite", key));
  }
  for (std::vector<double>& part : whitening.parts) {
    std::ranges::transform(part, whitening.sd, part.begin(), std::divides{});
  }
  return cross_product(whitening.parts, whitening.parts);
}

Rows cross_product(const Rows& left, const Rows& right) {
  Rows product(left.front().size(), std::vector<double>(right.front().size()));
  for (std::size_t k = 0; k < left.size(); ++k) {
    for (std::size_t i = 0; i < product.size(); ++i) {
      for (std::size_t j = 0; j < product[i].size(); ++j) {
        product[i][j] += left[k][i] * right[k][j];
      }
    }
  }
  return product;
}

}  // namespace assay::laws
