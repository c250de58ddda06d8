// The laws that --law gives to parameters.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "src/laws/law.hpp"

namespace assay::chains {

struct Claim {
  /// As the user wrote it.
  std::string text;
  /// A parameter, the stem of several, or "*". It is empty for the only one.
  std::string parameter;
  laws::Law law;
};

/// From such as "theta=beta(a=3,b=9)". Throws an Error for a bad law.
std::vector<Claim> parse_claims(const std::vector<std::string>& texts);

/// Each parameter's law, or null. Of two claims on one parameter, that which covers fewer holds.
/// Throws an Error for an unknown parameter, or one with two equal claims on it.
std::vector<const laws::Law*> assign_laws(const std::vector<Claim>& claims,
                                          std::span<const std::string> parameters);

}  // namespace assay::chains
