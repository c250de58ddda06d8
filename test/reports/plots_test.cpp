#include <numeric>
#include <random>
#include <set>

#include "reports/scale.hpp"
#include "reports/svg.hpp"
#include "test/helpers.hpp"

namespace assay::testing {
namespace {

std::vector<std::string> tick_labels(const Axis& axis, const std::vector<double>& values) {
  const reports::Scale scale(axis, values, 5);
  std::vector<std::string> labels(scale.ticks().size());
  std::ranges::transform(scale.ticks(), labels.begin(), &reports::Tick::label);
  return labels;
}

Plot plot_titled(const Result& result, std::string_view title) {
  const auto found = std::ranges::find(result.plots, title, &Plot::title);
  REQUIRE(found != result.plots.end());
  return *found;
}

Series series_named(const Plot& plot, std::string_view name) {
  const auto found = std::ranges::find(plot.series, name, &Series::name);
  REQUIRE(found != plot.series.end());
  return *found;
}

}  // namespace

TEST_CASE("axes have round ticks at any range") {
  using Labels = std::vector<std::string>;
  CHECK(tick_labels({}, {-0.3, 0.7}) == Labels{"−0.2", "0", "0.2", "0.4", "0.6"});
  CHECK(tick_labels({}, {1, 2, 3}) == Labels{"1", "2", "3"});
  CHECK(tick_labels({}, {-1.7e308, 1.7e308}).front() == "−1e308");
  CHECK(tick_labels({}, {0, 1e-300}).back() == "1e−300");
  CHECK(tick_labels({}, {std::nan(""), HUGE_VAL}).empty());
  CHECK(tick_labels({"", true}, {0, -1, 1e-6, 1e-2}) ==
        Labels{"1e−6", "1e−5", "1e−4", "1e−3", "1e−2"});
  CHECK(tick_labels({"", true}, {1, 20}) == Labels{"1", "2", "5", "10", "20"});
  CHECK(tick_labels({"", false, {"a", "b"}}, {}) == Labels{"a", "b"});
  CHECK(tick_labels({"", false, {"gamma(shape=0.25)", "gamma(shape=0.5)"}}, {}) ==
        Labels{"…0.25)", "…0.5)"});
  const std::vector close{1e9, 1e9 + 1};
  CHECK(tick_labels({}, close).back() == "1");
  CHECK(reports::Scale({"x"}, close, 5).label() == "x − 1e9");
  CHECK(reports::Scale({"", true}, std::vector{1.0, 100.0}, 5).position(10) == 0.5);
}

TEST_CASE("any series can be drawn") {
  const double nan = std::nan("");
  const std::vector<std::vector<double>> lists{{},
                                               {0},
                                               {7, 7, 7},
                                               {nan, HUGE_VAL, -HUGE_VAL},
                                               {1, nan, 3, HUGE_VAL, 2},
                                               {-1.7e308, 1.7e308},
                                               {5e-324, 1e-323},
                                               {1, 1 + 0x1p-52}};
  for (int shape = 0; shape < 6; ++shape) {
    for (const bool logarithmic : {false, true}) {
      for (const auto& x : lists) {
        for (const auto& y : lists) {
          const std::string svg =
              reports::svg_element({"",
                                    "",
                                    {"", logarithmic},
                                    {"", logarithmic},
                                    {{"", static_cast<Series::Shape>(shape), {}, x, y, x}}});
          INFO(svg);
          REQUIRE((svg.find("nan") == std::string::npos && svg.find("inf") == std::string::npos &&
                   svg.size() < 5000));
        }
      }
    }
  }
  CHECK_THAT(reports::svg_element({}), has("nothing to draw"));
  CHECK_THAT(reports::svg_element({.series = {{.x = {1}, .y = {1}}}}), has("class=\"dots"));
}

TEST_CASE("a long series is thinned without losing its peak") {
  Series series{.x = std::vector<double>(200000), .y = std::vector<double>(200000)};
  std::iota(series.x.begin(), series.x.end(), 0);
  series.y[123457] = 1;
  const std::string svg = reports::svg_element({.series = {series}});
  CHECK(svg.size() < 120000);
  CHECK_THAT(svg, has(" 16.5L"));  // The frame starts at 10, and leaves 3/106 of its 230 free.
}

TEST_CASE("RANDU's fifteen planes are seen") {
  const Plot plot =
      plot_titled(test_generator({.name = "randu"}), "Successive points, seen along their planes");
  CHECK_THAT(plot.caption, has("(9, -6, 1)"));
  CHECK(std::set(plot.series.at(0).y.begin(), plot.series.at(0).y.end()).size() == 15);
  for (const Plot& other : test_generator({.name = "xorshift32"}).plots) {
    CHECK_THAT(other.title, !has("planes"));
  }
}

TEST_CASE("the plots name the bit at fault, and show the evidence growing") {
  std::mt19937_64 sound;
  const auto biased = [&] {
    return static_cast<std::uint32_t>(sound() | (sound() % 16 == 0 ? 1U << 13 : 0));
  };
  const Result result =
      test_generator(biased, {.only = {"bit_frequency"}, .bytes = 1 << 20, .keep_going = true});
  const Plot bits = plot_titled(result, "Evidence against each bit");
  const Series evidence = series_named(bits, "bit_frequency");
  for (std::size_t bit = 0; bit < 32; ++bit) {
    CHECK((evidence.y.at(bit) > series_named(bits, "chance").upper[0]) == (bit == 13));
  }
  const Series growth =
      series_named(plot_titled(result, "Evidence against stream length"), "bit_frequency");
  CHECK(growth.x.back() == 1 << 20);
  CHECK(growth.y.back() > 10 * growth.y.front());
}

TEST_CASE("the plots show the stream's own values and counts, on any number of threads") {
  const Result result = test_generator({.name = "pcg64", .seed = 3},
                                       {.battery = "quick", .bytes = 1 << 22, .threads = 1});
  CHECK((test_generator({.name = "pcg64", .seed = 3},
                        {.battery = "quick", .bytes = 1 << 22, .threads = 4})
             .plots == result.plots));
  const Series points = plot_titled(result, "Successive points").series.back();
  const std::vector<std::uint64_t> words = outputs("pcg64", 3, 2000);
  CHECK(std::abs(points.x.at(0) - 0x1p-64 * static_cast<double>(words[0])) < 1e-4);
  CHECK(std::abs(points.y.at(1998) - 0x1p-64 * static_cast<double>(words[1999])) < 1e-4);
  CHECK(series_named(plot_titled(result, "Observed against expected counts"), "beyond chance")
            .x.empty());
  CHECK(std::ranges::is_sorted(
      series_named(plot_titled(result, "First-stage p-values"), "a block").y));

  std::uint32_t counter = 0;
  const Result cyclic = test_generator([&] { return (counter++ % 4) << 29; },
                                       {.only = {"chi_square(cells=8,part=high)"}, .count = 1024});
  const Plot counts = plot_titled(cyclic, "Observed against expected counts");
  CHECK(series_named(counts, "beyond chance").y ==
        std::vector<double>{256, 256, 256, 256, 0, 0, 0, 0});
  CHECK(series_named(counts, "expected").y.at(0) == 128);
}

}  // namespace assay::testing
