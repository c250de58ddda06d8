// First-stage statistics against textbook formulas on the same words, and null laws by counting.
#include <numeric>
#include <set>

#include "test/helpers.hpp"
#include "test/plain.hpp"
#include "tests_battery/generator/class_test.hpp"
#include "tests_battery/generator/table.hpp"

namespace assay::testing {
namespace {

using Block = std::vector<std::uint64_t>;

Result run_textbook(const std::string& settings, const std::string& generator = "pcg32") {
  const Folder folder;
  return test_generator({.name = generator},
                        {.battery = folder.write("b.toml", "[[test]]\n" + settings)});
}

// Compares the K = 3 first-stage statistics with `statistic` of each block of `words` words.
void check_statistics(const std::string& settings, std::size_t words,
                      const std::function<double(const Block&)>& statistic) {
  INFO(settings);
  const Result result = run_textbook(settings + "\nK = 3");
  const auto stage = std::ranges::find(result.results, "second stage KS", &Outcome::statistic);
  REQUIRE(stage != result.results.end());
  REQUIRE(stage->first_stage_statistics.size() == 3);
  Generator generator("pcg32");
  for (const double found : stage->first_stage_statistics) {
    CHECK(
        found ==
        Approx(statistic(outputs(generator, words > 0 ? words : result.count / 3))).epsilon(1e-9));
  }
}

double pearson(const std::vector<std::uint64_t>& classes, const std::vector<double>& law) {
  double sum = 0;
  for (std::size_t i = 0; i < law.size(); ++i) {
    const double mean = law[i] * static_cast<double>(classes.size());
    sum += std::pow(static_cast<double>(std::ranges::count(classes, i)) - mean, 2) / mean;
  }
  return sum;
}

std::vector<double> equal(std::size_t classes) {
  std::vector law(classes, 1 / static_cast<double>(classes));
  return law;
}

// The class of each disjoint tuple.
template <class Classify>
Block classes_of(const Block& words, std::ptrdiff_t length, Classify classify) {
  Block classes;
  for (auto start = words.begin(); start != words.end(); start += length) {
    classes.push_back(classify(Block(start, start + length)));
  }
  return classes;
}

std::vector<double> law_of(const std::string& specification) {
  spec::Spec spec = spec::Spec::parse(specification);
  return dynamic_cast<generator::ClassTest&>(*generator::make_test(spec, 32)).probabilities();
}

}  // namespace

TEST_CASE("textbook statistics of tuples") {
  check_statistics("name='chi_square'\ncells=100\nn=2000", 2000, [](const Block& words) {
    return pearson(classes_of(words, 1, [](const Block& t) { return t[0] * 100 >> 32; }),
                   equal(100));
  });
  check_statistics(
      "name='serial'\ncells=4\ndimension=2\npart='low'\nn=500", 1000, [](const Block& words) {
        return pearson(classes_of(words, 2, [](const Block& t) { return t[0] % 4 * 4 + t[1] % 4; }),
                       equal(16));
      });
  check_statistics("name='poker'\ncells=4\nhand=3\nn=400", 1200, [](const Block& words) {
    const auto distinct = [](const Block& t) {
      return std::set{t[0] >> 30, t[1] >> 30, t[2] >> 30}.size() - 1;
    };
    return pearson(classes_of(words, 3, distinct), {4.0 / 64, 36.0 / 64, 24.0 / 64});
  });
  check_statistics("name='permutation'\nlength=4\nn=300", 1200, [](const Block& words) {
    const auto order = [](Block t) {
      std::uint64_t steps = 0;
      for (; std::ranges::prev_permutation(t).found; ++steps) {
      }
      return steps;
    };
    return pearson(classes_of(words, 4, order), equal(24));
  });
  check_statistics("name='maximum'\nlength=5\ncells=10\nn=200", 1000, [](const Block& words) {
    const auto cell = [](const Block& t) {
      return static_cast<std::uint64_t>(
          10 * std::pow(static_cast<double>(std::ranges::max(t)) * 0x1p-32, 5));
    };
    return pearson(classes_of(words, 5, cell), equal(10));
  });
  check_statistics("name='binary_rank'\nn=200", 6400, [](const Block& words) {
    const auto deficit = [](const Block& rows) {
      return std::min<std::size_t>(2, 32 - plain_rank(rows, 1));
    };
    return pearson(classes_of(words, 32, deficit),
                   {0.2887880951538411, 0.5775761901732048, 0.1336357146729541});
  });
}

TEST_CASE("textbook statistics of sorted values") {
  check_statistics("name='kolmogorov_smirnov'\nn=50", 50, [](Block words) {
    std::ranges::sort(words);
    double distance = 0;
    for (std::size_t i = 0; i < 50; ++i) {
      const double x = (static_cast<double>(words[i]) + 0.5) * 0x1p-32;
      distance = std::max(
          {distance, x - static_cast<double>(i) / 50, static_cast<double>(i + 1) / 50 - x});
    }
    return distance;
  });
  check_statistics(
      "name='collision'\ncells=100\ndimension=2\nn=1000", 2000, [](const Block& words) {
        const Block urns = classes_of(
            words, 2, [](const Block& t) { return (t[0] * 100 >> 32) * 100 + (t[1] * 100 >> 32); });
        return static_cast<double>(1000 - std::set(urns.begin(), urns.end()).size());
      });
  check_statistics(
      "name='birthday_spacings'\ncells='2^25'\ndimension=1\nn=1000", 1000, [](const Block& words) {
        Block days = classes_of(words, 1, [](const Block& t) { return t[0] >> 7; });
        std::ranges::sort(days);
        days.push_back(days[0] + (1 << 25));
        std::adjacent_difference(days.begin(), days.end(), days.begin());
        return static_cast<double>(1000 - std::set(days.begin() + 1, days.end()).size());
      });
}

TEST_CASE("textbook statistics of waits") {
  // `ends` says whether the words since the last observation make a whole one.
  const auto waits = [](const Block& words, std::size_t least, std::size_t classes, auto ends) {
    Block lengths;
    Block since;
    for (auto word = words.begin(); lengths.size() < 500; ++word) {
      since.push_back(*word);
      if (ends(since)) {
        lengths.push_back(std::min(since.size() - least, classes - 1));
        since.clear();
      }
    }
    return lengths;
  };
  check_statistics("name='gap'\nlow=0.25\nhigh=0.75\nlongest=3\nn=500", 0, [&](const Block& words) {
    const auto visits = [](const Block& since) {
      return since.back() >> 30 == 1 || since.back() >> 30 == 2;
    };
    return pearson(waits(words, 1, 4, visits), {0.5, 0.25, 0.125, 0.125});
  });
  check_statistics("name='coupon_collector'\ncells=2\nlongest=4\nn=500", 0,
                   [&](const Block& words) {
                     const auto complete = [](const Block& since) {
                       return since.back() >> 31 != since[0] >> 31;
                     };
                     return pearson(waits(words, 2, 3, complete), {0.5, 0.25, 0.25});
                   });
  check_statistics("name='runs'\nlongest=3\nn=500", 0, [&](const Block& words) {
    const auto falls = [](const Block& since) { return !std::ranges::is_sorted(since); };
    return pearson(waits(words, 2, 3, falls), {1.0 / 2, 1.0 / 3, 1.0 / 6});
  });
}

TEST_CASE("the laws of gaps and runs, by counting") {
  const auto gaps = law_by_enumeration(4, 8, [](const Block& t) {
    return static_cast<std::size_t>(std::ranges::find(t, 0) - t.begin());
  });
  const auto above = law_by_enumeration(2, 8, [](const Block& t) {
    return static_cast<std::size_t>(std::ranges::find(t, 0) - t.begin());
  });
  std::vector<double> runs(9);
  Block order{0, 1, 2, 3, 4, 5, 6, 7, 8};
  for (bool more = true; more; more = std::ranges::next_permutation(order).found) {
    runs[static_cast<std::size_t>(std::ranges::is_sorted_until(order) - order.begin()) - 1] +=
        1.0 / 362880;
  }
  for (std::size_t z = 0; z <= 8; ++z) {
    CHECK(law_of("gap(high=0.25,longest=8)")[z] == Approx(gaps[z]).epsilon(1e-10));
    CHECK(law_of("runs(kind=median,longest=9)")[z] == Approx(above[z]).epsilon(1e-10));
    CHECK(law_of("runs(kind=up,longest=9)")[z] == Approx(runs[z]).epsilon(1e-10));
  }
}

TEST_CASE("drand48 passes the rank test on its top bit, in exact integers") {
  const Result result = run_textbook("name='binary_rank'\nbits=1\nn=200\nK=20", "drand48");
  CHECK(result.passed());
  CHECK(result.count == std::uint64_t{20} * 200 * 1024);
}

TEST_CASE("one matrix of very low rank is enough") {
  CHECK_THAT(findings(run_textbook("name='binary_rank'\nrows=256\nn=1\nK=1", "xorshift128")),
             has("rank 248 or less came 1 time,"));
}

TEST_CASE("the textbook form keeps all K statistics when it fails") {
  const Result result =
      run_textbook("name='serial'\ncells=16\npart='low'\nn=5000\nK=20", "drand48");
  CHECK(result.verdict == Verdict::fail);
  CHECK(result.results.at(2).first_stage_statistics.size() == 20);
}

}  // namespace assay::testing
