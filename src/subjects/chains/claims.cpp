#include "src/subjects/chains/claims.hpp"

#include <fmt/format.h>

#include "assay/error.hpp"
#include "src/subjects/chains/names.hpp"
#include "src/support/text.hpp"

namespace assay::chains {
namespace {

// The first '=' outside all brackets; the name may have some too.
std::size_t find_equals(std::string_view text) {
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    depth += text[i] == '(' || text[i] == '[' ? 1 : text[i] == ')' || text[i] == ']' ? -1 : 0;
    if (text[i] == '=' && depth == 0) {
      return i;
    }
  }
  return std::string_view::npos;
}

}  // namespace

std::vector<Claim> parse_claims(const std::vector<std::string>& texts) {
  std::vector<Claim> claims;
  claims.reserve(texts.size());
  for (const std::string& text : texts) {
    const std::size_t equals = find_equals(text);
    const bool named = equals != std::string_view::npos;
    const std::string_view whole = text;
    claims.push_back({text, std::string(named ? trimmed(whole.substr(0, equals)) : ""),
                      laws::make_law(trimmed(named ? whole.substr(equals + 1) : whole))});
  }
  return claims;
}

std::vector<const laws::Law*> assign_laws(const std::vector<Claim>& claims,
                                          std::span<const std::string> parameters) {
  std::vector<const laws::Law*> assigned(parameters.size());
  std::vector<std::size_t> breadth(parameters.size(), SIZE_MAX);
  for (const Claim& claim : claims) {
    if (claim.parameter.empty() && parameters.size() > 1) {
      throw Error(
          fmt::format("--law must name its parameter, as in {}, or say *= for all; there is {}",
                      in_quotes(parameters[0] + "=" + claim.text), list_names(parameters)));
    }
    const std::vector<std::size_t> places = places_named(
        claim.parameter.empty() ? "*" : claim.parameter, parameters, "--law", "the chains");
    for (const std::size_t place : places) {
      if (places.size() == breadth[place]) {
        throw Error(fmt::format("--law gives {} two laws", in_quotes(parameters[place])));
      }
      if (places.size() < breadth[place]) {
        breadth[place] = places.size();
        assigned[place] = &claim.law;
      }
    }
  }
  return assigned;
}

}  // namespace assay::chains
