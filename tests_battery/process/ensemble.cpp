#include "tests_battery/process/ensemble.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>
#include "tests_battery/process/table.hpp"

namespace assay::process {

const judge::Test covariance_test{
    "covariance", "Values at two times are more or less alike than the law says.",
    "Over many paths, the normal score at one time is multiplied by that of a later time given the "
    "first. The sum, over the root of the first scores' squares, is exactly normal."};

namespace {

constexpr std::uint32_t most_ensemble_coordinates = 3;
constexpr std::uint64_t least_ensemble = 8;

std::string coordinate_words(std::uint32_t coordinate) {
  return coordinate == 0 ? "" : fmt::format(" of x{}", coordinate + 1);
}

}  // namespace

Path snapshots_of(const Path& path, double begin, double end, std::size_t steps) {
  Path snapshots;
  const std::size_t d = path.times.empty() ? 0 : path.values.size() / path.times.size();
  for (std::size_t k = 0; k <= steps; ++k) {
    const double t =
        k == steps ? end
                   : begin + (end - begin) * static_cast<double>(k) / static_cast<double>(steps);
    auto passed =
        static_cast<std::size_t>(std::ranges::upper_bound(path.times, t) - path.times.begin());
    passed = k == 0 ? std::min<std::size_t>(d, 1) : passed;
    snapshots.times.push_back(t);
    if (d == 0) {
      snapshots.values.push_back(static_cast<double>(passed));
    }
    for (std::size_t i = 0; i < d; ++i) {
      snapshots.values.push_back(path.values[(passed - 1) * d + i]);
    }
  }
  return snapshots;
}

Ensemble::Ensemble(const paths::LawMaker& law, std::uint64_t key)
    : law_(law(key)), usable_(law_->take_leaps()) {}

void Ensemble::add(const paths::Piece& piece) {
  const Path& path = piece.path;
  horizon_ = std::exchange(seen_, true) ? horizon_ : path.horizon;
  given_up_ = given_up_ || path.horizon != horizon_;
  if (!usable_ || given_up_) {
    return;
  }
  if (path.form == Path::Form::snapshots) {
    add_snapshots(piece);
    return;
  }
  // A jump that rounding moves across a fixed time would blur the law there.
  const std::optional<double> begin =
      path.form == Path::Form::jumps ? path.times[0] : piece.opening;
  if (path.horizon && begin && piece.times.step(*path.horizon) < 2e-4 * (*path.horizon - *begin)) {
    add_snapshots({.path = snapshots_of(path, *begin, *path.horizon, 8), .values = piece.values});
  }
}

const std::vector<paths::Innovation>& Ensemble::leap(const paths::Piece& piece,
                                                     std::initializer_list<std::size_t> marks) {
  const std::size_t d = piece.path.values.size() / piece.path.times.size();
  few_.times = piece.times;
  few_.values = piece.values;
  few_.path.times.clear();
  few_.path.values.clear();
  for (const std::size_t mark : marks) {
    few_.path.times.push_back(piece.path.times[mark]);
    for (std::size_t i = 0; i < d; ++i) {
      few_.path.values.push_back(piece.path.values[mark * d + i]);
    }
  }
  evidence_.innovations.clear();
  law_->read(few_, evidence_);
  return evidence_.innovations;
}

void Ensemble::add_snapshots(const paths::Piece& piece) {
  if (paths_++ == 0) {
    times_ = piece.path.times;
    const std::size_t steps = times_.size() - 1;
    for (const std::size_t mark : {steps / 8, steps / 4, steps / 2, steps}) {
      if (mark > (marks_.empty() ? 0 : marks_.back())) {
        marks_.push_back(mark);
      }
    }
  }
  if (piece.path.times != times_) {
    given_up_ = true;
    return;
  }
  for (std::size_t m = 0; m < marks_.size(); ++m) {
    for (const paths::Innovation& one : leap(piece, {0, marks_[m]})) {
      auto tests = marginals_.find({m, one.coordinate});
      if (tests == marginals_.end() && one.coordinate < most_ensemble_coordinates) {
        const std::string name = fmt::format("values{} at time {:.6g}",
                                             coordinate_words(one.coordinate), times_[marks_[m]]);
        tests =
            marginals_.try_emplace({m, one.coordinate}, name, name, StreamTests::Scope::fit).first;
      }
      if (tests != marginals_.end()) {
        tests->second.add(one.uniform);
      }
    }
    if (m + 1 == marks_.size() || m + 3 < marks_.size()) {
      continue;
    }
    const auto& both = leap(piece, {0, marks_[m], marks_[m + 1]});
    const std::size_t half = both.size() / 2;
    for (std::size_t i = 0; i < std::min<std::size_t>(half, most_ensemble_coordinates); ++i) {
      if (both[i].time != both[half + i].time && both[i].coordinate == both[half + i].coordinate) {
        const double early = score_of(both[i].uniform);
        Products& sums = pairs_[{m, both[i].coordinate}];
        sums.products += early * score_of(both[half + i].uniform);
        sums.squares += early * early;
        ++sums.count;
      }
    }
  }
}

void Ensemble::look(double sigmas, std::vector<Outcome>& outcomes) {
  if (given_up_ || paths_ < least_ensemble) {
    return;
  }
  for (auto& [key, tests] : marginals_) {
    tests.look(sigmas, outcomes);
  }
  // The later scores are N(0,1) whatever the earlier ones are, so z is exactly normal.
  for (const auto& [key, sums] : pairs_) {
    const double z = sums.products / std::sqrt(sums.squares + 1e-300);
    const std::string times =
        fmt::format("values{} at times {:.6g} and {:.6g}", coordinate_words(key.second),
                    times_[marks_[key.first]], times_[marks_[key.first + 1]]);
    const double root = std::sqrt(static_cast<double>(sums.count));
    outcomes.push_back(covariance_test.outcome(
        "correlation left", z, stats::normal_tails(z).log_two_sided(),
        fmt::format("the {} are {} alike than the law says: a correlation of {:.3g} is left", times,
                    z < 0 ? "less" : "more", z / root)));
    outcomes.back().parameters = {{"of", times}};
    outcomes.back().count = sums.count;
    outcomes.back().sensitivity = fmt::format("a correlation of {:.2g}", sigmas / root);
  }
}

}  // namespace assay::process
