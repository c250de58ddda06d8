// Writes raw doubles for the gate: write_rayleigh SIGMA SEED COUNT
#include <cstdio>
#include <cstdlib>

#include "rayleigh.hpp"

int main(int count, char** words) {
  if (count != 4) {
    return 2;
  }
  const Rayleigh sampler{std::strtod(words[1], nullptr)};
  std::mt19937_64 engine(std::strtoull(words[2], nullptr, 10));
  for (auto left = std::strtoull(words[3], nullptr, 10); left > 0; --left) {
    const double draw = sampler(engine);
    std::fwrite(&draw, sizeof draw, 1, stdout);
  }
}
