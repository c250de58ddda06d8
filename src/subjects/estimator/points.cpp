#include "src/subjects/estimator/points.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"
#include "src/judge/randomness.hpp"
#include "src/subjects/common/feed.hpp"
#include "src/subjects/estimator/method.hpp"
#include "src/support/text.hpp"
#include "tests_battery/estimator/point_tests.hpp"
#include "tests_battery/estimator/table.hpp"

namespace assay::estimator {
namespace {

using estimators::PointSet;

Plot scatter_plot(const PointSet& points) {
  const bool line = points.dimension == 1;
  Series series{.shape = Series::Shape::points};
  for (std::size_t i = 0; i < std::min<std::size_t>(points.size(), 1024); ++i) {
    series.x.push_back(points[i][0]);
    series.y.push_back(line ? static_cast<double>(i + 1) : points[i][1]);
  }
  return {.title = "The points",
          .caption = fmt::format("The first {}. An even set leaves no clumps and no holes.",
                                 grouped(series.x.size())),
          .x = {"x1"},
          .y = {line ? "point" : "x2"},
          .series = {series}};
}

// The whole set is one sample, which is at hand from the start.
class PointsTrial final : public judge::Trial {
 public:
  PointsTrial(const PointSet& points, const PointClaim& claim) : points_(points), claim_(claim) {}

  std::uint64_t advance(std::uint64_t count) override { return count; }

  std::vector<Outcome> look(double /*sigmas*/) override {
    found_ = examine_points(points_, claim_);
    return found_.outcomes;
  }

  [[nodiscard]] std::string undecided() const override { return found_.doubt; }

  void describe(Result& result) override {
    result.figures = found_.figures;
    result.notes.insert(result.notes.end(), found_.notes.begin(), found_.notes.end());
    result.warnings = found_.warnings;
    result.plots.push_back(scatter_plot(points_));
  }

