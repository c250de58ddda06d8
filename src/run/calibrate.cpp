#include "assay/run/calibrate.hpp"

#include <fmt/format.h>

#include <map>

#include "assay/error.hpp"
#include "generators/table.hpp"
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
    if (std::isnan(options.scale) || options.scale < 0.5 || options.scale > 2) {
      throw Error("--scale must be from 0.5 to 2");
    }
    if (options.run.count || (battery_.endless && !options.run.bytes)) {
      throw Error("give the size of each run with --bytes");
    }
    result_.bytes_each = options.run.bytes.value_or(battery_.size.value_or(0));
  }

  CalibrationResult execute() {
    while (result_.seeds < options_.seeds && run_once(options_.first_seed + result_.seeds)) {
      ++result_.seeds;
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

  // Returns false if it was stopped, and then adds nothing.
  bool run_once(std::uint64_t seed) {
    const unsigned bits = result_.seeds % 2 == 0 ? 32 : 64;
    const input::Reader reader = reference(seed, bits);
    const run::Instances instances = run::make_instances(battery_, bits);
    const std::uint64_t limit =
        std::max(8 * result_.bytes_each / bits, run::textbook_words(instances, bits));
    run::Sweep sweep(*reader, instances, workers_);
    reader->stop = stop_;
    const auto report = [&] {
      if (options_.run.progress) {
        options_.run.progress({(result_.seeds * limit + sweep.words()) * bits / 8,
                               options_.seeds * limit * bits / 8, stop_.elapsed()});
      }
    };
    while (sweep.words() < limit) {
      if (!sweep.read_round(limit, report)) {
        return false;
      }
    }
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
    const std::string label =
        spec::format_spec(instance.entry().test.name(), instance.parameters());
    for (const auto& [index, block] : instance.first_stage()) {
      samples_[{label, "first stage"}].first_stage.push_back(distorted(block.tails));
    }
    for (const Outcome& outcome : instance.outcomes(6, bits)) {
      // Entries may differ in their share alone, and then their p-values are not independent.
      std::vector<double>& values = samples_[{label, outcome.statistic}].log_p_values;
      if (values.size() <= result_.seeds) {
        const double half = outcome.log10_p * std::numbers::ln10 - std::numbers::ln2;
        values.push_back(distorted(stats::Tails::from_upper(half)).log_two_sided());
      }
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
  CalibrationResult result_;
};

}  // namespace

CalibrationResult calibrate(const CalibrationOptions& options) {
  return Calibrator(options).execute();
}

}  // namespace assay
