#include <fmt/format.h>
#include <fmt/ranges.h>

#include "test/helpers.hpp"
#include "test/subjects/chains/simulated.hpp"

namespace assay::testing {
namespace {

using Settings = std::vector<std::pair<std::string, std::string>>;

// Two chains of 300 draws of a and b, and the files that hold them.
class ChainFiles {
 public:
  static constexpr std::size_t length = 300;

  [[nodiscard]] double at(std::size_t chain, std::size_t draw, std::size_t parameter) const {
    return chains.draws[chain][2 * draw + parameter];
  }

  // The pattern may use the chain's number, the draw's number, a and b, in this order.
  [[nodiscard]] std::string rows(std::size_t chain, std::string_view pattern) const {
    std::string text;
    for (std::size_t draw = 0; draw < length; ++draw) {
      text += fmt::format(fmt::runtime(pattern), chain + 1, draw + 1, at(chain, draw, 0),
                          at(chain, draw, 1));
    }
    return text;
  }

  [[nodiscard]] std::string stan(std::size_t chain, const std::string& before_draws) const {
    return "# stan_version_major = 2\n# method = sample (Default)\n#   num_samples = 600\n"
           "#   num_warmup = 3\n#   save_warmup = true\n#   thin = 2\n#   max_depth = 7\n"
           "lp__,treedepth__,divergent__,a,b\n" +
           before_draws + rows(chain, "-1,3,0,{2},{3}\n") + "# \n#  Elapsed Time: 1 seconds\n";
  }

  [[nodiscard]] std::string raw(std::size_t chain) const {
    return {reinterpret_cast<const char*>(chains.draws[chain].data()), 2 * length * sizeof(double)};
  }

  [[nodiscard]] Result run(const std::vector<std::string>& contents, const Settings& settings = {},
                           const Options& options = {}) const {
    Check check{"mcmc", {}, settings, folder.path("")};
    for (const std::string& text : contents) {
      check.subjects.push_back(fmt::format("{}.txt", check.subjects.size() + 1));
      folder.write(check.subjects.back(), text);
    }
    return run_check(check, options);
  }

  [[nodiscard]] std::string refusal(const std::vector<std::string>& contents,
                                    const Settings& settings = {}) const {
    return error_of([&] { static_cast<void>(run(contents, settings)); });
  }

  // Whether the result is that of the chains in memory.
  [[nodiscard]] bool matches(const Result& result) const {
    const auto figures = [](const Diagnostic& one) { return std::pair(one.mean, one.ess_bulk); };
    return result.count == 2 * length &&
           std::ranges::equal(result.diagnostics, test_chains(chains).diagnostics, {}, figures,
                              figures);
  }

