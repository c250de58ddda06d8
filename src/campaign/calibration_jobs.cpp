#include "src/campaign/calibration_jobs.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "assay/error.hpp"
#include "src/campaign/campaign.hpp"
#include "src/campaign/gate_file.hpp"
#include "src/input/words/open.hpp"
#include "src/judge/settings.hpp"
#include "src/stats/continuous.hpp"
#include "src/subjects/common/replay.hpp"
#include "src/subjects/generator/sweep.hpp"

namespace assay::campaign {
namespace {

// Every p-value is kept until the end; more would need gigabytes.
constexpr std::uint64_t most_calibration_seeds = 100000;
constexpr std::uint64_t most_seed_jobs = 1000;

class CalibrationJob {
 public:
  CalibrationJob(const CalibrationOptions& options, const Options& own)
      : options_(options), stop_(own.interrupt, std::nullopt), workers_(own.threads) {}

  Result on_seeds(const generator::Battery& battery, std::uint64_t bytes, std::uint64_t first,
                  std::uint64_t end) {
    for (std::uint64_t run = first; run < end; ++run) {
      run_once(battery, bytes, run);
    }
    return finished(end - first, bytes);
  }

  // The textbook form of every test that shows a first stage in a pilot run, on at most 16 MiB.
  Result on_small_blocks(const generator::Battery& battery, std::uint64_t bytes,
                         std::uint64_t blocks, std::uint64_t run) {
    run_once(battery, std::min<std::uint64_t>(bytes, 256 << 20), run);
    generator::Battery small = battery;
    small.entries.clear();
    for (const auto& instance : generator::make_instances(battery, word_bits(run))) {
      const std::uint64_t fitting = (std::uint64_t{8} << 24) / instance->bits_needed_to_run();
      if (!instance->entry().textbook && fitting > 0 &&
          samples_.contains({instance->label(), "first stage"})) {
        generator::Entry& entry = small.entries.emplace_back(instance->entry());
        entry.textbook = {instance->least_observations(), std::min(blocks, fitting)};
        entry.share = 1;
        entry.blocks = 0;
      }
    }
    samples_.clear();
    run_once(small, 0, run);
    return finished(0, bytes);
  }

 private:
  static unsigned word_bits(std::uint64_t run) { return run % 2 == 0 ? 32 : 64; }

  // The stream is the same for both widths: two words of ChaCha20 make one of 64 bits.
  void run_once(const generator::Battery& battery, std::uint64_t bytes, std::uint64_t run) {
    const unsigned bits = word_bits(run);
    input::Reader reader =
        input::open_source({.name = "chacha20", .seed = options_.first_seed + run}, {}).reader;
    reader = bits == 32 ? std::move(reader) : input::join_word_pairs(std::move(reader));
    const generator::Instances instances = generator::make_instances(battery, bits);
    const std::uint64_t limit =
        std::max(8 * bytes / bits, generator::textbook_words(instances, bits));
    generator::Sweep sweep(*reader, instances, workers_);
    reader->stop = stop_;
    while (sweep.words() < limit) {
      if (!sweep.read_round(limit, [] {})) {
        return;
      }
    }
    sweep.finish();
    // Entries may differ in their share alone, and then their p-values are not independent.
    std::set<std::string> seen;
    for (const auto& instance : instances) {
      if (seen.insert(instance->label()).second) {
        collect(*instance, bits);
      }
    }
  }

  // Scores are those that a law with `scale` times the true spread would give.
  void collect(generator::Instance& instance, unsigned bits) {
    const std::string label = instance.label();
    for (const auto& [index, block] : instance.first_stage()) {
      const double score = stats::normal_score(block.tails) / options_.scale;
      keep(label, first_stage_name, score, stats::normal_tails(score).log_upper);
    }
    for (const Outcome& outcome : instance.outcomes(6, bits)) {
      const auto half =
          stats::Tails::from_upper(outcome.log10_p * std::numbers::ln10 - std::numbers::ln2);
      const double log_p =
          (options_.scale == 1 ? half
                               : stats::normal_tails(stats::normal_score(half) / options_.scale))
              .log_two_sided();
      keep(label, outcome.statistic, log_p, log_p);
    }
  }

  void keep(const std::string& label, const std::string& statistic, double value, double log_p) {
    Outcome& sample = samples_[{label, statistic}];
    sample.first_stage_statistics.push_back(value);
    sample.first_stage_p_values.push_back(std::exp(log_p));
  }

  // A job that was stopped adds nothing.
  Result finished(std::uint64_t seeds, std::uint64_t bytes) {
    if (stop_.requested()) {
      return {.reason = "It was stopped."};
    }
    Result result{.verdict = Verdict::pass,
                  .reason = "It gave its p-values.",
                  .bytes = bytes,
                  .count = seeds};
    for (auto& [name, sample] : samples_) {
      std::tie(sample.test, sample.statistic) = name;
      result.results.push_back(std::move(sample));
    }
    return result;
  }

