#include "assay/run/test_chains.hpp"

#include <fmt/format.h>

#include "assay/error.hpp"
#include "src/subjects/chains/verdict.hpp"

namespace assay {
namespace {

chains::ChainSet stored(const Chains& given, std::string_view label) {
  const std::vector<std::string> names =
      given.names.empty() ? std::vector<std::string>{"1"} : given.names;
  chains::ChainSet set{.parameters = names};
  const auto columns =
      std::make_shared<const std::vector<std::size_t>>(chains::numbers_from(0, names.size()));
  for (const std::vector<double>& values : given.draws) {
    const std::string name = fmt::format("{} {}", label, set.chains.size() + 1);
    if (values.size() % names.size() != 0) {
      throw Error(
          fmt::format("{} has {} values, which are no whole number of draws of {} parameters", name,
                      values.size(), names.size()));
    }
    auto store = std::make_shared<chains::Store>(names.size());
    store->append(values);
    set.chains.push_back({name, store, chains::numbers_from(0, store->rows()), columns});
  }
  return chains::join({std::move(set)});
}

}  // namespace

Result test_chains(const Chains& chains, const ChainClaims& claims, const Options& options) {
  chains::check_options(options);
  const Stop stop(options.interrupt, std::nullopt);
  if (chains.draws.empty() || (claims.reference.draws.empty() && !claims.reference.names.empty())) {
    throw Error(chains.draws.empty() ? "there are no chains" : "the reference holds no draws");
  }
  return chains::judge_chains(
      {.subject = Subject{.name = "chains", .source = "callable"},
       .draws = stored(chains, "chain"),
       .reference = claims.reference.draws.empty() ? chains::ChainSet{}
                                                   : stored(claims.reference, "reference chain"),
       .warmup = chains.warmup,
       .reference_warmup = claims.reference.warmup},
      chains::parse_claims(claims.laws), options, stop);
}

}  // namespace assay
