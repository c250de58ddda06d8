#include <fmt/format.h>

#include <random>
#include <thread>

#include "src/judge/verdict_rule.hpp"
#include "src/stats/discrete.hpp"
#include "test/helpers.hpp"

namespace assay::testing {

TEST_CASE("the levels of all looks add up to at most alpha") {
  for (const double alpha : {0.5, 0.05, 1e-3, 1e-6, 1e-15}) {
    const judge::VerdictRule rule(alpha);
    double with_retries = 0;
    for (int attempt = 1; attempt <= judge::VerdictRule::attempts; ++attempt) {
      with_retries += std::pow(rule.suspect_level(), attempt - 1) *
                      (50 * rule.early_level(attempt) + rule.last_level(attempt, true));
    }
    CHECK(with_retries <= alpha * (1 + 1e-12));
    CHECK(50 * rule.early_level(1) + rule.last_level(1, false) <= alpha * (1 + 1e-12));
  }
}

TEST_CASE("at alpha 0.05, at most 5% of 1,000 ChaCha20 seeds fail") {
  int failures = 0;
  for (std::uint64_t seed = 1; seed <= 1000; ++seed) {
    const Options options{.battery = "quick", .bytes = 1 << 16, .alpha = 0.05, .threads = 1};
    failures += test_generator({.name = "chacha20", .seed = seed}, options).passed() ? 0 : 1;
  }
  CAPTURE(failures);
  CHECK(stats::binomial_tails(1000, 0.05, failures).inclusive().log_upper > std::log(1e-3));
  CHECK(failures > 0);
}

TEST_CASE("suspects are retried on fresh data") {
  const Folder folder;
  const std::string battery =
      folder.write("b.toml", "size='64KiB'\n[[test]]\nname='chi_square'\ncells=2\npart='high'");
  int cleared = 0;
  int false_alarms = 0;
  int confirmed = 0;
  for (std::uint64_t seed = 1; seed <= 1000; ++seed) {
    const Result sound = test_generator({.name = "chacha20", .seed = seed},
                                        {.battery = battery, .alpha = 1e-3, .threads = 1});
    cleared += sound.passed() && sound.bytes > 1 << 16 ? 1 : 0;
    false_alarms += sound.passed() ? 0 : 1;
  }
  for (std::uint64_t seed = 1; seed <= 50; ++seed) {  // A bias of four standard deviations.
    Generator sound("chacha20", seed);
    const auto biased = [&] {
      return static_cast<std::uint32_t>(sound.next() | (sound.next() % 32 == 0 ? 1U << 31 : 0));
    };
    const Result result = test_generator(biased, {.battery = battery});
    confirmed += result.verdict == Verdict::fail && result.results.back().attempt > 1 ? 1 : 0;
  }
  CHECK((cleared > 3 && cleared < 45));
  CHECK(false_alarms < 6);
  CHECK(confirmed > 20);
}

TEST_CASE("a size that was asked for is a hard cap") {
  std::mt19937_64 engine(1);
  std::uint64_t calls = 0;
  const auto counted = [&] {
    ++calls;
    return engine();
  };
  CHECK(test_generator(counted, {.count = 12345}).count == 12345);
  CHECK(calls == 12345);
}

TEST_CASE("the same bytes give the same result from any source, on any number of threads") {
  for (const auto& [name, input, bits] :
       {std::tuple<std::string, std::string, unsigned>{"pcg64", "u64", 64},
        {"mrg32k3a", "u32", 32},
        {"wichmann_hill", "u64", 45},
        {"rand", "u32", 31}}) {
    INFO(name);
    constexpr std::uint64_t size = 3000008;
    const Folder folder;
    const std::string path =
        folder.write("words", emitted({.name = name, .seed = 5}, {.bytes = size}));
    const auto results = [](const Source& source, Options options) {
      options.keep_going = true;
      return test_generator(source, options).results;
    };
    const auto expected = results({.name = name, .seed = 5}, {.bytes = size, .threads = 1});
    CHECK((results({.name = name, .seed = 5}, {.bytes = size, .threads = 4}) == expected));
    CHECK((results({.name = path, .input = input, .bits = bits}, {}) == expected));
    CHECK((results({.command = "cat " + path, .input = input, .bits = bits}, {}) == expected));
  }
}

TEST_CASE("short input passes, naming what it skipped, unless more was asked for") {
  const Folder folder;
  const Source source{.name =
                          folder.write("words", emitted({.name = "chacha20"}, {.bytes = 20000}))};
  const Result result = test_generator(source);
  CHECK(result.passed());
  CHECK(!result.skipped.empty());
  CHECK(test_generator(source, {.battery = "quick"}).verdict == Verdict::inconclusive);
  CHECK_THAT(test_generator(source, {.bytes = 30000}).reason, has("10,000 bytes more"));
  for (const std::uint64_t size : {1U, 4U, 100U}) {
    const std::string path = folder.write("tiny", emitted({.name = "chacha20"}, {.bytes = size}));
    CHECK(test_generator({.name = path, .input = "u32"}).verdict == Verdict::inconclusive);
  }
  CHECK(test_generator({.name = folder.write("empty", "")}).verdict == Verdict::inconclusive);
}

TEST_CASE("a file is tested to its last words") {
  const Folder folder;
  const std::string sound = emitted({.name = "chacha20"}, {.bytes = 3000000});
  CHECK(test_generator({.name = folder.write("a", sound)}).passed());
  CHECK(!test_generator({.name = folder.write("b", sound + sound.substr(1001, 20000))}).passed());
  CHECK(!test_generator({.name = folder.write("c", sound + std::string(4000, '\0'))}).passed());
}

TEST_CASE("degenerate streams fail promptly, with finite numbers in every test") {
  for (const std::uint64_t period : {1U, 2U, 7U, 1000U}) {
    for (const unsigned bits : {1U, 8U, 31U, 64U}) {
      for (const std::uint64_t fill : {std::uint64_t{0}, ~std::uint64_t{0}}) {
        std::vector<std::uint64_t> cycle = outputs("pcg64", 1, period);
        cycle[0] = fill;
        auto stream = [&, next = std::size_t{0}]() mutable {
          return cycle[next++ % period] >> (64 - bits);
        };
        INFO(period << " " << bits << " " << fill);
        CHECK(test_generator(stream, {}, {.bits = bits}).count * bits <= 1 << 18);
        const Result result = test_generator(
            stream, {.count = (1U << 21) / bits, .keep_going = true}, {.bits = bits});
        CHECK(result.verdict == Verdict::fail);
        CHECK(std::ranges::all_of(result.results, [](const Outcome& o) {
          return std::isfinite(o.log10_p) && std::isfinite(o.value);
        }));
      }
    }
  }
}

TEST_CASE("a sieve that keeps nothing still gives a result") {
  const Result result = test_generator(
      [] { return ~0U; }, {.only = {"collision(cells=2^20,points=256,sieve=8)"}, .bytes = 1 << 22});
  CHECK(result.results.at(0).log10_p == 0);
}

TEST_CASE("an interrupt is inconclusive, and a time limit gives a verdict") {
  std::atomic<bool> interrupt = false;
  const auto watch = [&](const Progress& progress) { interrupt = progress.bytes > 1 << 20; };
  const Result stopped =
      test_generator({.name = "pcg64"}, {.interrupt = &interrupt, .progress = watch});
  CHECK(stopped.verdict == Verdict::inconclusive);
  CHECK(!stopped.results.empty());
  interrupt = false;
  CHECK(test_generator({.name = "randu"},
                       {.keep_going = true, .interrupt = &interrupt, .progress = watch})
            .verdict == Verdict::fail);
  const Result timed = test_generator({.name = "pcg64"}, {.battery = "deep", .seconds = 1});
  CHECK(timed.passed());
  CHECK_THAT(timed.replay, has(fmt::format("--count {}", timed.count)));
}

TEST_CASE("standard engines and callables") {
  const Options brief{.battery = "quick", .bytes = 1 << 22};
  std::mt19937_64 twister(1);
  Generator sound("pcg64");
  CHECK_THAT(findings(test_generator(twister, brief)), has("degree 19937"));
  CHECK(test_generator(std::minstd_rand(), brief).verdict == Verdict::fail);
  CHECK(test_generator(std::ranlux24(), {.bytes = 1 << 20}).subject.bits == 24);
  CHECK(test_generator([&] { return sound.uniform(); }, brief).passed());
  CHECK(test_generator([&] { return static_cast<float>(sound.uniform()); }, brief).passed());
  CHECK(test_generator([&] { return static_cast<int>(sound()); }, brief).passed());
  CHECK(test_generator([&] { return sound() % 2 == 0; }, {.count = 1 << 20}).passed());
  const auto thirty_one = [&] { return static_cast<int>(sound() >> 33); };
  CHECK_THAT(findings(test_generator(thirty_one, brief)), has("--bits 31"));
  CHECK(test_generator(thirty_one, brief, {.bits = 31}).passed());

  const auto caller = std::this_thread::get_id();
  const auto checked = [&] { return std::this_thread::get_id() == caller ? sound() : 0; };
  CHECK(test_generator(checked, brief).passed());
  auto failing = [&, calls = 0]() mutable {
    return ++calls < 300000 ? sound() : throw std::range_error("mine");
  };
  CHECK_THROWS_AS(test_generator(failing, brief), std::range_error);
}

TEST_CASE("ranges that are no power of two pass when sound, and fail when not") {
  for (const Range range :
       {Range{1, 6}, {0, 999}, {5, 3000000004}, {1, 2147483646}, {0, 0xc000000000000000}}) {
    Generator sound("pcg64");
    std::uniform_int_distribution<std::uint64_t> law(range.least, range.greatest);
    const auto skewed = [&] {
      return sound() % 20 == 0 ? std::min(law(sound), law(sound)) : law(sound);
    };
    CHECK(
        test_generator([&] { return law(sound); }, {.bytes = 1 << 22}, {.range = range}).passed());
    CHECK(!test_generator(skewed, {.bytes = 1 << 22}, {.range = range}).passed());
  }
}

}  // namespace assay::testing
