// The law that a command line or a gate gives.
#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"
#include "src/input/npy.hpp"
#include "src/input/tables/formats.hpp"
#include "src/input/text/characters.hpp"
#include "src/laws/given.hpp"
#include "src/laws/scan.hpp"
#include "src/spec/formula.hpp"
#include "src/subjects/sampler/claim.hpp"
#include "src/subjects/sampler/columns.hpp"
#include "src/support/memory.hpp"
#include "src/support/text.hpp"

namespace assay::sampler {
namespace {

constexpr std::size_t most_held_values = 100'000'000;
// A value, the same as an integer, and its keys in two orders.
constexpr double held_bytes = 40;

// Text and npy are recognised. Other data is of `raw_type`, if that names a raw type.
std::unique_ptr<input::Table> open_file(const subjects::Request& request, const std::string& path,
                                        std::size_t columns, const std::string& raw_type = "") {
  return input::read_table(
      std::make_unique<input::ByteReader>(request.path(path), Stop{}),
      {.input = raw_type, .raw_columns = columns, .expected_columns = columns, .fallback = true});
}

Law with_notes(Law::State state, const input::Table& table) {
  for (const std::string& note : table.notes) {
    state.notes.push_back(fmt::format("In {}: {}", table.name, note));
  }
  return Law(std::make_shared<const Law::State>(std::move(state)));
}

/// If `integers` is given, it gets the same values exactly.
std::vector<double> all_values(input::Table& table, std::size_t columns,
                               std::vector<std::int64_t>* integers = nullptr) {
  constexpr std::size_t batch = 1 << 16;
  std::vector<double> values;
  std::vector<std::int64_t> exact;
  for (std::size_t rows = batch; rows == batch;) {
    const std::size_t held = values.size();
    const std::uint64_t size =
        std::max<std::uint64_t>(held, table.known_rows.value_or(0) * columns);
    if (size > most_held_values) {
      throw Error(fmt::format("{} holds more than the limit of {} values", table.name,
                              grouped(most_held_values)));
    }
    require_memory(held_bytes * static_cast<double>(size), table.name, "give a part of it");
    values.resize(held + batch * columns);
    exact.resize(integers != nullptr ? batch * columns : 0);
    rows = table.read(std::span(values).subspan(held), exact);
    values.resize(held + rows * columns);
    if (integers != nullptr) {
      std::copy_n(exact.begin(), rows * columns, std::back_inserter(*integers));
    }
  }
  return values;
}

// The weights come second, unless the headings say otherwise.
bool has_weights_first(const input::Table& table) {
  const auto weighs = [&](std::size_t column) {
    return table.headed(column, {"weight", "weights", "w", "p", "prob", "probs", "probability",
                                 "probabilities", "mass", "pmf", "frequency", "freq", "share"});
  };
  for (std::size_t column = 0; column < 2; ++column) {
    const std::string heading = lower_case(table.headings[column]);
    if (heading.starts_with("cum") || heading.find("cdf") != std::string::npos ||
        (heading.starts_with("log") && column == 1) ||
        table.headed(column, {"logp", "logprob", "logweight"})) {
      throw Error(fmt::format("--table needs plain weights, but {} has a column {}", table.name,
                              in_quotes(table.headings[column])));
    }
  }
  const auto values = [&](std::size_t column) {
    return table.headed(column, {"value", "values", "x", "k", "outcome"});
  };
  return !weighs(1) && (weighs(0) || (values(1) && !values(0)));
}

Law table_law(const subjects::Request& request, const std::string& path) {
  const auto table = open_file(request, path, 2);
  if (table->headings.size() != 2) {
    throw Error(
        fmt::format("--table needs two columns, the values and their weights, but {} has {}",
                    table->name, table->headings.size()));
  }
  if (has_weights_first(*table)) {
    table->select({1, 0});
    table->notes.emplace_back(
        "The first column was read as the weights, and the second as the values.");
  }
  const std::vector<double> rows = all_values(*table, 2);
  std::vector<double> values(rows.size() / 2);
  std::vector<double> weights(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = rows[2 * i];
    weights[i] = rows[2 * i + 1];
  }
  return with_notes(Law::from_table(values, weights, "the table " + in_quotes(path)).state(),
                    *table);
}

Law reference_law(const subjects::Request& request, const std::string& path) {
  if (std::error_code absent;
      std::filesystem::equivalent(request.path(path), request.path(request.subject()), absent)) {
    throw Error("--reference must be another sample than the subject");
  }
  const auto table = open_file(request, path, 1, request.text("input").value_or(""));
  choose_columns(*table, table->headings.size() > 1 ? request.text("column") : std::nullopt, 1);
  uniforms::Reference sample;
  sample.values = all_values(*table, 1, &sample.integers);
  sample.precision = table->precision;
  if (std::ranges::count(sample.integers, input::not_an_integer) > 0 ||
      std::ranges::equal(sample.integers, sample.values, {}, {}, input::exact_integer)) {
    sample.integers = std::vector<std::int64_t>();
  }
  return with_notes(sample_law(std::move(sample), "the sample " + in_quotes(path)), *table);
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
  const bool whole = kind.ends_with("pmf");
  const spec::Formula formula(
      "--" + kind, text,
      whole ? std::vector<std::string>{"x", "k", "n"} : std::vector<std::string>{"x"});
  const std::string name = fmt::format("the {} {}", kind, text);
  const Support ends = support.value_or(whole ? Support{.low = 0} : Support{});
  laws::Curve function = [formula](double x) { return formula({x, x, x}); };
  try {
    function = kind.starts_with("log") ? laws::exponentiated(function, ends, whole) : function;
    const auto mass = [function](std::int64_t k) { return function(static_cast<double>(k)); };
    return whole           ? Law::from_pmf(mass, ends, name)
           : kind == "cdf" ? Law::from_cdf(function, ends, name)
                           : Law::from_pdf(function, ends, name);
  } catch (const Error& error) {
    throw spec::FormulaError(error.what());
  }
}

}  // namespace

std::vector<subjects::Setting> law_settings() {
  return {{"law", "LAW", "The law, such as 'gamma(shape=2,rate=3)' (default: a built-in's own)"},
          {"cdf", "FORMULA", "The law as its cdf in x, such as '1-exp(-x^2)'"},
          {"pdf", "FORMULA", "The law as a density in x, which need not be normalised"},
          {"pmf", "FORMULA", "The law as masses at the integers k, which need not be normalised"},
          {"logpdf", "FORMULA", "The logarithm of such a density, for one that would overflow"},
          {"logpmf", "FORMULA", "The logarithm of such masses"},
          {"support", "ENDS",
           "Such as '[0,1)' or 0..inf (default: the line, or 0..inf for --pmf); an open end must "
           "never be drawn"},
          {"table", "FILE", "The law as rows of a value and its weight"},
          {"reference", "FILE", "A sample of the law, for a test of two samples"}};
}

Law requested_law(const subjects::Request& request, const std::string& fallback) {
  std::string kind;
  for (const char* name : {"law", "cdf", "pdf", "pmf", "logpdf", "logpmf", "table", "reference"}) {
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
