#include "src/subjects/chains/stan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"
#include "src/input/text/fields.hpp"
#include "src/support/text.hpp"
#include "tests_battery/chains/moments.hpp"

namespace assay::chains {
namespace {

// The first word of the value in "#   key = value (Default)"; empty if there is no such comment.
std::string_view stan_setting(const input::Table& table, std::string_view key) {
  for (const input::Comment& comment : table.comments) {
    const std::string_view text = comment.text;
    if (const std::size_t equals = text.find('=');
        equals != std::string_view::npos && trimmed(text.substr(1, equals - 1)) == key) {
      const std::string_view value = trimmed(text.substr(equals + 1));
      return value.substr(0, value.find_first_of(" \t,;"));
    }
  }
  return {};
}

std::optional<std::uint64_t> stan_count(const input::Table& table, std::string_view key) {
  return input::parse_unsigned(stan_setting(table, key), 10);
}

std::uint64_t thinned(const input::Table& table, std::uint64_t iterations) {
  const std::uint64_t thin = std::max<std::uint64_t>(1, stan_count(table, "thin").value_or(1));
  return iterations / thin + (iterations % thin == 0 ? 0 : 1);
}

// The rows before the adaptation's report. Without adaptation there may be no report, and then the
// settings tell.
std::uint64_t saved_warmup(const input::Table& table) {
  for (const input::Comment& comment : table.comments) {
    if (trimmed(std::string_view(comment.text).substr(1)).starts_with("Adaptation terminated")) {
      return comment.rows_before;
    }
  }
  const std::string saved = lower_case(stan_setting(table, "save_warmup"));
  const bool fixed = lower_case(stan_setting(table, "algorithm")) == "fixed_param" ||
                     lower_case(stan_setting(table, "sampler_t")) == "fixed_param" ||
                     (std::ranges::count(table.headings, "accept_stat__") == 1 &&
                      std::ranges::count(table.headings, "stepsize__") == 0);
  if (fixed || (saved != "1" && saved != "true")) {
    return 0;
  }
  return thinned(table,
                 stan_count(table, "num_warmup").value_or(stan_count(table, "warmup").value_or(0)));
}

std::vector<double> sampler_column(const Chain& chain, std::optional<std::size_t> column) {
  std::vector<double> values(column ? chain.rows.size() : 0);
  for (std::size_t i = 0; column && i < values.size(); ++i) {
    values[i] = chain.store->at(chain.rows[i], *column);
  }
  return values;
}

// Betancourt's energy Bayesian fraction of missing information; NaN without energies.
double energy_fraction(const std::vector<double>& energies) {
  double squares = 0;
  for (std::size_t i = 1; i < energies.size(); ++i) {
    squares += square(energies[i] - energies[i - 1]);
  }
  return energies.size() < 20 ? undefined : squares / size_of(energies) / variance_of(energies);
}

}  // namespace

bool is_stan_file(const input::Table& table) {
  return !stan_setting(table, "stan_version_major").empty() ||
         (!table.comments.empty() && std::ranges::count(table.headings, "lp__") == 1);
}

void apply_stan_comments(const input::Table& table, ChainSet& set) {
  set.format = "Stan CSV";
  std::vector<std::size_t>& rows = set.chains[0].rows;
  const std::string_view method = stan_setting(table, "method");
  if (method == "optimize" || method == "diagnose" || method == "log_prob") {
    throw Error(fmt::format("{} holds no draws: it comes from Stan's method {}", table.name,
                            in_quotes(method)));
  }
  const bool variational = method == "variational";
  const std::size_t dropped = std::min(variational ? 1 : saved_warmup(table), rows.size());
  if (dropped == rows.size() && dropped > 0) {
    throw Error(fmt::format("{} holds no draws, only {} rows of warm-up", table.name,
                            grouped(rows.size())));
  }
  rows.erase(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(dropped));
  if (dropped > 0) {
    set.notes.push_back(
        variational ? "The first row, the approximation's mean, was left out."
                    : fmt::format("{} rows of saved warm-up were left out.", grouped(dropped)));
  }
  const std::uint64_t promised = thinned(table, stan_count(table, "num_samples").value_or(0));
  // Stan ends every line, so a last row without an end has lost some digits.
  if (table.unterminated && rows.size() != promised) {
    throw Error(fmt::format("{} is cut off in its last row, which is draw {}", table.name,
                            grouped(rows.size())));
  }
  if (rows.size() < promised) {
    set.warnings.push_back(fmt::format("{} has only {} of the {} draws that its settings announce.",
                                       table.name, grouped(rows.size()), grouped(promised)));
  }
  set.chains[0].sampler.most_depth = static_cast<double>(
      stan_count(table, "max_depth").value_or(stan_count(table, "max_treedepth").value_or(10)));
}

std::vector<std::string> sampler_warnings(const ChainSet& set) {
  std::uint64_t divergent = 0;
  std::uint64_t deep = 0;
  std::vector<std::string> warnings;
  for (const Chain& chain : set.chains) {
    divergent += static_cast<std::uint64_t>(std::ranges::count_if(
        sampler_column(chain, chain.sampler.divergent), [](double flag) { return flag > 0; }));
    deep += static_cast<std::uint64_t>(
        std::ranges::count_if(sampler_column(chain, chain.sampler.depth),
                              [&](double depth) { return depth >= chain.sampler.most_depth; }));
    if (const double fraction = energy_fraction(sampler_column(chain, chain.sampler.energy));
        fraction < 0.3) {
      warnings.push_back(
          fmt::format("The E-BFMI of {} is {:.2g}, below 0.3: it explores the energy slowly.",
                      chain.name, fraction));
    }
  }
  const std::string all = grouped(set.chains.size() * set.length());
  if (deep > 0) {
    warnings.insert(
        warnings.begin(),
        fmt::format("{} of {} transitions hit the greatest tree depth.", grouped(deep), all));
  }
  if (divergent > 0) {
    warnings.insert(warnings.begin(),
                    fmt::format("{} of {} transitions were divergent, which can bias the draws.",
                                grouped(divergent), all));
  }
  return warnings;
}

}  // namespace assay::chains
