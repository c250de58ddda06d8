#include "tests_battery/process/examiner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "src/support/stop.hpp"
#include "src/support/text.hpp"
#include "tests_battery/process/plots.hpp"
#include "tests_battery/process/table.hpp"

namespace assay::process {

const judge::Test support_test{
    "support", "A path does what the law rules out.",
    "A value that is not finite or outside the state space, a move without a rate or with a chance "
    "below 1e-30, an event where the rate is 0, or a start other than the one claimed. One case "
    "fails. Rounding is allowed for."};

const judge::Test last_wait_test{
    "last_wait", "Events or jumps stop before the window ends; check its end, and the output's.",
    "The wait that the last window cuts off has lasted so long with probability exp(-x), where x "
    "is the integral of its rate. For a jump process that is multiplied by the states seen."};

namespace {

using paths::Stream;

constexpr std::array stream_names{"steps",       "waits",  "exits",  "jump sizes",
                                  "cell counts", "counts", "maxima", "times of maxima"};

// Later coordinates share the last one's tests.
constexpr std::size_t most_tracks = 8;

constexpr std::size_t most_earliest = 20'000;
constexpr std::uint64_t least_innovations = 30;

bool along_paths(Stream stream) { return stream <= Stream::cells; }

}  // namespace

Examiner::Examiner(Claim claim, std::uint64_t key)
    : claim_(std::move(claim)),
      law_(claim_.law(key)),
      ensemble_(claim_.law, ~key),
      tracks_(stream_names.size() * most_tracks) {}

void Examiner::check_start(paths::Piece& piece) {
  Path& path = piece.path;
  if (!claim_.start || !piece.first || path.values.empty() || path.times.empty()) {
    return;
  }
  const processes::State& start = *claim_.start;
  const auto first = std::span(path.values).first(start.size());
  const auto close = [&](double a, double b) {
    return std::abs(a - b) <=
           (piece.values.whole() ? 0 : piece.values.step(a)) + 1e-12 * std::abs(b);
  };
  if (path.times[0] == 0 && !std::ranges::equal(first, start, close)) {
    evidence_.rule_out([&] {
      return fmt::format("a start at {}, not {}", paths::describe_state(first),
                         paths::describe_state(start));
    });
  } else if (path.times[0] > 0 && path.form == Path::Form::snapshots &&
             (path.times.size() == 1 || path.times[0] <= 1.5 * (path.times[1] - path.times[0]))) {
    path.times.insert(path.times.begin(), 0);
    path.values.insert(path.values.begin(), start.begin(), start.end());
  }
}

Examiner::Track& Examiner::track_of(const paths::Innovation& innovation) {
  const auto stream = static_cast<std::size_t>(innovation.stream);
  const std::size_t coordinate = std::min<std::size_t>(innovation.coordinate, most_tracks - 1);
  std::unique_ptr<Track>& track = tracks_[stream * most_tracks + coordinate];
  if (!track) {
    std::string name = stream_names[stream];
    if (coordinate > 0) {
      name += fmt::format(" of x{}{}", coordinate + 1,
                          coordinate + 1 == most_tracks ? " and later" : "");
      if (!interleaved_) {
        interleaved_.emplace("steps of all coordinates", "steps", StreamTests::Scope::independence);
      }
    }
    const bool along = along_paths(innovation.stream);
    track = std::make_unique<Track>(
        Track{{name, name, along ? StreamTests::Scope::all : StreamTests::Scope::fit}, {}});
    main_ = main_ == nullptr && along ? track.get() : main_;
  }
  return *track;
}

void Examiner::add(paths::Piece& piece) {
  paths_ += piece.first ? 1 : 0;
  check_start(piece);
  evidence_.innovations.clear();
  law_->read(piece, evidence_);
  if (evidence_.impossible > 0 && first_impossible_.empty()) {
    first_impossible_ = fmt::format("{} in path {}", evidence_.first_impossible, grouped(paths_));
  }
  for (const paths::Innovation& one : evidence_.innovations) {
    Track& track = track_of(one);
    track.tests.add(one.uniform);
    if (along_paths(one.stream)) {
      track.dependence.add(one.uniform.lower, one.state, one.time, previous_);
      previous_ = one.uniform.lower;
      if (++innovations_ % 4096 == 0) {
        poll_stop();
      }
      if (interleaved_) {
        interleaved_->add(one.uniform);
      }
    }
    if (&track == main_ && earliest_.size() < most_earliest) {
      earliest_.push_back(one.uniform);
    }
  }
  if (evidence_.impossible > 0) {
    return;
  }
  if (law_->real_valued()) {
    repeats_.add(piece, *law_);
  }
  copies_.add(piece, evidence_.innovations, *law_);
  if (piece.first && piece.last) {
    ensemble_.add(piece);
  }
}

void Examiner::look_at_last_wait(double sigmas, std::vector<Outcome>& outcomes) const {
  const std::optional<paths::OpenWait> wait = law_->open_wait();
  if (!wait) {
    return;
  }
  // Where windows may end by what happens in them, any wait could have been made the last.
  const double ways = ensemble_.given_up() ? static_cast<double>(innovations_ + 1) : wait->ways;
  outcomes.push_back(last_wait_test.outcome(
      "events expected", wait->exposure, stats::log_bonferroni(-wait->exposure, ways),
      fmt::format("nothing happens from time {:.6g} to the end of the last window, where {:.3g} "
                  "events or jumps were expected",
                  wait->since, wait->exposure)));
  outcomes.back().sensitivity = fmt::format("a silence of {:.2g} mean waits at the end",
                                            std::log(ways) - stats::normal_tails(sigmas).log_upper);
}

std::vector<Outcome> Examiner::look(double sigmas) {
  const bool broken = evidence_.impossible > 0;
  std::vector<Outcome> outcomes{support_test.outcome(
      "impossible", static_cast<double>(evidence_.impossible), broken ? stats::log_zero : 0,
      broken ? fmt::format("{}, which the law rules out; {} in all", first_impossible_,
                           grouped(evidence_.impossible))
             : "nothing that the law rules out")};
  look_at_tallies(law_->tallies(), sigmas, outcomes);
  look_at_last_wait(sigmas, outcomes);
  repeats_.look(outcomes);
  copies_.look(outcomes);
  for (std::size_t i = 0; i < tracks_.size(); ++i) {
    // The maximum or count of a path that may have been stopped has another law.
    const bool valid = along_paths(static_cast<Stream>(i / most_tracks)) || !ensemble_.given_up();
    if (const std::unique_ptr<Track>& track = tracks_[i]; track && valid) {
      track->tests.look(sigmas, outcomes);
      track->dependence.look({{"of", track->tests.name()}}, sigmas, outcomes);
    }
  }
  if (interleaved_) {
    interleaved_->look(sigmas, outcomes);
  }
  ensemble_.look(sigmas, outcomes);
  return outcomes;
}

std::string Examiner::undecided() const {
  if (innovations_ < least_innovations) {
    return fmt::format("The paths hold {} random steps or events; a pass needs {}.", innovations_,
                       least_innovations);
  }
  if (law_->swamped()) {
    return "The numbers lie on a grid that is nearly as coarse as the steps, so too little can be "
           "seen; store more digits.";
  }
  return "";
}

void Examiner::describe(Result& result) const {
  if (law_->kept() < 0.9) {
    result.notes.push_back(fmt::format(
        "Rounding is coarse beside the steps, so noise was mixed in to hide it, and {:.2g}% of the "
        "signal was kept. Departures must be larger than stated to show.",
        100 * law_->kept()));
  }
  if (ensemble_.given_up()) {
    result.notes.emplace_back(
        "The paths differ in their times, so only their steps were tested, and not the law at "
        "fixed times.");
  }
  if (main_ == nullptr || earliest_.size() < least_innovations) {
    return;
  }
  std::vector<double> scores(earliest_.size());
  std::ranges::transform(earliest_, scores.begin(), score_of);
  const auto n = static_cast<double>(scores.size());
  double mean = 0;
  double squares = 0;
  for (const double z : scores) {
    mean += z / n;
    squares += z * z / n;
  }
  const std::string& name = main_->tests.name();
  result.figures.push_back(
      {fmt::format("mean score of the first {}", name), mean, 0, 1 / std::sqrt(n)});
  result.figures.push_back({fmt::format("sd of the scores of the first {}", name),
                            std::sqrt(std::max(squares - mean * mean, 0.0)), 1,
                            1 / std::sqrt(2 * n)});
  result.plots.push_back(autocovariance_plot(scores, name));
  result.plots.push_back(main_->tests.cdf_plot());
}

std::string Examiner::suspicion() { return law_->suspicion(); }

}  // namespace assay::process
