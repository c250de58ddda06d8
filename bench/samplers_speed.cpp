// The default normal, exponential and gamma samplers against libstdc++'s and Boost's, on the same
// engines. Usage: bench_samplers_speed [DRAWS]. It prints the best of five runs as a Markdown
// table.
#include <fmt/format.h>

#include <algorithm>
#include <boost/random/exponential_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <chrono>
#include <cstdlib>
#include <random>
#include <string>
#include <vector>

#include "assay/samplers/sampler.hpp"
#include "assay/samplers/variates.hpp"

namespace {

/// Read at run time, so that no sampler has its shape folded into the code.
volatile double opaque = 0;

template <class Engine, class Fill>
double nanoseconds(std::size_t draws, Fill fill) {
  std::vector<double> block(4096);
  const std::size_t blocks = draws / block.size() + 1;
  Engine engine(1);
  double best = std::numeric_limits<double>::infinity();
  for (int run = 0; run < 5; ++run) {
    const auto start = std::chrono::steady_clock::now();
    for (std::size_t i = 0; i < blocks; ++i) {
      fill(engine, block);
      opaque = block[i % block.size()];
    }
    const std::chrono::duration<double, std::nano> time = std::chrono::steady_clock::now() - start;
    best = std::min(best, time.count() / static_cast<double>(blocks * block.size()));
  }
  return best;
}

template <class Engine, class... Draws>
void print_row(const char* engine_name, const std::string& law, std::size_t draws, Draws... each) {
  const auto time = [draws](auto draw) {
    return nanoseconds<Engine>(draws, [&](Engine& engine, std::vector<double>& block) {
      std::ranges::generate(block, [&] { return draw(engine); });
    });
  };
  fmt::print("| {} | `{}` |", engine_name, law);
  (fmt::print(" {:.1f} |", time(each)), ...);
  const assay::Sampler sampler(law);
  fmt::print(" {:.1f} |\n",
             nanoseconds<Engine>(draws, [&](Engine& engine, std::vector<double>& block) {
               sampler.fill(engine, block);
             }));
}

template <class Engine>
void print_rows(const char* name, std::size_t draws) {
  print_row<Engine>(
      name, "normal", draws, [](Engine& engine) { return assay::standard_normal(engine); },
      std::normal_distribution<>(), boost::random::normal_distribution<>());
  print_row<Engine>(
      name, "exponential", draws,
      [](Engine& engine) { return assay::standard_exponential(engine); },
      std::exponential_distribution<>(), boost::random::exponential_distribution<>());
  for (const double given : {0.1, 0.5, 1.0, 2.5, 100.0}) {
    opaque = given;
    const double shape = opaque;
    print_row<Engine>(
        name, fmt::format("gamma(shape={})", shape), draws,
        [shape](Engine& engine) { return assay::standard_gamma(engine, shape); },
        std::gamma_distribution<>(shape), boost::random::gamma_distribution<>(shape));
  }
}

}  // namespace

int main(int count, char** arguments) {
  const auto draws = static_cast<std::size_t>(count > 1 ? std::strtod(arguments[1], nullptr) : 2e6);
  fmt::print("| Engine | Law | Assay, ns | libstdc++ | Boost | `Sampler::fill` |\n");
  fmt::print("|---|---|---|---|---|---|\n");
  print_rows<std::mt19937_64>("mt19937_64", draws);
  print_rows<std::mt19937>("mt19937", draws);
}
