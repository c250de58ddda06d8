// The law that a command line or a gate gives.
#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"
#include "src/laws/given.hpp"
#include "src/sampler/claim.hpp"
#include "src/sampler/columns.hpp"
#include "src/spec/formula.hpp"
#include "src/support/text.hpp"

namespace assay::sampler {
namespace {

constexpr std::size_t most_held_values = 100'000'000;

std::unique_ptr<input::Table> open_file(const check::Request& request, const std::string& path,
                                        std::size_t columns) {
  return input::read_table(std::make_unique<input::ByteReader>(request.path(path), input::Stop{}),
                           {.raw_columns = columns, .expected_columns = columns});
}

std::vector<double> all_values(input::Table& table, std::size_t columns) {
  constexpr std::size_t batch = 1 << 16;
  std::vector<double> values;
  for (std::size_t rows = batch; rows == batch;) {
    const std::size_t held = values.size();
    if (held > most_held_values) {
      throw Error(
          fmt::format("{} holds more than {} values", table.name, grouped(most_held_values)));
    }
    values.resize(held + batch * columns);
    rows = table.read(std::span(values).subspan(held));
    values.resize(held + rows * columns);
  }
  return values;
}

Law table_law(const check::Request& request, const std::string& path) {
  const auto table = open_file(request, path, 2);
  if (table->headings.size() != 2) {
    throw Error(
        fmt::format("--table needs two columns, the values and their weights, but {} has {}",
                    table->name, table->headings.size()));
  }
  const std::vector<double> rows = all_values(*table, 2);
  std::vector<double> values(rows.size() / 2);
  std::vector<double> weights(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = rows[2 * i];
    weights[i] = rows[2 * i + 1];
  }
  return Law::from_table(values, weights, "the table " + in_quotes(path));
}

Law reference_law(const check::Request& request, const std::string& path) {
  if (std::error_code absent;
      std::filesystem::equivalent(request.path(path), request.path(request.subject()), absent)) {
    throw Error("--reference must be another sample than the subject");
  }
  const auto table = open_file(request, path, 1);
  choose_columns(*table, table->headings.size() > 1 ? request.text("column") : std::nullopt, 1);
  return Law::from_sample(all_values(*table, 1), "the sample " + in_quotes(path));
}

// A support can only declare a built-in law's ends open.
Law built_in_law(const std::string& specification, const std::optional<Support>& support) {
  Law law(specification);
  if (!support) {
    return law;
  }
  Law::State state = law.state();
  if (!state.scalar || state.scalar->low != support->low || state.scalar->high != support->high ||
      (state.discrete() && (support->open_low || support->open_high))) {
    throw Error(
        fmt::format("--support differs from that of {}; to cut a law short, write "
                    "truncated(of=...,low=...,high=...)",
                    state.name));
  }
  state.scalar->open_low |= support->open_low;
  state.scalar->open_high |= support->open_high;
  return Law(std::make_shared<const Law::State>(std::move(state)));
}

Law formula_law(const std::string& kind, const std::string& text,
                const std::optional<Support>& support) {
  const spec::Formula formula(
      "--" + kind, text,
      kind == "pmf" ? std::vector<std::string>{"x", "k", "n"} : std::vector<std::string>{"x"});
  const std::string name = fmt::format("the {} {}", kind, text);
  if (kind == "pmf") {
    const auto mass = [formula](std::int64_t k) {
      const auto x = static_cast<double>(k);
      return formula({x, x, x});
    };
    return Law::from_pmf(mass, support.value_or(Support{.low = 0}), name);
  }
  const auto function = [formula](double x) { return formula(x); };
  const Support ends = support.value_or(Support{});
  return kind == "cdf" ? Law::from_cdf(function, ends, name) : Law::from_pdf(function, ends, name);
}

}  // namespace

std::vector<check::Setting> law_settings() {
  return {{"law", "LAW", "The law, such as 'gamma(shape=2,rate=3)' (default: a built-in's own)"},
          {"cdf", "FORMULA", "The law as its cdf in x, such as '1-exp(-x^2)'"},
          {"pdf", "FORMULA", "The law as a density in x, which need not be normalised"},
          {"pmf", "FORMULA", "The law as masses at the integers k, which need not be normalised"},
          {"support", "ENDS",
           "Such as '[0,1)' or 0..inf (default: the line, or 0..inf for --pmf); an open end must "
           "never be drawn"},
          {"table", "FILE", "The law as rows of a value and its weight"},
          {"reference", "FILE", "A sample of the law, for a test of two samples"}};
}

Law requested_law(const check::Request& request, const std::string& fallback) {
  std::string kind;
  for (const char* name : {"law", "cdf", "pdf", "pmf", "table", "reference"}) {
    if (request.has(name) && !kind.empty()) {
      throw Error(fmt::format("give one law, not both --{} and --{}", kind, name));
    }
    kind = request.has(name) ? name : kind;
  }
  if (kind.empty() && fallback.empty()) {
    throw Error(
        "say which law the draws should follow: --law 'normal(mean=0,sd=1)', or --cdf, --pdf, "
        "--pmf, --table or --reference");
  }
  const std::string text = request.text(kind).value_or(fallback);
  if (kind == "table" || kind == "reference") {
    request.refuse({"support"}, "goes with a formula or a built-in law");
    return kind == "table" ? table_law(request, text) : reference_law(request, text);
  }
  const auto ends = request.text("support");
  const auto support = ends ? std::optional(laws::parse_support(*ends)) : std::nullopt;
  return kind.empty() || kind == "law" ? built_in_law(text, support)
                                       : formula_law(kind, text, support);
}

}  // namespace assay::sampler
