// Users' data in each layout, and bad input.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <numeric>

#include "src/check/kind.hpp"
#include "test/helpers.hpp"
#include "test/process/subjects.hpp"

namespace assay::testing {
namespace {

using Settings = std::vector<std::pair<std::string, std::string>>;
using processes::Rows;

Result test_text(const std::string& text, const std::string& law, Settings settings = {}) {
  const Folder folder;
  settings.emplace_back("law", law);
  return run_check({"process", {folder.write("data", text)}, std::move(settings)});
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
                          bool text) {
  std::string out;
  check::kind_named("process").emit(check::make_request({"process", {subject}, settings}), {},
                                    {.count = count, .text = text}, [&](std::string_view bytes) {
                                      out += bytes;
                                      return true;
                                    });
  return out;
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
    const std::size_t width = Process(law).dimension() + 2;
    Rows rows(raw.size() / 8 / width, std::vector<double>(width));
    for (std::size_t i = 0; i < rows.size(); ++i) {
      std::memcpy(rows[i].data(), &raw[8 * width * i], 8 * width);
    }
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
  CHECK_THAT(error_in("0.1\n", "ou", {{"horizon", "1"}}), has("--horizon is for"));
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
