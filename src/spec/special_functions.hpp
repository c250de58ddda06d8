// The functions that formulas know beyond <cmath>. Each is NaN outside its domain.
#pragma once

namespace assay::spec {

double log_gamma(double x);
double beta(double a, double b);
double log_beta(double a, double b);

/// The binomial coefficient, for any real n. It is 0 for a negative k, or one above a whole n.
double choose(double n, double k);
double log_choose(double n, double k);

/// The regularised incomplete functions P(a, x), Q(a, x) and I_x(a, b).
double gamma_below(double a, double x);
double gamma_above(double a, double x);
double beta_below(double a, double b, double x);

double bessel_i(double order, double x);
double bessel_j(double order, double x);
double bessel_k(double order, double x);
double bessel_y(double order, double x);

}  // namespace assay::spec
