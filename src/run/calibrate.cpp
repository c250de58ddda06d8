#include "assay/run/calibrate.hpp"

#include <fmt/format.h>

#include <map>
#include <utility>

#include "assay/error.hpp"
#include "src/input/open.hpp"
#include "src/run/settings.hpp"
#include "src/run/sweep.hpp"
#include "src/stats/continuous.hpp"
#include "src/stats/uniformity.hpp"
#include "src/support/text.hpp"

namespace assay {
namespace {

// Every p-value is kept until the end; more would need gigabytes.
constexpr std::uint64_t most_calibration_seeds = 100000;

struct Sample {
  std::vector<stats::Tails> first_stage;
  std::vector<double> log_p_values;
};

class Calibrator {
 public:
  explicit Calibrator(const CalibrationOptions& options)
      : options_(options),
        battery_(run::checked_battery(options.run)),
        stop_(options.run.interrupt, options.run.seconds),
        workers_(options.run.threads) {
    if (options.seeds < 2 || options.seeds > most_calibration_seeds) {
      throw Error(fmt::format("--seeds must be from 2 to {}", most_calibration_seeds));
    }
    if (options.small_blocks > 10 * most_calibration_seeds) {
      throw Error(fmt::format("--small-blocks must be at most {}", 10 * most_calibration_seeds));
    }
    if (std::isnan(options.scale) || options.scale < 0.5 || options.scale > 2) {
      throw Error("--scale must be from 0.5 to 2");
    }
    if (options.run.count || (battery_.endless && !options.run.bytes)) {
      throw Error("give the size of each run with --bytes");
    }
    result_.bytes_each = options.run.bytes.value_or(battery_.size.value_or(0));
  }

  CalibrationResult execute() {
    while (result_.seeds < options_.seeds && run_once(battery_, result_.bytes_each)) {
      ++result_.seeds;
    }
    for (std::uint64_t left = options_.small_blocks; left > 0 && !stop_.requested();) {
      const std::uint64_t blocks = std::min(left, battery::most_replications);
      run_once(small_battery(blocks), 0);
      left -= blocks;
    }
    judge();
    return std::move(result_);
  }

 private:
  // The stream is the same for both widths: two words of ChaCha20 make one of 64 bits.
  static input::Reader reference(std::uint64_t seed, unsigned bits) {
    input::Reader reader = input::open_source({.name = "chacha20", .seed = seed}, {}).reader;
    return bits == 32 ? std::move(reader) : input::join_word_pairs(std::move(reader));
  }

  [[nodiscard]] unsigned word_bits() const { return runs_ % 2 == 0 ? 32 : 64; }

  // The textbook form of every test that has shown a first stage, on at most 16 MiB.
  [[nodiscard]] battery::Battery small_battery(std::uint64_t blocks) const {
    battery::Battery small = battery_;
    small.entries.clear();
    for (const auto& instance : run::make_instances(battery_, word_bits())) {
      const std::uint64_t fitting = (std::uint64_t{8} << 24) / instance->bits_needed_to_run();
      if (!instance->entry().textbook && fitting > 0 &&
          samples_.contains({instance->label(), "first stage"})) {
        battery::Entry& entry = small.entries.emplace_back(instance->entry());
        entry.textbook = {instance->least_observations(), std::min(blocks, fitting)};
        entry.share = 1;
        entry.blocks = 0;
      }
    }
    return small;
  }

  // Takes the next seed. Returns false if it was stopped, and then adds nothing.
  bool run_once(const battery::Battery& battery, std::uint64_t bytes) {
    const unsigned bits = word_bits();
    const input::Reader reader = reference(options_.first_seed + runs_++, bits);
    const run::Instances instances = run::make_instances(battery, bits);
    const std::uint64_t limit = std::max(8 * bytes / bits, run::textbook_words(instances, bits));
    run::Sweep sweep(*reader, instances, workers_);
    reader->stop = stop_;
    const auto report = [&] {
      if (options_.run.progress) {
        options_.run.progress(
            {bytes_done_ + sweep.words() * bits / 8, std::nullopt, stop_.elapsed()});
      }
    };
    while (sweep.words() < limit) {
      if (!sweep.read_round(limit, report)) {
        return false;
      }
    }
    bytes_done_ += limit * bits / 8;
    sweep.finish();
    for (const auto& instance : instances) {
      workers_.queue([&instance, bits] { instance->outcomes(6, bits); });
    }
    workers_.wait();
    for (const auto& instance : instances) {
      collect(*instance, bits);
    }
    return true;
  }

