#include "src/campaign/gate_file.hpp"

namespace assay::campaign {

std::string_view starter_gate() {
  return R"toml(# The checks that `assay gate` runs. It exits with 0 if all go as expected.
format_version = 1

# Correct subjects fail the whole gate at most this often, at any seed.
alpha = 1e-6

# Defaults, which a check may replace.
battery = "quick"   # a million draws; "standard" takes ten million
timeout = "2m"

# Your sampler, in any language. It finds ASSAY_SEED and ASSAY_COUNT in its environment, and
# writes that many draws as text, or as raw doubles. It runs in this file's folder, once for each
# point of the grid.
#
# [[check]]
# name = "my gamma sampler"
# exec = "python3 sample_gamma.py {shape}"
# law = "gamma(shape={shape},rate=1)"
# grid = { shape = [0.01, 0.99, 1, 50] }

# A file of draws. The law may also be given as cdf, pdf or pmf with a support, as a table, or as
# a reference sample.
#
# [[check]]
# sampler = "draws.csv"
# column = "x"
# pdf = "x^2 * exp(-x)"
# support = "0..inf"

# A built-in. The key may also be generator, process, mcmc or estimator, and the other keys are
# that sub-command's options.
[[check]]
sampler = "gamma"
grid = { shape = [0.5, 2] }

# A known defect shows that the gate has the power to fail.
[[check]]
name = "a rate taken for a scale"
sampler = "exponential(scale=2)"
law = "exponential(rate=2)"
expect = "fail"
)toml";
}

}  // namespace assay::campaign
