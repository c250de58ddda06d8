// Bad data and bad parameters.
#include "test/subjects/process/path_data.hpp"

namespace assay::testing::path_data {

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

TEST_CASE("the sizes of jumps are not taken for their sum") {
  std::mt19937_64 engine(1);
  std::normal_distribution<> normal;
  Rows sizes;
  Rows sums{{0, 0}};
  for (const double t : event_times(1000)) {
    sizes.push_back({t, normal(engine)});
    sums.push_back({t, sums.back()[1] + sizes.back()[1]});
  }
  const std::string law = "compound_poisson(rate=2)";
  CHECK_THAT(error_in(printed(sizes), law), has("the size of each jump"));
  CHECK_THAT(error_in("t,jump\n0.3,1.5\n0.9,-0.2\n1.7,0.4\n", law), has("name it with --column"));
  CHECK(test_text(printed(sums), law).passed());
  CHECK(test_text("t,jump\n" + printed(sums), law, {{"column", "jump"}}).passed());
}

TEST_CASE("counts that have lost digits are refused") {
  const std::string law = "poisson_process(rate=1e6)";
  const Settings grid{{"dt", "1"}, {"steps", "100"}};
  Rows rows = rows_in(emitted_paths(law, grid, 20, false), 3);
  CHECK(test_text(printed(rows, "{:.0f}"), law).passed());
  CHECK_THAT(error_in(printed(rows), law), has("lost their last digits from 1000000 on"));
  for (std::vector<double>& row : rows) {
    row[2] = static_cast<float>(row[2]);
  }
  CHECK_THAT(error_in(printed(rows, "{:.0f}"), law), has("from 16777216 on"));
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

}  // namespace assay::testing::path_data
