// Running the jobs. They have threads of their own, since a job may wait on a command for long.
#include "src/campaign/campaign.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "assay/error.hpp"
#include "src/campaign/saved_jobs.hpp"
#include "src/campaign/shares.hpp"
#include "src/judge/randomness.hpp"
#include "src/judge/settings.hpp"
#include "src/support/log.hpp"
#include "src/support/stop.hpp"
#include "src/support/text.hpp"
#include "src/support/workers.hpp"

namespace assay::campaign {
namespace {

// In a long list, only checks that went wrong keep their plots.
constexpr std::size_t most_plotted = 12;

class Runner {
 public:
  /// `numbers` are the places of the jobs in the whole list, which has `total` of them.
  Runner(const std::vector<Job>& jobs, const std::vector<std::size_t>& numbers, std::size_t total,
         const SavedJobs& saved, const Options& options)
      : jobs_(jobs),
        numbers_(numbers),
        total_(total),
        saved_(saved),
        options_(options),
        stop_(options.interrupt, options.seconds),
        results_(jobs.size()),
        states_(jobs.size()),
        workers_(options.threads) {}

  std::vector<Result> run() {
    const bool timed = options_.seconds || std::ranges::any_of(jobs_, [](const Job& job) {
                         return job.timeout.has_value();
                       });
    if (workers_.threads() == 1 && !timed) {
      workers_.for_each(jobs_.size(), [this](std::size_t index) {
        run_job(index, options_.interrupt);
        report();
      });
    } else {
      workers_.for_each(
          jobs_.size(), [this](std::size_t index) { run_job(index, &states_[index].stopped); },
          [this](bool failed) { watch(failed); });
    }
    return std::move(results_);
  }

 private:
  struct JobState {
    std::atomic<double> deadline = HUGE_VAL;
    std::atomic<bool> stopped = false;
  };

  void run_job(std::size_t index, const std::atomic<bool>* stopped) {
    const Job& job = jobs_[index];
    Options options = job.options;
    options.alpha = options_.alpha / static_cast<double>(total_);
    options.threads = std::max(1U, workers_.threads() / static_cast<unsigned>(jobs_.size()));
    options.interrupt = stopped;
    if (options_.log) {
      options.log = [&](std::string_view line) {
        record(options_.log, "[{}] {}", job.title, line);
      };
    }
    states_[index].deadline = stop_.elapsed() + job.timeout.value_or(HUGE_VAL);
    Result result{.reason = "The run ended before this check began."};
    try {
      result = stop_.requested() ? result : job.run(options);
    } catch (const Error& error) {
      result = {.reason = "It could not run.", .error = error.what()};
      record(options.log, "it could not run: {}", result.error);
    }
    if (result.verdict == Verdict::inconclusive && stop_.elapsed() >= states_[index].deadline) {
      result.reason = fmt::format("It timed out after {:g} s.", job.timeout.value_or(0));
      result.error.clear();
      record(options.log, "{}", result.reason);
    }
    result.title = job.title;
    result.expect_failure = job.expect_failure;
    if (total_ > most_plotted && result.as_expected()) {
      result.plots.clear();
    }
    if (result.verdict != Verdict::inconclusive) {
      saved_.save(numbers_[index], result);
    }
    results_[index] = std::move(result);
    ++finished_;
  }

  void watch(bool failed) {
    const double now = stop_.elapsed();
    const bool all = failed || stop_.requested();
    for (JobState& state : states_) {
      state.stopped = all || now >= state.deadline;
    }
    report();
  }

  void report() const {
    if (options_.progress) {
      options_.progress({.seconds = stop_.elapsed(),
                         .unit = "checks",
                         .count = finished_,
                         .total_count = jobs_.size()});
    }
  }

