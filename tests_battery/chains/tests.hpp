#pragma once

#include <vector>

#include "src/judge/trial.hpp"

namespace assay::chains {

/// The tests of chains, as reports and `assay explain` describe them.
std::vector<judge::TestText> test_texts();

}  // namespace assay::chains
