#include "samplers/kernels/transitions.hpp"

#include <map>

#include "assay/generators/generator.hpp"

namespace assay::kernels {

std::optional<Transitions> exact_transitions(const Move& move, const targets::FiniteSpace& space) {
  constexpr std::size_t most_work = 8'000'000;
  const std::size_t share = most_work / space.size();
  Generator generator("xoshiro256pp");
  RandomBits bits(generator);
  Paths paths;
  Chance chance(bits, &paths);
  Transitions rows(space.size());
  targets::State state;
  for (std::size_t from = 0; from < rows.size(); ++from) {
    std::map<std::size_t, double> row;
    do {
      state.assign(space.state(from).begin(), space.state(from).end());
      move(state, chance);
      // States differ in their work, so the first may run ahead of their share.
      if (!paths.countable() || paths.work() > share * (from + 1) + most_work / 64) {
        return std::nullopt;
      }
      if (const std::optional<std::size_t> to = space.index_of(state)) {
        row[*to] += paths.probability();
      }
    } while (paths.next());
    rows[from].reserve(row.size());
    for (const auto& [to, probability] : row) {
      rows[from].push_back({to, probability});
    }
  }
  return rows;
}

}  // namespace assay::kernels
