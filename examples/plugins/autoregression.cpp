// A plug-in in C++: the chain x' = φx + sqrt(1 - φ²) Z, which keeps the standard normal law. It is
// a sampler at φ = 0, a path of a process, and the chain of a kernel.
//
//     c++ -O2 -shared -fPIC autoregression.cpp -o autoregression.so
//     assay sampler ./autoregression.so --law normal
//     assay process './autoregression.so(0.5)' --law 'ou(theta=0.5,sigma=1)' --dt 1.3862943611
//     assay mcmc './autoregression.so(0.9)' --law normal
#include <assay/plugin.h>

#include <cmath>
#include <cstdlib>
#include <new>
#include <random>

namespace {

struct Chain {
  double coefficient;
  std::mt19937_64 engine;
  std::normal_distribution<> normal{};
  double position = normal(engine);
};

}  // namespace

std::uint32_t assay_plugin_version() { return ASSAY_PLUGIN_VERSION; }

const char* assay_plugin_type() { return "f64"; }

void* assay_plugin_create(std::uint64_t seed, const char* parameters) {
  char* end = nullptr;
  const double coefficient = std::strtod(parameters, &end);
  return *end == 0 && std::abs(coefficient) < 1 ? new (std::nothrow)
                                                      Chain{coefficient, std::mt19937_64(seed)}
                                                : nullptr;
}

std::size_t assay_plugin_fill(void* state, void* buffer, std::size_t size) {
  Chain& chain = *static_cast<Chain*>(state);
  const double spread = std::sqrt(1 - chain.coefficient * chain.coefficient);
  for (std::size_t i = 0; i < size / sizeof(double); ++i) {
    chain.position = chain.coefficient * chain.position + spread * chain.normal(chain.engine);
    static_cast<double*>(buffer)[i] = chain.position;
  }
  return size;
}

void assay_plugin_destroy(void* state) { delete static_cast<Chain*>(state); }
