#include "src/subjects/process/path_trial.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "assay/error.hpp"
#include "src/judge/randomness.hpp"
#include "src/subjects/process/causes.hpp"
#include "tests_battery/process/plots.hpp"
#include "tests_battery/process/table.hpp"
#include "tests_battery/uniforms/table.hpp"

namespace assay::process {
namespace {

// The numbers in the paths of the standard battery, and in those kept for plots and causes.
constexpr double standard_numbers = 0x1p21;
constexpr std::size_t kept_numbers = 1 << 20;
constexpr std::size_t kept_pieces = 1 << 14;

class PathTrial final : public judge::Trial {
 public:
  PathTrial(Model law, std::shared_ptr<PathSource> source, std::uint64_t key, const Stop& stop)
      : law_(std::move(law)), source_(std::move(source)), examiner_(law_.claim, key), stop_(stop) {}

  std::uint64_t advance(std::uint64_t count) override {
    paths::Piece piece;
    while (surplus_ < count && !stop_.requested()) {
      const std::uint64_t units = source_->next(count - surplus_, piece);
      if (units == 0) {
        surplus_ += source_->take_unseen();
        break;
      }
      surplus_ += units;
      shorten(piece.path);
      examiner_.add(piece);
      if (held_ < kept_numbers && kept_.size() < kept_pieces) {
        held_ += piece.path.times.size() + piece.path.values.size();
        kept_.push_back(std::move(piece));
      }
    }
    const std::uint64_t taken = std::min(surplus_, count);
    surplus_ -= taken;
    return taken;
  }

  std::vector<Outcome> look(double sigmas) override { return examiner_.look(sigmas); }

  [[nodiscard]] std::string undecided() const override { return examiner_.undecided(); }

  void describe(Result& result) override {
    std::ranges::copy(source_->notes(), std::back_inserter(result.notes));
    if (shortened_) {
      result.notes.push_back(fmt::format(
          "Only the first {} times of a path were tested, which is the limit for this law.",
          law_.most_times));
    }
    if (!law_.note.empty()) {
      result.notes.push_back(law_.note);
    }
    describe_paths(law_.claim, kept_, result);
    examiner_.describe(result);
    if (result.verdict == Verdict::fail) {
      result.likely_cause = examiner_.suspicion();
      if (result.likely_cause.empty()) {
        result.likely_cause = likely_cause(law_, kept_, result);
      }
    }
  }

 private:
  void shorten(Path& path) {
    if (law_.most_times > 0 && path.times.size() > law_.most_times) {
      path.times.resize(law_.most_times);
      path.values.resize(law_.most_times);
      shortened_ = true;
    }
  }

  Model law_;
  std::shared_ptr<PathSource> source_;
  Examiner examiner_;
  Stop stop_;
  // Units that were read beyond those asked for, so as not to part events with one rounded time.
  std::uint64_t surplus_ = 0;
  std::vector<paths::Piece> kept_;
  std::size_t held_ = 0;
  bool shortened_ = false;
};

}  // namespace

std::unique_ptr<judge::Trial> path_trial(const Model& law, std::shared_ptr<PathSource> source,
                                         const Options& options, int attempt, const Stop& stop) {
  const std::uint64_t key = judge::job_seed(judge::seed_of(options), attempt, 1);
  return std::make_unique<PathTrial>(law, std::move(source), key, stop);
}

judge::Plan plan_for(const Model& law, double numbers, const Options& options) {
  // Whitening a Gaussian path of any memory costs more for each value as the path grows.
  const double work = numbers * (law.cost + (law.most_times > 0 ? numbers / 200 : 0));
  const auto units = [&](double share) {
    const double exact = share * standard_numbers / work;
    return static_cast<std::uint64_t>(std::exp2(std::max(0.0, std::round(std::log2(exact)))));
  };
  return {.subject = Subject{.kind = "process", .law = law.name, .unit = "paths"},
          .tests = judge::joined(tests(), uniforms::tests()),
          .sizes = {units(1.0 / 16), units(1), units(32)},
          .first_look = units(1.0 / 64),
          .step = units(1.0 / 32),
          .stop = Stop(options.interrupt, options.seconds),
          .start = {}};
}

void check_form(const Model& law, Path::Form form) {
  if (!law.claim.law) {
    throw Error(fmt::format("{} needs a cdf to serve as a law", law.name));
  }
  const Family family = law.family;
  const bool fits = form == Path::Form::snapshots
                        ? family != Family::sums && family != Family::points
                    : form == Path::Form::jumps  ? family == Family::jumps || family == Family::sums
                    : form == Path::Form::events ? family == Family::events
                                                 : family == Family::points;
  if (!fits) {
    constexpr std::array forms{"snapshots at given times", "jumps", "event times",
                               "points in the plane"};
    throw Error(fmt::format(
        "{} cannot judge {}{}", law.name, forms[static_cast<std::size_t>(form)],
        family == Family::sums ? "; it needs the time of each jump and the sum after it" : ""));
  }
}

}  // namespace assay::process
