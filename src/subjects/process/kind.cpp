// assay process: a built-in, a scheme for a built-in's SDE, or a user's data.
#include "src/subjects/process/kind.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"
#include "src/judge/randomness.hpp"
#include "src/spec/formula.hpp"
#include "src/subjects/common/feed.hpp"
#include "src/subjects/process/drawing.hpp"
#include "src/subjects/process/layout_detection.hpp"
#include "src/subjects/process/table_paths.hpp"
#include "tests_battery/process/orders.hpp"
#include "tests_battery/process/table.hpp"

namespace assay::process {
namespace {

subjects::Prepared prepare_built_in(const subjects::Request& request) {
  const std::string law_text = request.text("law").value_or(request.subject());
  const Model subject = make_model(request.subject());
  const Model law = make_model(law_text);
  Drawing drawing(request, subject);
  // A path is judged from its first state, so the step to the first time needs the start.
  if (!drawing.times.empty() && drawing.times[0] > 0 && !law.claim.unconditional) {
    drawing.times.insert(drawing.times.begin(), 0);
  }
  check_form(law, drawing.form);
  if (law.claim.dimension != subject.claim.dimension) {
    throw Error(fmt::format("the subject has {} coordinates, but the law has {}",
                            subject.claim.dimension, law.claim.dimension));
  }
  // Formulas serve one thread, so each run reads its own.
  return [text = request.subject(), law_text, drawing](const Options& options) {
    const Process process(text);
    const PathSampler draw = drawing.sampler(process);
    return test_simulator([&](RandomBits& bits) { return draw(bits); }, make_model(law_text),
                          {.name = process.name(), .source = "built-in", .input = drawing.words()},
                          false, options);
  };
}

processes::Scheme scheme_named(const std::string& text, const processes::Sde& sde) {
  if (text == "euler" || text == "milstein") {
    return text == "euler" ? processes::euler_scheme(sde) : processes::milstein_scheme(sde);
  }
  if (sde.start.size() != 1 || sde.noises != 1) {
    throw Error(
        "--scheme must be euler or milstein; a formula is for an SDE of one coordinate and one "
        "noise");
  }
  return [sde, next = spec::Formula("--scheme", text, {"x", "t", "h", "dw", "a", "b"})](
             double t, double h, std::span<const double> dw, std::span<double> x) {
    double a = 0;
    double b = 0;
    sde.drift(t, x, {&a, 1});
    sde.diffusion(t, x, {&b, 1});
    x[0] = next({x[0], t, h, dw[0], a, b});
  };
}

subjects::Prepared prepare_scheme(const subjects::Request& request, const std::string& scheme) {
  request.refuse({"law", "dt", "at"},
                 "cannot be combined with --scheme, which takes --steps and --horizon");
  const SchemeClaim claim{
      positive_option(request, "strong-order").value_or(scheme == "milstein" ? 1 : 0.5),
      positive_option(request, "weak-order").value_or(1),
      positive_option(request, "horizon").value_or(1),
      request.count("steps", 1, 1 << 18).value_or(16)};
  check_claim(claim);
  const auto equation = [text = request.subject()] {
    const Model model = make_model(text);
    if (!model.sde) {
      throw Error(
          fmt::format("--scheme needs an SDE, such as sde(...) or gbm, not {}", model.name));
    }
    return std::pair(model.name, *model.sde);
  };
  scheme_named(scheme, equation().second);
  return [=](const Options& options) {
    const auto [name, sde] = equation();
    return test_orders(scheme_named(scheme, sde), sde, claim,
                       {.name = fmt::format("{} on {}", scheme, name), .source = "built-in"},
                       options);
  };
}

// Data that never show state 0 but reach state n number a matrix's states from 1.
bool counts_from_one(const TablePaths& paths, std::size_t states) {
  double least = laws::infinity;
  double most = 0;
  for (const std::size_t column : paths.layout().value_columns) {
    for (const double value : paths.rows().column(column)) {
      least = std::min(least, value);
      most = std::max(most, value);
    }
  }
  return states > 0 && least >= 1 && most == static_cast<double>(states);
}

// A short last line would stop the reader before it had a look, so a file is opened twice.
bool holds_wrapped_path(const subjects::Request& request, const LayoutOptions& layout,
                        const Model& law, const Stop& stop) {
  std::error_code failure;
  if (law.claim.dimension != 1 || !layout.columns.empty() || layout.time_column ||
      layout.path_column || layout.paths.value_or("one") != "one" ||
      input::Plugin::named_by(request.subject()) || request.subject() == "-" ||
      !std::filesystem::is_regular_file(request.path(request.subject()), failure)) {
    return false;
  }
  const auto table = subjects::Feed(request, request.subject(), {}, {}, stop).open(1, 0);
  if (table->format != "text" || table->has_header || table->headings.size() < 2) {
    return false;
  }
  std::vector<double> values;
  try {
    for (std::vector<double> row(table->headings.size());
         values.size() < 1 << 16 && table->read(row) == 1;) {
      values.insert(values.end(), row.begin(), row.end());
    }
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the real reading reports it.
  }
  return wraps(values, table->headings.size(), law.family == Family::events);
}

Result test_data(const subjects::Request& request, const std::string& law_text,
                 const Options& options) {
  if (!options.generator.empty()) {
    throw Error("--generator is for subjects that draw on a generator");
  }
  Model law = make_model(law_text);
  LayoutOptions layout(request, law);
  // A command is told how many paths to write before their layout is known.
  judge::Plan plan = plan_for(
      law, layout.paths == "one" ? 1 : static_cast<double>(layout.steps.value_or(law.steps)),
      options);
  const judge::Sizes announced = plan.sizes;
  layout.flat = layout.flat || holds_wrapped_path(request, layout, law, plan.stop);
  subjects::Feed feed(request, request.subject(), {.flat = layout.flat, .round_start = true},
                      options, plan.stop);
  const bool endless = feed.supply() != judge::Supply::whole;
  auto table = feed.open(1, judge::planned_count(announced, options));
  const Stop stop = plan.stop;
  auto paths = std::make_shared<TablePaths>(table, layout, law, endless, stop);
  if (counts_from_one(*paths, law.unnumbered_states)) {
    law = make_model(law_text.substr(0, law_text.rfind(')')) + ",first=1)");
  }
  plan = plan_for(law, paths->numbers_in_a_unit(), options);
  plan.stop = stop;
  if (feed.source() == "command" && !options.battery.empty()) {
    plan.sizes = announced;
  }
  const Path::Form form = paths->layout().form;
  if (paths->in_stretches()) {
    plan.subject.unit = form == Path::Form::snapshots ? "steps"
                        : form == Path::Form::jumps   ? "jumps"
                                                      : "events";
  }
  plan.subject.name = feed.name();
  plan.subject.source = feed.source();
  plan.subject.input = table->format;
  plan.supply = feed.supply();
  plan.start = [&](int attempt, std::uint64_t count) -> std::unique_ptr<judge::Trial> {
    if (attempt > 1) {
      const auto fresh = feed.open(attempt, count);
      if (!fresh) {
        return nullptr;
      }
      if (fresh != table) {
        table = fresh;
        paths = std::make_shared<TablePaths>(table, layout, law, endless, stop);
      }
    }
    paths->begin(count);
    return path_trial(law, paths, options, attempt, stop);
  };
  return feed.judge(plan, options);
}

subjects::Prepared prepare_process(const subjects::Request& request) {
  const auto scheme = request.text("scheme");
  if (!scheme) {
    request.refuse({"strong-order", "weak-order"}, "needs --scheme");
  }
  if (names_process(request.subject())) {
    request.refuse({"exec", "input", "paths", "record", "column", "time-column", "path-column",
                    "first-time", "skipped"},
                   "is for data, not for a built-in");
    return scheme ? prepare_scheme(request, *scheme) : prepare_built_in(request);
  }
  subjects::check_feed(request, request.subject(), process_names());
  request.refuse({"scheme", "at"}, "is for a built-in, not for data");
  const auto law = request.text("law");
  if (!law) {
    throw Error("data need the law that they claim, such as --law 'ou(theta=1,mean=0,sigma=1)'");
  }
  static_cast<void>(LayoutOptions(request, make_model(*law)));
  return [request, law = *law](const Options& options) { return test_data(request, law, options); };
}

std::vector<CatalogueEntry> whole_catalogue() {
  std::vector<CatalogueEntry> entries = process_catalogue();
  std::ranges::move(judge::catalogue_of("process test", judge::joined(tests(), order_tests())),
                    std::back_inserter(entries));
  return entries;
}

}  // namespace

subjects::Kind kind() {
  std::vector<subjects::Setting> settings{
      {"law", "LAW", "The process that the paths claim to follow (default: the built-in itself)"},
      {"dt", "STEP", "The time between snapshots on an even grid", false, true},
      {"steps", "N", "The steps of each path", false, true},
      {"horizon", "T", "When each path's window ends", false, true},
      {"at", "T1,T2,...", "Draw a built-in at these times", false, true},
      {"paths", "HOW", "Data hold one path, or paths in rows or in columns: one, rows or columns"},
      {"column", "NAME",
       "A column of values, by heading or by number from 1; or all, for values wrapped over lines",
       true},
      {"time-column", "NAME", "The column of times"},
      {"path-column", "NAME", "The column that numbers the paths"},
      {"skipped", "WHAT",
       "Path numbers without rows are empty paths, or unused labels: empty or unused"},
      {"first-time", "T", "The time of the first snapshot, or when a window of events opens"},
      {"record", "WHAT", "The rows of a jump process are snapshots, or its jumps"},
      {"scheme", "SCHEME",
       "Measure the orders of euler, milstein, or a formula in x, t, h, dw, a and b"},
      {"strong-order", "P", "The scheme's claim (default 0.5; 1 for milstein)"},
      {"weak-order", "P", "The scheme's claim (default 1)"}};
  std::ranges::copy(subjects::feed_settings(), std::back_inserter(settings));
  return {.name = "process",
          .summary = "Test the paths of a random process",
          .subject_help = "A built-in such as 'ou(theta=1)', or a file or - with --law",
          .settings = std::move(settings),
          .prepare = prepare_process,
          .catalogue = whole_catalogue,
          .emits = names_process,
          .emit = emit_paths};
}

}  // namespace assay::process
