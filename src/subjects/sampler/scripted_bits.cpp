// Rare words, such as all zeros, reach branches of a sampler that random ones never do.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "src/judge/randomness.hpp"
#include "src/stats/tails.hpp"
#include "src/subjects/sampler/claim.hpp"
#include "src/subjects/sampler/draw_trial.hpp"
#include "src/subjects/sampler/in_process.hpp"
#include "src/support/text.hpp"
#include "tests_battery/sampler/scalar_tests.hpp"

namespace assay::sampler {

const judge::Test scripted_bits_test{
    "scripted_bits", "Rare words from the generator give an impossible draw, or none.",
    "The sampler runs on every pattern of up to four words that are all zeros, all ones or sound, "
    "followed by sound bits. Each draw must lie in the support and take a bounded number of words. "
    "It applies to a sampler that Assay hands its bits."};

namespace {

enum class Word : std::uint8_t { zeros, ones, sound };

constexpr unsigned longest_script = 4;

// Thrown through the sampler when it has drawn too many words.
struct OutOfWords {};

class ScriptedEngine {
 public:
  using result_type = std::uint64_t;

  ScriptedEngine(std::span<const Word> script, Generator& sound, std::uint64_t most)
      : script_(script), sound_(sound), most_(most) {}

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return low_mask(64); }

  result_type operator()() {
    if (used_ == most_) {
      throw OutOfWords{};
    }
    const Word word = used_ < script_.size() ? script_[used_] : Word::sound;
    ++used_;
    return word == Word::sound ? sound_() : word == Word::ones ? max() : min();
  }

  [[nodiscard]] std::uint64_t used() const { return used_; }

 private:
  std::span<const Word> script_;
  Generator& sound_;
  std::uint64_t most_;
  std::uint64_t used_ = 0;
};

// Shortest first. One that ends in a sound word would repeat a shorter one.
std::vector<std::vector<Word>> all_scripts() {
  std::vector<std::vector<Word>> scripts{{}};
  for (std::size_t i = 0; scripts[i].size() < longest_script; ++i) {
    for (const Word word : {Word::zeros, Word::ones, Word::sound}) {
      std::vector<Word> longer = scripts[i];
      longer.push_back(word);
      scripts.push_back(std::move(longer));
    }
  }
  std::erase_if(scripts,
                [](const auto& script) { return script.empty() || script.back() == Word::sound; });
  return scripts;
}

std::string describe_script(const std::vector<Word>& script) {
  std::string text;
  for (const Word word : script) {
    text += text.empty() ? "" : ", ";
    text += word == Word::sound ? "sound" : word == Word::ones ? "all ones" : "all zeros";
  }
  return fmt::format("on the word{} [{}] and then sound bits", script.size() > 1 ? "s" : "", text);
}

using DrawFault = std::function<std::string(std::span<const double>, std::int64_t)>;

DrawFault fault_for(const Law::State& law, bool single) {
  const precision::Resolution resolution{
      .stored = {.type = single ? precision::Type::f32 : precision::Type::f64}};
  if (law.joint) {
    return [fault = law.joint->fault_finder(resolution)](std::span<const double> row,
                                                         std::int64_t) { return fault(row); };
  }
  const auto scalar =
      law.scalar ? fault_finder(*law.scalar, resolution) : [](double x, std::int64_t) {
        return std::string(std::isnan(x) ? "is not a number" : "");
      };
  return [scalar](std::span<const double> row, std::int64_t integer) {
    const std::string fault = scalar(row[0], integer);
    return fault.empty() ? "" : fmt::format("it gives {}, which {}", row[0], fault);
  };
}

}  // namespace

Outcome try_scripted_bits(const detail::Draws& draws, const Law& law, const Options& options) {
  const std::size_t dimension = law.state().dimension();
  Generator sound = judge::job_generator(options, 1, 1);
  std::vector<double> values(dimension);
  std::vector<std::int64_t> integers(dimension);
  ScriptedEngine plain({}, sound, low_mask(64));
  fill_draws(draws, plain, dimension, values, integers);
  const std::uint64_t most_words = 1'000'000 + 100 * plain.used();
  const DrawFault fault_of = fault_for(law.state(), draws.single);
  std::string finding;
  for (const std::vector<Word>& script : all_scripts()) {
    ScriptedEngine engine(script, sound, most_words);
    std::string fault;
    try {
      // A sampler may keep a value for its next call, so draws go on a little past the script.
      for (unsigned draw = 0; draw <= script.size() && fault.empty(); ++draw) {
        fill_draws(draws, engine, dimension, values, integers);
        fault = fault_of(values, integers[0]);
      }
    } catch (const OutOfWords&) {
      fault = fmt::format("it takes more than {} words", grouped(most_words));
    }
    if (!fault.empty()) {
      finding = fmt::format("{}, {}", describe_script(script), fault);
      break;
    }
  }
  // Values that it has buffered must not reach the other tests.
  for (std::size_t used = 0; used < 4096 && finding.empty(); used += dimension) {
    fill_draws(draws, sound, dimension, values, integers);
  }
  return scripted_bits_test.outcome(
      "faults", finding.empty() ? 0 : 1, finding.empty() ? 0 : stats::log_zero,
      finding.empty() ? "every script gives draws in the support" : finding);
}

}  // namespace assay::sampler
