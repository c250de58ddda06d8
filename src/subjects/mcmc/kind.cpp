#include "src/subjects/mcmc/kind.hpp"

#include <fmt/format.h>

#include "assay/error.hpp"
#include "src/subjects/chains/request.hpp"
#include "src/subjects/mcmc/emit.hpp"
#include "src/subjects/mcmc/judge.hpp"
#include "src/subjects/mcmc/request.hpp"
#include "src/support/text.hpp"

namespace assay::mcmc {
namespace {

void refuse_all(const subjects::Request& request, const std::vector<subjects::Setting>& settings,
                std::string_view reason) {
  for (const subjects::Setting& setting : settings) {
    request.refuse({setting.name}, reason);
  }
}

KernelSubject built_in_subject(const subjects::Request& request) {
  const kernels::Recipe recipe = kernels::make_recipe(request.subject());
  const Target target = targets::with_draws(target_of(request));
  const kernels::Update update = recipe(target);
  const KernelSettings usual;
  constexpr std::uint64_t most = 1'000'000'000;
  KernelSubject subject{
      .settings =
          KernelSettings{
              .name = request.subject(),
              .reversible = update.reversible || request.flag("reversible"),
              .steps = request.count("steps", 1, most).value_or(usual.steps),
              .relaxation = request.count("relaxation", 1, most).value_or(usual.relaxation),
              .start = start_of(request)},
      .target = target,
      .step = kernels::drawing(update.move),
      .move = update.move};
  if (const auto bayes = target.facts->bayes) {
    BayesianModel model = bayes->model;
    model.names = target.names;
    subject.posteriors = {model,
                          [bayes, recipe](Point data) {
                            return kernels::drawing(recipe(bayes->posterior(data)).move);
                          },
                          bayes->data};
  }
  check_subject(subject);
  return subject;
}

subjects::Prepared prepare_mcmc(const subjects::Request& request) {
  const bool aimed = request.has("target") || request.has("log-density");
  if (!kernels::names_kernel(request.subject())) {
    if (std::error_code unknown;
        aimed && !request.subject().empty() && request.subject() != "-" &&
        !std::filesystem::exists(request.path(request.subject()), unknown)) {
      kernels::make_recipe(request.subject());  // It throws, with the nearest kernel's name.
    }
    refuse_all(request, kernel_settings(), "is for a built-in kernel, not for chains from a file");
    return chains::prepare(request, names_in(kernels::catalogue()));
  }
  if (request.subjects().size() > 1) {
    throw Error(
        fmt::format("a kernel is tested alone, but {} follows it. For a file named {}, "
                    "write ./ before its name",
                    in_quotes(request.subjects()[1]), in_quotes(request.subject())));
  }
  refuse_all(request, chains::settings(), "is for chains from a file; a kernel takes --target");
  // Each run has its own copy, since a kernel holds scratch space.
  return [subject = built_in_subject(request)](const Options& options) {
    return judge_kernel(KernelSubject(subject), options);
  };
}

std::vector<CatalogueEntry> mcmc_catalogue() {
  std::vector<CatalogueEntry> entries = kernels::catalogue();
  for (const auto& more :
       {targets::catalogue(), judge::catalogue_of("kernel test", tests()), chains::catalogue()}) {
    entries.insert(entries.end(), more.begin(), more.end());
  }
  return entries;
}

}  // namespace

subjects::Kind kind() {
  std::vector<subjects::Setting> settings = kernel_settings();
  std::ranges::move(chains::settings(), std::back_inserter(settings));
  return {.name = "mcmc",
          .summary = "Test a Markov chain kernel, or chains from another program",
          .subject_help = "A built-in kernel such as gibbs, files of chains, or - for a pipe",
          .many_subjects = true,
          .settings = std::move(settings),
          .prepare = prepare_mcmc,
          .catalogue = mcmc_catalogue,
          .emits = kernels::names_kernel,
          .emit = emit_chain};
}

}  // namespace assay::mcmc