 private:
  const PointSet& points_;
  const PointClaim& claim_;
  PointFindings found_;
};

void check_point_claim(const PointClaim& claim) {
  if (const double most = claim.discrepancy.value_or(1);
      std::isnan(most) || most <= 0 || most > 1) {
    throw Error(fmt::format("--discrepancy must be above 0 and at most 1, not {}", most));
  }
  if (std::isnan(claim.rounding) || claim.rounding < 0) {
    throw Error(fmt::format("the rounding must not be negative, but is {}", claim.rounding));
  }
}

void refuse_sizes(const Options& options) {
  if (options.count || !options.battery.empty() || !options.generator.empty()) {
    throw Error(
        "a point set is checked whole, and takes no --count, --battery or --generator; a built-in "
        "takes --size");
  }
}

Result judge_points(const PointSet& points, const PointClaim& claim, const std::string& source,
                    const Options& options, const Stop& stop) {
  const std::uint64_t size = points.size();
  const judge::Plan plan{
      .subject = Subject{.kind = "estimator",
                         .name = claim.name,
                         .source = source,
                         .law = fmt::format("even points in dimension {}", points.dimension),
                         .unit = "points"},
      .tests = point_tests(),
      .sizes = {size, size, size},
      .step = size,
      .supply = judge::Supply::capped,
      .stop = stop,
      .start = [&](int, std::uint64_t) { return std::make_unique<PointsTrial>(points, claim); }};
  return judge::run(plan, options);
}

PointSet read_points(input::Table& table, const subjects::Request& request, const Stop& stop) {
  PointSet points{table.headings.size(), {}};
  if (const auto list = request.text("columns")) {
    std::vector<std::size_t> columns;
    for (const std::string_view name : spec::split_list(*list)) {
      columns.push_back(table.column(name));  // NOLINT(performance-inefficient-vector-operation)
    }
    points.dimension = columns.size();
    table.select(std::move(columns));
  }
  const std::size_t width = points.dimension;
  std::vector<double> values(1024 * width);
  for (std::size_t rows = width == 0 ? 0 : 1024; rows == 1024;) {
    rows = table.read(values);
    for (std::size_t i = 0; i < rows * width; ++i) {
      if (std::isnan(values[i]) || values[i] < 0 || values[i] > 1) {
        throw Error(fmt::format("{}: the coordinate {} is outside [0,1]", table.place(i / width),
                                values[i]));
      }
      points.coordinates.push_back(values[i]);
    }
    if (points.coordinates.size() > std::size_t{1} << 26) {
      throw Error(fmt::format("{} has more than 2^26 coordinates", table.name));
    }
  }
  if (points.size() == 0 && !stop.requested()) {
    throw Error(fmt::format("{} has no points", table.name));
  }
  return points;
}

Result run_point_file(const subjects::Request& request, PointClaim claim, const Options& options) {
  refuse_sizes(options);
  const Stop stop(options.interrupt, options.seconds);
  const auto dimension = request.count("dimension", 1, 10'000);
  subjects::Feed feed(request, request.subject(),
                      {.raw_columns = dimension.value_or(1), .expected_columns = dimension},
                      options, stop);
  const auto table = feed.open(1, 1024);
  if (!dimension && table->format != "text" && table->shape.empty()) {
    throw Error(fmt::format("{} is raw {}, so it needs --dimension", table->name, table->format));
  }
  const PointSet points = read_points(*table, request, stop);
  if (dimension && *dimension != points.dimension) {
    throw Error(fmt::format("{} has {} columns, but --dimension is {}", table->name,
                            points.dimension, *dimension));
  }
  claim.name = feed.name();
  claim.rounding = std::max(claim.rounding, table->precision.step(0.999) / 2 * (1 + 1e-6));
  Result result = judge_points(points, claim, feed.source(), options, stop);
  result.subject.input = table->format;
  result.notes.insert(result.notes.end(), table->notes.begin(), table->notes.end());
  return result;
}

}  // namespace

subjects::Prepared prepare_points(const subjects::Request& request) {
  request.refuse({"problem", "truth", "truth-error", "level", "bias-tolerance", "error-tolerance"},
                 "does not apply to --points");
  PointClaim claim{.base = static_cast<unsigned>(request.count("base", 2, 1000).value_or(2)),
                   .discrepancy = request.real("discrepancy")};
  if (const auto net = request.count("net", 0, 31)) {
    claim.net = static_cast<unsigned>(*net);
  }
  check_point_claim(claim);
  const MethodDefinition* method = find_method(request.subject());
  if (method == nullptr) {
    request.refuse({"size"}, "is for a built-in point set; a file is checked whole");
    subjects::check_feed(request, request.subject(), names_in(method_definitions()));
    return [=](const Options& options) { return run_point_file(request, claim, options); };
  }
  if (method->points == nullptr) {
    throw Error(fmt::format("{} has no point set; halton, hammersley, lattice and sobol have",
                            method->name));
  }
  request.refuse({"exec", "input", "columns"}, "does not apply to a built-in");
  spec::Spec spec = spec::Spec::parse(request.subject());
  const auto points = std::make_shared<const PointSet>(
      method->points(spec, request.count("size", 1, 1 << 24).value_or(1024),
                     request.count("dimension", 1, 10'000).value_or(2)));
  spec.finish();
  claim.name = spec::format_spec(spec.name(), spec.in_force());
  return [=](const Options& options) {
    refuse_sizes(options);
    return judge_points(*points, claim, "built-in", options, {options.interrupt, options.seconds});
  };
}

}  // namespace assay::estimator

namespace assay {

Result test_points(const estimators::PointSet& points, const PointClaim& claim,
                   const Options& options) {
  estimator::refuse_sizes(options);
  estimator::check_point_claim(claim);
  estimator::require_unit_points(points);
  return estimator::judge_points(points, claim, "callable", options,
                                 {options.interrupt, options.seconds});
}

}  // namespace assay