  Chains chains = simulate_chains(autoregression(0.3), 2, length, 1, 2);
  Folder folder;
};

std::string npy_of(const std::string& shape, const std::string& data) {
  const std::string header = fmt::format(
      "{:117}\n", "{'descr': '<f8', 'fortran_order': False, 'shape': (" + shape + "), }");
  return std::string("\x93NUMPY\x01\x00\x76\x00", 10) + header + data;
}

std::string all_of(const std::vector<std::string>& lines) {
  return fmt::format("{}", fmt::join(lines, "\n"));
}

TEST_CASE("Stan's files lose their saved warm-up and the sampler's columns") {
  const ChainFiles files;
  const std::string warmup = "0,9,1,50,50\n0,9,1,inf,-nan\n";
  const Result result = files.run(
      {files.stan(0, warmup + "# Adaptation terminated\n# 1, 1\n"), files.stan(1, warmup)});
  CHECK(files.matches(result));
  CHECK(result.passed());
  CHECK(result.subject.input == "Stan CSV");
  CHECK(result.diagnostics[1].name == "b");
  CHECK(result.warnings.size() == test_chains(files.chains).warnings.size());
  CHECK_THAT(all_of(result.notes), has("2 rows of saved warm-up"));

  const Result troubled =
      files.run({files.stan(0, "# Adaptation terminated\n0,7,1,0,0\n0,7,0,0,0\n")},
                {{"parameter", "lp__"}, {"parameter", "b"}});
  CHECK(troubled.diagnostics[0].name == "lp__");
  CHECK_THAT(all_of(troubled.warnings), has("1 of 302 transitions were divergent"));
  CHECK_THAT(all_of(troubled.warnings), has("2 of 302 transitions hit the greatest tree depth"));
}

TEST_CASE("plain text holds chains as other programs write them") {
  const ChainFiles files;
  const auto both = [&](const std::string& header, std::string_view pattern) {
    return std::vector{header + files.rows(0, pattern), header + files.rows(1, pattern)};
  };
  const auto one = [&](const std::string& header, std::string_view pattern) {
    return std::vector{header + files.rows(0, pattern) + files.rows(1, pattern)};
  };
  CHECK(files.matches(files.run(both("a,b\n", "{2},{3}\n"))));
  CHECK(files.matches(files.run(both("", "{2} {3}\n"))));
  CHECK(files.matches(files.run(both("", "{1}\t{2}\t{3}\n"))));
  CHECK(files.matches(files.run(both("\"\",\"a\",\"b\"\r\n", "\"{1}\",{2},{3}\r\n"))));
  CHECK(files.matches(files.run(one("walker,a,step,b\n", "{0},{2},{1}0,{3}\n"))));
  CHECK(files.matches(files.run(one("chain,draw,a,b\n", "{0},{1},{2},{3}\n"))));
  CHECK(files.matches(files.run(one("a,b,.chain,.iteration,.draw\n", "{2},{3},{0},{1},{0}{1}\n"))));
  CHECK(
      files.matches(files.run(one("chain,draw,\"('posterior', 'a')\",\"('posterior', "
                                  "'b')\",\"('sample_stats', 'diverging')\"\n",
                                  "{0},{1},{2},{3},False\n"))));
  CHECK(files.matches(
      files.run({"a,b\n" + files.rows(0, "{2},{3}\n"), "b,a\n" + files.rows(1, "{3},{2}\n")})));
  CHECK(files.matches(files.run(both("a,b\n9,9\n", "{2},{3}\n"), {{"warmup", "1"}})));

  std::string shuffled = "Iteration,Chain,a,b\n";
  for (std::size_t draw = ChainFiles::length; draw-- > 0;) {
    for (const std::size_t chain : {1U, 0U}) {
      shuffled += fmt::format("{},{},{},{}\n", draw, chain, files.at(chain, draw, 0),
                              files.at(chain, draw, 1));
    }
  }
  CHECK(files.matches(files.run({shuffled})));

  const Result uneven =
      files.run({"a,b\n" + files.rows(0, "{2},{3}\n") + "1,1\n", both("a,b\n", "{2},{3}\n")[1]});
  CHECK(files.matches(uneven));
  CHECK_THAT(all_of(uneven.warnings), has("differ in length"));
  CHECK(files.run(both("a,b\n", "{2},{3}\n"), {}, {.count = 501}).passed());
  CHECK(files.run(both("a,b\n", "{2},{3}\n"), {}, {.count = 700}).verdict == Verdict::inconclusive);
}

TEST_CASE("CODA files are read through their index") {
  const ChainFiles files;
  const std::string index = "a 1 300\nb[1,2]\t301\t600\n";
  const auto chain = [&](std::size_t number) {
    return files.rows(number, "{1}  {2}\n") + files.rows(number, "{1}  {3}\n");
  };
  const Result result = files.run({chain(0), index, chain(1)}, {{"law", "b[1,2]=normal"}});
  CHECK(files.matches(result));
  CHECK(result.passed());
  CHECK(result.diagnostics[1].name == "b[1,2]");
  CHECK_THAT(files.refusal({index}), has("give its chain files too"));
  CHECK_THAT(files.refusal({chain(0), chain(1)}), has("give its index file too"));
  CHECK_THAT(files.refusal({index, files.rows(0, "{1} {2}\n")}),
             has("cut off after 300 of the 600"));
  CHECK_THAT(files.refusal({"a 1 300\n", chain(0)}), has("goes on beyond"));
  CHECK_THAT(files.refusal({"a 1 600\n", chain(0)}), has("iteration 1 follows 300"));
  CHECK_THAT(files.refusal({"a 1 300\nb 301\n", chain(0)}), has("line 2 of the CODA index"));
  CHECK_THAT(files.refusal({"a 1 300\nb 301 400\nc 401 600\n", chain(0)}), has("but 100 of 'b'"));
}

TEST_CASE("npy files and raw values hold chains") {
  const ChainFiles files;
  CHECK(files.matches(files.run({npy_of("2, 300, 2", files.raw(0) + files.raw(1))})));
  CHECK(files.matches(files.run({npy_of("300, 2", files.raw(0)), npy_of("300, 2", files.raw(1))})));
  CHECK(
      files.matches(files.run({files.raw(0), files.raw(1)}, {{"input", "f64"}, {"columns", "2"}})));
  files.folder.write("raw", files.raw(1));
  files.folder.write("text", files.rows(1, "{2},{3}\n"));
  for (const std::string name : {"raw", "text"}) {
    const Result compared =
        files.run({files.raw(0)}, {{"input", "f64"}, {"columns", "2"}, {"reference", name}});
    CHECK(compared.passed());
    CHECK(compared.figures.size() == 4);
  }
  CHECK(files.run({npy_of("600,", files.raw(0))}, {{"law", "normal"}}).count == 600);
  CHECK_THAT(all_of(files.run({npy_of("2, 300", files.raw(0))}).warnings),
             has("If its rows are chains"));
  CHECK_THAT(files.refusal({npy_of("150, 2, 2", files.raw(0))}), has("--axes"));
  const Result swapped =
      files.run({npy_of("150, 2, 2", files.raw(0))}, {{"axes", "draws,chains,parameters"}});
  CHECK(swapped.notes[0] == "2 chains of 150 draws, with 2 parameters.");
  CHECK(std::abs(swapped.diagnostics[1].mean -
                 files.run({npy_of("300, 2", files.raw(0))}).diagnostics[1].mean) < 1e-12);
  CHECK_THAT(files.refusal({npy_of("2, 300, 2", files.raw(0))}), has("announces 1200"));
  CHECK_THAT(files.refusal({npy_of("2, 150, 2, 1", files.raw(0))}), has("--axes"));
  CHECK_THAT(files.refusal({npy_of("2, 0, 2", "")}), has("holds no draws"));
}

TEST_CASE("chains come from a command, which need not end") {
  const ChainFiles files;
  files.folder.write(
      "all.csv", "chain,a,b\n" + files.rows(0, "{0},{2},{3}\n") + files.rows(1, "{0},{2},{3}\n"));
  const Result result = files.run({}, {{"exec", "cat all.csv"}});
  CHECK(files.matches(result));
  CHECK(result.subject.source == "command");
  const Result endless = files.run({}, {{"exec", "yes 1.5"}});
  CHECK(endless.verdict == Verdict::inconclusive);
  CHECK_THAT(all_of(endless.notes), has("Only the first 100,000 rows"));
  CHECK(files.run({}, {{"exec", "sleep 60"}}, {.seconds = 0.05}).verdict == Verdict::inconclusive);
  CHECK_THAT(files.refusal({}, {{"exec", "true"}}), has("holds no draws"));
}

TEST_CASE("rounded draws pass their law") {
  // A tenth of these draws print as 1.
  const Walk piled = mapped(autoregression(0.5), [](double z) {
    return 1 - std::pow(std::erfc(z / std::numbers::sqrt2) / 2, 6.25);
  });
  const ChainFiles files;
  const auto printed = [](const Walk& walk, std::string_view pattern) {
    const Chains chains = simulate_chains(walk, 1, 40'000, 1);
    return std::vector{fmt::format(fmt::runtime(pattern), fmt::join(chains.draws[0], "\n"))};
  };
  CHECK(files.run(printed(piled, "{:.6g}\n"), {{"law", "beta(a=1,b=0.16)"}}).passed());
  CHECK(files.run(printed(piled, "{:.6g}\n"), {{"law", "beta(a=1,b=0.2)"}}).verdict ==
        Verdict::fail);
  CHECK(
      files.run(printed(exponential_metropolis(3), "{:.1f}\n"), {{"law", "exponential"}}).passed());
}

TEST_CASE("chains and their reference may be stored at different precisions") {
  const ChainFiles files;
  const auto printed = [](const Walk& walk, std::string_view pattern, std::uint64_t seed) {
    const Chains chains = simulate_chains(walk, 1, 20'000, seed);
    return fmt::format(fmt::runtime(pattern), fmt::join(chains.draws[0], "\n"));
  };
  const auto uniform = [](double z) { return std::erfc(z / std::numbers::sqrt2) / 2; };
  struct Pair {
    std::function<double(double)> map;
    std::string_view coarse;
    std::string_view fine;
  };
  const std::function<double(double)> piled = [&](double z) {
    return 1 - std::pow(uniform(z), 10);
  };
  const std::function<double(double)> large = [](double z) { return 1e5 + z / 2; };
  const std::function<double(double)> thirds = [&](double z) {
    return std::floor(4 * uniform(z)) / 3;
  };
  const std::function<double(double)> quarters = [&](double z) {
    return std::floor(4 * uniform(z)) / 4;
  };
  for (const Pair& pair : {Pair{piled, "{:.6g}\n", "{}\n"}, Pair{large, "{:.6g}\n", "{}\n"},
                           Pair{large, "{:.6g}\n", "{:.7g}\n"}, Pair{thirds, "{:.6f}\n", "{}\n"},
                           Pair{quarters, "{:.1f}\n", "{:.17e}\n"}}) {
    CAPTURE(pair.coarse, pair.fine, pair.map(0.1));
    const Walk sound = mapped(autoregression(0), pair.map);
    const Walk wrong = mapped(autoregression(0), [&](double z) { return pair.map(z + 0.6); });
    for (const auto& [own, other] : {std::pair{pair.coarse, pair.fine}, {pair.fine, pair.coarse}}) {
      files.folder.write("trusted", printed(sound, other, 2));
      const Settings settings{{"reference", "trusted"}};
      CHECK(files.run({printed(sound, own, 1)}, settings).passed());
      CHECK(files.run({printed(wrong, own, 1)}, settings).verdict == Verdict::fail);
    }
  }

  // The second parameter is constant.
  const auto stored = [&](bool single, std::uint64_t seed) {
    Chains chains = simulate_chains(mapped(autoregression(0), thirds), 2, 1000, seed, 2);
    for (Path& path : chains.draws) {
      for (std::size_t i = 0; i < path.size(); ++i) {
        const double value = i % 2 == 0 ? path[i] : 0.1;
        path[i] = single ? static_cast<float>(value) : value;
      }
    }
    return chains;
  };
  CHECK(test_chains(stored(true, 1), {.reference = stored(false, 2)}).passed());
}

TEST_CASE("columns that are headed as chains are read as chains") {
  const ChainFiles files;
  const std::string rows = files.rows(0, "{1},{2},{3}\n");
  const Result wide = files.run({"step,chain1,Chain 2\n" + rows});
  CHECK(wide.passed());
  CHECK(wide.diagnostics.size() == 1);
  CHECK(wide.count == 2 * ChainFiles::length);
  for (const char* headings : {"chain1,chain2\n", "a.chain1,a.chain2\n", "X1.mu,X2.mu\n"}) {
    CHECK(files.run({headings + files.rows(0, "{2},{3:.6f}e3\n")}).verdict == Verdict::fail);
  }
  CHECK(files.run({"step,chain_length,chain2\n" + rows}).diagnostics.size() == 2);
}

TEST_CASE("bad files of chains are refused with the cause and the place") {
  const ChainFiles files;
  const std::string good = "a,b\n" + files.rows(0, "{2},{3}\n");
  const std::string stan = files.stan(0, "# Adaptation terminated\n");
  const std::string early = stan.substr(0, stan.find("\n-1", 2000));
  CHECK_THAT(files.refusal({good, "a,c\n" + files.rows(1, "{2},{3}\n")}),
             has("1.txt' has 'b', but"));
  CHECK_THAT(files.refusal({good, "a,b,c\n" + files.rows(1, "{2},{3},0\n")}),
             has("2.txt' has 'c', but"));
  CHECK_THAT(files.refusal({good + "0.5"}), has("line 302"));
  CHECK_THAT(files.refusal({early.substr(0, early.size() - 3)}), has("cut off in its last row"));
  CHECK_THAT(all_of(files.run({early + "\n"}).warnings), has("of the 300 draws"));
  CHECK_THAT(files.refusal({good, ""}), has("2.txt' holds no draws"));
  CHECK_THAT(files.refusal({"a,b\n"}), has("holds no draws"));
  CHECK_THAT(files.refusal({stan.substr(0, stan.find("-1,3"))}), has("holds no draws"));
  CHECK_THAT(files.refusal({stan.substr(0, stan.find("# Adapt")) + "1,1,0,1,1\n"}),
             has("only 1 rows of warm-up"));
  CHECK_THAT(files.refusal({good, good}), has("begin with the same draws"));
  CHECK_THAT(files.refusal({"draw,a\n1,0.5\n2,0.1\n1,0.3\n"}),
             has("draw = 1 twice, in rows 1 and 3"));
  CHECK_THAT(files.refusal({"chain,a\n1,0.5\nnan,0.1\n"}), has("not the number of a chain"));
  CHECK_THAT(files.refusal({good}, {{"parameter", "c"}}), has("no parameter 'c'"));
  CHECK_THAT(files.refusal({good}, {{"columns", "2"}}), has("is for raw values"));
  CHECK_THAT(files.refusal({good}, {{"reference", "absent"}}), has("no file 'absent'"));
  const std::string path = files.folder.write("one.csv", good);
  CHECK_THAT(error_of([&] { run_check({"mcmc", {path, path}}); }), has("is given twice"));
  CHECK_THAT(error_of([&] { run_check({"mcmc", {path, files.folder.path("./one.csv")}}); }),
             has("are the same file"));
}

}  // namespace
}  // namespace assay::testing