  const CalibrationOptions& options_;
  Stop stop_;
  Workers workers_;
  std::map<std::pair<std::string, std::string>, Outcome> samples_;
};

std::uint64_t checked_size(const CalibrationOptions& options, const generator::Battery& battery) {
  if (options.small_blocks > 10 * most_calibration_seeds) {
    throw Error(fmt::format("--small-blocks must be at most {}", 10 * most_calibration_seeds));
  }
  if (std::isnan(options.scale) || options.scale < 0.5 || options.scale > 2) {
    throw Error("--scale must be from 0.5 to 2");
  }
  if (options.run.count || (battery.endless && !options.run.bytes)) {
    throw Error("give the size of each run with --bytes");
  }
  return options.run.bytes.value_or(battery.size.value_or(0));
}

std::string calibration_command(const CalibrationOptions& options, const Options& run,
                                subjects::Spelling spelling) {
  std::vector<std::string> words{"--seeds",        std::to_string(options.seeds),
                                 "--seed",         std::to_string(options.first_seed),
                                 "--small-blocks", std::to_string(options.small_blocks)};
  if (!options.gate.empty()) {
    words.resize(4);
    words.insert(words.begin(), options.gate.string());
  }
  if (options.scale != 1) {
    words.insert(words.end(), {"--scale", fmt::to_string(options.scale)});
  }
  return subjects::replay_command("calibrate", words, run, spelling);
}

void add_battery_jobs(const CalibrationOptions& options, Campaign& campaign) {
  const generator::Battery battery = generator::checked_battery(options.run);
  const std::uint64_t bytes = checked_size(options, battery);
  Options run = options.run;
  run.shard.reset();
  const std::string definition = calibration_command(options, run, subjects::Spelling::frozen);
  const std::uint64_t each = divide_up(options.seeds, most_seed_jobs);
  for (std::uint64_t first = 0; first < options.seeds; first += each) {
    const std::uint64_t end = std::min(first + each, options.seeds);
    campaign.jobs.push_back(
        {.title = fmt::format("seed {}", options.first_seed + first),
         .run =
             [&options, battery, bytes, first, end](const Options& own) {
               return CalibrationJob(options, own).on_seeds(battery, bytes, first, end);
             },
         .definition = definition});
  }
  for (std::uint64_t done = 0, index = options.seeds; done < options.small_blocks;
       done += generator::most_replications, ++index) {
    const std::uint64_t blocks =
        std::min(options.small_blocks - done, generator::most_replications);
    campaign.jobs.push_back(
        {.title = fmt::format("small blocks at seed {}", options.first_seed + index),
         .run =
             [&options, battery, bytes, blocks, index](const Options& own) {
               return CalibrationJob(options, own).on_small_blocks(battery, bytes, blocks, index);
             },
         .definition = definition});
  }
  if (options.scale != 1) {
    campaign.notes.push_back(fmt::format(
        "Every null law was spoiled on purpose, by a factor of {} in scale.", options.scale));
  }
}

}  // namespace

Result run_calibration_jobs(const CalibrationOptions& options, std::vector<Job> checks) {
  if (options.seeds < 2 || options.seeds > most_calibration_seeds) {
    throw Error(fmt::format("--seeds must be from 2 to {}", most_calibration_seeds));
  }
  Campaign campaign{
      .subject = Subject{.kind = "calibration", .name = options.gate.string()},
      .replay = calibration_command(options, options.run, subjects::Spelling::current)};
  if (!options.gate.empty()) {
    Options given = options.run;
    // The library's default battery is for generators.
    given.battery = given.battery == CalibrationOptions{}.run.battery ? "" : given.battery;
    checks = load_gate(options.gate, given).jobs;
  }
  if (checks.empty()) {
    add_battery_jobs(options, campaign);
  } else {
    campaign.jobs = jobs_at_seeds(checks, options);
  }
  Options run = options.run;
  run.seed = options.first_seed;
  run.alpha = 0.5;  // The jobs give no verdicts of their own.
  Result jobs = run_jobs(std::move(campaign), run);
  jobs.alpha = options.run.alpha;
  // Only a time limit may leave jobs undone and still allow a pass.
  const bool interrupted = options.run.interrupt != nullptr && options.run.interrupt->load();
  for (Result& job : jobs.checks) {
    if (!job.error.empty()) {
      throw Error(job.error);
    }
    job.verdict = interrupted ? job.verdict : Verdict::pass;
  }
  return jobs;
}

}  // namespace assay::campaign
