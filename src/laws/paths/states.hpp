// The states of a chain or jump process, found as they are needed, and the flow of mass among them.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "src/laws/paths/path_law.hpp"

namespace assay::paths {

using StateId = std::uint32_t;

struct Mass {
  StateId state = 0;
  double weight = 0;
};

using Masses = std::vector<Mass>;

class States {
 public:
  /// Probabilities at step n, or rates in continuous time. There are none outside the state space.
  using Moves = std::function<std::vector<processes::Move>(std::int64_t, const processes::State&)>;

  States(Moves moves, bool continuous, bool varies)
      : moves_(std::move(moves)), continuous_(continuous), varies_(varies) {}

  StateId id(std::span<const double> state);
  [[nodiscard]] const processes::State& state(StateId id) const { return nodes_[id].state; }
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }

  /// The moves from a state at step n, and the sum of their weights.
  const Masses& exits(StateId id, std::int64_t n = 0);
  double total(StateId id);

  /// Where the masses, which may be negative, lie after `span` more time. Masses below 1e-30 are
  /// dropped. It gives up once `work`, which it counts down, is used.
  std::optional<Masses> flow(const Masses& masses, double from, double span, double& work);

  /// Into the order of their states.
  void sort(Masses& masses) const;

  /// Forgets every state.
  void clear();

 private:
  struct Node {
    processes::State state;
    Masses exits;
    double total = 0;
    std::optional<std::int64_t> step;
  };

  // A sparse sum of masses.
  struct Heap {
    std::vector<double> weights;
    std::vector<StateId> touched;

    void add(StateId state, double weight);
    Masses take();
  };

  std::optional<Masses> uniformised(Masses masses, double span, double& rate, double& work);

  Moves moves_;
  bool continuous_;
  bool varies_;
  std::deque<Node> nodes_;
  std::map<processes::State, StateId> ids_;
  processes::State key_;
  Heap next_;
  Heap sum_;
};

/// As `PathLaw` has them, within the work that is left.
std::optional<Forecast> forecast_of(States& states, const Origin& origin, double t, double& work);
std::optional<double> covariance_of(States& states, const Origin& origin, double s, double t,
                                    double& work);

}  // namespace assay::paths
