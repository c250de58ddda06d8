// Markov chains and jump processes.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "assay/error.hpp"
#include "assay/samplers/variates.hpp"
#include "samplers/processes/simulator.hpp"

namespace assay::processes {
namespace {

using processes::Move;
using processes::State;

// The moves from each state met so far, with running sums for weights.
class MoveTable {
 public:
  template <class Find>
  const std::vector<Move>& from(const State& x, Find find) {
    if (const auto known = table_.find(x); known != table_.end()) {
      return known->second;
    }
    if (held_ > 1 << 20) {
      forget();
    }
    std::vector<Move> moves = find();
    for (std::size_t i = 1; i < moves.size(); ++i) {
      moves[i].weight += moves[i - 1].weight;
    }
    held_ += moves.size() + 1;
    return table_[x] = std::move(moves);
  }

  void forget() {
    table_.clear();
    held_ = 0;
  }

 private:
  std::map<State, std::vector<Move>> table_;
  std::size_t held_ = 0;
};

const State& pick(RandomBits bits, const std::vector<Move>& moves) {
  return std::ranges::lower_bound(moves, bits.uniform() * moves.back().weight, {}, &Move::weight)
      ->to;
}

std::int64_t step_number(double t) {
  if (t != std::floor(t) || t > static_cast<double>(most_moves)) {
    throw Error(
        fmt::format("a chain in discrete time needs whole times up to {}, not {}", most_moves, t));
  }
  return static_cast<std::int64_t>(t);
}

// Calls `record` with each jump before time `end`. The jump that would come later is dropped,
// which is right because waiting times have no memory.
template <class Record>
void run_jumps(const processes::JumpProcess& model, MoveTable& table, RandomBits bits, double now,
               double end, State& x, Record record) {
  for (std::size_t jumps = 0; jumps < most_moves; ++jumps) {
    const std::vector<Move>& moves = table.from(x, [&] { return model.rates(x); });
    if (moves.empty()) {
      return;
    }
    now += standard_exponential(bits) / moves.back().weight;
    if (now > end) {
      return;
    }
    x = pick(bits, moves);
    record(now);
  }
  throw Error(fmt::format("a path has over {} jumps by time {}", most_moves, now));
}

}  // namespace

Simulator markov_chain(processes::MarkovChain model) {
  State start = model.start;
  return stepping(std::move(start), [model = std::move(model), table = MoveTable()](
                                        RandomBits bits, double s, double t, State& x) mutable {
    for (std::int64_t n = step_number(s), end = step_number(t); n < end; ++n) {
      if (model.varies) {
        table.forget();
      }
      x = pick(bits, table.from(x, [&] { return model.kernel(n, x); }));
    }
  });
}

Simulator recurrence(const processes::Recurrence& model) {
  if (!model.next) {
    return {};
  }
  return stepping({model.start},
                  [next = model.next](RandomBits bits, double s, double t, State& x) {
                    for (std::int64_t n = step_number(s), end = step_number(t); n < end; ++n) {
                      x[0] = next(bits, n, x[0]);
                    }
                  });
}

Simulator jump_process(processes::JumpProcess model) {
  Simulator simulator =
      stepping(model.start,
               [model, table = MoveTable()](RandomBits bits, double s, double t, State& x) mutable {
                 run_jumps(model, table, bits, s, t, x, [](double) {});
               });
  simulator.until = [model = std::move(model)](double horizon) {
    return PathSampler([model, horizon, table = MoveTable()](RandomBits bits) mutable {
      Path path{Path::Form::jumps, {0}, model.start, horizon};
      State x = model.start;
      run_jumps(model, table, bits, 0, horizon, x, [&](double now) {
        path.times.push_back(now);
        path.values.insert(path.values.end(), x.begin(), x.end());
      });
      return path;
    });
  };
  return simulator;
}

}  // namespace assay::processes
