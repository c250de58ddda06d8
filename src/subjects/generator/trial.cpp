#include "src/subjects/generator/trial.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "src/support/text.hpp"

namespace assay::generator {
namespace {

// Below this, a pass would mean next to nothing.
constexpr std::uint64_t least_bits_to_pass = 1 << 11;
// Below this, sharing a look among threads would cost more than it saves.
constexpr std::uint64_t least_bits_to_share = 1 << 22;
// In place of the log10 p of an instance that has no statistic.
constexpr double starved = 1;

}  // namespace

BatteryTrial::BatteryTrial(Session& session, Instances instances, int attempt, std::uint64_t limit)
    : session_(session),
      instances_(std::move(instances)),
      attempt_(attempt),
      limit_(limit),
      sweep_(std::make_unique<Sweep>(session.reader, instances_, session.workers)),
      labels_(instances_.size()),
      least_log10_p_(instances_.size(), starved) {
  std::ranges::transform(instances_, labels_.begin(), &Instance::label);
}

std::uint64_t BatteryTrial::advance(std::uint64_t count) {
  const std::uint64_t start = sweep_->words();
  const auto report = [&] { session_.progress(attempt_, limit_, sweep_->words()); };
  while (sweep_->words() < start + count && sweep_->read_round(start + count, report)) {
  }
  return sweep_->words() - start;
}

void BatteryTrial::finish() {
  sweep_->finish();
  for (const auto& instance : instances_) {
    instance->forget_outcomes();
  }
}

std::vector<Outcome> BatteryTrial::look(double sigmas) {
  const input::Format& format = session_.reader.format;
  if (sweep_->words() * format.bits > least_bits_to_share) {
    session_.workers.for_each(instances_.size(), [&](std::size_t i) {
      instances_[i]->outcomes(sigmas, format.stored_bits);
    });
  }
  std::vector<Outcome> outcomes;
  owners_.clear();
  for (std::size_t i = 0; i < instances_.size(); ++i) {
    least_log10_p_[i] = starved;
    for (const Outcome& outcome : instances_[i]->outcomes(sigmas, format.stored_bits)) {
      outcomes.push_back(outcome);
      owners_.push_back(i);
      least_log10_p_[i] = std::min(least_log10_p_[i], outcome.log10_p);
    }
  }
  return outcomes;
}

// A pooled statistic and the two of the second stage.
double BatteryTrial::usual_statistics() const { return 3 * static_cast<double>(instances_.size()); }

judge::Suspect BatteryTrial::owner(std::size_t index, const Outcome& /*outcome*/) const {
  return {owners_[index], labels_[owners_[index]]};
}

// A retry runs the suspects alone, and doubles the share of those that do not read it all.
void BatteryTrial::review(const judge::Attempt& attempt) {
  session_.battery.entries.clear();
  for (const judge::Suspect& suspect : attempt.suspects) {
    Entry& entry = session_.battery.entries.emplace_back(instances_[suspect.number]->entry());
    entry.share = std::min(1.0, 2 * entry.share);
  }
  if (attempt_ == 1) {
    session_.ending = attempt.ending;
    session_.words = attempt.count;
    const input::Format& format = session_.reader.format;
    for (std::size_t i = 0; i < instances_.size(); ++i) {
      if (const Instance& instance = *instances_[i]; least_log10_p_[i] == starved) {
        session_.skipped.push_back(
            {instance.entry().test.name(), instance.parameters(),
             format.bytes_of(divide_up(instance.bits_needed_to_run(), format.bits))});
      }
    }
  }
  if (attempt_ == 1 || attempt.failed) {
    add_plots(attempt);
  }
  sweep_.reset();
}

void BatteryTrial::add_plots(const judge::Attempt& attempt) {
  const input::Format& format = session_.reader.format;
  const Sighting seen{attempt, least_log10_p_, sweep_->opening()};
  std::vector<Plot> plots = evidence_plots(seen, instances_, format);
  if (attempt_ == 1) {
    std::ranges::move(point_plots(seen, format.bits), std::back_inserter(plots));
    if (auto planes = attempt.failed ? planes_plot(seen, format.bits) : std::nullopt) {
      plots.insert(plots.begin(), std::move(*planes));
    }
  }
  for (Plot& plot : plots) {
    plot.title += attempt_ > 1 ? ", in the retry" : "";
  }
  session_.plots.insert(session_.plots.begin(), plots.begin(), plots.end());
}

std::string BatteryTrial::undecided() const {
  const input::Format& format = session_.reader.format;
  if (!owners_.empty() && session_.words * format.bits >= least_bits_to_pass) {
    return "";
  }
  std::uint64_t needed = format.bytes_of(divide_up(least_bits_to_pass, format.bits));
  if (owners_.empty()) {
    needed = std::max(needed,
                      std::ranges::min(session_.skipped, {}, &Skipped::bytes_needed).bytes_needed);
  }
  return fmt::format("{} is too little for any test; the least is {}.",
                     describe_bytes(format.bytes_of(session_.words)), describe_bytes(needed));
}

void BatteryTrial::describe(Result& result) {
  const input::WordReader& reader = session_.reader;
  result.battery = session_.battery.name;
  result.bytes = reader.format.bytes_of(result.count);
  result.skipped = std::move(session_.skipped);
  result.plots = std::move(session_.plots);
  result.notes.insert(result.notes.begin(), reader.notes.begin(), reader.notes.end());
  if (result.verdict == Verdict::fail) {
    result.likely_cause = reader.hint;
  }
}

}  // namespace assay::generator
