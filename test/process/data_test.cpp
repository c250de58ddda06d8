// Users' data in each layout, and bad input.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <functional>
#include <map>
#include <numeric>

#include "src/check/kind.hpp"
#include "test/helpers.hpp"
#include "test/process/subjects.hpp"

namespace assay::testing {
namespace {

using Settings = std::vector<std::pair<std::string, std::string>>;
using processes::Rows;

Result test_text(const std::string& text, const std::string& law, Settings settings = {},
                 const Options& options = {}) {
  const Folder folder;
  settings.emplace_back("law", law);
  return run_check({"process", {folder.write("data", text)}, std::move(settings)}, options);
}

std::string error_in(const std::string& text, const std::string& law,
                     const Settings& settings = {}) {
  return error_of([&] { test_text(text, law, settings); });
}

// The right law passes and the wrong one fails.
void check_both(const std::string& text, const std::string& right, const std::string& wrong,
                const Settings& settings = {}) {
  const Result result = test_text(text, right, settings);
  INFO(right << ": " << result.reason << findings(result) << text.substr(0, 80));
  CHECK(result.passed());
  CHECK(test_text(text, wrong, settings).verdict == Verdict::fail);
}

Rows ou_paths(std::size_t paths, std::size_t length, double start, double dt) {
  std::mt19937_64 engine(5);
  RandomBits bits(engine);
  Rows rows(paths, {start});
  for (std::vector<double>& path : rows) {
    while (path.size() < length) {
      path.push_back(subjects::ou_step(bits, path.back(), dt));
    }
  }
  return rows;
}

std::string printed(const Rows& rows, const std::string& format = "{:.6g}") {
  std::string text;
  for (const std::vector<double>& row : rows) {
    for (const double& value : row) {
      text += fmt::format(fmt::runtime(format), value) + (&value == &row.back() ? "\n" : ",");
    }
  }
  return text;
}

bool failed_test(const Result& result, std::string_view test) {
  return std::ranges::any_of(result.results, [&](const Outcome& outcome) {
    return outcome.test == test && outcome.verdict == Verdict::fail;
  });
}

bool noted(const Result& result, std::string_view words) {
  return std::ranges::any_of(
      result.notes, [&](const std::string& note) { return note.find(words) != std::string::npos; });
}

// These two are at rate 2.
std::vector<double> event_times(std::size_t count) {
  std::mt19937_64 engine(3);
  RandomBits bits(engine);
  std::vector<double> times(count);
  double now = 0;
  std::ranges::generate(times, [&] { return now += subjects::exponential(bits) / 2; });
  return times;
}

std::string numbered_events(int paths, double horizon, const std::function<int(int)>& number) {
  std::mt19937_64 engine(8);
  RandomBits bits(engine);
  std::string text = "id,t\n";
  for (int path = 0; path < paths; ++path) {
    for (double t = subjects::exponential(bits) / 2; t < horizon;) {
      text += fmt::format("{},{:.6g}\n", number(path), t);
      t += subjects::exponential(bits) / 2;
    }
  }
  return text;
}

Rows turned(const Rows& rows) {
  Rows columns(rows[0].size(), std::vector<double>(rows.size()));
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < columns.size(); ++j) {
      columns[j][i] = rows[i][j];
    }
  }
  return columns;
}

std::string emitted_paths(const std::string& subject, const Settings& settings, std::uint64_t count,
                          bool text, std::optional<std::uint64_t> seed = {}) {
  std::string out;
  check::kind_named("process").emit(check::make_request({"process", {subject}, settings}),
                                    {.seed = seed}, {.count = count, .text = text},
                                    [&](std::string_view bytes) {
                                      out += bytes;
                                      return true;
                                    });
  return out;
}

Rows rows_in(const std::string& raw, std::size_t width) {
  Rows rows(raw.size() / 8 / width, std::vector<double>(width));
  for (std::size_t i = 0; i < rows.size(); ++i) {
    std::memcpy(rows[i].data(), &raw[8 * width * i], 8 * width);
  }
  return rows;
}

