// Simulators and laws against answers that were worked out apart from both.
#include <fstream>
#include <iterator>
#include <map>

#include "src/subjects/process/model.hpp"
#include "test/helpers.hpp"
#include "test/subjects/process/subjects.hpp"
#include "tests_battery/process/martingales.hpp"

namespace assay::testing {
namespace {

// Checks the mean of a function of paths, within 5.5 standard errors.
void check_mean(const PathSampler& draw, int paths, const std::function<double(const Path&)>& of,
                double truth) {
  std::mt19937 engine(7);
  double sum = 0;
  double squares = 0;
  for (int path = 0; path < paths; ++path) {
    const double value = of(draw(engine)) - truth;
    sum += value;
    squares += value * value;
  }
  INFO("the mean is " << truth + sum / paths << ", not " << truth);
  CHECK(std::abs(sum) <= 5.5 * std::sqrt(squares));
}

double final_value(const Path& path) { return path.values.back(); }

auto ends_in(double state) {
  return [state](const Path& path) { return path.values.back() == state ? 1.0 : 0.0; };
}

auto squared_from(double mean) {
  return [mean](const Path& path) { return std::pow(path.values.back() - mean, 2); };
}

paths::Forecast forecast_of(std::string_view law, double start, double t) {
  return process::make_model(law)
      .claim.law(1)
      ->forecast({0, {start}}, t)
      .value_or(paths::Forecast{});
}

std::vector<paths::Innovation> innovations_of(std::string_view law,
                                              const std::vector<Path>& paths) {
  const auto reader = process::make_model(law).claim.law(1);
  paths::Evidence evidence;
  for (const Path& path : paths) {
    reader->read({path}, evidence);
  }
  return evidence.innovations;
}

}  // namespace

TEST_CASE("the repairable system has its stationary law, and its law at time 1") {
  const Process system("repairable_system");
  check_mean(system.at({1}), 100'000, ends_in(1), 0.474751);
  const std::array shares{69.0, 21.0, 36.0, 14.0, 9.0};
  for (std::size_t i = 0; i < shares.size(); ++i) {
    check_mean(system.until(6), 10'000, ends_in(static_cast<double>(i + 1)), shares[i] / 149);
  }
  CHECK(std::abs(forecast_of("repairable_system", 1, 40).mean - 320.0 / 149) < 1e-9);
  // State 1 comes first, so the uniforms of paths that end there fill (0, P).
  const auto uniforms = innovations_of(
      "repairable_system", std::vector<Path>(20'000, {.times = {0, 1}, .values = {1, 1}}));
  const double highest = std::ranges::max(uniforms, {}, [](const auto& one) {
                           return one.uniform.lower;
                         }).uniform.lower;
  CHECK(highest < 0.474752);
  CHECK(highest > 0.4744);
}

TEST_CASE("the maze has its shares of time, and period 2") {
  std::mt19937_64 engine(3);
  const Path path = Process("maze").on_grid(1, 400'000)(engine);
  std::map<double, std::array<double, 2>> visits;
  for (std::size_t k = 0; k < path.values.size(); ++k) {
    visits[path.values[k]][k % 2] += 16.0 / 400'000;
  }
  const std::array doors{1, 2, 3, 2, 3, 1, 3, 1};
  for (const auto& [room, shares] : visits) {
    CHECK(std::abs(shares[0] + shares[1] - doors.at(static_cast<std::size_t>(room) - 1)) < 0.07);
    CHECK(shares[0] * shares[1] == 0);
  }
  CHECK(visits.size() == 8);
  CHECK(std::abs(forecast_of("maze", 3, 200).mean + forecast_of("maze", 3, 201).mean - 9) < 1e-9);
}

TEST_CASE("a varying Poisson rate and the Moran model have their counts") {
  const auto count = [](const Path& path) { return static_cast<double>(path.times.size()); };
  check_mean(Process("poisson_process(rate=sin(t)^2)").until(50), 10'000, count, 25.126591);
  check_mean(Process("poisson_process(rate=sin(t)^2,method=inversion)").until(50), 10'000, count,
             25.126591);
  CHECK(std::abs(forecast_of("poisson_process(rate=sin(t)^2)", 0, 50).mean - 25.126591) < 1e-6);
  const paths::Forecast moran = forecast_of("moran(n=100,p=0.02)", 50, 30'000);
  CHECK(std::abs(moran.mean - 50) < 1e-6);
  CHECK(std::abs(moran.variance - 504.032) < 1e-3);
  check_mean(Process("moran").at({8000}), 1000, squared_from(50), 504.032);
}

TEST_CASE("named processes have the moments of their closed forms") {
  check_mean(Process("gbm(mu=0.3,sigma=0.5,start=2)").at({1}), 50'000, final_value,
             2 * std::exp(0.3));
  check_mean(Process("ou(theta=2,mean=1,sigma=3)").at({50}), 50'000, squared_from(1), 2.25);
  check_mean(Process("sde(drift=-x,diffusion=1)").on_grid(0.5, 30), 20'000, squared_from(0),
             1 / 1.5);
  check_mean(
      Process("brownian_bridge").at({0.25, 0.5}), 50'000,
      [](const Path& path) { return path.values[0] * path.values[1]; }, 0.125);
  check_mean(
      Process("conditioned_gaussian(covariance=min(s,t),times=1,values=2,noise=1)").at({0.5}),
      50'000, squared_from(0.5), 0.375);
  check_mean(Process("bridge_maximum").at({0}), 50'000, final_value,
             std::sqrt(std::numbers::pi / 8));
  check_mean(Process("yule").at({1}), 50'000, ends_in(2), std::exp(-1) * (1 - std::exp(-1)));
  check_mean(Process("mm1_queue").at({40}), 10'000, ends_in(1), 0.25);
  check_mean(Process("ehrenfest_jumps(n=6)").at({40}), 10'000, ends_in(3), 20.0 / 64);
  check_mean(Process("ehrenfest(n=6)").at({40}), 10'000, ends_in(2), 30.0 / 64);
  check_mean(Process("hypercube(n=3)").at({40}), 10'000, ends_in(5), 0.25);
  check_mean(Process("random_walk(p=0.3)").at({4}), 20'000, ends_in(0), 6 * 0.09 * 0.49);
  check_mean(Process("death_process(rate=0.001,start=1)").at({1}), 200'000, final_value,
             std::exp(-0.001));
  check_mean(
      Process("compound_poisson(rate=2,jump=exponential)").at({1.5}), 50'000,
      [](const Path& path) { return std::pow(path.values[0] - 3, 3); }, 18);
  check_mean(
      Process("spatial_poisson(rate=6*x*y,width=2)").points(), 20'000,
      [](const Path& path) { return static_cast<double>(path.values.size()) / 2; }, 6);
}

TEST_CASE("the four species keep their mass and have their stationary law") {
  // Of mass 2, the weights 5^a / (2^d a! b! c! d!) are 5 for AB and AC, 1 for BC, and 1/2 for BB,
  // CC and D.
  const PathSampler draw = Process("four_species(start=[1,1,0,0])").at({20});
  check_mean(draw, 5000, [](const Path& path) { return path.values[0]; }, 0.8);
  check_mean(draw, 5000, final_value, 0.04);
  check_mean(
      draw, 100,
      [](const Path& path) {
        return path.values[0] + path.values[1] + path.values[2] + 2 * path.values[3];
      },
      2);
}

TEST_CASE("the wait that a window cuts off runs on into the next path") {
  const auto found =
      innovations_of("poisson_process(rate=2)", {{Path::Form::events, {0.25}, {}, 1},
                                                 {Path::Form::events, {}, {}, 1},
                                                 {Path::Form::events, {0.5}, {}, 1}});
  std::vector<double> waits;
  for (const paths::Innovation& one : found) {
    if (one.stream == paths::Stream::waits) {
      waits.push_back(-std::log(one.uniform.upper));
    }
  }
  REQUIRE(waits.size() == 2);
  CHECK(std::abs(waits[0] - 0.5) < 1e-12);
  CHECK(std::abs(waits[1] - 4.5) < 1e-12);
}

TEST_CASE("the square-root diffusion has the transition law that SciPy gives") {
  struct Case {
    double dt;
    double to;
    double tail;
  };
  for (const auto& [dt, to, tail] : std::vector<Case>{{1, 1e-09, 1.47291e-07},
                                                      {1, 0.03, 0.477243},
                                                      {1, 0.7, 2.16857e-09},
                                                      {0.01, 0.012, 8.8466e-10},
                                                      {0.01, 0.085, 3.61257e-10},
                                                      {0.0001, 0.0365, 1.23588e-09},
                                                      {0.0001, 0.0437, 7.98442e-10}}) {
    const laws::Split u = innovations_of("cir(theta=1,mean=0.04,sigma=0.3)",
                                         {{.times = {0, dt}, .values = {0.04, to}}})
                              .at(0)
                              .uniform;
    CHECK(std::abs(std::min(u.lower, u.upper) / tail - 1) < 1e-3);
  }
}

TEST_CASE("the bound on a count lies above its exact tail, and not far above") {
  const auto log10_bound = [](double count, double expected, double trials) {
    return process::tally_log_p({.count = count, .expected = expected, .trials = trials}) /
           std::numbers::ln10;
  };
  // The exact tails are SciPy's.
  for (const auto& [bound, exact] :
       std::vector<std::pair<double, double>>{{log10_bound(0, 25, 0), -10.857},
                                              {log10_bound(1210, 1000, 0), -10.158},
                                              {log10_bound(6, 0.05, 0), -10.682},
                                              {log10_bound(395, 500, 1000), -10.784}}) {
    CHECK(bound > exact);
    CHECK(bound < exact + 3.7);
  }
}

TEST_CASE("the gate of processes leaves out no built-in") {
  std::ifstream file(ASSAY_FIXTURES "/../gates/processes.toml");
  const std::string gate(std::istreambuf_iterator<char>(file), {});
  for (const std::string& name : process::process_names()) {
    INFO(name);
    CHECK((gate.find("\n  \"" + name + "(") != std::string::npos ||
           gate.find("\n  \"" + name + "\"") != std::string::npos));
  }
}

}  // namespace assay::testing