  // The tails that a law with `scale` times the true spread would give.
  [[nodiscard]] stats::Tails distorted(const stats::Tails& tails) const {
    return options_.scale == 1 ? tails
                               : stats::normal_tails(stats::normal_score(tails) / options_.scale);
  }

  void collect(run::Instance& instance, unsigned bits) {
    const std::string label = instance.label();
    // Entries may differ in their share alone, and then their p-values are not independent.
    if (std::exchange(last_run_of_[label], runs_) == runs_) {
      return;
    }
    for (const auto& [index, block] : instance.first_stage()) {
      samples_[{label, "first stage"}].first_stage.push_back(distorted(block.tails));
    }
    for (const Outcome& outcome : instance.outcomes(6, bits)) {
      const double half = outcome.log10_p * std::numbers::ln10 - std::numbers::ln2;
      samples_[{label, outcome.statistic}].log_p_values.push_back(
          distorted(stats::Tails::from_upper(half)).log_two_sided());
    }
  }

  static Calibration row_for(const std::pair<std::string, std::string>& name,
                             const Sample& sample) {
    Calibration row{name.first, name.second};
    std::vector<double> log_p_values = sample.log_p_values;
    row.uniform = !sample.first_stage.empty();
    double log_p = 0;
    if (row.uniform) {
      const stats::Uniformity fit = stats::check_uniformity(sample.first_stage);
      row.spread = fit.spread;
      log_p = fit.log_p;
      std::ranges::transform(sample.first_stage, std::back_inserter(log_p_values),
                             &stats::Tails::log_upper);
    } else {
      log_p = stats::log_excess_of_small(log_p_values);
    }
    row.count = log_p_values.size();
    row.log10_p = log_p / std::numbers::ln10 + 0.0;
    const auto small =
        std::ranges::count_if(log_p_values, [](double value) { return value <= std::log(0.01); });
    row.share_below_one_percent = static_cast<double>(small) / static_cast<double>(row.count);
    return row;
  }

  void judge() {
    std::size_t failures = 0;
    const double threshold = std::log10(options_.run.alpha / static_cast<double>(samples_.size()));
    for (const auto& [name, sample] : samples_) {
      Calibration& row = result_.rows.emplace_back(row_for(name, sample));
      row.verdict = row.log10_p <= threshold ? Verdict::fail : Verdict::pass;
      failures += row.verdict == Verdict::fail ? 1 : 0;
    }
    const std::string extent = fmt::format(
        "{} seeds of {}", grouped(result_.seeds),
        result_.bytes_each > 0 ? describe_bytes(result_.bytes_each) : "the textbook form");
    if (failures > 0) {
      result_.verdict = Verdict::fail;
      result_.reason = fmt::format("{} of {} statistics broke their null law in {}.", failures,
                                   samples_.size(), extent);
    } else if (stop_.interrupted() || samples_.empty()) {
      result_.reason = fmt::format("{} were too few to judge the statistics by.", extent);
    } else {
      result_.verdict = Verdict::pass;
      result_.reason =
          fmt::format("All {} statistics kept their null law in {}.", samples_.size(), extent);
    }
  }

  const CalibrationOptions& options_;
  battery::Battery battery_;
  input::Stop stop_;
  run::Workers workers_;
  std::map<std::pair<std::string, std::string>, Sample> samples_;
  std::map<std::string, std::uint64_t> last_run_of_;
  std::uint64_t runs_ = 0;
  std::uint64_t bytes_done_ = 0;
  CalibrationResult result_;
};

}  // namespace

CalibrationResult calibrate(const CalibrationOptions& options) {
  return Calibrator(options).execute();
}

}  // namespace assay