  const std::vector<Job>& jobs_;
  const std::vector<std::size_t>& numbers_;
  std::size_t total_;
  const SavedJobs& saved_;
  const Options& options_;
  Stop stop_;
  std::vector<Result> results_;
  std::vector<JobState> states_;
  Workers workers_;
  std::atomic<std::size_t> finished_ = 0;
};

// Seeds have 31 bits, which any language's seeding function takes, and are odd, as a multiplicative
// generator needs.
void name_and_seed(std::vector<Job>& jobs, std::uint64_t seed) {
  std::map<std::string, int> uses;
  for (Job& job : jobs) {
    if (const int use = ++uses[job.title]; use > 1) {
      job.title += fmt::format(" ({})", use);
    }
    job.options.seed =
        job.options.seed.value_or((judge::job_seed(seed, 1, hash_text(job.title)) >> 33) | 1);
  }
}

}  // namespace

Options inherited(const Options& options) {
  return {.battery = options.battery,
          .only = options.only,
          .bytes = options.bytes,
          .count = options.count,
          .keep_going = options.keep_going,
          .generator = options.generator};
}

Result run_jobs(Campaign campaign, const Options& options) {
  judge::check_ranges(options);
  const auto count = static_cast<double>(campaign.jobs.size());
  if (count < 1 || count > most_jobs || options.alpha / count < 1e-15) {
    throw Error(
        fmt::format("there must be from 1 to {} checks, with an alpha of at least 1e-15 for "
                    "each; here are {}",
                    grouped(most_jobs), campaign.jobs.size()));
  }
  const Stop clock;
  name_and_seed(campaign.jobs, judge::seed_of(options));
  const Share share{options.shard.value_or(Shard{}), campaign.jobs.size(),
                    fingerprint(campaign.jobs, options.alpha)};
  if (share.shard.index < 1 || share.shard.index > share.shard.count ||
      share.shard.count > most_jobs) {
    throw Error(fmt::format("--shard must be I/N, with I from 1 to N and N at most {}",
                            grouped(most_jobs)));
  }
  Result result{.alpha = options.alpha,
                .subject = std::move(campaign.subject),
                .seed = judge::seed_of(options),
                .version = std::string(version()),
                .replay = std::move(campaign.replay),
                .battery = options.battery,
                .notes = std::move(campaign.notes)};
  result.subject.unit = "checks";
  SavedJobs saved(options.resume, share.campaign, share.jobs);
  std::vector<Job> undone;
  std::vector<std::size_t> numbers;
  for (std::size_t number = share.shard.index - 1; number < share.jobs;
       number += share.shard.count) {
    std::optional<Result> earlier = saved.load(number, campaign.jobs[number]);
    if (!earlier) {
      undone.push_back(std::move(campaign.jobs[number]));
      numbers.push_back(number);
    }
    result.checks.push_back(std::move(earlier).value_or(Result{}));
  }
  record(options.log, "running {} of {} checks, each at alpha {:g}; {} were saved before",
         undone.size(), share.jobs, options.alpha / count, result.checks.size() - undone.size());
  std::vector<Result> fresh = Runner(undone, numbers, share.jobs, saved, options).run();
  for (std::size_t i = 0; i < fresh.size(); ++i) {
    result.checks[numbers[i] / share.shard.count] = std::move(fresh[i]);
  }
  if (fresh.size() < result.checks.size()) {
    result.notes.push_back(fmt::format("{}took {} of its checks from {}.", share_note,
                                       grouped(result.checks.size() - fresh.size()),
                                       in_quotes(options.resume.string())));
  }
  if (options.shard) {
    result.share = share;
    result.notes.push_back(fmt::format(
        "{}is shard {}/{} of {} checks; 'assay report' merges the shards into the verdict.",
        share_note, share.shard.index, share.shard.count, grouped(share.jobs)));
  }
  result.seconds = clock.elapsed();
  return result;
}

Result run_campaign(Campaign campaign, const Options& options) {
  Result result = run_jobs(std::move(campaign), options);
  conclude(result);
  return result;
}

}  // namespace assay::campaign
