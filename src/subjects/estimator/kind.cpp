#include "src/subjects/estimator/kind.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"
#include "assay/generators/generator.hpp"
#include "src/spec/formula.hpp"
#include "src/spec/number.hpp"
#include "src/subjects/common/feed.hpp"
#include "src/subjects/estimator/live.hpp"
#include "src/subjects/estimator/points.hpp"
#include "src/subjects/estimator/rows.hpp"
#include "src/support/text.hpp"
#include "tests_battery/estimator/point_tests.hpp"
#include "tests_battery/estimator/table.hpp"

namespace assay::estimator {
namespace {

// A truth typed with six or more digits is taken as rounded in the last; a shorter one as exact.
double rounding_of_truth(std::string_view text, double truth) {
  std::string digits(text.substr(0, text.find_first_of("eE")));
  if (!spec::parse_real(text) || text.find_first_of("/^") != std::string_view::npos || truth == 0 ||
      digits.find('.') == std::string::npos) {
    return 0;
  }
  std::erase_if(digits, [](char letter) { return letter < '0' || letter > '9'; });
  const auto significant = static_cast<double>(digits.size() - digits.find_first_not_of('0'));
  return significant < 6
             ? 0
             : std::pow(10.0, std::floor(std::log10(std::abs(truth))) + 1 - significant) / 2;
}

// A number, or a formula such as exp(1)-1.
double truth_in(const std::string& text) {
  const std::optional<double> number = spec::parse_real(text);
  return number ? *number : spec::Formula("--truth", text, {})(std::span<const double>{});
}

Claim claim_of(const subjects::Request& request) {
  const double truth = truth_in(request.text("truth").value_or("0"));
  const Claim claim{
      .truth = truth,
      .truth_error = request.real("truth-error")
                         .value_or(rounding_of_truth(request.text("truth").value_or(""), truth)),
      .level = request.real("level").value_or(0.95),
      .bias_tolerance = request.real("bias-tolerance"),
      .error_tolerance = request.real("error-tolerance")};
  check_claim(claim);
  return claim;
}

// --truth replaces a problem's own answer.
std::vector<Quantity> quantities_of(const subjects::Request& request,
                                    const problems::Problem& problem, const Method& method,
                                    Claim claim) {
  if (!method.bias_order) {
    claim.bias_tolerance = claim.bias_tolerance.value_or(0);
  }
  if (method.exact_error) {
    claim.error_tolerance = claim.error_tolerance.value_or(0);
  }
  claim.known_shortfall =
      method.known_shortfall + (method.exact_error ? 0 : usual_shortfall(method.size));
  claim.bias_order = method.bias_order.value_or(1);
  claim.trials = method.plain_draws ? static_cast<double>(method.size) : 0;
  if (!method.gradient && !problem.truth && !request.has("truth")) {
    throw Error(fmt::format("the problem {} needs --truth", in_quotes(problem.name)));
  }
  const std::vector<double> truths =
      method.gradient ? problem.gradient.truths : std::vector{problem.truth.value_or(0)};
  if (truths.size() > 1) {
    request.refuse({"truth"}, "is one number, but this gradient has several");
  }
  std::vector<Quantity> quantities(truths.size(), {.claim = claim});
  for (std::size_t k = 0; k < truths.size(); ++k) {
    quantities[k].name = truths.size() > 1 ? problem.gradient.names[k] : "";
    quantities[k].claim.truth = request.has("truth") ? claim.truth : truths[k];
  }
  return quantities;
}

subjects::Prepared prepare_built_in(const subjects::Request& request,
                                    const MethodDefinition& definition) {
  request.refuse({"exec", "input", "columns"}, "does not apply to a built-in");
  const Claim claim = claim_of(request);
  const problems::Problem problem =
      problems::make_problem(request.text("problem").value_or(std::string(definition.problem)));
  spec::Spec spec = spec::Spec::parse(request.subject());
  Live live{.method = definition.make(
                {spec, problem, request.count("size", 2, 10'000'000), claim.level})};
  spec.finish();
  live.quantities = quantities_of(request, problem, live.method, claim);
  live.subject =
      Subject{.kind = "estimator",
              .name = spec::format_spec(spec.name(), spec.in_force()),
              .source = "built-in",
              .law = live.method.gradient ? "the gradient of " + problem.name : problem.name,
              .unit = "replications"};
  if (!live.method.gradient) {
    live.plain_variance = problem.variance;
    live.plain = {problem.dimension, problem.integrand};
  }
  // One replication shows a size or a parameter that the method refuses.
  if (live.method.size <= 100'000) {
    Generator engine("xoshiro256pp");
    RandomBits bits(engine);
    live.method.at(live.method.size)(bits);
  }
  return [live = std::move(live)](const Options& options) { return run_live(live, options); };
}

subjects::Prepared prepare_estimator(const subjects::Request& request) {
  if (request.flag("points")) {
    return prepare_points(request);
  }
  request.refuse({"net", "base", "discrepancy", "dimension"}, "needs --points");
  if (const MethodDefinition* definition = find_method(request.subject())) {
    return prepare_built_in(request, *definition);
  }
  subjects::check_feed(request, request.subject(), names_in(method_definitions()));
  request.refuse({"size"}, "is for built-in methods");
  Claim claim = claim_of(request);
  if (const auto name = request.text("problem")) {
    request.refuse({"truth"}, "and --problem both give the answer; leave one out");
    const std::optional<double> truth = problems::make_problem(*name).truth;
    if (!truth) {
      throw Error(
          fmt::format("{} has no known answer; give --truth in its place", in_quotes(*name)));
    }
    claim.truth = *truth;
  } else if (!request.has("truth")) {
    throw Error("estimates need --truth, the exact answer, or a --problem that has one");
  }
  if (const auto columns = request.text("columns")) {
    if (const std::size_t count = spec::split_list(*columns).size(); count != 2 && count != 4) {
      throw Error(fmt::format("--columns must be ESTIMATE,SE or ESTIMATE,SE,LOWER,UPPER, not {}",
                              in_quotes(*columns)));
    }
  }
  return [=](const Options& options) { return run_rows(request, claim, options); };
}

std::vector<CatalogueEntry> estimator_catalogue() {
  std::vector<CatalogueEntry> entries;
  for (const MethodDefinition& method : method_definitions()) {
    entries.push_back({"estimator", std::string(method.name), std::string(method.summary),
                       fmt::format("{}\n\nIts problem is {} unless --problem gives another.",
                                   method.details, method.problem)});
  }
  for (const problems::Definition& problem : problems::definitions()) {
    entries.push_back({"problem", std::string(problem.name), std::string(problem.summary),
                       std::string(problem.details)});
  }
  for (const auto& tests : {replication_tests(), point_tests()}) {
    std::ranges::move(judge::catalogue_of("estimator test", tests), std::back_inserter(entries));
  }
  return entries;
}

}  // namespace

subjects::Kind kind() {
  std::vector<subjects::Setting> settings{
      {"problem", "NAME", "A problem with an exact answer, such as bridge"},
      {"size", "N", "The evaluations in each replication of a built-in, or its points"},
      {"truth", "X", "The exact answer, such as 1339/1440 or exp(1)-1"},
      {"truth-error", "X", "How far off the truth may itself be"},
      {"level", "P", "The level of the intervals (default 0.95)"},
      {"bias-tolerance", "X",
       "The bias allowed, in standard errors; 0 for an unbiased method (default: what a method "
       "that "
       "is right in the limit may show)"},
      {"error-tolerance", "X", "The share by which stated errors may be off (default: likewise)"},
      {"columns", "A,B,...",
       "The columns of the estimate, its error and perhaps its interval, by heading or number"},
      {"points", "", "Check a point set of the unit cube, a point to a row"},
      {"dimension", "N", "The dimension of built-in or raw points (default 2 for a built-in)"},
      {"net", "T", "The points must be a (T,m,s)-net"},
      {"base", "B", "The base of the net (default 2)"},
      {"discrepancy", "X", "The points' star discrepancy must be at most this"}};
  std::ranges::move(subjects::feed_settings(), std::back_inserter(settings));
  return {
      .name = "estimator",
      .summary = "Test a Monte Carlo estimator against an exact answer",
      .subject_help = "A method such as antithetic, a file of estimate,se rows, or - for a pipe",
      .settings = std::move(settings),
      .prepare = prepare_estimator,
      .catalogue = estimator_catalogue};
}

}  // namespace assay::estimator
