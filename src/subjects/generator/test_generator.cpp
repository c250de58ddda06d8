// A generator's run as a plan for the judge.
#include "assay/run/test_generator.hpp"

#include "assay/error.hpp"
#include "src/input/words/in_process.hpp"
#include "src/input/words/open.hpp"
#include "src/judge/settings.hpp"
#include "src/subjects/common/replay.hpp"
#include "src/subjects/generator/trial.hpp"
#include "src/support/text.hpp"

namespace assay {
namespace {

using judge::most_words;

// `textbook_words` are those that the battery's textbook entries need.
judge::Extent extent_of(const input::Opened& source, const generator::Battery& battery,
                        std::uint64_t textbook_words, const Options& options) {
  const auto words_of = [&](std::uint64_t bytes) {
    return std::clamp<std::uint64_t>(8 * bytes / source.reader->format.stored_bits, 1, most_words);
  };
  if (options.bytes || options.count) {
    const std::uint64_t limit = options.count.value_or(words_of(options.bytes.value_or(0)));
    return {.limit = limit, .needed = std::max(limit, textbook_words)};
  }
  const std::uint64_t usual = std::max(textbook_words, battery.size ? words_of(*battery.size) : 0);
  const bool whole = battery.endless || (source.file_size && battery.size);
  return {.limit = whole ? most_words : usual,
          .needed = options.battery.empty() ? 0 : usual,
          .can_retry = !whole && textbook_words == 0};
}

void report_progress(const input::Opened& source, const Options& options, int attempt,
                     std::uint64_t limit, std::uint64_t words) {
  const input::Format& format = source.reader->format;
  Progress progress{format.bytes_of(words), std::nullopt, source.reader->stop.elapsed(), attempt};
  if (limit < most_words) {
    progress.total_bytes = format.bytes_of(limit);
  } else if (format.name.find("text") == std::string::npos && progress.bytes <= source.file_size) {
    progress.total_bytes = source.file_size;
  }
  if (options.progress) {
    options.progress(progress);
  }
}

Result test_words(const input::Opened& source, generator::Battery battery, const Options& options) {
  const input::Format& format = source.reader->format;
  generator::Instances first = generator::make_instances(battery, format.bits);
  const std::uint64_t textbook_words = generator::textbook_words(first, format.bits);
  const judge::Extent extent = extent_of(source, battery, textbook_words, options);
  generator::Session session{
      *source.reader, Workers(options.threads), std::move(battery),
      std::bind_front(report_progress, std::cref(source), std::cref(options))};
  const judge::Plan plan{
      .subject = Subject{"generator", source.name, source.kind, format.name, format.bits},
      .tests = {},
      .sizes = {},
      .least = 0,
      .first_look = generator::round_end(0, format.bits) / format.bits,
      .step = most_words,
      .stop = source.reader->stop,
      .start =
          [&](int attempt, std::uint64_t limit) {
            return std::make_unique<generator::BatteryTrial>(
                session,
                attempt == 1 ? std::move(first)
                             : generator::make_instances(session.battery, format.bits),
                attempt, limit);
          },
      .doubling = true,
      .amount = [&](std::uint64_t words) { return describe_bytes(format.bytes_of(words)); }};
  // The battery has chosen the tests, and the trial reports its own progress, in bytes.
  Options judged = options;
  judged.only.clear();
  judged.progress = nullptr;
  judged.seed = source.seed;
  judged.keep_going |= textbook_words > 0;
  Result result = judge::run(plan, extent, judged);
  if (source.command != nullptr && result.passed()) {
    source.command->await_end();
  }

  Options replayed = options;
  if (session.words > 0 &&
      (session.ending == judge::Ending::time || session.ending == judge::Ending::interrupt)) {
    replayed.bytes.reset();
    replayed.count = session.words;
  }
  if (!source.arguments.empty()) {
    result.replay = subjects::replay_command("generator", source.arguments, replayed);
  }
  return result;
}

Result test_callable(input::Reader reader, const Options& options, const Description& description) {
  judge::refuse_shares(options);
  generator::Battery battery = generator::checked_battery(options);
  reader->stop = Stop(options.interrupt, options.seconds);
  input::Opened source;
  source.reader = std::move(reader);
  source.kind = "callable";
  source.name = description.name;
  return test_words(source, std::move(battery), options);
}

}  // namespace

Result test_generator(const Source& source, const Options& options) {
  judge::refuse_shares(options);
  generator::Battery battery = generator::checked_battery(options);
  Source seeded = source;
  seeded.seed = source.seed ? source.seed : options.seed;
  return test_words(
      input::open_source(seeded, Stop(options.interrupt, options.seconds), options.log),
      std::move(battery), options);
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
