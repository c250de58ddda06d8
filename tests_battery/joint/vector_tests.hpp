// The tests of a vector: each feature of its law is made uniform, and meets the shared tests.
#pragma once

#include "src/laws/joint/vector_law.hpp"
#include "tests_battery/joint/joint_tests.hpp"

namespace assay::joint {

std::unique_ptr<JointTests> start_vector_tests(const laws::VectorLaw& law,
                                               const precision::Resolution& resolution,
                                               std::uint64_t noise_key);

FaultFinder vector_fault_finder(const laws::VectorLaw& law,
                                const precision::Resolution& resolution);

}  // namespace assay::joint
