#pragma once

#include <boost/multiprecision/cpp_int.hpp>
#include <vector>

namespace assay::spectral {

using Big = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                          boost::multiprecision::et_off>;

/// x[n] = a[0] x[n-1] + ... + a[k-1] x[n-k] + c mod m, with residues as constants. If the order k
/// is above 1, c is 0.
struct Recurrence {
  std::vector<Big> a;
  Big c;
  Big m;
};

}  // namespace assay::spectral
