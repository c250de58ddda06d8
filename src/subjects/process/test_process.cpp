// Testing what a function draws: a built-in, or a user's callable.
#include "assay/run/test_process.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "assay/error.hpp"
#include "src/judge/randomness.hpp"
#include "src/precision/learner.hpp"
#include "src/subjects/process/path_trial.hpp"
#include "src/subjects/process/times.hpp"
#include "tests_battery/process/orders.hpp"
#include "tests_battery/process/table.hpp"

namespace assay::process {
namespace {

using Simulate = std::function<Path(RandomBits&)>;

void check_path(const Path& path, const Model& law, std::uint64_t number) {
  check_form(law, path.form);
  const std::size_t d = path.form == Path::Form::events ? 0 : law.claim.dimension;
  const std::size_t n = path.times.size();
  if (path.form == Path::Form::points ? n > 0 || path.values.size() % 2 != 0
                                      : path.values.size() != n * d || (d > 0 && n == 0)) {
    throw Error(
        fmt::format("path {} has {} times and {} values, but the law's states have {} coordinates",
                    number, n, path.values.size(), d));
  }
  const bool strict = path.form == Path::Form::snapshots;
  for (std::size_t k = 0; k < n; ++k) {
    const double t = path.times[k];
    const double before = k > 0 ? path.times[k - 1] : d == 0 ? 0 : -laws::infinity;
    if (!std::isfinite(t) || t < before || (strict && t == before)) {
      throw Error(fmt::format("times are out of order in path {}: time {} is {}, after {}", number,
                              k + 1, t, before));
    }
  }
  if (path.horizon && (strict || !std::isfinite(*path.horizon))) {
    throw Error(fmt::format(
        "path {} has a horizon, which must be finite and is for jumps and events; set its form",
        number));
  }
  if (path.horizon && n > 0 && path.times.back() > *path.horizon * (1 + 1e-7)) {
    throw Error(fmt::format("path {} reaches time {}, beyond its horizon {}", number,
                            path.times.back(), *path.horizon));
  }
}

class DrawnPaths final : public PathSource {
 public:
  DrawnPaths(const Simulate& simulate, const Model& law, Generator generator, bool rounded)
      : simulate_(simulate), law_(law), generator_(std::move(generator)), rounded_(rounded) {}

  std::uint64_t next(std::uint64_t /*wanted*/, paths::Piece& piece) override {
    RandomBits bits(generator_);
    piece = {simulate_(bits)};
    Path& path = piece.path;
    if (path.form == Path::Form::snapshots && path.values.empty()) {
      path.form = Path::Form::events;
    }
    check_path(path, law_, ++drawn_);
    if (!lengths_.allow(path)) {
      throw Error(fmt::format(
          "path {} has another number of events than the first, so the end of the window matters; "
          "set its horizon",
          drawn_));
    }
    if (rounded_) {
      times_.observe(path.times);
      values_.observe(path.values);
      piece.times = times_.result();
      piece.values = values_.result();
      if (path.form == Path::Form::snapshots) {
        even_out(piece);
      }
    }
    return 1;
  }

 private:
  const Simulate& simulate_;
  const Model& law_;
  Generator generator_;
  bool rounded_;
  std::uint64_t drawn_ = 0;
  FixedLength lengths_;
  precision::Learner times_;
  precision::Learner values_;
};

// From a few paths that no attempt sees. Each path has some work of its own, too.
double numbers_in_a_path(const Simulate& simulate, const Model& law, const Options& options) {
  DrawnPaths pilot(simulate, law, judge::job_generator(options, 1, 2), false);
  double numbers = 0;
  double paths = 0;
  for (paths::Piece piece; paths < 16 && numbers < 1e4; ++paths) {
    pilot.next(1, piece);
    numbers += static_cast<double>(std::max(piece.path.times.size(), piece.path.values.size()));
  }
  return numbers / paths + 16;
}

}  // namespace

Result test_simulator(const Simulate& simulate, const Model& law, Subject subject, bool rounded,
                      const Options& options) {
  judge::Plan plan = plan_for(law, numbers_in_a_path(simulate, law, options), options);
  plan.subject.name = std::move(subject.name);
  plan.subject.source = std::move(subject.source);
  plan.subject.input = std::move(subject.input);
  plan.start = [&](int attempt, std::uint64_t) {
    return path_trial(law,
                      std::make_shared<DrawnPaths>(simulate, law,
                                                   judge::job_generator(options, attempt), rounded),
                      options, attempt, plan.stop);
  };
  return judge::run(plan, options);
}

void check_claim(const SchemeClaim& claim) {
  const auto valid = [](double order) { return order > 0 && order <= 4; };
  if (!valid(claim.strong_order) || !valid(claim.weak_order)) {
    throw Error("a claimed order must be above 0 and at most 4");
  }
  if (!(claim.horizon > 0) || std::isinf(claim.horizon) || claim.steps < 1 ||
      claim.steps > 1 << 18) {
    throw Error("a scheme needs a horizon above 0, and from 1 to 262,144 steps");
  }
}

Result test_orders(const processes::Scheme& scheme, const processes::Sde& sde,
                   const SchemeClaim& claim, Subject subject, const Options& options) {
  check_sde(sde);
  check_claim(claim);
  subject.kind = "process";
  subject.unit = "paths";
  subject.law = fmt::format("strong order {}, weak order {}", claim.strong_order, claim.weak_order);
  const std::uint64_t standard =
      std::max<std::uint64_t>(1024, (1 << 17) / (claim.steps * sde.start.size()));
  const judge::Plan plan{
      .subject = std::move(subject),
      .tests = order_tests(),
      .sizes = {std::max<std::uint64_t>(256, standard / 8), standard, 16 * standard},
      .least = 256,
      .step = 16,
      .stop = Stop(options.interrupt, options.seconds),
      .start = [&](int attempt, std::uint64_t) {
        return order_trial(scheme, sde, claim, judge::job_generator(options, attempt));
      }};
  return judge::run(plan, options);
}

}  // namespace assay::process

namespace assay {

Result test_process(const std::function<Path(RandomBits&)>& simulate, const Process& law,
                    const Options& options) {
  return process::test_simulator(simulate, law.model(),
                                 {.name = "a callable", .source = "callable"}, true, options);
}

Result test_process_step(const std::function<double(RandomBits&, double, double, double)>& step,
                         const Process& law, const ProcessGrid& grid, const Options& options) {
  if (!(grid.dt > 0) || grid.steps < 1 || grid.steps > processes::most_moves) {
    throw Error("the grid needs a dt above 0, and from 1 to 100,000,000 steps");
  }
  const auto simulate = [&](RandomBits& bits) {
    Path path{.times = {0}, .values = {grid.start}};
    for (std::size_t k = 1; k <= grid.steps; ++k) {
      path.values.push_back(step(bits, path.values.back(), path.times.back(), grid.dt));
      path.times.push_back(static_cast<double>(k) * grid.dt);
    }
    return path;
  };
  return test_process(simulate, law, options);
}

Result test_scheme(const processes::Scheme& scheme, const processes::Sde& sde,
                   const SchemeClaim& claim, const Options& options) {
  return process::test_orders(scheme, sde, claim, {.name = "a scheme", .source = "callable"},
                              options);
}

}  // namespace assay
