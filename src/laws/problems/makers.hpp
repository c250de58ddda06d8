// The makers in the table of problems, and what they share.
#pragma once

#include <cmath>
#include <numbers>

#include "src/laws/problems/problem.hpp"
#include "src/support/normal.hpp"

namespace assay::problems {

double normal_quantile(double u);

/// A problem that is a function of uniforms, with its proposal from the power family.
Problem on_cube(std::size_t dimension, const Function& integrand,
                std::vector<double> proposal = {});

constexpr std::size_t most_normals = 64;

/// A function of at most `most_normals` standard normals, as one of uniforms.
Function through_normals(Function function);

/// A problem that is a function of standard normals, with a proposal of shifted means.
Problem on_normals(const Function& function, std::vector<double> proposal);

Problem bridge(spec::Spec& spec);
Problem bridge_failure(spec::Spec& spec);
Problem bridge_variance(spec::Spec& spec);
Problem exponential_bridge(spec::Spec& spec);

Problem exp_sqrt(spec::Spec& spec);
Problem minus_log(spec::Spec& spec);
Problem singular(spec::Spec& spec);
Problem sine_ratio(spec::Spec& spec);
Problem bell(spec::Spec& spec);
Problem log_bell(spec::Spec& spec);
Problem normal_ratio(spec::Spec& spec);
Problem lognormal_mean(spec::Spec& spec);
Problem ratio_of_means(spec::Spec& spec);
Problem integral(spec::Spec& spec);

Problem normal_tail(spec::Spec& spec);
Problem normal_excess(spec::Spec& spec);
Problem rare_minimum(spec::Spec& spec);
Problem ruin(spec::Spec& spec);

Problem european_call(spec::Spec& spec);
Problem asian_call(spec::Spec& spec);

Problem exponential_rate(spec::Spec& spec);
Problem normal_median(spec::Spec& spec);
Problem regression_slope(spec::Spec& spec);
Problem series_mean(spec::Spec& spec);
Problem kalman(spec::Spec& spec);

}  // namespace assay::problems
