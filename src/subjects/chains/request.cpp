#include "src/subjects/chains/request.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "assay/error.hpp"
#include "src/judge/randomness.hpp"
#include "src/subjects/chains/reading.hpp"
#include "src/subjects/chains/verdict.hpp"
#include "src/subjects/common/feed.hpp"
#include "src/support/text.hpp"
#include "tests_battery/chains/table.hpp"

namespace assay::chains {
namespace {

std::vector<std::string> paths_of(const subjects::Request& request,
                                  std::vector<std::string> given) {
  for (std::string& path : given) {
    path = request.path(path);
  }
  return given;
}

Subject subject_of(const subjects::Request& request) {
  const std::vector<std::string>& given = request.subjects();
  if (given.empty()) {
    return {.name = request.text("exec").value_or(""), .source = "command"};
  }
  if (input::Plugin::named_by(given[0])) {
    return {.name = given[0], .source = "plug-in"};
  }
  const bool files = std::ranges::all_of(paths_of(request, given), [](const std::string& path) {
    std::error_code failure;
    return path != "-" && std::filesystem::is_regular_file(path, failure);
  });
  const std::string first = given[0] == "-" ? "standard input" : given[0];
  return {.name = given.size() == 1   ? first
                  : given.size() == 2 ? fmt::format("{} and {}", first, given[1])
                                      : fmt::format("{} and {} more", first, given.size() - 1),
          .source = files ? "file" : "pipe"};
}

Result run_request(const subjects::Request& request, const std::vector<Claim>& claims,
                   Reading reading, std::uint64_t warmup, const Options& options) {
  check_options(options);
  const std::uint64_t planned = judge::planned_count(battery_sizes, options);
  reading.stop = Stop(options.interrupt, options.seconds);
  reading.table.log = options.log;
  std::ranges::transform(claims, std::back_inserter(reading.claimed), &Claim::parameter);
  Evidence evidence{.subject = subject_of(request), .warmup = warmup};
  if (request.has("reference")) {
    input::TableOptions fallback = reading.table;
    fallback.fallback = true;
    // All its columns are read, since it need not have every parameter.
    evidence.reference = read_files(paths_of(request, request.all("reference")),
                                    {.table = fallback,
                                     .most_streamed_rows = battery_sizes.deep,
                                     .stop = Stop(options.interrupt, std::nullopt),
                                     .axes = reading.axes},
                                    options.threads);
  }
  reading.most_streamed_rows = planned + warmup;
  if (options.count) {
    reading.most_rows = planned + warmup;
  }
  if (request.has("exec") || evidence.subject.source == "plug-in") {
    auto bytes =
        subjects::start_producer(evidence.subject, request.folder(), judge::seed_of(options),
                                 planned + warmup, reading.table, reading.stop);
    ChainSet output = read_chains(std::move(bytes), reading);
    evidence.draws = output.chains.empty() ? ChainSet{} : join({std::move(output)});
  } else {
    evidence.draws = read_files(paths_of(request, request.subjects()), reading, options.threads);
  }
  return judge_chains(std::move(evidence), claims, options, reading.stop);
}

}  // namespace

std::vector<subjects::Setting> settings() {
  std::vector<subjects::Setting> all = subjects::feed_settings();
  all.insert(
      all.end(),
      {{"columns", "N", "The parameters in a draw of raw values (default 1)"},
       {"law", "NAME=LAW", "The law of a parameter in the files, as in 'theta=beta(a=3,b=9)'",
        true},
       {"reference", "FILE", "Trusted draws to compare the files with", true},
       {"parameter", "NAME", "Check only this parameter of the files, or its elements", true},
       {"axes", "A,B,C", "The order of an array's axes (default chains,draws,parameters)"},
       {"warmup", "N", "Leave out the first N draws of each chain, beyond any that Stan marks"}});
  return all;
}

subjects::Prepared prepare(const subjects::Request& request,
                           const std::vector<std::string>& built_ins) {
  subjects::check_feed(request, request.subject(), built_ins);
  std::vector<std::string> files = request.subjects();
  for (const std::string& file : files) {
    subjects::check_feed(request, file, built_ins);
    if (files.size() > 1 && input::Plugin::named_by(file)) {
      throw Error(fmt::format("the plug-in {} must be the only subject", in_quotes(file)));
    }
  }
  for (const std::string& file : request.all("reference")) {
    std::error_code failure;
    if (file == "-" ? std::ranges::count(files, "-") > 0
                    : !std::filesystem::exists(request.path(file), failure)) {
      throw Error(file == "-" ? "standard input cannot be both the chains and their reference"
                              : fmt::format("--reference: there is no file {}", in_quotes(file)));
    }
  }
  const Reading reading{.table = {.input = request.text("input").value_or(""),
                                  .raw_columns = request.count("columns", 1, 1 << 20).value_or(1)},
                        .parameters = request.all("parameter"),
                        .axes = request.has("axes") ? parse_axes(request.text("axes").value_or(""))
                                                    : std::vector<Axis>{}};
  return [request, reading, claims = parse_claims(request.all("law")),
          warmup = request.count("warmup", 0, std::uint64_t{1} << 53).value_or(0)](
             const Options& options) {
    return run_request(request, claims, reading, warmup, options);
  };
}

std::vector<CatalogueEntry> catalogue() {
  std::vector<CatalogueEntry> entries = judge::catalogue_of("chain test", tests());
  const auto add = [&](const char* name, const char* summary, const char* details) {
    entries.push_back({"chain diagnostic", name, summary, details});
  };
  add("rhat", "rank-normalised split R-hat",
      "The potential scale reduction of half chains, for the normal scores of the draws' ranks or "
      "of their distances from the median, whichever is greater. Above 1.01 it gives a warning.");
  add("ess_bulk", "effective size for the centre of the law",
      "By Geyer's initial monotone sequence, on the normal scores of half chains. A pass needs "
      "100.");
  add("ess_tail", "effective size for the tails",
      "The lesser of the effective sizes for the 5% and the 95% quantile.");
  add("mcse_mean", "Monte Carlo standard error of the mean",
      "The standard deviation over the root of the effective size of unranked half chains.");
  add("gelman_rubin", "Gelman and Rubin's R",
      "The root of 1 - 1/n + B/(nW) for whole chains of n draws, where W is their mean variance "
      "and B/n the variance of their means.");
  add("ess_batch_means", "effective size by batch means",
      "N times the variance of a draw, over T times the variance of the means of batches of T "
      "draws. T is the root of a chain's length.");
  add("ess_geyer", "effective size by Geyer's initial positive sequence",
      "N c(0) over -c(0) + 2 (c(0) + c(1)) + 2 (c(2) + c(3)) + ..., up to the first pair of "
      "autocovariances that is not positive.");
  return entries;
}

}  // namespace assay::chains
