// The table of kinds.
#include "src/check/kind.hpp"
#include "src/estimator/kind.hpp"
#include "src/mcmc/kind.hpp"
#include "src/process/kind.hpp"
#include "src/run/generator_kind.hpp"
#include "src/sampler/kind.hpp"

namespace assay::check {

std::span<const Kind> kinds() {
  static const std::vector<Kind> table{
      run::generator_kind(), sampler::kind(), process::kind(), mcmc::kind(), estimator::kind(),
  };
  return table;
}

}  // namespace assay::check
