// Defects that show in printed paths, and false alarms from printing.
#include <map>
#include <numeric>

#include "test/calibrating.hpp"
#include "test/subjects/process/path_data.hpp"

namespace assay::testing::path_data {

TEST_CASE("the wait that the last window cuts off is judged") {
  const std::vector<double> times = event_times(20'000);
  Rows jumps{{0, 0}};
  for (const double t : times) {
    jumps.push_back({t, jumps.back()[1] + 1});
  }
  for (const auto& [text, law] : {std::pair(printed(turned({times})), "poisson_process(rate=2)"),
                                  std::pair(printed(jumps), "birth_death(birth=2,death=0)")}) {
    const auto until = [&data = text, claim = law](double horizon) {
      return test_text(data, claim, {{"horizon", fmt::to_string(horizon)}});
    };
    CHECK(failed_test(until(times.back() + 25), "last_wait"));
    CHECK(until(times.back() + 0.5).passed());
    const Result shorter = until(5000);
    CHECK(shorter.passed());
    CHECK(noted(shorter, "after the horizon"));
  }
}

TEST_CASE("a square-root diffusion may underflow in print, or be clamped as a float") {
  const std::string law = "cir(theta=1,mean=0.002,sigma=2)";
  Rows rows = rows_in(emitted_paths(law, {{"dt", "0.1"}, {"steps", "20"}}, 1000, false), 3);
  const std::string wrong = "cir(theta=1,mean=0.02,sigma=2)";
  check_both(printed(rows), law, wrong);
  for (std::vector<double>& row : rows) {
    row[2] = std::max(static_cast<float>(row[2]), std::numeric_limits<float>::min());
  }
  check_both(printed(rows, "{:.8g}"), law, wrong);
}

TEST_CASE("values that come back exactly fail, unless rounding explains them") {
  const std::vector<double> path = ou_paths(1, 50'000, 0, 0.1)[0];
  const auto changed = [&](const std::function<double(std::size_t)>& value,
                           const std::string& format = "{:.6g}") {
    Rows rows;
    for (std::size_t k = 0; k < path.size(); ++k) {
      rows.push_back({value(k)});
    }
    return test_text(printed(rows, format), "ou", {{"dt", "0.1"}});
  };
  CHECK(failed_test(changed([&](auto k) { return path[k % 500 == 1 ? k - 1 : k]; }), "repeats"));
  CHECK(failed_test(changed([&](auto k) { return std::min(path[k], 2.1); }), "repeats"));
  CHECK(failed_test(changed([&](auto k) { return std::max(path[k], -2.1); }), "repeats"));
  CHECK(failed_test(changed([&](auto k) { return k % 500 == 9 ? 0.5 : path[k]; }), "repeats"));
  CHECK(changed([&](auto k) { return path[k]; }).passed());
  CHECK(changed([&](auto k) { return path[k]; }, "{:.1f}").passed());
  // The digits do not show this grid.
  CHECK(changed([&](auto k) { return std::round(path[k] * 365) / 365; }, "{}").passed());
}

TEST_CASE("paths that copy or mirror others fail, but short discrete ones may be alike") {
  const Rows paths = ou_paths(400, 9, 0, 0.1);
  Rows mirrored = paths;
  Rows moved = paths;
  for (std::size_t i = 380; i < 400; ++i) {
    for (std::size_t k = 0; k < 9; ++k) {
      mirrored[i][k] = -paths[i - 380][k];
      moved[i][k] = paths[i - 380][k] + std::exp(-0.1 * static_cast<double>(k));
    }
  }
  const Settings grid{{"dt", "0.1"}, {"paths", "rows"}};
  CHECK(test_text(printed(paths), "ou", grid).passed());
  CHECK(failed_test(test_text(printed(mirrored), "ou", grid), "copies"));
  CHECK(failed_test(test_text(printed(moved), "ou", grid), "copies"));
  for (const double sign : {1, -1}) {
    std::vector<double> path = ou_paths(1, 5000, 0, 0.1)[0];
    for (std::size_t k = 1000; k < 1200; ++k) {
      path.push_back(sign * path[k] + (path.back() - sign * path[k - 1]) * std::exp(-0.1));
    }
    CHECK(failed_test(test_text(printed(turned({path})), "ou", {{"dt", "0.1"}}), "copies"));
  }
  for (const std::string law : {"maze", "mm1_queue", "compound_poisson", "spatial_poisson", "cir",
                                "gaussian_process(covariance=exp(-(s-t)^2))"}) {
    INFO(law);
    const std::string once = emitted_paths(law, {}, 40, true);
    std::string twice = once;
    for (std::size_t end = once.find('\n'); end + 1 < once.size(); end = once.find('\n', end + 1)) {
      const std::string line = once.substr(end + 1, once.find('\n', end + 1) - end);
      twice += std::to_string(std::stoi(line) + 40) + line.substr(line.find(','));
    }
    CHECK(test_text(once, law).passed());
    CHECK(failed_test(test_text(twice, law), "copies"));
  }
  CHECK(run_check({"process", {"maze"}, {{"steps", "4"}}}, {.count = 20'000}).passed());
}

// For docs/processes.md. It runs only when it is named.
TEST_CASE("printed paths keep the false-alarm rate", "[calibration]") {
  const std::string chain = "markov_chain(matrix=[[0.9,0.1],[0.5,0.5]])";
  const std::vector<std::tuple<std::string, Settings, std::uint64_t, std::string>> cases{
      {"ou", {{"dt", "0.01"}, {"steps", "2000"}}, 1, "{:.2f}"},
      {"ou", {{"steps", "2"}}, 500, "{:.2f}"},
      {"cir(sigma=3)", {{"steps", "8"}}, 50, "{:.3f}"},
      {"recurrence(next=max(0,x+z-0.5),cdf=y<0 ? 0 : Phi(y-x+0.5))",
       {{"steps", "4"}},
       200,
       "{:.4f}"},
      {chain, {{"steps", "8"}}, 200, "{}"},
      {"mm1_queue", {{"horizon", "100"}}, 1, "{:.3f}"},
      {"poisson_process(rate=2)", {{"horizon", "100"}}, 1, "{:.1f}"},
      {"poisson_process(rate=2)", {{"horizon", "1"}}, 300, "{:.2f}"}};
  std::vector<campaign::Job> jobs;
  for (const auto& one : cases) {
    const auto run = [one](Options options) {
      const auto& [law, drawing, count, format] = one;
      const bool events = law.starts_with("poisson");
      const std::uint64_t seed = options.seed.value_or(1);
      const Rows rows = rows_in(emitted_paths(law, drawing, count, false, seed), events ? 2 : 3);
      const Settings settings = events               ? drawing
                                : law == "mm1_queue" ? Settings{{"record", "jumps"}}
                                                     : Settings{};
      options.seed = ~seed;
      return test_text((events ? "path,t\n" : "path,t,x\n") + printed(rows, format), law, settings,
                       options);
    };
    jobs.push_back(
        {fmt::format("{}, {} paths as {}", std::get<0>(one), std::get<2>(one), std::get<3>(one)),
         run});
  }
  calibrated(jobs, 8, 500);
}

}  // namespace assay::testing::path_data