std::string npy_of(const Rows& rows, const std::string& shape) {
  std::string header =
      fmt::format("{{'descr': '<f4', 'fortran_order': False, 'shape': {}, }}", shape);
  header.resize(117, ' ');
  std::string bytes = std::string("\x93NUMPY\x01\x00\x76\x00", 10) + header + "\n";
  for (const std::vector<double>& row : rows) {
    for (const double value : row) {
      const auto four = std::bit_cast<std::array<char, 4>>(static_cast<float>(value));
      bytes.append(four.begin(), four.end());
    }
  }
  return bytes;
}

}  // namespace

TEST_CASE("one path is judged from its own start, at any rounding") {
  const Rows path = turned(ou_paths(1, 70'000, 3, 0.01));
  for (const std::string format : {"{:.6g}", "{:.3f}", "{:.2f}"}) {
    check_both(printed(path, format), "ou(theta=1,mean=0,sigma=1)", "ou(theta=2)",
               {{"dt", "0.01"}});
  }
  const Result coarse =
      test_text(printed(turned(ou_paths(1, 5000, 0, 1e-4)), "{:.1f}"), "ou", {{"dt", "1e-4"}});
  CHECK(coarse.verdict == Verdict::inconclusive);
}

TEST_CASE("many paths are found in rows, in columns, by number and in npy files") {
  const Rows paths = ou_paths(150, 30, 1, 0.1);
  const Settings dt{{"dt", "0.1"}};
  check_both(printed(paths), "ou", "ou(sigma=1.2)", dt);
  check_both(printed(turned(paths)), "ou(start=1)", "ou(start=0)", dt);
  check_both(npy_of(paths, "(150, 30)"), "ou", "ou(sigma=1.2)", dt);
  check_both(npy_of(paths, "(150, 30, 1)"), "ou", "ou(sigma=1.2)", dt);
  Rows numbered;
  Rows without_start;
  for (std::size_t i = 0; i < paths.size(); ++i) {
    without_start.emplace_back(paths[i].begin() + 1, paths[i].end());
    for (std::size_t k = 0; k < paths[i].size(); ++k) {
      numbered.push_back({static_cast<double>(i), 0.1 * static_cast<double>(k), paths[i][k]});
    }
  }
  check_both(printed(without_start), "ou(start=1)", "ou(start=1.5)", dt);
  check_both(printed(numbered), "ou", "ou(sigma=1.2)");
  check_both(printed(turned({turned(numbered)[0], turned(numbered)[2]})), "ou", "ou(sigma=1.2)",
             dt);
  check_both(printed(turned({turned(numbered)[2]})), "ou", "ou(sigma=1.2)",
             {{"dt", "0.1"}, {"steps", "29"}});
  std::ranges::sort(numbered, {}, [](const auto& row) { return std::pair(row[1], row[0]); });
  check_both("id,time,x\n" + printed(numbered), "ou", "ou(sigma=1.2)");

  const Result result = test_text(printed(paths), "ou", dt);
  CHECK(result.count == 150);
  REQUIRE(result.plots.size() >= 2);
  CHECK(result.plots[0].series[0].shape == Series::Shape::band);
  CHECK(std::abs(result.plots[0].series[0].upper.back() - 1.438823) < 1e-3);
  CHECK(result.plots[1].title == "Covariance");
}

TEST_CASE("a time column may be uneven, or even but rounded") {
  std::mt19937_64 engine(9);
  RandomBits bits(engine);
  Rows uneven{{0, 0}};
  Rows even{{1000, 0}};
  for (int k = 1; k < 20'000; ++k) {
    const double dt = 0.3 * subjects::exponential(bits);
    uneven.push_back({uneven.back()[0] + dt, subjects::ou_step(bits, uneven.back()[1], dt)});
    even.push_back({1000 + k / 300.0, subjects::ou_step(bits, even.back()[1], 1 / 300.0)});
  }
  check_both(printed(uneven), "ou", "ou(sigma=1.2)");
  check_both(printed(even), "ou", "ou(sigma=1.05)");
  std::string with_words = "kind,time,level\n";
  for (const std::vector<double>& row : std::span(uneven).first(3000)) {
    with_words += fmt::format("calm,{},{}\n", row[0], row[1]);
  }
  check_both(with_words, "ou", "ou(sigma=1.2)", {{"column", "level"}});
}

TEST_CASE("event times pass although rounding ties many of them") {
  std::mt19937_64 engine(2);
  RandomBits bits(engine);
  Rows times{{9e4}};
  while (times.size() < 80'000) {
    times.push_back({times.back()[0] + subjects::exponential(bits) / 2});
  }
  check_both(printed(times), "poisson_process(rate=2)", "poisson_process(rate=2.1)");
}

TEST_CASE("what is emitted is read back, as text and as raw values") {
  for (const bool text : {true, false}) {
    check_both(emitted_paths("gbm", {}, 50, text), "gbm", "gbm(sigma=1.3)");
    check_both(emitted_paths("moran", {}, 100, text), "moran", "moran(p=0.3,n=200)");
    check_both(emitted_paths("mm1_queue", {{"horizon", "1"}}, 2000, text), "mm1_queue",
               "mm1_queue(service=3)");
    check_both(emitted_paths("mm1_queue", {{"dt", "1"}}, 100, text), "mm1_queue",
               "mm1_queue(service=3)");
    check_both(emitted_paths("poisson_process", {{"horizon", "1"}}, 3000, text), "poisson_process",
               "poisson_process(rate=1.3)", {{"horizon", "1"}});
    check_both(emitted_paths("spatial_poisson", {}, 50, text), "spatial_poisson",
               "spatial_poisson(rate=100*x)");
    check_both(emitted_paths("compound_poisson", {}, 50, text), "compound_poisson",
               "compound_poisson(jump=laplace)");
  }
}

TEST_CASE("paths of every family pass with six digits") {
  for (const std::string law :
       {"duffing_van_der_pol", "cir(sigma=3)", "brownian_bridge(end=0.1234567)",
        "gaussian_process(covariance=exp(-(s-t)^2))", "four_species",
        "compound_poisson(jump=exponential)", "recurrence(next=x/2+u,cdf=max(0,min(1,y-x/2)))"}) {
    const std::string raw = emitted_paths(law, {}, law.starts_with("duffing") ? 5 : 60, false);
    const Rows rows = rows_in(raw, Process(law).dimension() + 2);
    const Result result = test_text(printed(rows), law);
    INFO(law << ": " << result.reason << findings(result));
    CHECK(result.passed());
  }
}

TEST_CASE("a first row may number the columns or give their times") {
  Rows paths = ou_paths(150, 30, 1, 0.1);
  paths.emplace(paths.begin(), 30);
  std::iota(paths[0].begin(), paths[0].end(), 0);
  check_both(printed(paths), "ou", "ou(sigma=1.2)", {{"dt", "0.1"}});
  for (double& time : paths[0]) {
    time /= 10;
  }
  check_both(printed(paths), "ou", "ou(sigma=1.2)");
}

TEST_CASE("many paths of events may begin with time 0, and those of jumps may overshoot") {
  std::mt19937_64 engine(4);
  RandomBits bits(engine);
  Rows events(400, {0});
  Rows jumps;
  for (std::size_t path = 0; path < events.size(); ++path) {
    while (events[path].size() < 10) {
      events[path].push_back(events[path].back() + subjects::exponential(bits) / 2);
    }
    jumps.push_back({static_cast<double>(path), 0, 0});
    while (jumps.back()[1] < 1) {
      jumps.push_back({jumps.back()[0], jumps.back()[1] + subjects::exponential(bits) / 2,
                       jumps.back()[2] + 1});
    }
  }
  check_both(printed(events, "{:.2f}"), "poisson_process(rate=2)", "poisson_process(rate=2.5)");
  check_both(printed(jumps), "birth_death(birth=2,death=0)", "birth_death(birth=3,death=0)",
             {{"horizon", "1"}});
}

TEST_CASE("rows that repeat a state need to be named jumps or snapshots") {
  std::mt19937_64 engine(6);
  RandomBits bits(engine);
  Rows rows{{0, 0}};
  while (rows.size() < 5000) {
    const double k = rows.back()[1];
    rows.push_back({rows.back()[0] + subjects::exponential(bits) / 3,
                    3 * bits.uniform() < 1 ? k + 1 : std::max(k - 1, 0.0)});
  }
  CHECK_THAT(error_in(printed(rows), "mm1_queue"), has("--record jumps"));
  check_both(printed(rows), "mm1_queue", "mm1_queue(service=2.6)", {{"record", "jumps"}});
}

TEST_CASE("a matrix's states may be numbered from 1") {
  const std::string text =
      emitted_paths("markov_chain(matrix=[[0.9,0.1],[0.5,0.5]],first=1)", {}, 50, true);
  check_both(text, "markov_chain(matrix=[[0.9,0.1],[0.5,0.5]])",
             "markov_chain(matrix=[[0.8,0.2],[0.5,0.5]])");
}

TEST_CASE("a command's paths are tested") {
  const std::string command =
      ASSAY_PROGRAM_FOLDER "/assay emit ou --seed $ASSAY_SEED --count $ASSAY_COUNT 2>/dev/null";
  const Result result =
      run_check({"process", {}, {{"exec", command}, {"law", "ou"}}}, {.count = 100});
  CHECK(result.passed());
  CHECK(result.count == 100);
}

TEST_CASE("one path may be wrapped over lines, but independent rows are not joined") {
  const auto wrapped = [](const std::vector<double>& values) {
    std::string text;
    for (std::size_t i = 0; i < values.size(); ++i) {
      text += fmt::format("{:.7g}{}", values[i], i % 5 == 4 || i + 1 == values.size() ? "\n" : " ");
    }
    return text;
  };
  for (const std::size_t count : {3000U, 3003U}) {
    const std::string events = wrapped(event_times(count));
    check_both(events, "poisson_process(rate=2)", "poisson_process(rate=2.5)");
    CHECK(test_text(events, "poisson_process(rate=2)", {{"paths", "one"}}).count == count);
    const std::string path = wrapped(ou_paths(1, count, 0, 0.1)[0]);
    CHECK(test_text(path, "ou", {{"dt", "0.1"}}).count == count - 1);
    check_both(path, "ou", "ou(sigma=1.2)", {{"dt", "0.1"}, {"column", "all"}});
    const Folder folder;
    const std::string command = "cat " + folder.write("data", events);
    CHECK_THAT(error_of([&] {
                 run_check({"process", {}, {{"exec", command}, {"law", "poisson_process"}}});
               }),
               has("--column all"));
  }
  Rows scattered = ou_paths(2000, 12, 0, 0.2);
  for (std::size_t i = 0; i < scattered.size(); ++i) {
    const double start = 30 * std::sin(static_cast<double>(i * i));
    for (std::size_t k = 0; k < 12; ++k) {
      scattered[i][k] += start * std::exp(-0.2 * static_cast<double>(k));
    }
  }
  CHECK(test_text(printed(scattered), "ou", {{"dt", "0.2"}}).count == 2000);
}

TEST_CASE("a column that numbers the rows is taken neither for paths nor for times") {
  const std::vector<double> times = event_times(3000);
  const std::vector<double> values = ou_paths(1, 3000, 0, 0.1)[0];
  std::vector<double> numbers(3000);
  std::iota(numbers.begin(), numbers.end(), 1);
  std::vector<double> grid = numbers;
  std::ranges::transform(numbers, grid.begin(), [](double k) { return k / 10; });
  check_both("id,time\n" + printed(turned({numbers, times})), "poisson_process(rate=2)",
             "poisson_process(rate=2.5)");
  const std::string table = printed(turned({numbers, grid, values}));
  check_both(table, "ou", "ou(sigma=1.2)");
  check_both(table, "ou", "ou(sigma=1.2)", {{"dt", "0.1"}});
  check_both("id,t,x\n" + table, "ou", "ou(sigma=1.2)");
  CHECK_THAT(error_in(printed(turned({numbers, times, times})), "brownian_motion"),
             has("--time-column"));
}

TEST_CASE("path numbers that are skipped are empty paths only if they can be") {
  const Settings window{{"horizon", "1"}};
  const std::string law = "poisson_process(rate=2)";
  check_both(numbered_events(1000, 1, [](int i) { return 10 * i; }), law,
             "poisson_process(rate=2.5)", window);
  check_both(numbered_events(1000, 1, [](int i) { return i * 7 % 1000; }), law,
             "poisson_process(rate=2.5)", window);
  const std::string labelled = numbered_events(300, 6, [](int i) { return i * i; });
  CHECK_THAT(error_in(labelled, law, {{"horizon", "6"}}), has("--skipped"));
  CHECK(test_text(labelled, law, {{"horizon", "6"}, {"skipped", "unused"}}).passed());
  CHECK(test_text(labelled, law, {{"horizon", "6"}, {"skipped", "empty"}}).verdict ==
        Verdict::fail);
}

TEST_CASE("empty paths at the ends count towards a command's size, but a real shortfall does not") {
  const Folder folder;
  const std::string command =
      "cat " + folder.write("data", numbered_events(1020, 0.25, std::identity()));
  const auto verdict_at = [&](std::uint64_t count) {
    const Settings settings{
        {"exec", command}, {"law", "poisson_process(rate=2)"}, {"horizon", "0.25"}};
    return run_check({"process", {}, settings}, {.count = count}).verdict;
  };
  CHECK(verdict_at(1024) == Verdict::pass);
  CHECK(verdict_at(1200) == Verdict::inconclusive);
}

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

TEST_CASE("events after the horizon, and a mark at its opening, are left out with a note") {
  const Result result = test_text(numbered_events(500, 5, std::identity()),
                                  "poisson_process(rate=2)", {{"horizon", "4"}});
  CHECK(result.passed());
  CHECK(noted(result, "after the horizon"));
  CHECK(noted(test_text("0.0\n" + printed(turned({event_times(500)}), "{}"),
                        "poisson_process(rate=2)", {{"first-time", "0"}}),
              "window's opening"));
}

TEST_CASE("a horizon gives the step of snapshots") {
  Rows paths = ou_paths(500, 5, 1, 0.5);
  const Settings horizon{{"horizon", "2"}};
  check_both(printed(paths), "ou", "ou(sigma=1.2)", horizon);
  check_both(printed(turned(paths)), "ou", "ou(sigma=1.2)", horizon);
  check_both(printed(turned(ou_paths(1, 2001, 1, 0.001))), "ou", "ou(sigma=1.2)", horizon);
  for (std::vector<double>& path : paths) {
    path.erase(path.begin());
  }
  const Settings in_rows{{"horizon", "2"}, {"paths", "rows"}};
  check_both(printed(paths), "ou(start=1)", "ou(start=1,sigma=1.2)", in_rows);
  CHECK_THAT(error_in(printed(paths), "ou", in_rows), has("--first-time"));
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
TEST_CASE("false alarms of printed paths", "[.][process_calibration]") {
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
  for (const auto& [law, drawing, count, format] : cases) {
    const bool events = law.starts_with("poisson");
    const std::string header = events ? "path,t\n" : "path,t,x\n";
    int failures = 0;
    std::map<std::string, int> small;
    for (std::uint64_t seed = 1; seed <= 500; ++seed) {
      const std::string raw = emitted_paths(law, drawing, count, false, seed);
      const Rows rows = rows_in(raw, events ? 2 : 3);
      Settings settings = events ? drawing : Settings{};
      if (law == "mm1_queue") {
        settings = {{"record", "jumps"}};
      }
      const Result result = test_text(header + printed(rows, format), law, settings,
                                      {.alpha = 0.05, .seed = seed + 500});
      failures += result.verdict == Verdict::fail ? 1 : 0;
      for (const Outcome& outcome : result.results) {
        small[outcome.test] += outcome.log10_p <= std::log10(0.05) ? 1 : 0;
      }
    }
    WARN(fmt::format(
        "{}, {} paths as {}: {} of 500; below 0.05: last_wait {}, repeats {}, copies {}", law,
        count, format, failures, small["last_wait"], small["repeats"], small["copies"]));
    CHECK(std::max({failures, small["last_wait"], small["repeats"], small["copies"]}) <= 40);
  }
}

TEST_CASE("bad data for a process get their cause and place") {
  CHECK_THAT(error_in("t,x\n0,1\n1,2\n0.5,3\n2,1\n", "ou"), has("out of order at line 4"));
  CHECK_THAT(error_in("0.1\n0.7\n0.3\n", "poisson_process"), has("out of order at line 3"));
  CHECK_THAT(error_in("t,x\n0,1.5\n1,2.5\n2,0.5\n3", "ou"), has("line 5"));
  CHECK_THAT(error_in("0.3\n0.1\n0.7\n", "ou"), has("--dt"));
  CHECK_THAT(error_in("", "ou", {{"dt", "1"}}), has("no numbers"));
  CHECK_THAT(error_in("t,x\n0,1\n1,2\n2,3\n", "ou", {{"dt", "0.5"}}), has("--dt is 0.5"));
  CHECK_THAT(error_in("0.1,0.7,0.2\n0.9,0.3,0.5\n0.4,0.8,0.6\n", "ou", {{"dt", "9"}}),
             has("--paths rows"));
  CHECK_THAT(error_in("path,time\n1,0.1\n1,0.4\n2,0.3\n", "poisson_process"), has("--horizon"));
  CHECK_THAT(error_in("0.1\n0.5\n0.2\n", "ou", {{"dt", "1"}, {"steps", "1"}}), has("cut off"));
  CHECK_THAT(error_in("0.1\n", "ou", {{"horizon", "1"}}), has("give --dt"));
  CHECK_THAT(error_in("t,x,Remarks\n0,1.5,calm\n1,2.5,calm\n", "ou"), has("with --column"));
}

TEST_CASE("bad parameters of a process get their cause and place") {
  const auto error_for = [](const std::string& subject) {
    return error_of([&] { run_check({"process", {subject}}, {.count = 10}); });
  };
  CHECK_THAT(error_for("markov_chain(matrix=[[0.5,0.5],[0.5,0.6]])"),
             has("not stochastic: row 2 sums to 1.1"));
  CHECK_THAT(error_for("markov_chain(matrix=[[1.5,-0.5],[0.5,0.5]])"), has("row 1, column 2"));
  CHECK_THAT(error_for("markov_chain(matrix=[[0.5,0.5+n/9],[0.5+n,0.5]])"), has("not stochastic"));
  CHECK_THAT(error_for("jump_process(rates=[[-1,2],[1,-1]])"), has("row 1 sums to 1"));
  CHECK_THAT(error_for("gaussian_process(covariance=1+abs(s-t))"),
             has("not positive semi-definite"));
  CHECK_THAT(error_for("gaussian_process(covariance=s)"), has("not symmetric"));
  CHECK_THAT(error_for("stationary_gaussian(autocovariance=h<1)"),
             has("not positive semi-definite"));
  CHECK_THAT(error_for("poisson_process(rate=sin(t))"), has("the rate is -"));
  CHECK_THAT(error_for("poisson_process(rate=t,bound=5)"), has("above its bound"));
  CHECK_THAT(error_for("maze(start=9)"), has("none of its states"));
  CHECK_THAT(error_for("ou(thetta=1)"), has("'theta'"));
  CHECK_THAT(
      error_in("0.1\n0.4\n0.2\n0.3\n", "gaussian_process(covariance=1+abs(s-t))", {{"dt", "1"}}),
      has("not positive semi-definite"));
  CHECK_THAT(error_of([] { static_cast<void>(Process("ou").at({1, 0.5})); }), has("out of order"));
}

}  // namespace assay::testing
