// Simulators written apart from the built-in ones, each with a defect that can be switched on.
#pragma once

#include <cmath>
#include <functional>
#include <random>
#include <string>
#include <vector>

#include "assay/run/test_process.hpp"

namespace assay::testing::subjects {

struct Mutant {
  std::string name;
  /// A part of the likely cause; empty if none is promised.
  std::string cause;
  std::function<Result(bool broken, const Options&)> test;
};

const std::vector<Mutant>& mutants();

inline double normal(RandomBits& bits) { return std::normal_distribution()(bits); }
inline double exponential(RandomBits& bits) { return -std::log(bits.uniform()); }

/// The exact step of ou(theta=1,mean=0,sigma=1).
inline double ou_step(RandomBits& bits, double x, double dt) {
  return x * std::exp(-dt) + std::sqrt((1 - std::exp(-2 * dt)) / 2) * normal(bits);
}

}  // namespace assay::testing::subjects
