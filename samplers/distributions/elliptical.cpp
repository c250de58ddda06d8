// Vectors that are made from correlated normals.
#include <fmt/format.h>

#include <numeric>

#include "samplers/distributions/table.hpp"
#include "samplers/linear_algebra.hpp"

namespace assay::samplers {
namespace {

constexpr std::size_t largest_matrix = 1000;

/// "multivariate_normal: covariance", with which errors about a matrix begin.
std::string matrix_name(const spec::Spec& spec, std::string_view key) {
  return fmt::format("{}: {}", spec.name(), key);
}

Matrix read_matrix(spec::Spec& spec, std::string_view key) {
  Matrix matrix(spec.matrix(key));
  if (matrix.rows() > largest_matrix) {
    spec.refuse(fmt::format("{} must have at most {} rows", key, largest_matrix));
  }
  for (std::size_t i = 0; i < std::min(matrix.rows(), matrix.columns()); ++i) {
    const double entry = std::abs(matrix(i, i));
    if (entry > 1e200 || (entry != 0 && entry < 1e-200)) {
      spec.refuse(fmt::format("the diagonal of {} must be 0 or from 1e-200 to 1e200", key));
    }
  }
  return matrix;
}

/// Zeros if it is not given.
std::vector<double> read_centre(spec::Spec& spec, std::string_view key, std::size_t dimension) {
  std::vector<double> centre = spec.has(key) ? spec.reals(key) : std::vector<double>(dimension);
  if (centre.size() != dimension) {
    spec.refuse(fmt::format("{} has {} entries, but the matrix has {} rows", key, centre.size(),
                            dimension));
  }
  if (std::ranges::any_of(centre, [](double x) { return std::abs(x) > most_scale; })) {
    spec.refuse(fmt::format("the entries of {} must be within {}", key, most_scale));
  }
  return centre;
}

/// centre + factor Z, with Z stretched into a t vector if `df` is given.
Draw factor_draw(std::vector<double> centre, Matrix factor, std::optional<double> df = {}) {
  const std::size_t dimension = centre.size();
  return {.reals =
              [centre = std::move(centre), factor = std::move(factor), df](RandomBits bits,
                                                                           std::span<double> x) {
                const double stretch = df ? student_stretch(bits, *df) : 1;
                std::vector<double> normals(x.size());
                std::ranges::generate(normals, [&] { return standard_normal(bits); });
                multiply(factor, normals, x);
                for (std::size_t i = 0; i < x.size(); ++i) {
                  x[i] = kept_finite(centre[i] + stretch * x[i]);
                }
              },
          .dimension = dimension};
}

/// Each coordinate from its regression on those before it. With covariance L L', the rows of the
/// inverse of L are these regressions.
Draw regression_draw(const std::vector<double>& mean, const Matrix& factor) {
  const Matrix whitening = inverse(factor);
  std::vector<Conditional> conditionals;
  conditionals.reserve(mean.size());
  for (std::size_t i = 0; i < mean.size(); ++i) {
    const std::span<const double> row = whitening.entries().subspan(i * mean.size(), i);
    conditionals.emplace_back(
        [mean, sd = factor(i, i), slopes = std::vector(row.begin(), row.end())](
            RandomBits bits, std::span<const double> earlier) {
          double z = standard_normal(bits);
          for (std::size_t j = 0; j < earlier.size(); ++j) {
            z -= slopes[j] * (earlier[j] - mean[j]);
          }
          return mean[earlier.size()] + sd * z;
        });
  }
  return {.reals = by_conditionals(std::move(conditionals)), .dimension = mean.size()};
}

Draw make_multivariate_normal(spec::Spec& spec, std::string_view method) {
  if (spec.has("covariance") && spec.has("precision")) {
    spec.refuse("give covariance or precision, not both");
  }
  const std::string_view key = spec.has("precision") ? "precision" : "covariance";
  const std::string name = matrix_name(spec, key);
  const Matrix matrix = read_matrix(spec, key);
  const std::vector<double> mean = read_centre(spec, "mean", matrix.rows());
  if (key == "precision") {
    // If the precision is L L', the covariance is A A' with A the inverse of L'.
    const Matrix factor = inverse(transpose(cholesky(matrix, name)), name);
    return method == "factor" ? factor_draw(mean, factor)
                              : regression_draw(mean, cholesky(factor * transpose(factor), name));
  }
  return method == "factor"
             ? factor_draw(mean, square_root(matrix, name))
             : regression_draw(mean, cholesky(matrix, matrix_name(spec,
                                                                  "for the method "
                                                                  "conditionals, covariance")));
}

Matrix block_of(const Matrix& matrix, const std::vector<std::size_t>& rows,
                const std::vector<std::size_t>& columns) {
  Matrix block(rows.size(), columns.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < columns.size(); ++j) {
      block(i, j) = matrix(rows[i], columns[j]);
    }
  }
  return block;
}

/// Draws the whole vector, and moves the free coordinates by their regression on how far the given
/// ones missed their values.
Draw make_conditional_normal(spec::Spec& spec, std::string_view /*method*/) {
  const Matrix covariance = read_matrix(spec, "covariance");
  const std::size_t size = covariance.rows();
  const Draw whole = factor_draw(read_centre(spec, "mean", size),
                                 square_root(covariance, matrix_name(spec, "covariance")));
  std::vector<std::size_t> given;
  std::vector<std::size_t> free(size);
  std::iota(free.begin(), free.end(), 0);
  for (const double number : spec.reals("given")) {
    const bool valid =
        number >= 1 && number <= static_cast<double>(size) && number == std::floor(number);
    given.push_back(valid ? static_cast<std::size_t>(number) - 1 : size);
    if (std::erase(free, given.back()) == 0 || free.empty()) {
      spec.refuse(fmt::format(
          "given must list some, not all, of the coordinates 1 to {}, once each", size));
    }
  }
  const std::vector<double> values = spec.reals("values");
  if (values.size() != given.size()) {
    spec.refuse(
        fmt::format("values has {} entries, but given has {}", values.size(), given.size()));
  }
  const Matrix slopes = solve(block_of(covariance, given, given), block_of(covariance, given, free),
                              matrix_name(spec, "the covariance of the given coordinates"));
  return {.reals =
              [=](RandomBits bits, std::span<double> x) {
                std::vector<double> all(size);
                whole.reals(bits, all);
                for (std::size_t i = 0; i < free.size(); ++i) {
                  x[i] = all[free[i]];
                  for (std::size_t j = 0; j < given.size(); ++j) {
                    x[i] += slopes(j, i) * (values[j] - all[given[j]]);
                  }
                }
              },
          .dimension = free.size()};
}

Draw make_multivariate_t(spec::Spec& spec, std::string_view /*method*/) {
  const double df = spec.real("df", std::nullopt, 0.1, most_shape);
  const Matrix scale = read_matrix(spec, "scale");
  return factor_draw(read_centre(spec, "location", scale.rows()),
                     square_root(scale, matrix_name(spec, "scale")), df);
}

Draw make_gaussian_copula(spec::Spec& spec, std::string_view /*method*/) {
  const Matrix correlation = read_matrix(spec, "correlation");
  const std::size_t size = correlation.rows();
  Draw draw = factor_draw(std::vector<double>(size),
                          square_root(correlation, matrix_name(spec, "correlation")));
  const std::vector<std::string> marginals =
      spec.has("marginals") ? spec.items("marginals") : std::vector<std::string>(size, "uniform");
  if (marginals.size() != size) {
    spec.refuse(fmt::format("marginals has {} entries, but correlation has {} rows",
                            marginals.size(), size));
  }
  std::vector<Quantile> quantiles;
  for (std::size_t i = 0; i < size; ++i) {
    if (correlation(i, i) != 1) {
      spec.refuse("the diagonal of correlation must be 1");
    }
    const Draw marginal = make_part(spec, "marginals", marginals[i]);
    quantiles.push_back(marginal.atoms ? nullptr : marginal.quantile());
    if (!quantiles.back()) {
      spec.refuse(fmt::format(
          "marginals must be continuous laws with shapes up to 1e4, but number {} is not", i + 1));
    }
  }
  draw.reals = [normals = std::move(draw.reals), quantiles](RandomBits bits, std::span<double> x) {
    normals(bits, x);
    for (std::size_t i = 0; i < x.size(); ++i) {
      x[i] = quantiles[i](normal_masses(std::clamp(x[i], -37.0, 37.0)));
    }
  };
  return draw;
}

}  // namespace

