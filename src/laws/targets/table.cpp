// The table of built-in targets.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "assay/error.hpp"
#include "src/laws/law.hpp"
#include "src/laws/targets/families.hpp"
#include "src/support/text.hpp"

namespace assay::targets {
namespace {

struct TargetRow {
  std::string_view name;
  Target (*make)(spec::Spec&);
  std::string_view summary;
  std::string_view details;
};

constexpr auto target_rows = std::to_array<TargetRow>({
    {"linear", linear, "mass proportional to i on 1..m", "linear(m=10)"},
    {"bivariate_normal", bivariate_normal, "two standard normals with correlation rho",
     "bivariate_normal(rho=0.9)"},
    {"multivariate_normal", multivariate_normal, "any normal law with a density",
     "multivariate_normal(covariance=[[..],..],mean=[..]). The mean is 0 unless given."},
    {"two_modes", two_modes, "two modes in the plane, with normal conditionals",
     "The density is proportional to exp(-(x^2 y^2 + x^2 + y^2 - 8x - 8y) / 2)."},
    {"normal_outside_disc", normal_outside_disc, "a bivariate normal with a disc cut out",
     "normal_outside_disc(rho=0.9,radius=5), with means 1/2 and variances 1. By default 1.86% of "
     "the mass lies across the disc, where hit_and_run goes and local kernels do not."},
    {"normal_posterior", normal_posterior, "the mean and variance of a normal sample",
     "normal_posterior(n=10,mean=0,sd=1), from the sample's size, mean and standard deviation. The "
     "prior 1/variance is improper, so the tests of Bayesian models do not apply."},
    {"zero_inflated_poisson", zero_inflated_poisson, "a Bayesian model of counts with extra zeros",
     "zero_inflated_poisson(n=100,nonzero=26,sum=60). Each count is Poisson(lambda) with "
     "probability p, and otherwise 0. The priors are uniform for p and Exp(1) for lambda. Gibbs "
     "sampling draws the latent number of Poisson counts."},
    {"logit_posterior", logit_posterior, "Bayesian logistic regression",
     "logit_posterior(x=[[..],..],y=[..],prior_sd=10), with a row of x for each 0 or 1 in y. "
     "Without x and y it has 20 observations, an intercept and two covariates. It has no exact "
     "draws, so it is tested as a model."},
    {"ising", ising, "spins on a square torus",
     "ising(side=4,beta=0.4). Spins are -1 or 1, and the weight is exp(beta times the sum of the "
     "products of neighbours). Exact draws come from the list of states up to side 4, and from "
     "coupling from the past beyond."},
    {"eggbox", eggbox, "many shallow modes on a torus",
     "eggbox(side=100). The weight of (i, j) is exp(-cos(pi i / 10) cos(pi j / 10))."},
    {"tables", tables, "uniform on the contingency tables with given margins",
     "tables(rows=[9,12,10,3],columns=[13,15,6]). A move adds 1 at two opposite corners of a "
     "rectangle and takes 1 from the others."},
    {"broken_path", broken_path, "a trap: mass 1/2, 0, 1/2 on the path 1-2-3",
     "Steps to a neighbour keep this target and never move."},
});

}  // namespace

std::vector<CatalogueEntry> catalogue() {
  std::vector<CatalogueEntry> entries;
  entries.reserve(target_rows.size());
  for (const TargetRow& row : target_rows) {
    entries.push_back(
        {"target", std::string(row.name), std::string(row.summary), std::string(row.details)});
  }
  return entries;
}

}  // namespace assay::targets

namespace assay {

Target make_target(std::string_view specification) {
  const std::string_view name = spec::name_of(specification);
  const auto* row = std::ranges::find(targets::target_rows, name, &targets::TargetRow::name);
  if (row == targets::target_rows.end()) {
    if (laws::names_law(specification)) {
      return targets::scalar_target(specification);
    }
    throw Error(fmt::format("there is no target or law {}.{} See 'assay list targets'",
                            in_quotes(name), suggestion(name, names_in(targets::target_rows))));
  }
  spec::Spec spec = spec::Spec::parse(specification);
  Target target = row->make(spec);
  spec.finish();
  target.name = spec::format_spec(name, spec.in_force());
  return targets::completed(std::move(target));
}

}  // namespace assay
