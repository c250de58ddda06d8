// The table of kinds.
#include "src/check/kind.hpp"
#include "src/run/generator_kind.hpp"
#if __has_include("src/sampler/kind.hpp")
#include "src/sampler/kind.hpp"
#endif
#if __has_include("src/process/kind.hpp")
#include "src/process/kind.hpp"
#endif
#if __has_include("src/mcmc/kind.hpp")
#include "src/mcmc/kind.hpp"
#endif
#if __has_include("src/estimator/kind.hpp")
#include "src/estimator/kind.hpp"
#endif

namespace assay::check {

std::span<const Kind> kinds() {
  static const std::vector<Kind> table{
      run::generator_kind(),
#if __has_include("src/sampler/kind.hpp")
      sampler::kind(),
#endif
#if __has_include("src/process/kind.hpp")
      process::kind(),
#endif
#if __has_include("src/mcmc/kind.hpp")
      mcmc::kind(),
#endif
#if __has_include("src/estimator/kind.hpp")
      estimator::kind(),
#endif
  };
  return table;
}

}  // namespace assay::check
