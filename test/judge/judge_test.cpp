// The judge alone, on trials whose p-values are written down. The levels are those of
// docs/verdicts.md at an alpha of 1e-6.
#include <fmt/format.h>

#include <cmath>

#include "assay/reports/reports.hpp"
#include "src/judge/trial.hpp"
#include "test/helpers.hpp"

namespace assay::testing {
namespace {

const judge::Test watched{"watched", "It is wrong.", ""};
const judge::Test calm{"calm", "It is also wrong.", ""};

struct Script {
  /// Of `watched`, by the attempt and the units so far; that of `calm` is always 0.5.
  std::function<double(int, std::uint64_t)> p = [](int, std::uint64_t) { return 0.5; };
  /// The units that all attempts together can have.
  std::uint64_t data = UINT64_MAX;
  bool interrupt_at_end = false;
  bool doubling = false;
  judge::Supply supply = judge::Supply::fresh;
  std::atomic<bool> interrupted = false;
  std::vector<std::uint64_t> looks{};

  Result run(const Options& options = {});
};

class Scripted final : public judge::Trial {
 public:
  Scripted(Script& script, int attempt) : script_(script), attempt_(attempt) {}

  std::uint64_t advance(std::uint64_t count) override {
    const std::uint64_t taken = std::min(count, script_.data);
    script_.data -= taken;
    script_.interrupted = taken < count && script_.interrupt_at_end;
    count_ += taken;
    return taken;
  }

  std::vector<Outcome> look(double /*sigmas*/) override {
    script_.looks.push_back(count_);
    return {watched.outcome("p", 0, std::log(script_.p(attempt_, count_)), ""),
            calm.outcome("p", 0, std::log(0.5), "")};
  }

  void describe(Result& result) override {
    result.likely_cause = fmt::format("attempt {}", attempt_);
  }

 private:
  Script& script_;
  int attempt_;
  std::uint64_t count_ = 0;
};

Result Script::run(const Options& options) {
  return judge::run(
      {.subject = Subject{.kind = "sampler", .unit = "draws"},
       .tests = {watched, calm},
       .sizes = {100, 1024, 10'000},
       .least = 10,
       .first_look = 16,
       .supply = supply,
       .stop = Stop(&interrupted, std::nullopt),
       .start = [this](int attempt,
                       std::uint64_t) { return std::make_unique<Scripted>(*this, attempt); },
       .doubling = doubling},
      options);
}

// That of the last look, which has two statistics.
bool has_level(const Result& result, double level) {
  return std::abs(result.results.back().log10_threshold - std::log10(level / 2)) < 1e-9;
}

using Counts = std::vector<std::uint64_t>;

}  // namespace

TEST_CASE("looks come at fourfold sizes, or at each doubling and at the limit") {
  Script fourfold;
  CHECK(fourfold.run().passed());
  CHECK(fourfold.looks == Counts{16, 64, 256, 1024});
  Script doubling{.doubling = true};
  CHECK(doubling.run({.count = 128}).passed());
  CHECK(doubling.looks == Counts{16, 32, 64, 128, 128});
}

TEST_CASE("the last look keeps alpha back only if it can retry") {
  CHECK(has_level(Script{}.run(), 0.3e-6));
  CHECK(has_level(Script{}.run({.count = 500}), 0.9e-6));
  CHECK(has_level(Script{.data = 500}.run(), 0.9e-6));
  CHECK(has_level(Script{.data = 5000, .supply = judge::Supply::whole}.run(), 0.9e-6));
  const Result interrupted = Script{.data = 500, .interrupt_at_end = true}.run();
  CHECK(interrupted.verdict == Verdict::inconclusive);
  CHECK(has_level(interrupted, 1e-6 / 500));
}

TEST_CASE("an early failure ends the run, and stands if the run goes on") {
  const auto at_64 = [](double p) {
    return [p](int, std::uint64_t count) { return count == 64 ? p : 0.5; };
  };
  CHECK(Script{at_64(1.1e-9)}.run().passed());
  const Result stopped = Script{at_64(0.9e-9)}.run();
  CHECK((stopped.verdict == Verdict::fail && stopped.count == 64));
  const Result whole = Script{at_64(0.9e-9)}.run({.keep_going = true});
  CHECK((whole.verdict == Verdict::fail && whole.count == 1024));
  CHECK((whole.results[0].count == 64 && whole.results[1].count == 1024));
}

TEST_CASE("a suspect is retried alone, on twice as much") {
  const auto then = [](double p) {
    return [p](int attempt, std::uint64_t count) {
      return count < 1024 ? 0.5 : attempt == 1 ? 1e-3 : p;
    };
  };
  const Result cleared = Script{then(0.5)}.run();
  CHECK((cleared.passed() && cleared.count == 3072 && cleared.results.size() == 3));
  CHECK_THAT(cleared.notes.at(0), has("cleared it"));

  // 0.9 * 0.3e-6 / cbrt(0.3e-6) is 4.03e-5.
  const Result confirmed = Script{then(4e-5)}.run();
  CHECK((confirmed.verdict == Verdict::fail && confirmed.count == 3072));
  CHECK(confirmed.likely_cause == "attempt 2");
  const Result third = Script{then(4.1e-5)}.run();
  CHECK((third.verdict == Verdict::fail && third.count == 7168));

  const Result cut_short = Script{then(0.5), 1500}.run();
  CHECK(cut_short.passed());
  CHECK_THAT(cut_short.notes.at(0), has("did not settle it"));
  CHECK(Script{then(1e-30)}.run({.count = 1024}).passed());
}

TEST_CASE("too little data is inconclusive, and a spoiled p-value is no pass") {
  CHECK_THAT(Script{.data = 9}.run().reason, has("the least is 10"));
  CHECK_THAT(Script{.data = 60}.run({.battery = "quick"}).reason, has("40 draws more"));
  CHECK_THROWS(Script{[](int, std::uint64_t) { return std::nan(""); }}.run());
}

TEST_CASE("the log tells of each look and retry") {
  std::string lines;
  Script{[](int attempt, std::uint64_t) { return attempt == 1 ? 1e-3 : 0.5; }}.run(
      {.log = [&](std::string_view line) { lines.append(line) += '\n'; }});
  CHECK_THAT(lines, has("attempt 1: look at 256 draws") &&
                        has("attempt 2: reading 2,048 draws, for watched") && has("pass after"));
}

TEST_CASE("a suspect that cannot be retried stands beside the verdict") {
  Script script{.p = [](int, std::uint64_t) { return 1e-4; }, .supply = judge::Supply::capped};
  const Result result = script.run();
  CHECK(result.passed());
  CHECK(result.doubts == std::vector<std::string>{"watched"});
  for (const auto render : {to_text, to_markdown, to_html, to_junit, to_json}) {
    CHECK_THAT(render(result), has("Unresolved: watched"));
  }
}

}  // namespace assay::testing
