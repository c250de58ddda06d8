#include <boost/random/gamma_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>

#include "assay/error.hpp"
#include "src/laws/targets/families.hpp"

namespace assay::targets {
namespace {

// Boost's rejection loops have no bound of their own, so this ends them.
class RationedBits {
 public:
  using result_type = std::uint64_t;

  explicit RationedBits(RandomBits& bits) : bits_(bits) {}

  static constexpr result_type min() { return RandomBits::min(); }
  static constexpr result_type max() { return RandomBits::max(); }

  result_type operator()() {
    if (++used_ > most_candidates) {
      no_exact_draw();
    }
    return bits_();
  }

 private:
  RandomBits& bits_;
  int used_ = 0;
};

}  // namespace

void no_exact_draw() {
  throw Error("every candidate for an exact draw was rejected; is the generator stuck?");
}

double reference_normal(RandomBits& bits) {
  RationedBits engine(bits);
  return boost::random::normal_distribution<double>()(engine);
}

double reference_gamma(RandomBits& bits, double shape) {
  RationedBits engine(bits);
  return boost::random::gamma_distribution<double>(shape)(engine);
}

double reference_poisson(RandomBits& bits, double mean) {
  RationedBits engine(bits);
  return static_cast<double>(boost::random::poisson_distribution<std::int64_t>(mean)(engine));
}

}  // namespace assay::targets
