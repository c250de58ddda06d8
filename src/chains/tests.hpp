#pragma once

#include <vector>

#include "src/check/trial.hpp"

namespace assay::chains {

/// The tests of chains, as reports and `assay explain` describe them.
std::vector<check::TestText> test_texts();

}  // namespace assay::chains
