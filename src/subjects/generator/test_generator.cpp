// A whole run: its size, the main attempt, the retries and the verdict.
#include "assay/run/test_generator.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "assay/error.hpp"
#include "src/input/words/in_process.hpp"
#include "src/input/words/open.hpp"
#include "src/judge/settings.hpp"
#include "src/subjects/common/replay.hpp"
#include "src/subjects/generator/attempt.hpp"
#include "src/subjects/generator/plots.hpp"
#include "src/support/text.hpp"

namespace assay {
namespace {

using generator::Ending;
using judge::most_words;

// Below this, a pass would mean next to nothing.
constexpr std::uint64_t least_bits_to_pass = 1 << 11;

class Run {
 public:
  Run(input::Opened source, generator::Battery battery, const Options& options)
      : source_(std::move(source)),
        reader_(*source_.reader),
        battery_(std::move(battery)),
        options_(options),
        instances_(generator::make_instances(battery_, reader_.format.bits)),
        workers_(options.threads) {
    choose_size();
  }

  Result execute() {
    const generator::Attempt main = attempt(instances_, 1, limit_);
    for (const generator::Instance* instance : main.starved) {
      result_.skipped.push_back({instance->entry().test.name(), instance->parameters(),
                                 bytes_of(divide_up(instance->bits_needed_to_run(), bits()))});
    }
    if (main.ending == Ending::failure) {
      result_.notes.emplace_back(
          "The run stopped at its first failure, without the tests that need more data; "
          "--keep-going reads on.");
    }
    Ending ending = main.ending;
    if (!main.failed && !main.suspects.empty()) {
      ending = follow_up(main);
    }
    decide(main, ending);
    describe(main);
    return std::move(result_);
  }

 private:
  [[nodiscard]] unsigned bits() const { return reader_.format.bits; }
  [[nodiscard]] std::uint64_t bytes_of(std::uint64_t words) const {
    return divide_up(words * reader_.format.stored_bits, 8);
  }
  [[nodiscard]] std::uint64_t words_of(std::uint64_t bytes) const {
    return std::clamp<std::uint64_t>(8 * bytes / reader_.format.stored_bits, 1, judge::most_words);
  }

  void choose_size() {
    const std::uint64_t textbook_words = generator::textbook_words(instances_, bits());
    textbook_ = textbook_words > 0;
    if (options_.bytes || options_.count) {
      limit_ = options_.count ? *options_.count : words_of(*options_.bytes);
      asked_ = std::max(limit_, textbook_words);
      return;
    }
    const std::uint64_t usual =
        std::max(textbook_words, battery_.size ? words_of(*battery_.size) : 0);
    const bool whole = battery_.endless || (source_.file_size && battery_.size);
    limit_ = whole ? judge::most_words : usual;
    asked_ = options_.battery.empty() ? 0 : usual;
    can_retry_ = !whole && !textbook_;
  }

  generator::Attempt attempt(const generator::Instances& instances, int number,
                             std::uint64_t limit) {
    Progress progress{.attempt = number};
    if (limit < judge::most_words) {
      progress.total_bytes = bytes_of(limit);
    } else if (reader_.format.name.find("text") == std::string::npos) {
      progress.total_bytes = source_.file_size;
    }
    const auto report_progress = [&](std::uint64_t words) {
      if (options_.progress) {
        progress.bytes = bytes_of(words);
        progress.seconds = reader_.stop.elapsed();
        options_.progress(progress);
      }
    };
    generator::Attempt done =
        generator::run_attempt(reader_, instances, workers_,
                               {number, judge::VerdictRule(options_.alpha), limit, can_retry_,
                                options_.keep_going || textbook_, report_progress});
    result_.count += done.words;
    result_.results.insert(result_.results.end(), done.outcomes.begin(), done.outcomes.end());
    if (number == 1 || done.failed) {
      add_plots(done, instances, number);
    }
    return done;
  }

  // Those of a retry that failed come before those of the main run.
  void add_plots(const generator::Attempt& done, const generator::Instances& instances,
                 int number) {
    std::vector<Plot> plots = generator::evidence_plots(done, instances, reader_.format);
    if (number == 1) {
      std::ranges::move(generator::point_plots(done, bits()), std::back_inserter(plots));
      if (std::optional<Plot> planes =
              done.failed ? generator::planes_plot(done, bits()) : std::nullopt) {
        plots.insert(plots.begin(), std::move(*planes));
      }
    }
    for (Plot& plot : plots) {
      plot.title += number > 1 ? ", in the retry" : "";
    }
    result_.plots.insert(result_.plots.begin(), plots.begin(), plots.end());
  }

  // Each retry is twice as long, and doubles the share of the tests that do not read it all.
  Ending follow_up(generator::Attempt last) {
    generator::Instances retried;
    generator::Battery suspects = battery_;
    for (int number = 2; !last.failed && !last.suspects.empty(); ++number) {
      std::vector<std::string> labels;
      suspects.entries.clear();
      for (const generator::Instance* instance : last.suspects) {
        labels.push_back(instance->label());
        generator::Entry& entry = suspects.entries.emplace_back(instance->entry());
        entry.share = std::min(1.0, 2 * entry.share);
      }
      const std::string unusual =
          fmt::format("{} gave an unusual p-value", fmt::join(labels, " and "));
      if (!can_retry_ || last.ending != Ending::limit || number > judge::VerdictRule::attempts) {
        result_.notes.push_back(unusual + ", short of failing. More data would settle it.");
        break;
      }
      retried = generator::make_instances(suspects, bits());
      last = attempt(retried, number, std::min(judge::most_words, limit_ << (number - 1)));
      if (last.words == 0) {
        result_.notes.push_back(unusual + ", short of failing. More data would settle it.");
        break;
      }
      const bool cleared = last.suspects.empty() && last.ending == Ending::limit;
      result_.notes.push_back(fmt::format("{}; a retry on {} of fresh data {}.", unusual,
                                          describe_bytes(bytes_of(last.words)),
                                          last.failed ? "confirmed the flaw"
                                          : cleared   ? "cleared it"
                                                      : "did not settle it"));
    }
    return last.ending;
  }

