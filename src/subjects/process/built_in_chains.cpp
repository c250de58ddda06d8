// The built-in chains and jump processes.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "assay/samplers/variates.hpp"
#include "samplers/processes/named.hpp"
#include "src/laws/paths/named.hpp"
#include "src/subjects/process/built_ins.hpp"

namespace assay::process::built_in {
namespace {

using processes::Move;
using processes::Rows;
using processes::State;

// The simulator follows the chain's mechanism, and the law its probabilities.
Model named_chain(Spec& spec, const Start& start, const processes::Recurrence& mechanism,
                  processes::MarkovChain law) {
  if (law.kernel(0, start.state).empty()) {
    spec.refuse(fmt::format("the start {} is none of its states", start.state[0]));
  }
  Model model = make_model(std::move(law));
  model.simulator = processes::recurrence(mechanism);
  return start.claimed_by(std::move(model));
}

Model walk_on(Spec& spec, const Rows& edges, double usual_start) {
  const Start start(spec, {usual_start});
  return named_chain(spec, start, processes::graph_walk(start.state[0], edges),
                     paths::graph_walk(edges));
}

std::string transposed_text(const Rows& matrix) {
  std::vector<std::string> rows;
  for (std::size_t j = 0; j < matrix.size(); ++j) {
    std::vector<double> column(matrix.size());
    std::ranges::transform(matrix, column.begin(), [&](const auto& row) { return row[j]; });
    rows.push_back(fmt::format("[{}]", fmt::join(column, ",")));
  }
  return fmt::format("[{}]", fmt::join(rows, ","));
}

Model numbered(Spec& spec, const Start& start, Model model, std::size_t states) {
  model.unnumbered_states = spec.has("first") || start.given ? 0 : states;
  return start.claimed_by(std::move(model));
}

double first_state(Spec& spec) {
  return static_cast<double>(spec.whole("first", 0, -1'000'000, 1'000'000));
}

// There are no moves outside 0, 1, ..., most.
template <class Birth, class Death>
Model births_and_deaths(Spec& spec, double usual_start, double most, const Birth& birth,
                        const Death& death, double horizon) {
  const Start start(spec, {usual_start});
  const auto inside = [most](double k) { return k >= 0 && k <= most && k == std::floor(k); };
  if (!inside(start.state[0])) {
    spec.refuse(fmt::format("the start {} is none of its states", start.state[0]));
  }
  const auto rates = [=](const State& from) {
    const double k = from[0];
    return inside(k) ? std::vector<Move>{{{k + 1}, k < most ? birth(k) : 0},
                                         {{k - 1}, k > 0 ? death(k) : 0}}
                     : std::vector<Move>{};
  };
  Model model = make_model(processes::JumpProcess{.start = start.state, .rates = rates});
  model.horizon = horizon;
  return start.claimed_by(std::move(model));
}

// A reaction that would make a count negative has no rate.
template <class Rate>
Model reactions(const Start& start, const Rows& changes, const Rate& rate) {
  const auto rates = [=](const State& from) {
    std::vector<Move> moves;
    for (std::size_t r = 0; r < changes.size(); ++r) {
      State to = from;
      std::ranges::transform(to, changes[r], to.begin(), std::plus());
      if (std::ranges::min(to) >= 0) {
        moves.push_back({std::move(to), rate(r, from)});
      }
    }
    return moves;
  };
  Model model = make_model(processes::JumpProcess{.start = start.state, .rates = rates});
  model.horizon = 2;
  return start.claimed_by(std::move(model));
}

Model markov_chain(Spec& spec) {
  const std::vector<std::string> rows = spec.items("matrix");
  const double first = first_state(spec);
  const Start start(spec, {first});
  const bool constant = std::ranges::none_of(rows, [](const std::string& row) {
    return std::ranges::any_of(spec::split_list(row.substr(1, row.size() - 2)),
                               [](std::string_view entry) { return !spec::parse_real(entry); });
  });
  if (constant) {
    const Rows matrix = spec.matrix("matrix");
    Model model = make_model(processes::MarkovChain{start.state, matrix, first});
    model.slips = [matrix, first](double) {
      return std::vector<Slip>{
          {"The matrix is read by columns, not by rows.",
           fmt::format("markov_chain(matrix={},first={})", transposed_text(matrix), first)}};
    };
    return numbered(spec, start, std::move(model), rows.size());
  }
  const auto matrix_at = [formulas = Formulas(spec, "matrix", {"n"})](std::int64_t n,
                                                                      std::size_t i) {
    std::vector<double> row(formulas.entries.size() / formulas.rows);
    for (std::size_t j = 0; j < row.size(); ++j) {
      row[j] = formulas.entries[i * row.size() + j](static_cast<double>(n));
    }
    return row;
  };
  Rows at_first(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    at_first[i] = matrix_at(0, i);
  }
  make_model(processes::MarkovChain{start.state, at_first, first});  // For its checks.
  const auto kernel = [=, size = static_cast<double>(rows.size())](std::int64_t n,
                                                                   const State& from) {
    std::vector<Move> moves;
    if (const double i = from[0] - first; i >= 0 && i < size && i == std::floor(i)) {
      for (const double chance : matrix_at(n, static_cast<std::size_t>(i))) {
        moves.push_back({{first + static_cast<double>(moves.size())}, chance});
      }
    }
    return moves;
  };
  return numbered(spec, start,
                  make_model(processes::MarkovChain{.start = start.state, .kernel = kernel}),
                  rows.size());
}

Model recurrence(Spec& spec) {
  processes::Recurrence model;
  if (const std::string text = spec.text("next", ""); !text.empty()) {
    model.next = [next = spec::Formula("next", text, {"x", "n", "u", "z"})](
                     RandomBits bits, std::int64_t n, double x) {
      return next({x, static_cast<double>(n), bits.uniform(), standard_normal(bits)});
    };
  }
  if (const std::string text = spec.text("cdf", ""); !text.empty()) {
    model.cdf = [cdf = spec::Formula("cdf", text, {"y", "n", "x"})](double y, std::int64_t n,
                                                                    double x) {
      return cdf({y, static_cast<double>(n), x});
    };
  }
  const Start start(spec, {0});
  model.start = start.state[0];
  return start.claimed_by(make_model(std::move(model)));
}

Model random_walk(Spec& spec) {
  const double p = spec.real("p", 0.5, 0, 1);
  const double hold = spec.real("hold", 0, 0, 1);
  const Start start(spec, {0});
  return named_chain(spec, start, processes::simple_walk(start.state[0], p, hold),
                     paths::simple_walk(p, hold));
}

Model gaussian_walk(Spec& spec) {
  const double mean = any_number(spec, "mean", 0);
  const double sd = positive(spec, "sd", 1);
  const Start start(spec, {0});
  return start.claimed_by({.family = Family::chain,
                           .simulator = processes::brownian_motion(start.state, mean, sd),
                           .claim = {paths::brownian_motion(1, mean, sd)}});
}

Model graph_walk(Spec& spec) {
  const Rows edges = spec.matrix("edges");
  const auto whole = [](const auto& edge) {
    return edge[0] == std::floor(edge[0]) && edge[1] == std::floor(edge[1]);
  };
  if (edges[0].size() != 2 || !std::ranges::all_of(edges, whole)) {
    spec.refuse("edges must be pairs of whole numbers, such as [[1,2],[2,3]]");
  }
  return walk_on(spec, edges, edges[0][0]);
}

Model maze(Spec& spec) {
  return walk_on(spec, {{1, 2}, {2, 3}, {3, 4}, {3, 7}, {4, 5}, {5, 6}, {5, 7}, {7, 8}}, 3);
}

Model ehrenfest(Spec& spec) {
  const unsigned n = spec.small("n", 10, 1, 1'000'000'000);
  const Start start(spec, {0});
  return named_chain(spec, start, processes::ehrenfest(start.state[0], n), paths::ehrenfest(n));
}

Model hypercube(Spec& spec) {
  const unsigned n = spec.small("n", 6, 1, 52);
  const Start start(spec, {0});
  Model model =
      named_chain(spec, start, processes::hypercube(start.state[0], n), paths::hypercube(n));
  model.cost = n > 14 ? 3.0 * n : 1;
  return model;
}

Model moran(Spec& spec) {
  const unsigned n = spec.small("n", 100, 1, 1'000'000'000);
  const double p = spec.real("p", 0.02, 0, 1);
  const Start start(spec, {std::floor(n / 2.0)});
  return named_chain(spec, start, processes::moran(start.state[0], n, p), paths::moran(n, p));
}

Model jump_process(Spec& spec) {
  Rows matrix = spec.matrix("rates");
  const double first = first_state(spec);
  const Start start(spec, {first});
  Model model = make_model(processes::JumpProcess{start.state, matrix, first});
  double fastest = 1e-100;
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    matrix[i][i] = 0;
    fastest = std::max(fastest, std::ranges::max(matrix[i]));
  }
  model.horizon = 32 / fastest;
  model.slips = [matrix, first](double) {
    return std::vector<Slip>{
        {"The matrix is read by columns, not by rows.",
         fmt::format("jump_process(rates={},first={})", transposed_text(matrix), first)}};
  };
  return numbered(spec, start, std::move(model), matrix.size());
}

Model repairable_system(Spec& spec) {
  const Start start(spec, {1});
  const Rows rates{
      {0, 1, 2, 0, 0}, {3, 0, 0, 2, 0}, {4, 0, 0, 0, 1}, {0, 0, 3, 0, 0}, {0, 4, 0, 0, 0}};
  return start.claimed_by(make_model(processes::JumpProcess{start.state, rates, 1}));
}

Model birth_death(Spec& spec) {
  const spec::Formula birth("birth", spec.text("birth"), {"k"});
  const spec::Formula death("death", spec.text("death"), {"k"});
  return births_and_deaths(spec, 1, laws::infinity, birth, death, 4);
}

Model mm1_queue(Spec& spec) {
  const double arrival = positive(spec, "arrival", 1);
  const double service = positive(spec, "service", 2);
  return births_and_deaths(
      spec, 0, laws::infinity, [=](double) { return arrival; }, [=](double) { return service; },
      16 / arrival);
}

Model yule(Spec& spec) {
  const double rate = positive(spec, "rate", 1);
  return births_and_deaths(
      spec, 1, laws::infinity, [=](double k) { return rate * k; }, [](double) { return 0.0; },
      2 / rate);
}

Model death_process(Spec& spec) {
  const double rate = positive(spec, "rate", 1);
  return births_and_deaths(
      spec, 100, laws::infinity, [](double) { return 0.0; }, [=](double k) { return rate * k; },
      1 / rate);
}

Model ehrenfest_jumps(Spec& spec) {
  const double n = spec.small("n", 10, 1, 1'000'000'000);
  return births_and_deaths(
      spec, 0, n, [=](double k) { return (n - k) / n; }, [=](double k) { return k / n; }, 32);
}

Model reaction_network(Spec& spec) {
  const Rows changes = spec.matrix("changes");
  const Formulas rates(spec, "rates", coordinate_names(changes[0].size()));
  if (rates.entries.size() != changes.size()) {
    spec.refuse(
        fmt::format("rates needs {} formulas, one for each row of changes", changes.size()));
  }
  return reactions(Start(spec, State(changes[0].size(), 10)), changes,
                   [rates](std::size_t r, const State& x) { return rates.entries[r](x); });
}

Model four_species(Spec& spec) {
  const Rows changes{{0, -1, 1, 0}, {0, 1, -1, 0}, {0, -2, 0, 1},
                     {0, 2, 0, -1}, {-1, 1, 0, 0}, {1, -1, 0, 0}};
  return reactions(Start(spec, {5, 5, 0, 0}), changes, [](std::size_t r, const State& x) {
    const double b = x[1];
    return std::array{b, x[2], b * (b - 1) / 2, x[3], x[0] * b, 5 * b * (b - 1)}[r];
  });
}

}  // namespace

std::vector<Definition> chains() {
  return {{"markov_chain", markov_chain, "a chain with any transition matrix",
           "matrix=[[..],..], whose entries may be formulas in the step n; first=0, the number "
           "of the first state; start=first."},
          {"recurrence", recurrence, "a chain from a formula",
           "next, a formula in the value x, the step n, a new uniform u and a new normal z; "
           "cdf, a formula in y, x and n for the chance that the next value is at most y; "
           "start=0. A simulator needs next, and a law cdf."},
          {"random_walk", random_walk, "steps of 1 up or down",
           "p=0.5, the chance that a move is up; hold=0, the chance of no move; start=0."},
          {"gaussian_walk", gaussian_walk, "normal steps", "mean=0, sd=1, start=0."},
          {"graph_walk", graph_walk, "a walk along the edges of a graph",
           "edges=[[1,2],..], each of which leads both ways; start, the first vertex named."},
          {"maze", maze, "a walk through eight rooms",
           "start=3. The doors are 1-2, 2-3, 3-4, 3-7, 4-5, 5-6, 5-7 and 7-8."},
          {"ehrenfest", ehrenfest, "balls that change urns one at a time",
           "n=10 balls; start=0 of them in the urn that is counted."},
          {"hypercube", hypercube, "a walk that flips one bit at a time",
           "n=6 bits; start=0. The state is the number that the bits spell."},
          {"moran", moran, "the Moran model with mutation",
           "n=100 individuals; p=0.02, the chance of a mutation either way; start=n/2."},
          {"jump_process", jump_process, "a Markov process with any rate matrix",
           "rates=[[..],..], with 0 or minus the rest of the row on the diagonal; first=0, the "
           "number of the first state; start=first."},
          {"repairable_system", repairable_system, "two machines and one repairer",
           "start=1. The rates are 1>2: 1, 1>3: 2, 2>1: 3, 2>4: 2, 3>1: 4, 3>5: 1, 4>3: 3 and "
           "5>2: 4."},
          {"birth_death", birth_death, "a count that moves by one",
           "birth and death, formulas in the count k; start=1. It never falls below 0."},
          {"mm1_queue", mm1_queue, "the M/M/1 queue", "arrival=1, service=2, start=0."},
          {"yule", yule, "pure births", "rate=1 for each individual; start=1."},
          {"death_process", death_process, "pure deaths", "rate=1 for each individual; start=100."},
          {"ehrenfest_jumps", ehrenfest_jumps, "the Ehrenfest urn in continuous time",
           "n=10, start=0. From k it rises at rate (n-k)/n and falls at rate k/n."},
          {"reaction_network", reaction_network, "any chemical reactions, by Gillespie's method",
           "changes=[[..],..], a row for each reaction and a column for each species; "
           "rates=[..], formulas in the counts x1, x2, ..., or x if there is one; start=10 of "
           "each. No count falls below 0."},
          {"four_species", four_species, "a reversible reaction network",
           "start=[5,5,0,0] of A, B, C and D. B=C at rates b and c; 2B=D at b(b-1)/2 and d; "
           "A+B=2B at ab and 5b(b-1)."}};
}

}  // namespace assay::process::built_in
