// `assay sampler`: a built-in, its sweep, or draws from outside.
#include "src/subjects/sampler/kind.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "assay/error.hpp"
#include "assay/samplers/sampler.hpp"
#include "samplers/distributions/table.hpp"
#include "src/judge/randomness.hpp"
#include "src/subjects/common/feed.hpp"
#include "src/subjects/sampler/columns.hpp"
#include "src/subjects/sampler/doubtful_line.hpp"
#include "src/subjects/sampler/draw_trial.hpp"
#include "src/subjects/sampler/in_process.hpp"
#include "src/support/text.hpp"
#include "tests_battery/joint/table.hpp"
#include "tests_battery/sampler/scalar_tests.hpp"

namespace assay::sampler {
namespace {

using subjects::Request;

std::optional<unsigned> declared_bits(const Request& request) {
  const auto bits = request.count("bits", 8, 64);
  return bits ? std::optional(static_cast<unsigned>(*bits)) : std::nullopt;
}

// "gamma (1).csv" is a file.
bool names_sampler(std::string_view subject) {
  return samplers::find_definition(subject) != nullptr &&
         (subject.ends_with(')') || subject.find('(') == std::string_view::npos ||
          subject.find('=') != std::string_view::npos);
}

detail::Draws built_in_draws(const Sampler& sampler) {
  return {.fill =
              [sampler](RandomBits& bits, std::size_t dimension, std::span<double> values,
                        std::span<std::int64_t> integers) {
                if (dimension != sampler.dimension()) {
                  detail::refuse_dimension(sampler.dimension(), dimension);
                }
                if (sampler.integers()) {
                  sampler.fill(bits, integers);
                  std::ranges::transform(integers, values.begin(),
                                         [](std::int64_t k) { return static_cast<double>(k); });
                } else {
                  sampler.fill(bits, values);
                }
              },
          .takes_bits = true,
          .integers = sampler.integers()};
}

void refuse_feed(const Request& request) {
  request.refuse({"exec", "input", "column"}, "is for draws from outside, not for a built-in");
}

subjects::Prepared prepare_built_in(const Request& request) {
  refuse_feed(request);
  const Sampler sampler(request.subject(), request.text("method").value_or(""));
  const SamplerDescription description{
      request.has("method") ? fmt::format("{} by {}", sampler.name(), sampler.method())
                            : sampler.name(),
      declared_bits(request)};
  const Law law = requested_law(request, sampler.name());
  if (const auto& scalar = law.state().scalar;
      scalar && scalar->discrete() && !sampler.integers() && !request.has("law") &&
      scalar->split(-0x1p53).lower + scalar->split(0x1p53).upper > 1e-18) {
    throw Error(fmt::format("{} gives doubles, which cannot hold its integers beyond 2^53",
                            sampler.name()));
  }
  return [sampler, description, law](const Options& options) {
    return test_in_process(built_in_draws(sampler), law, options, description, "built-in");
  };
}

// A method need not serve every point of the sweep.
std::optional<subjects::Sweep> requested_sweep(const Request& request) {
  if (!request.flag("sweep") || !names_sampler(request.subject())) {
    return std::nullopt;
  }
  refuse_feed(request);
  request.refuse({"law", "cdf", "pdf", "pmf", "logpdf", "logpmf", "support", "table", "reference"},
                 "does not go with --sweep, which tests each point against its own law");
  const samplers::Definition& definition = *samplers::find_definition(request.subject());
  std::vector<std::string> points(definition.sweep.begin(), definition.sweep.end());
  const std::string method = request.text("method").value_or("");
  if (request.subject().ends_with(')')) {
    points.insert(points.begin(), Sampler(request.subject(), method).name());
  }
  subjects::Sweep sweep{
      .subject = Subject{
          .kind = "sampler",
          .name = fmt::format("{}{}{}", definition.name, method.empty() ? "" : " by ", method),
          .source = "built-in"}};
  std::string refusal;
  for (const std::string& point : points) {
    try {
      const Sampler served(point, method);
    } catch (const Error& error) {
      refusal = error.what();
      sweep.notes.push_back(fmt::format("Left out, since {}.", refusal));
      continue;
    }
    Check& one = sweep.points.emplace_back(Check{"sampler", {point}});
    for (const char* name : {"method", "bits"}) {
      if (const auto value = request.text(name)) {
        one.settings.emplace_back(name, *value);
      }
    }
  }
  if (sweep.points.empty()) {
    throw Error(refusal);
  }
  return sweep;
}

DrawSource table_source(const std::shared_ptr<input::Table>& table, std::size_t values_to_a_row) {
  return {.read =
              [=](std::span<double> values, std::span<std::int64_t> integers) {
                const std::size_t rows = table->read(values, integers);
                if (rows % values_to_a_row != 0) {
                  throw Error(fmt::format("{} ends in the middle of a draw of {} values",
                                          table->name, values_to_a_row));
                }
                return rows / values_to_a_row;
              },
          .precision = [table] { return table->precision; },
          .describe =
              [table](Result& result) {
                result.subject.input = table->format;
                result.notes.insert(result.notes.begin(), table->notes.begin(), table->notes.end());
              }};
}

Result test_feed(const Request& request, const Law& law, const Options& options) {
  if (!options.generator.empty()) {
    throw Error("--generator drives a built-in, but these draws come from outside");
  }
  const std::size_t dimension = law.state().dimension();
  const bool flat = request.text("column") == "all";
  judge::Plan plan = plan_for(law, Stop(options.interrupt, options.seconds));
  judge::planned_count(plan.sizes, options);
  subjects::Feed feed(
      request, request.subject(),
      {.raw_columns = dimension,
       .expected_columns = request.has("column") ? std::nullopt : std::optional(dimension),
       .flat = flat},
      options, plan.stop);
  plan.subject.name = feed.name();
  plan.subject.source = feed.source();
  plan.subject.bits = declared_bits(request).value_or(0);
  plan.supply = law.state().reference && feed.supply() == judge::Supply::fresh
                    ? judge::Supply::capped
                    : feed.supply();
  std::optional<DoubtfulLine> first_line;
  plan.start = [&](int attempt, std::uint64_t count) -> std::unique_ptr<judge::Trial> {
    const std::shared_ptr<input::Table> table = feed.open(attempt, count);
    if (!flat && !plan.stop.requested()) {
      choose_columns(*table, request.text("column"), dimension);
    }
    if (table->doubtful_line && attempt == 1) {
      first_line.emplace(*table, law);
    }
    DrawSource source = table_source(table, flat ? dimension : 1);
    source.bits = declared_bits(request);
    return start_trial(std::move(source), law, judge::job_seed(judge::seed_of(options), attempt));
  };
  Result result = feed.judge(plan, options);
  if (first_line) {
    first_line->settle(result);
  }
  return result;
}

subjects::Prepared prepare_sampler(const Request& request) {
  if (names_sampler(request.subject())) {
    return prepare_built_in(request);
  }
  subjects::check_feed(request, request.subject(), names_in(samplers::definitions()));
  request.refuse({"method", "sweep"}, "is for a built-in sampler; for a command, see --grid");
  declared_bits(request);
  return [request, law = requested_law(request, "")](const Options& options) {
    return test_feed(request, law, options);
  };
}

std::vector<CatalogueEntry> sampler_catalogue() {
  std::vector<CatalogueEntry> entries;
  for (const samplers::Definition& sampler : samplers::definitions()) {
    entries.push_back(  // NOLINT(performance-inefficient-vector-operation)
        {"sampler", std::string(sampler.name), std::string(sampler.summary),
         std::string(sampler.details)});
  }
  const judge::Tests tests = judge::joined(scalar_tests(), joint::tests());
  std::ranges::move(judge::catalogue_of("sampler test", tests), std::back_inserter(entries));
  return entries;
}

void emit_draws(const Request& request, const Options& options, const EmitOptions& amount,
                const subjects::Sink& sink) {
  request.refuse({"exec", "input", "bits"}, "is for a generator's words");
  const Sampler sampler(request.subject(), request.text("method").value_or(""));
  const std::size_t dimension = sampler.dimension();
  amount.announce(fmt::format("--law {}{}", shell_word(sampler.name()),
                              amount.text          ? ""
                              : sampler.integers() ? " --input i64"
                                                   : " --input f64"));
  Generator generator = judge::job_generator(options, 1);
  const auto write = [&]<class Value>(std::vector<Value> values) {
    for (std::uint64_t left = amount.count.value_or(low_mask(64)); left > 0;) {
      const std::size_t draws = std::min<std::uint64_t>(left, (1 << 15) / dimension + 1);
      values.resize(draws * dimension);
      sampler.fill(generator, values);
      std::string lines;
      for (std::size_t row = 0; amount.text && row < draws; ++row) {
        fmt::format_to(std::back_inserter(lines), "{}\n",
                       fmt::join(std::span(values).subspan(row * dimension, dimension), ","));
      }
      const std::string_view raw(reinterpret_cast<const char*>(values.data()), 8 * values.size());
      left = sink(amount.text ? lines : raw) ? left - draws : 0;
    }
  };
  sampler.integers() ? write(std::vector<std::int64_t>{}) : write(std::vector<double>{});
}

}  // namespace

subjects::Kind kind() {
  std::vector<subjects::Setting> settings{
      {.name = "method",
       .value = "NAME",
       .help = "A built-in's algorithm; see 'assay explain'",
       .emitted = true},
      {"sweep", "", "Test a built-in at its switch points and extremes"}};
  for (const auto& more : {law_settings(), subjects::feed_settings()}) {
    settings.insert(settings.end(), more.begin(), more.end());
  }
  settings.push_back(
      {"column", "NAME|N", "The column to read, several for vectors, or 'all' in turn"});
  settings.push_back({"bits", "N", "The random bits in the sampler's uniforms, if few: 32 or 24"});
  return {.name = "sampler",
          .summary = "Test draws against their law",
          .subject_help = "A built-in such as 'gamma(shape=0.5)', a file, or - for a pipe",
          .settings = std::move(settings),
          .prepare = prepare_sampler,
          .sweep = requested_sweep,
          .catalogue = sampler_catalogue,
          .emits = names_sampler,
          .emit = emit_draws};
}

}  // namespace assay::sampler
