// The verdict on the p-values that calibration's jobs have gathered.
#include "assay/run/calibrate.hpp"

#include <fmt/format.h>

#include <map>

#include "reports/conversions.hpp"
#include "src/campaign/calibration_jobs.hpp"
#include "src/stats/continuous.hpp"
#include "src/stats/discrete.hpp"
#include "src/stats/uniformity.hpp"
#include "src/support/text.hpp"

namespace assay::campaign {
namespace {

struct PooledSample {
  std::vector<stats::Tails> first_stage;
  std::vector<double> log_p_values;
};

// Power is only measured: no promise is made of it.
Calibration row_of_verdicts(Calibration row, std::span<const double> verdicts) {
  const auto count = [&](Verdict verdict) {
    return static_cast<std::uint64_t>(std::ranges::count(verdicts, static_cast<double>(verdict)));
  };
  row.count = verdicts.size();
  row.failures = count(Verdict::fail);
  row.inconclusive = count(Verdict::inconclusive);
  if (row.statistic == verdict_name) {
    row.log10_p = stats::binomial_tails(static_cast<double>(row.count), calibration_alpha,
                                        static_cast<double>(row.failures))
                          .inclusive()
                          .log_upper /
                      std::numbers::ln10 +
                  0.0;
  }
  return row;
}

Calibration row_for(const std::pair<std::string, std::string>& name, const PooledSample& sample) {
  Calibration row{name.first, name.second};
  if (row.statistic == verdict_name || row.statistic == power_name) {
    return row_of_verdicts(std::move(row), sample.log_p_values);
  }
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

}  // namespace

CalibrationResult judge_calibration(const Result& jobs) {
  CalibrationResult result;
  std::map<std::pair<std::string, std::string>, PooledSample> samples;
  for (const Result& job : jobs.checks) {
    result.seeds += job.count;
    result.bytes_each = std::max(result.bytes_each, job.bytes);
    for (const Outcome& values : job.results) {
      PooledSample& sample = samples[{values.test, values.statistic}];
      if (values.statistic == first_stage_name) {
        std::ranges::transform(values.first_stage_statistics,
                               std::back_inserter(sample.first_stage), stats::normal_tails);
      } else {
        std::ranges::copy(values.first_stage_statistics, std::back_inserter(sample.log_p_values));
      }
    }
  }
  std::size_t failures = 0;
  const double threshold = std::log10(jobs.alpha / static_cast<double>(samples.size()));
  for (const auto& [name, sample] : samples) {
    Calibration& row = result.rows.emplace_back(row_for(name, sample));
    row.verdict = row.log10_p <= threshold ? Verdict::fail : Verdict::pass;
    failures += row.verdict == Verdict::fail ? 1 : 0;
  }
  const bool of_checks = std::ranges::any_of(result.rows, [](const Calibration& row) {
    return row.statistic == verdict_name || row.statistic == power_name;
  });
  const std::string extent =
      of_checks ? fmt::format("{} runs", grouped(result.seeds))
                : fmt::format("{} seeds of {}", grouped(result.seeds),
                              result.bytes_each > 0 ? describe_bytes(result.bytes_each)
                                                    : "the textbook form");
  if (failures > 0) {
    result.verdict = Verdict::fail;
    result.reason = fmt::format("{} of {} statistics broke their null law in {}.", failures,
                                samples.size(), extent);
  } else if (samples.empty() || !std::ranges::all_of(jobs.checks, &Result::passed)) {
    result.reason = fmt::format("{} were too few to judge the statistics by.", extent);
  } else {
    result.verdict = Verdict::pass;
    result.reason =
        fmt::format("All {} statistics kept their null law in {}.", samples.size(), extent);
  }
  return result;
}

Result calibration_report(Result jobs) {
  Result report = reports::as_result(judge_calibration(jobs),
                                     {.run = {.battery = jobs.battery, .alpha = jobs.alpha},
                                      .first_seed = jobs.seed,
                                      .gate = jobs.subject.name});
  report.seconds = jobs.seconds;
  report.replay = std::move(jobs.replay);
  report.notes = std::move(jobs.notes);
  report.share = jobs.share;
  if (report.share) {
    report.checks = std::move(jobs.checks);
  }
  return report;
}

}  // namespace assay::campaign

namespace assay {

CalibrationResult calibrate(const CalibrationOptions& options) {
  return campaign::judge_calibration(campaign::run_calibration_jobs(options));
}

}  // namespace assay
