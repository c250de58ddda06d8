// The transition probabilities of the named chains. A state outside a chain's space has no moves.
#include <cmath>

#include "src/laws/paths/path_law.hpp"

namespace assay::paths {
namespace {

using MoveList = std::vector<processes::Move>;

template <class Moves>
processes::MarkovChain chain_on(double least, double most, const Moves& moves) {
  const auto kernel = [=](std::int64_t, const processes::State& from) {
    const double k = from[0];
    MoveList list = k >= least && k <= most && k == std::floor(k) ? moves(k) : MoveList{};
    std::erase_if(list, [](const processes::Move& move) { return move.weight <= 0; });
    return list;
  };
  return {.kernel = kernel, .varies = false};
}

}  // namespace

processes::MarkovChain simple_walk(double up, double hold) {
  return chain_on(-0x1p53, 0x1p53, [=](double k) {
    return MoveList{{{k - 1}, (1 - hold) * (1 - up)}, {{k}, hold}, {{k + 1}, (1 - hold) * up}};
  });
}

processes::MarkovChain graph_walk(const processes::Rows& edges) {
  return chain_on(-0x1p53, 0x1p53, [edges](double k) {
    MoveList moves;
    for (const std::vector<double>& edge : edges) {
      for (std::size_t end = 0; end < 2; ++end) {
        if (edge[end] == k) {
          moves.push_back({{edge[1 - end]}, 0});
        }
      }
    }
    for (processes::Move& move : moves) {
      move.weight = 1 / static_cast<double>(moves.size());
    }
    return moves;
  });
}

processes::MarkovChain ehrenfest(unsigned balls) {
  return chain_on(0, balls, [n = static_cast<double>(balls)](double k) {
    return MoveList{{{k - 1}, k / n}, {{k + 1}, (n - k) / n}};
  });
}

processes::MarkovChain hypercube(unsigned bits) {
  return chain_on(0, std::exp2(bits) - 1, [bits](double k) {
    MoveList moves(bits);
    for (unsigned bit = 0; bit < bits; ++bit) {
      const double place = std::exp2(bit);
      moves[bit] = {{std::fmod(k, 2 * place) < place ? k + place : k - place}, 1.0 / bits};
    }
    return moves;
  });
}

processes::MarkovChain moran(unsigned size, double mutation) {
  return chain_on(0, size, [n = static_cast<double>(size), p = mutation](double k) {
    const auto gain = [&](double own) {
      return (n - own) * (own * (1 - p) + (n - own) * p) / (n * n);
    };
    return MoveList{{{k - 1}, gain(n - k)}, {{k}, 1 - gain(k) - gain(n - k)}, {{k + 1}, gain(k)}};
  });
}

}  // namespace assay::paths
