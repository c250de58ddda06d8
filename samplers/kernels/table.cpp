// The table of built-in kernels, and the public class.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "assay/error.hpp"
#include "samplers/kernels/families.hpp"
#include "src/support/text.hpp"

namespace assay::kernels {
namespace {

struct KernelRow {
  std::string_view name;
  Recipe (*make)(spec::Spec&);
  std::string_view summary;
  std::string_view details;
};

constexpr auto kernel_rows = std::to_array<KernelRow>({
    {"metropolis_hastings", metropolis_hastings, "an uneven proposal, with the Hastings ratio",
     "metropolis_hastings(proposal=auto,step=1). The proposal is lognormal (times exp(step Z)), "
     "normal (plus drift + step Z, with drift=0), neighbour (one coordinate goes up by 1 with "
     "probability up=0.5, and otherwise down), cycle (always up, wrapping round: a trap), or a "
     "stochastic matrix over the states of a finite target. auto is neighbour on integers, "
     "lognormal on positive numbers, and otherwise normal."},
    {"independence", independence, "Metropolis-Hastings with a proposal that ignores the state",
     "independence(proposal=auto). The proposal is a law for each coordinate, such as "
     "exponential(rate=0.5); a target of the same dimension; or prior. auto is uniform on a finite "
     "target, and otherwise Student's law with df=4 at the mode, shaped by the curvature there and "
     "widened by scale=1."},
    {"random_walk", random_walk, "Metropolis with a symmetric step",
     "random_walk(step=1,df=inf,shape=round). On real numbers the step is normal, or Student with "
     "df degrees of freedom; shape=curvature gives it the inverse of minus the Hessian at the mode "
     "as its scale matrix. On integers one coordinate moves by up to step, a spin flips, or a "
     "table keeps its margins."},
    {"componentwise", componentwise, "a Metropolis step for each coordinate in turn",
     "componentwise(step=1,scan=cyclic). The scan is cyclic, random (one coordinate a step), "
     "palindromic or permuted. All but the first are reversible."},
    {"gibbs", gibbs, "draws from the full conditional laws",
     "gibbs(scan=cyclic,block=1). The scans are those of componentwise, over blocks of this many "
     "adjacent coordinates. On bounded integers the conditionals are found by enumeration."},
    {"mala", mala, "the Metropolis-adjusted Langevin algorithm",
     "mala(step=0.5,adjusted=true) proposes x + step grad log f + sqrt(2 step) Z. With "
     "adjusted=false it always accepts, and does not keep the target: on N(0,1) its variance is "
     "1 / (1 - step / 2)."},
    {"hit_and_run", hit_and_run, "a move along a uniformly random direction",
     "hit_and_run(line=auto,step=1). line=exact draws from the target on that line, and needs a "
     "normal target, with or without a disc cut out. line=metropolis takes a normal step along it. "
     "auto is exact where it can be and no step is given."},
    {"slice", slice, "Neal's slice sampler, with stepping out and shrinkage",
     "slice(width=1,limit=100,scan=cyclic). The bracket grows to at most limit widths. The scans "
     "are those of componentwise."},
    {"descending", descending, "an irreversible chain on 1..m",
     "From i it goes down to i - 1 with probability 1 - 1/i, and otherwise to m. It keeps the "
     "target linear(m)."},
    {"transition_matrix", transition_matrix, "your own matrix over the states of a finite target",
     "transition_matrix(p=[[..],..]). Row i holds the probabilities of moving from the target's "
     "i-th state of positive mass. Add --reversible to check detailed balance."},
});

}  // namespace

void require(bool met, std::string_view kernel, std::string_view what, const Target& target) {
  if (!met) {
    throw Error(fmt::format("{} needs {}, so it cannot serve the target {}", kernel, what,
                            in_quotes(target.name)));
  }
}

double length_parameter(spec::Spec& spec, std::string_view key, double fallback) {
  return spec.real(key, fallback, 1e-100, 1e100);
}

bool names_kernel(std::string_view specification) {
  return std::ranges::find(kernel_rows, spec::name_of(specification), &KernelRow::name) !=
         kernel_rows.end();
}

Recipe make_recipe(std::string_view specification) {
  spec::Spec spec = spec::Spec::parse(specification);
  const auto* row = std::ranges::find(kernel_rows, spec.name(), &KernelRow::name);
  if (row == kernel_rows.end()) {
    throw Error(fmt::format("there is no kernel {}.{}", in_quotes(spec.name()),
                            suggestion(spec.name(), names_in(kernel_rows))));
  }
  Recipe recipe = row->make(spec);
  spec.finish();
  return recipe;
}

std::function<void(std::span<double>, RandomBits&)> drawing(Move move) {
  return [move = std::move(move)](std::span<double> state, RandomBits& bits) {
    Chance chance(bits);
    move(state, chance);
  };
}

std::vector<CatalogueEntry> catalogue() {
  std::vector<CatalogueEntry> entries;
  entries.reserve(kernel_rows.size());
  for (const KernelRow& row : kernel_rows) {
    entries.push_back(
        {"kernel", std::string(row.name), std::string(row.summary), std::string(row.details)});
  }
  return entries;
}

}  // namespace assay::kernels

namespace assay {

Kernel::Kernel(std::string_view specification, Target target) : dimension_(target.dimension) {
  kernels::Update update =
      kernels::make_recipe(specification)(targets::completed(std::move(target)));
  step_ = kernels::drawing(std::move(update.move));
  reversible_ = update.reversible;
}

Kernel::Kernel(Proposal proposal, Target target) : dimension_(target.dimension) {
  if (!proposal.draw) {
    throw Error("the proposal has no draw");
  }
  step_ = kernels::drawing(kernels::metropolis(
      targets::completed(std::move(target)),
      [q = std::move(proposal)](kernels::Point from, std::span<double> to,
                                kernels::Chance& chance) {
        q.draw(to, chance.bits());
        return q.log_density ? q.log_density(to, from) - q.log_density(from, to) : 0;
      }));
}

void Kernel::operator()(std::span<double> state, RandomBits bits) {
  if (state.size() != dimension_) {
    throw Error(fmt::format("the state has {} coordinates, but the kernel's target has {}",
                            state.size(), dimension_));
  }
  step_(state, bits);
}

}  // namespace assay
