#include "src/subjects/generator/attempt.hpp"

#include "src/stats/continuous.hpp"
#include "src/subjects/generator/sweep.hpp"

namespace assay::generator {
namespace {

class Judge {
 public:
  Judge(const Instances& instances, Workers& workers, const AttemptSettings& settings,
        unsigned stored_bits)
      : instances_(instances),
        workers_(workers),
        settings_(settings),
        stored_bits_(stored_bits),
        failures_(instances.size()) {}

  [[nodiscard]] bool failed() const { return failed_; }

  // Tests all statistics at this level. A failure stands, whatever later looks show.
  void look(std::uint64_t words, double level, bool share_work) {
    const double rough_count = 3 * static_cast<double>(instances_.size());
    sigmas_ = stats::normal_score(stats::Tails::from_upper(std::log(level / rough_count / 2)));
    if (share_work) {
      for (const auto& instance : instances_) {
        workers_.queue([&] { instance->outcomes(sigmas_, stored_bits_); });
      }
      workers_.wait();
    }
    count_ = 0;
    for (const auto& instance : instances_) {
      count_ += static_cast<double>(instance->outcomes(sigmas_, stored_bits_).size());
    }
    log10_threshold_ = std::log10(level / std::max(count_, 1.0));
    LookRecord record{words, count_, log10_threshold_};
    for (std::size_t i = 0; i < instances_.size(); ++i) {
      for (const Outcome& outcome : instances_[i]->outcomes(sigmas_, stored_bits_)) {
        double& least = record.least_log10_p[outcome.test];
        least = std::min(least, outcome.log10_p);
        if (outcome.log10_p <= log10_threshold_) {
          failures_[i][outcome.statistic] = judged(outcome, Verdict::fail);
          failed_ = true;
        }
      }
    }
    std::erase_if(looks_, [words](const LookRecord& old) { return old.words == words; });
    if (count_ > 0) {
      looks_.push_back(std::move(record));
    }
  }

  // Reports the last look.
  void report(Attempt& attempt) {
    attempt.failed = failed_;
    attempt.looks = looks_;
    const double log10_suspect = std::log10(settings_.rule.suspect_level() / std::max(count_, 1.0));
    for (std::size_t i = 0; i < instances_.size(); ++i) {
      const std::vector<Outcome>& outcomes = instances_[i]->outcomes(sigmas_, stored_bits_);
      for (const Outcome& outcome : outcomes) {
        const auto failure = failures_[i].find(outcome.statistic);
        attempt.outcomes.push_back(failure != failures_[i].end() ? failure->second
                                                                 : judged(outcome, Verdict::pass));
      }
      attempt.least_log10_p.push_back(
          outcomes.empty() ? 1
                           : std::ranges::min_element(outcomes, {}, &Outcome::log10_p)->log10_p);
      if (outcomes.empty()) {
        attempt.starved.push_back(instances_[i].get());
      } else if (attempt.least_log10_p.back() <= log10_suspect) {
        attempt.suspects.push_back(instances_[i].get());
      }
    }
  }

 private:
  [[nodiscard]] Outcome judged(Outcome outcome, Verdict verdict) const {
    outcome.verdict = verdict;
    outcome.log10_threshold = log10_threshold_;
    outcome.attempt = settings_.number;
    if (verdict == Verdict::fail) {
      outcome.sensitivity.clear();
    }
    return outcome;
  }

  const Instances& instances_;
  Workers& workers_;
  const AttemptSettings& settings_;
  unsigned stored_bits_;
  std::vector<std::map<std::string, Outcome>> failures_;
  std::vector<LookRecord> looks_;
  bool failed_ = false;
  double sigmas_ = 0;
  double count_ = 0;
  double log10_threshold_ = 0;
};

Ending why_short(const Stop& stop) {
  return stop.interrupted() ? Ending::interrupt
         : stop.timed_out() ? Ending::time
                            : Ending::end_of_input;
}

}  // namespace

Attempt run_attempt(input::WordReader& reader, const Instances& instances, Workers& workers,
                    const AttemptSettings& settings) {
  Judge judge(instances, workers, settings, reader.format.stored_bits);
  Sweep sweep(reader, instances, workers);
  const double early_level = settings.rule.early_level(settings.number);
  const auto worth_sharing = [&] { return sweep.words() * reader.format.bits > 1 << 22; };
  Attempt attempt;
  for (;;) {
    if (!sweep.read_round(settings.limit, [&] { settings.progress(sweep.words()); })) {
      attempt.ending = why_short(reader.stop);
      break;
    }
    // The look is taken even at the limit, as it would be on a pipe that ends just there.
    const std::uint64_t bit = sweep.words() * reader.format.bits;
    if (bit == round_end(bit - 1, reader.format.bits)) {
      judge.look(sweep.words(), early_level, worth_sharing());
    }
    if (judge.failed() && !settings.keep_going) {
      attempt.ending = Ending::failure;
      break;
    }
    if (sweep.words() == settings.limit) {
      break;
    }
  }
  if (attempt.ending != Ending::failure) {
    sweep.finish();
    for (const auto& instance : instances) {
      instance->forget_outcomes();
    }
    // Whoever interrupts may be watching the run, so that look gets no more than an early one.
    judge.look(sweep.words(),
               attempt.ending == Ending::interrupt
                   ? early_level
                   : settings.rule.last_level(
                         settings.number, settings.can_retry && attempt.ending == Ending::limit),
               worth_sharing());
  }
  attempt.words = sweep.words();
  attempt.opening = sweep.opening();
  judge.report(attempt);
  return attempt;
}

}  // namespace assay::generator