std::vector<Definition> elliptical_definitions() {
  return {
      {"multivariate_normal",
       "a normal vector",
       "multivariate_normal(covariance=[[...],...],mean=[0,...]), or precision in place of "
       "covariance, in up to 1000 dimensions. A covariance may be singular. Methods: factor, "
       "Cholesky's or else the spectral one; conditionals, each coordinate given those before it, "
       "for a matrix that is not singular.",
       {"factor", "conditionals"},
       {"multivariate_normal(covariance=[[4,1.2,-0.6],[1.2,1,0.1],[-0.6,0.1,2]],mean=[1,-2,3])",
        "multivariate_normal(covariance=[[1,0.999999],[0.999999,1]])",
        "multivariate_normal(covariance=[[1e-100,0.5],[0.5,1e100]])",
        "multivariate_normal(covariance=[[1,1,0,0],[1,2,1,0],[0,1,1,0],[0,0,0,0]],mean=[0,1,2,3])",
        "multivariate_normal(precision=[[2,-1,0],[-1,2,-1],[0,-1,2]])"},
       make_multivariate_normal},
      {"conditional_normal",
       "the other coordinates of a normal vector, given some",
       "conditional_normal(covariance=[[...],...],mean=[0,...],given=[...],values=[...]), where "
       "given numbers the known coordinates from 1. Method: correction, of a whole draw by its "
       "regression on them.",
       {"correction"},
       {"conditional_normal(covariance=[[4,1.2,-0.6],[1.2,1,0.1],[-0.6,0.1,2]],mean=[1,-2,3],"
        "given=[2],values=[5])",
        "conditional_normal(covariance=[[1,1,1,1],[1,2,2,2],[1,2,3,3],[1,2,3,4]],given=[4,1],"
        "values=[0,1])"},
       make_conditional_normal},
      {"multivariate_t",
       "a Student t vector",
       "multivariate_t(df,scale=[[...],...],location=[0,...]), with df from 0.1 to 1e15. Method: "
       "ratio, of a normal vector to the root of one gamma.",
       {"ratio"},
       {"multivariate_t(df=5,scale=[[4,1.2,-0.6],[1.2,1,0.1],[-0.6,0.1,2]],location=[1,-2,3])",
        "multivariate_t(df=0.5,scale=[[1,0],[0,1]])",
        "multivariate_t(df=1e6,scale=[[1,1,0],[1,2,1],[0,1,1]])"},
       make_multivariate_t},
      {"gaussian_copula",
       "given marginals, joined as normals are",
       "gaussian_copula(correlation=[[...],...],marginals=[uniform,...]), for continuous marginals "
       "with shapes up to 1e4. Method: inversion.",
       {"inversion"},
       {"gaussian_copula(correlation=[[1,0.7,-0.2],[0.7,1,0.1],[-0.2,0.1,1]])",
        "gaussian_copula(correlation=[[1,-0.999],[-0.999,1]],"
        "marginals=[exponential(rate=2),gamma(shape=3)])"},
       make_gaussian_copula}};
}

}  // namespace assay::samplers
