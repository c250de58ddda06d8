// The table of built-in processes.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "assay/error.hpp"
#include "src/subjects/process/built_ins.hpp"
#include "src/support/text.hpp"

namespace assay::process {
namespace {

struct Definition {
  std::string_view name;
  Model (*read)(spec::Spec&);
  std::string_view summary;
  std::string_view details;
};

namespace in = built_in;

constexpr std::array definitions{
    Definition{"gaussian_process", in::gaussian_process, "any mean and covariance kernel",
               "covariance, a formula in s and t; mean=0, a formula in t. Drawn as the mean plus a "
               "square root of the covariance times normals."},
    Definition{"conditioned_gaussian", in::conditioned_gaussian,
               "a Gaussian process given observations",
               "covariance and mean=0 as for gaussian_process; times=[..] and values=[..] of the "
               "observations; noise=0, their variance; weights=[[..]], if each observation is a "
               "weighted sum over the times. A free path is corrected by the Kalman gain."},
    Definition{"stationary_gaussian", in::stationary_gaussian,
               "long stationary paths by circulant embedding",
               "autocovariance, a formula in the lag h; mean=0. The times must be evenly spaced."},
    Definition{"gauss_markov", in::gauss_markov, "a Gaussian Markov process, step by step",
               "covariance, a formula for s <= t, or a matrix whose entry i,j is the covariance of "
               "xi(s) and xj(t); mean, a formula in t or a list of them."},
    Definition{"brownian_motion", in::brownian_motion, "Brownian motion with drift",
               "mu=0, sigma=1, dimension=1, start=0. Coordinates are independent."},
    Definition{"brownian_bridge", in::brownian_bridge, "Brownian motion pinned at its end",
               "start=0, end=0, duration=1, sigma=1; method=steps or pinning."},
    Definition{"bridge_maximum", in::bridge_maximum, "maxima of Brownian bridges",
               "end=0. Each value is the maximum of a new standard bridge from 0 to end on [0,1]."},
    Definition{"gbm", in::gbm, "geometric Brownian motion",
               "mu=0, sigma=1, start=1: dX = mu X dt + sigma X dW, by its exact step."},
    Definition{"ou", in::ou, "the Ornstein-Uhlenbeck process",
               "theta=1, mean=0, sigma=1, start=mean: dX = theta (mean - X) dt + sigma dW, by its "
               "exact step."},
    Definition{"cir", in::cir, "the Cox-Ingersoll-Ross process",
               "theta=1, mean=1, sigma=1, start=mean: dX = theta (mean - X) dt + sigma sqrt(X) dW, "
               "by its exact step."},
    Definition{"sde", in::sde, "any SDE, by Euler-Maruyama",
               "drift and diffusion, formulas in x and t; start=1. In several dimensions they are "
               "formulas in x1, x2, ...: drift is a list, and diffusion a matrix with a column for "
               "each noise. As a law it is the Euler chain on the times of the snapshots."},
    Definition{"duffing_van_der_pol", in::duffing_van_der_pol,
               "a noisy oscillator, by Euler-Maruyama",
               "start=[-2,0]: dX = Y dt, dY = (X - X^3 - Y) dt + X dW / 2. The step is 0.001."},
    Definition{"markov_chain", in::markov_chain, "a chain with any transition matrix",
               "matrix=[[..],..], whose entries may be formulas in the step n; first=0, the number "
               "of the first state; start=first."},
    Definition{"recurrence", in::recurrence, "a chain from a formula",
               "next, a formula in the value x, the step n, a new uniform u and a new normal z; "
               "cdf, a formula in y, x and n for the chance that the next value is at most y; "
               "start=0. A simulator needs next, and a law cdf."},
    Definition{"random_walk", in::random_walk, "steps of 1 up or down",
               "p=0.5, the chance that a move is up; hold=0, the chance of no move; start=0."},
    Definition{"gaussian_walk", in::gaussian_walk, "normal steps", "mean=0, sd=1, start=0."},
    Definition{"graph_walk", in::graph_walk, "a walk along the edges of a graph",
               "edges=[[1,2],..], each of which leads both ways; start, the first vertex named."},
    Definition{"maze", in::maze, "a walk through eight rooms",
               "start=3. The doors are 1-2, 2-3, 3-4, 3-7, 4-5, 5-6, 5-7 and 7-8."},
    Definition{"ehrenfest", in::ehrenfest, "balls that change urns one at a time",
               "n=10 balls; start=0 of them in the urn that is counted."},
    Definition{"hypercube", in::hypercube, "a walk that flips one bit at a time",
               "n=6 bits; start=0. The state is the number that the bits spell."},
    Definition{"moran", in::moran, "the Moran model with mutation",
               "n=100 individuals; p=0.02, the chance of a mutation either way; start=n/2."},
    Definition{"jump_process", in::jump_process, "a Markov process with any rate matrix",
               "rates=[[..],..], with 0 or minus the rest of the row on the diagonal; first=0, the "
               "number of the first state; start=first."},
    Definition{"repairable_system", in::repairable_system, "two machines and one repairer",
               "start=1. The rates are 1>2: 1, 1>3: 2, 2>1: 3, 2>4: 2, 3>1: 4, 3>5: 1, 4>3: 3 and "
               "5>2: 4."},
    Definition{"birth_death", in::birth_death, "a count that moves by one",
               "birth and death, formulas in the count k; start=1. It never falls below 0."},
    Definition{"mm1_queue", in::mm1_queue, "the M/M/1 queue", "arrival=1, service=2, start=0."},
    Definition{"yule", in::yule, "pure births", "rate=1 for each individual; start=1."},
    Definition{"death_process", in::death_process, "pure deaths",
               "rate=1 for each individual; start=100."},
    Definition{"ehrenfest_jumps", in::ehrenfest_jumps, "the Ehrenfest urn in continuous time",
               "n=10, start=0. From k it rises at rate (n-k)/n and falls at rate k/n."},
    Definition{"reaction_network", in::reaction_network,
               "any chemical reactions, by Gillespie's method",
               "changes=[[..],..], a row for each reaction and a column for each species; "
               "rates=[..], formulas in the counts x1, x2, ..., or x if there is one; start=10 of "
               "each. No count falls below 0."},
    Definition{"four_species", in::four_species, "a reversible reaction network",
               "start=[5,5,0,0] of A, B, C and D. B=C at rates b and c; 2B=D at b(b-1)/2 and d; "
               "A+B=2B at ab and 5b(b-1)."},
    Definition{"poisson_process", in::poisson_process, "events at a steady or varying rate",
               "rate=1, with method=gaps or sorting; or rate, a formula in t, with method=thinning "
               "(under bound, which is otherwise found on a grid) or inversion."},
    Definition{"spatial_poisson", in::spatial_poisson, "points in a rectangle",
               "rate=50, a formula in x and y; width=1, height=1; bound, which is otherwise found "
               "on a grid."},
    Definition{"compound_poisson", in::compound_poisson, "sums of jumps at Poisson times",
               "rate=1; jump=normal, any built-in law such as gamma(shape=2)."}};

const Definition* definition_of(std::string_view specification) {
  const auto* found =
      std::ranges::find(definitions, spec::name_of(specification), &Definition::name);
  return found == definitions.end() ? nullptr : found;
}

}  // namespace

bool names_process(std::string_view specification) {
  return definition_of(specification) != nullptr;
}

std::vector<std::string> process_names() { return names_in(definitions); }

std::vector<CatalogueEntry> process_catalogue() {
  std::vector<CatalogueEntry> entries;
  entries.reserve(definitions.size());
  for (const Definition& row : definitions) {
    entries.push_back(
        {"process", std::string(row.name), std::string(row.summary), std::string(row.details)});
  }
  return entries;
}

Model make_model(std::string_view specification) {
  const Definition* row = definition_of(specification);
  if (row == nullptr) {
    const std::string_view name = spec::name_of(specification);
    throw Error(fmt::format("there is no process {}.{} See 'assay list'", in_quotes(name),
                            suggestion(name, process_names())));
  }
  spec::Spec spec = spec::Spec::parse(specification);
  try {
    Model model = row->read(spec);
    spec.finish();
    model.name = spec::format_spec(row->name, spec.in_force());
    return model;
  } catch (const Error& error) {
    if (std::string_view(error.what()).starts_with(row->name)) {
      throw;
    }
    spec.refuse(error.what());
  }
}

namespace built_in {

Start::Start(Spec& spec, const processes::State& fallback)
    : state(fallback), given(spec.has("start")) {
  if (!given) {
    spec.text("start", "");  // So that it is listed among the parameters that there are.
    return;
  }
  state = spec.reals("start");
  if (state.size() != fallback.size()) {
    spec.refuse(fmt::format("start needs {} coordinates, not {}", fallback.size(), state.size()));
  }
}

Model Start::claimed_by(Model model) const {
  if (given) {
    model.claim.start = state;
  }
  return model;
}

Formulas::Formulas(Spec& spec, std::string_view key, const std::vector<std::string>& variables) {
  std::size_t columns = 0;
  for (const std::string_view row : spec.items(key)) {
    const bool listed = row.starts_with('[') && row.ends_with(']');
    const auto texts = spec::split_list(listed ? row.substr(1, row.size() - 2) : row);
    if (++rows > 1 && texts.size() != columns) {
      spec.refuse(fmt::format("row {} of {} has {} entries, but row 1 has {}", rows, key,
                              texts.size(), columns));
    }
    columns = texts.size();
    for (const std::string_view text : texts) {
      entries.emplace_back(std::string(key), std::string(text), variables);
    }
  }
}

std::vector<std::string> coordinate_names(std::size_t dimension) {
  std::vector<std::string> names(dimension, "x");
  for (std::size_t i = 0; i < dimension && dimension > 1; ++i) {
    names[i] += std::to_string(i + 1);
  }
  return names;
}

}  // namespace built_in
}  // namespace assay::process
