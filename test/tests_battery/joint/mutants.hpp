// Samplers of vectors, permutations and subsets with a defect that can be switched off.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <random>
#include <string>
#include <vector>

#include "assay/run/test_sampler.hpp"
#include "assay/samplers/sampler.hpp"
#include "assay/samplers/variates.hpp"

namespace assay::testing::joint_mutants {

using Row = std::vector<double>;

struct Mutant {
  std::string name;
  std::string law;
  /// Ample for the defect to fail this test.
  std::uint64_t count = 0;
  std::string test;
  /// `last` is the draw before, or empty.
  std::function<Row(RandomBits, bool broken, const Row& last)> draw;

  [[nodiscard]] Result run(bool broken, const Options& options) const {
    std::mt19937_64 engine(options.seed.value_or(1));
    Row row;
    return test_sampler([&]() -> const Row& { return row = draw(engine, broken, row); }, law,
                        options);
  }
};

inline Row identity(std::size_t n) {
  Row row(n);
  std::iota(row.begin(), row.end(), 0);
  return row;
}

inline Row normals(RandomBits bits, std::size_t size) {
  Row row(size);
  std::ranges::generate(row, [&] { return standard_normal(bits); });
  return row;
}

/// With `others`, an item is never swapped with itself: Sattolo's shuffle.
inline Row shuffled(RandomBits bits, Row row, bool others = false) {
  for (std::size_t i = row.size() - 1; i > 0; --i) {
    std::swap(row[i], row[uniform_below(bits, others ? i : i + 1)]);
  }
  return row;
}

/// Equal keys leave their items in order. `ranks` gives the inverse permutation.
inline Mutant tied_keys(std::size_t n, unsigned key_bits, bool ranks, std::uint64_t count) {
  return {"sorting by " + std::to_string(key_bits) + "-bit keys" + (ranks ? ", as ranks" : ""),
          "permutation(n=" + std::to_string(n) + ")", count, "pairs",
          [=](RandomBits bits, bool broken, const Row&) {
            std::vector<std::pair<std::uint64_t, std::size_t>> keyed(n);
            for (std::size_t i = 0; i < n; ++i) {
              keyed[i] = {bits() >> (broken ? 64 - key_bits : 0), i};
            }
            std::ranges::sort(keyed);
            Row row(n);
            for (std::size_t i = 0; i < n; ++i) {
              row[ranks ? keyed[i].second : i] = static_cast<double>(ranks ? i : keyed[i].second);
            }
            return row;
          }};
}

inline Mutant naive_shuffle(std::size_t n, std::uint64_t count) {
  return {"swapping with any place", "permutation(n=" + std::to_string(n) + ")", count, "positions",
          [=](RandomBits bits, bool broken, const Row&) {
            Row row = identity(n);
            for (std::size_t i = 0; i < n; ++i) {
              std::swap(row[i], row[uniform_below(bits, broken ? n : i + 1)]);
            }
            return row;
          }};
}

inline std::vector<Mutant> arrangements() {
  return {
      tied_keys(5, 6, false, 50'000),
      tied_keys(1000, 11, true, 20),
      tied_keys(1'000'000, 24, false, 1),
      naive_shuffle(4, 8000),
      naive_shuffle(10'000, 5),
      {"Sattolo's shuffle", "permutation(n=52)", 20, "cycles",
       [](RandomBits bits, bool broken, const Row&) {
         return shuffled(bits, identity(52), broken);
       }},
      {"Sattolo's shuffle of the last draw", "permutation(n=52)", 20, "cycles",
       [](RandomBits bits, bool broken, const Row& last) {
         return shuffled(bits, last.empty() ? identity(52) : last, broken);
       }},
      {"a 24-bit seed for each shuffle", "permutation(n=20)", 40'000, "repeats",
       [](RandomBits bits, bool broken, const Row&) {
         std::uint64_t state = bits() >> (broken ? 40 : 0);
         Row row = identity(20);
         for (std::size_t i = 19; i > 0; --i) {
           state = state * 6364136223846793005U + 1442695040888963407U;
           std::swap(row[i], row[((state ^ (state >> 29)) * 0xbf58476d1ce4e5b9U >> 24) % (i + 1)]);
         }
         return row;
       }},
      {"a reservoir that is off by one", "subset(n=20,k=5)", 5000, "positions",
       [](RandomBits bits, bool broken, const Row&) {
         Row row = identity(5);
         for (std::size_t item = 5; item < 20; ++item) {
           if (const auto slot = uniform_below(bits, broken ? item : item + 1); slot < 5) {
             row[slot] = static_cast<double>(item);
           }
         }
         return row;
       }},
      {"one item from each stratum", "subset(n=1e9,k=10)", 200, "positions",
       [sound = Sampler("subset(n=1e9,k=10,start=1)")](RandomBits bits, bool broken, const Row&) {
         Row row(10);
         sound.fill(bits, row);
         for (std::size_t i = 0; broken && i < 10; ++i) {
           row[i] = static_cast<double>(i * 100'000'000 + uniform_below(bits, 100'000'000));
         }
         return row;
       }},
      {"a sample in rising order", "subset(n=30,k=4,order=random)", 100, "pairs",
       [](RandomBits bits, bool broken, const Row&) {
         Row row = shuffled(bits, identity(30));
         row.resize(4);
         std::sort(row.begin(), broken ? row.end() : row.begin());
         return row;
       }},
      {"penalties left out", "cycle_weighted_permutation(n=6,penalties=[0,0.5])", 5000, "cycles",
       [sound = Sampler("cycle_weighted_permutation(n=6,penalties=[0,0.5])")](
           RandomBits bits, bool broken, const Row&) {
         Row row = shuffled(bits, identity(6));
         if (!broken) {
           sound.fill(bits, row);
         }
         return row;
       }}};
}

inline Row scaled_to_sum(Row row) {
  const double sum = std::accumulate(row.begin(), row.end(), 0.0);
  std::ranges::transform(row, row.begin(), [sum](double x) { return x / sum; });
  return row;
}

inline std::vector<Mutant> vectors() {
  const std::string standard = "multivariate_normal(covariance=[[1,0,0],[0,1,0],[0,0,1]])";
  return {
      {"gammas that all underflow", "dirichlet(alpha=[1e-4,1e-5,1e-4])", 2000, "support",
       [](RandomBits bits, bool broken, const Row&) {
         if (broken) {
           return scaled_to_sum({standard_gamma(bits, 1e-4), standard_gamma(bits, 1e-5),
                                 standard_gamma(bits, 1e-4)});
         }
         // A broken stick, which loses every piece below one rounding of 1.
         static const Sampler first("beta(a=1e-4,b=1.1e-4)");
         static const Sampler second("beta(a=1e-5,b=1e-4)");
         const double x = first(bits);
         const double y = (1 - x) * second(bits);
         return Row{x, y, 1 - x - y};
       }},
      {"uniforms over their sum", "dirichlet(alpha=[1,1,1])", 2000, "chi_square",
       [](RandomBits bits, bool broken, const Row&) {
         Row row(3);
         std::ranges::generate(row,
                               [&] { return broken ? bits.uniform() : -std::log(bits.uniform()); });
         return scaled_to_sum(row);
       }},
      {"a transposed Cholesky factor", "multivariate_normal(covariance=[[1,0.6],[0.6,1]])", 2000,
       "covariance",
       [](RandomBits bits, bool broken, const Row&) {
         const Row z = normals(bits, 2);
         return broken ? Row{z[0] + 0.6 * z[1], 0.8 * z[1]} : Row{z[0], 0.6 * z[0] + 0.8 * z[1]};
       }},
      {"a copula with correlation 0.6 for 0.5", "gaussian_copula(correlation=[[1,0.5],[0.5,1]])",
       10'000, "covariance",
       [](RandomBits bits, bool broken, const Row&) {
         const Row z = normals(bits, 2);
         const double y = broken ? 0.6 * z[0] + 0.8 * z[1] : 0.5 * z[0] + std::sqrt(0.75) * z[1];
         return Row{std::erfc(z[0] / std::sqrt(2)) / 2, std::erfc(y / std::sqrt(2)) / 2};
       }},
      {"a t with a scale for each coordinate", "multivariate_t(df=5,scale=[[1,0],[0,1]])", 10'000,
       "covariance",
       [](RandomBits bits, bool broken, const Row&) {
         const Row z = normals(bits, 2);
         const double first = std::sqrt(2.5 / standard_gamma(bits, 2.5));
         const double second = broken ? std::sqrt(2.5 / standard_gamma(bits, 2.5)) : first;
         return Row{z[0] * first, z[1] * second};
       }},
      {"normals that are independent only in pairs", standard, 2000, "joint_cells",
       [](RandomBits bits, bool broken, const Row&) {
         const Row z = normals(bits, 3);
         return Row{z[0], z[1], broken ? std::copysign(z[2], z[0] * z[1]) : z[2]};
       }},
      {"a normal kept for the next draw", standard, 1000, "covariance",
       [](RandomBits bits, bool broken, const Row& last) {
         Row z = normals(bits, 3);
         z[0] = broken && !last.empty() ? last[2] : z[0];
         return z;
       }},
      {"a cube pushed onto the sphere", "sphere(dimension=3)", 10'000, "chi_square",
       [](RandomBits bits, bool broken, const Row&) {
         Row x(3);
         std::ranges::generate(
             x, [&] { return broken ? bits.uniform() - 0.5 : standard_normal(bits); });
         const double length = std::hypot(x[0], x[1], x[2]);
         return Row{x[0] / length, x[1] / length, x[2] / length};
       }},
      {"a uniform radius", "ball(dimension=2)", 1000, "kolmogorov_smirnov",
       [](RandomBits bits, bool broken, const Row&) {
         const Row z = normals(bits, 2);
         const double factor = std::pow(bits.uniform(), broken ? 1 : 0.5) / std::hypot(z[0], z[1]);
         return Row{z[0] * factor, z[1] * factor};
       }},
      {"a binomial share that is not rescaled", "multinomial(n=50,p=[0.05,0.45,0.5])", 2000,
       "covariance", [](RandomBits bits, bool broken, const Row&) {
         const std::int64_t x = binomial_variate(bits, 50, 0.05);
         const std::int64_t y = binomial_variate(bits, 50 - x, broken ? 0.45 : 0.45 / 0.95);
         return Row{static_cast<double>(x), static_cast<double>(y),
                    static_cast<double>(50 - x - y)};
       }}};
}

}  // namespace assay::testing::joint_mutants
