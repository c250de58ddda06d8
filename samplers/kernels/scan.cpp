// The orders in which the parts of a state are updated.
#include <numeric>

#include "samplers/kernels/families.hpp"

namespace assay::kernels {

Scan scan_parameter(spec::Spec& spec) {
  const std::string name = spec.choice("scan", {"cyclic", "random", "palindromic", "permuted"});
  return name == "cyclic"        ? Scan::cyclic
         : name == "random"      ? Scan::random
         : name == "palindromic" ? Scan::palindromic
                                 : Scan::permuted;
}

// A scan is reversible if each order is as likely as its reverse.
Update scanning(Scan scan, std::size_t parts, PartMove move) {
  if (scan == Scan::random) {
    return {[parts, move = std::move(move)](std::span<double> state, Chance& chance) {
      move(state, chance.below(parts), chance);
    }};
  }
  if (scan == Scan::permuted) {
    return {[order = std::vector<std::size_t>(parts), move = std::move(move)](
                std::span<double> state, Chance& chance) mutable {
      std::iota(order.begin(), order.end(), 0);
      for (std::size_t left = order.size(); left > 0; --left) {
        std::swap(order[left - 1], order[chance.below(left)]);
        move(state, order[left - 1], chance);
      }
    }};
  }
  const std::size_t length = scan == Scan::cyclic ? parts : 2 * parts - 1;
  return {[parts, length, move = std::move(move)](std::span<double> state, Chance& chance) {
            for (std::size_t i = 0; i < length; ++i) {
              move(state, i < parts ? i : length - 1 - i, chance);
            }
          },
          scan == Scan::palindromic || parts == 1};
}

}  // namespace assay::kernels
