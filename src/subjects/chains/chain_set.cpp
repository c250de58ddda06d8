#include "src/subjects/chains/chain_set.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numeric>

#include "assay/error.hpp"
#include "src/subjects/chains/names.hpp"
#include "src/support/bits.hpp"
#include "src/support/text.hpp"

namespace assay::chains {
namespace {

// For each parameter of `first`, its place among those of `other`.
std::vector<std::size_t> matching_places(const ChainSet& first, const ChainSet& other) {
  const auto refuse = [](const ChainSet& has, const std::string& name, const ChainSet& lacks) {
    return Error(fmt::format("the chains have different columns: {} has {}, but {} does not",
                             has.chains[0].name, in_quotes(name), lacks.chains[0].name));
  };
  const NameIndex ours(first.parameters, first.chains[0].name);
  const NameIndex theirs(other.parameters, other.chains[0].name);
  std::vector<std::size_t> columns;
  columns.reserve(first.parameters.size());
  for (const std::string& name : first.parameters) {
    const auto place = theirs.find(name);
    if (!place) {
      throw refuse(first, name, other);
    }
    columns.push_back(*place);
  }
  for (const std::string& name : other.parameters) {
    if (!ours.find(name)) {
      throw refuse(other, name, first);
    }
  }
  return columns;
}

void add_new(std::vector<std::string>& known, const std::vector<std::string>& more) {
  for (const std::string& text : more) {
    if (std::ranges::find(known, text) == known.end()) {
      known.push_back(text);
    }
  }
}

// A hash of the first draws, if they move so often that no other chain would match them by chance.
// It does not depend on the order of the parameters.
std::optional<std::uint64_t> fingerprint(const Chain& chain, std::size_t length) {
  constexpr std::size_t least_moves = 40;
  std::uint64_t hash = 0;
  std::size_t moves = 0;
  std::size_t draw = 0;
  // A return to the last value but one is no move: a few states could repeat by chance.
  for (; draw < length && (draw < 256 || moves < least_moves); ++draw) {
    bool fresh = false;
    for (std::size_t parameter = 0; parameter < chain.columns->size(); ++parameter) {
      const double value = chain.at(draw, parameter);
      hash += mix(std::bit_cast<std::uint64_t>(value) + mix(draw));
      fresh |= draw > 1 && std::islessgreater(value, chain.at(draw - 1, parameter)) &&
               value != chain.at(draw - 2, parameter);
    }
    moves += fresh ? 1 : 0;
  }
  return moves >= least_moves ? std::optional(hash) : std::nullopt;
}

}  // namespace

std::vector<double> ChainSet::gather(std::size_t parameter, std::vector<double> spare) const {
  std::vector<double> values = std::move(spare);
  values.resize(chains.size() * length());
  auto next = values.begin();
  for (const Chain& chain : chains) {
    next = std::ranges::transform(chain.rows, next,
                                  [&store = *chain.store, column = (*chain.columns)[parameter]](
                                      std::size_t row) { return store.at(row, column); })
               .out;
  }
  return values;
}

ChainSet join(std::vector<ChainSet> inputs) {
  ChainSet set = inputs.front();
  set.chains.clear();
  for (ChainSet& input : inputs) {
    const std::vector<std::size_t> places = matching_places(inputs.front(), input);
    std::shared_ptr<std::vector<std::size_t>> columns;
    const std::vector<std::size_t>* matched = nullptr;
    for (Chain& chain : input.chains) {
      if (std::exchange(matched, chain.columns.get()) != chain.columns.get()) {
        columns = std::make_shared<std::vector<std::size_t>>(places.size());
        std::ranges::transform(places, columns->begin(),
                               [&](std::size_t place) { return (*matched)[place]; });
      }
      set.chains.push_back(
          {chain.name, chain.store, std::move(chain.rows), columns, chain.sampler});
    }
    if (input.precision.step(1) > set.precision.step(1)) {
      set.precision = input.precision;
    }
    if (set.format.find(input.format) == std::string::npos) {
      set.format += " and " + input.format;
    }
    add_new(set.notes, input.notes);
    add_new(set.warnings, input.warnings);
  }
  return set;
}

void trim(ChainSet& set, std::uint64_t warmup, std::uint64_t most_draws) {
  const auto size = [](const Chain& chain) { return chain.rows.size(); };
  const auto [shortest, longest] = std::ranges::minmax_element(set.chains, {}, size);
  if (size(*shortest) <= warmup) {
    throw Error(warmup == 0 || shortest->rows.empty()
                    ? fmt::format("{} holds no draws", shortest->name)
                    : fmt::format("{} holds no draws after a warm-up of {}: it has only {}",
                                  shortest->name, grouped(warmup), grouped(size(*shortest))));
  }
  if (most_draws < set.chains.size()) {
    throw Error(fmt::format("--count is for all chains together, so it must be at least {}",
                            set.chains.size()));
  }
  const std::size_t length = std::min(size(*shortest) - warmup, most_draws / set.chains.size());
  if (size(*shortest) < size(*longest) && length == size(*shortest) - warmup) {
    set.warnings.push_back(fmt::format(
        "The chains differ in length: {} has {} draws and {} has {}. All were cut to the shortest.",
        shortest->name, grouped(size(*shortest)), longest->name, grouped(size(*longest))));
  }
  for (Chain& chain : set.chains) {
    chain.rows.erase(chain.rows.begin(), chain.rows.begin() + static_cast<std::ptrdiff_t>(warmup));
    chain.rows.resize(length);
  }
}

void refuse_copies(const ChainSet& set, const ChainSet& reference) {
  std::map<std::uint64_t, const Chain*> seen;
  for (const ChainSet* chains : {&set, &reference}) {
    for (const Chain& chain : chains->chains) {
      const auto hash = fingerprint(chain, chains->length());
      if (hash && !seen.emplace(*hash, &chain).second) {
        throw Error(fmt::format(
            "{} and {}{} begin with the same draws; is one a copy, or were they run from one seed?",
            seen[*hash]->name, chains == &reference ? "the reference " : "", chain.name));
      }
    }
  }
}

}  // namespace assay::chains
