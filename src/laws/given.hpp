// Laws that users give as functions. Each throws an Error, which names the place, for a function
// that is no cdf, density or mass function on the support.
#pragma once

#include "assay/laws/support.hpp"
#include "src/laws/law.hpp"

namespace assay::laws {

Law law_from_cdf(std::string name, const std::function<double(double)>& cdf,
                 const Support& support);

/// The density may lack its constant, and may jump, or be unbounded at 0 or at an end.
Law law_from_density(std::string name, const std::function<double(double)>& density,
                     const Support& support);

/// The masses may lack their constant. Beyond 2^18 values from the one nearest 0 they are summed by
/// quadrature, so there they must be smooth. Up to a thousandth of the mass may lie beyond the
/// 64-bit integers.
Law law_from_masses(std::string name, std::function<double(std::int64_t)> mass,
                    const Support& support);

/// Reads "[0,1)", "(0,inf)", "0,1" or "0..9". The message of its Error begins with "--support".
Support parse_support(std::string_view text);

}  // namespace assay::laws