  void decide(const generator::Attempt& main, Ending ending) {
    std::set<std::string> failing;
    std::set<std::string> tests;
    for (const Outcome& outcome : result_.results) {
      tests.insert(outcome.test);
      if (outcome.verdict == Verdict::fail) {
        failing.insert(outcome.test);
      }
    }
    const std::string amount = describe_bytes(bytes_of(result_.count));
    const auto plural = [](std::size_t count) {
      return fmt::format("{} test{}", count, count == 1 ? "" : "s");
    };
    result_.verdict = Verdict::inconclusive;
    if (!failing.empty()) {
      result_.verdict = Verdict::fail;
      result_.reason = fmt::format("{} found a flaw within {}.", plural(failing.size()), amount);
    } else if (reader_.stop.interrupted()) {
      result_.reason = fmt::format("The run was interrupted after {}, with no flaw found.", amount);
    } else if (main.words < asked_ && main.ending != Ending::time) {
      result_.reason = fmt::format(
          "The {} after {} with no flaw found, but {} needs {}: {} more.",
          main.ending == Ending::limit ? "run was capped" : "input ended", amount,
          asked_ == limit_ && (options_.bytes || options_.count) ? "the size asked for"
                                                                 : "this battery",
          describe_bytes(bytes_of(asked_)), describe_bytes(bytes_of(asked_ - main.words)));
    } else if (tests.empty() || main.words * bits() < least_bits_to_pass) {
      std::uint64_t needed = bytes_of(divide_up(least_bits_to_pass, bits()));
      if (tests.empty()) {
        needed = std::max(
            needed, std::ranges::min(result_.skipped, {}, &Skipped::bytes_needed).bytes_needed);
      }
      result_.reason = fmt::format("{} is too little for any test; the least is {}.", amount,
                                   describe_bytes(needed));
    } else {
      result_.verdict = Verdict::pass;
      result_.reason = fmt::format("{} found no flaw in {}.", plural(tests.size()), amount);
    }
    if (ending == Ending::time) {
      result_.notes.emplace_back("The time limit ended the run.");
    }
  }

  void describe(const generator::Attempt& main) {
    result_.alpha = options_.alpha;
    result_.subject = {"generator", source_.name, source_.kind, reader_.format.name, bits()};
    result_.seed = source_.seed;
    result_.version = version();
    result_.battery = battery_.name;
    result_.bytes = bytes_of(result_.count);
    result_.seconds = reader_.stop.elapsed();
    result_.notes.insert(result_.notes.begin(), reader_.notes.begin(), reader_.notes.end());
    if (result_.verdict == Verdict::fail && !reader_.hint.empty()) {
      result_.likely_cause = reader_.hint;
    }
    Options replayed = options_;
    if ((main.ending == Ending::time || main.ending == Ending::interrupt) && main.words > 0) {
      replayed.bytes.reset();
      replayed.count = main.words;
    }
    if (!source_.arguments.empty()) {
      result_.replay = subjects::replay_command("generator", source_.arguments, replayed);
    }
  }

  input::Opened source_;
  input::WordReader& reader_;
  generator::Battery battery_;
  const Options& options_;
  generator::Instances instances_;
  Workers workers_;
  /// In words: where the main attempt ends, and the least input with which it can pass.
  std::uint64_t limit_ = 0;
  std::uint64_t asked_ = 0;
  bool textbook_ = false;
  bool can_retry_ = false;
  Result result_;
};

Result test_callable(input::Reader reader, const Options& options, const Description& description) {
  judge::refuse_shares(options);
  generator::Battery battery = generator::checked_battery(options);
  reader->stop = Stop(options.interrupt, options.seconds);
  input::Opened source;
  source.reader = std::move(reader);
  source.kind = "callable";
  source.name = description.name;
  return Run(std::move(source), std::move(battery), options).execute();
}

}  // namespace

Result test_generator(const Source& source, const Options& options) {
  judge::refuse_shares(options);
  generator::Battery battery = generator::checked_battery(options);
  Source seeded = source;
  seeded.seed = source.seed ? source.seed : options.seed;
  return Run(input::open_source(seeded, Stop(options.interrupt, options.seconds)),
             std::move(battery), options)
      .execute();
}

Result detail::test_integers(std::function<void(std::span<std::uint64_t>)> fill, Range range,
                             const Options& options, const Description& description) {
  return test_callable(
      input::read_integers(std::move(fill), range, description.bits, description.range), options,
      description);
}

Result detail::test_reals(std::function<void(std::span<double>)> fill, unsigned digits,
                          const Options& options, const Description& description) {
  if (description.range) {
    throw Error("a range describes integers, but the callable returns floats");
  }
  return test_callable(input::read_reals(std::move(fill), digits, description.bits), options,
                       description);
}

}  // namespace assay
