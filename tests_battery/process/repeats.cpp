#include "tests_battery/process/repeats.hpp"

#include <fmt/format.h>

#include "src/judge/trial.hpp"
#include "src/stats/tails.hpp"
#include "src/stats/worst.hpp"
#include "src/support/text.hpp"
#include "tests_battery/process/table.hpp"

namespace assay::process {

const judge::Test repeats_test{
    "repeats", "Values come back exactly, as when a path is held, capped or reset.",
    "Each real value is compared with the one before, and with the highest, the lowest and the "
    "commonest so far. A match is weighed by the chance of its rounding cell. The p-value is a "
    "martingale bound, valid at any size."};

namespace {

constexpr std::size_t most_repeating_coordinates = 8;

constexpr std::array guess_names{"the one before", "the highest so far", "the lowest so far",
                                 "the commonest so far"};

}  // namespace

void Repeats::Commonest::add(double value) {
  Slot& slot = slots_[hash_onto(0, value) % slots_.size()];
  if (slot.value == value) {
    ++slot.votes;
    best_ = slot.votes >= best_.votes ? slot : best_;
  } else if (slot.votes == 0) {
    slot.value = value;
  } else {
    --slot.votes;
  }
}

void Repeats::add(const paths::Piece& piece, paths::PathLaw& law) {
  const Path& path = piece.path;
  dimension_ = path.values.size() / path.times.size();
  coordinates_.resize(std::min(dimension_, most_repeating_coordinates));
  for (std::size_t k = 1; k < path.times.size(); ++k) {
    for (std::size_t i = 0; i < coordinates_.size(); ++i) {
      add_value(piece, k, i, law);
    }
  }
}

void Repeats::add_value(const paths::Piece& piece, std::size_t k, std::size_t coordinate,
                        paths::PathLaw& law) {
  Coordinate& seen = coordinates_[coordinate];
  const double before = piece.path.values[(k - 1) * dimension_ + coordinate];
  const double value = piece.path.values[k * dimension_ + coordinate];
  const std::array guessed{before, seen.highest, seen.lowest, seen.commonest.value()};
  seen.grain.observe(before, value);
  const double odds =
      std::ranges::find(guessed, value) == guessed.end()
          ? 0
          : odds_of(1, chance_of(law, piece, k, coordinate, seen.grain.cell(piece.values, value)));
  for (std::size_t i = 0; i < guessed.size(); ++i) {
    Record& record = seen.records[i];
    if (guessed[i] == value) {
      record.guesses.hit(odds);
      record.latest_value = value;
      record.latest_time = piece.path.times[k];
    } else {
      record.guesses.miss();
    }
  }
  seen.highest = std::max(seen.highest, value);
  seen.lowest = std::min(seen.lowest, value);
  seen.commonest.add(value);
}

void Repeats::look(std::vector<Outcome>& outcomes) const {
  if (coordinates_.empty()) {
    return;
  }
  stats::Worst<std::pair<std::size_t, std::size_t>> worst;
  for (std::size_t coordinate = 0; coordinate < coordinates_.size(); ++coordinate) {
    for (std::size_t i = 0; i < guess_names.size(); ++i) {
      worst.offer(coordinates_[coordinate].records[i].guesses.log_p(), {coordinate, i});
    }
  }
  const auto [coordinate, guess] = *worst;
  const auto& [guesses, value, time] = coordinates_[coordinate].records[guess];
  const bool any = worst.own_log_p() < 0;
  outcomes.push_back(repeats_test.outcome(
      "repeated values", any ? static_cast<double>(guesses.hits()) : 0, worst.log_p(),
      any ? fmt::format("{} of {} values{} are exactly {}, such as {} at time {:.6g}",
                        grouped(guesses.hits()), grouped(guesses.count()),
                        dimension_ > 1 ? fmt::format(" of x{}", coordinate + 1) : "",
                        guess_names[guess], value, time)
          : "no more exact repeats than rounding explains"));
}

}  // namespace assay::process
