// Tests that need no law: the chains agree with each other, and each with itself.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "tests_battery/chains/analysed.hpp"

namespace assay::chains {

struct Agreement {
  std::vector<Outcome> outcomes{};
  /// Some chain stands out, but a faint, slow part that the others show too could explain it.
  bool doubtful = false;
};

/// The outcomes of "agreement", "drift" and "stuck", as far as they apply. `names` are the chains'.
Agreement test_agreement(const Analysed& parameter, std::span<const std::string> names,
                         double sigmas);

/// The last of those alone. It needs two chains.
Outcome test_stuck(const Analysed& parameter, std::span<const std::string> names);

}  // namespace assay::chains
