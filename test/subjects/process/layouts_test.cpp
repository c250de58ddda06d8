// Users' data in each layout.
#include <bit>
#include <cstring>
#include <functional>
#include <numeric>

#include "test/subjects/process/path_data.hpp"

namespace assay::testing::path_data {
namespace {

// At rate 2.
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

}  // namespace assay::testing::path_data
