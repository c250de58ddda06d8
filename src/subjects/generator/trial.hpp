// One pass of a battery over fresh words.
#pragma once

#include <functional>
#include <optional>

#include "src/judge/trial.hpp"
#include "src/subjects/generator/plots.hpp"
#include "src/subjects/generator/sweep.hpp"

namespace assay::generator {

/// What the attempts of a run share, and what each leaves to the next and to the report.
struct Session {
  input::WordReader& reader;
  Workers workers;
  /// The entries that the next attempt runs.
  Battery battery;
  /// Told the attempt, its limit and the words read so far.
  std::function<void(int, std::uint64_t, std::uint64_t)> progress{};
  /// Of the first attempt.
  judge::Ending ending = judge::Ending::limit;
  std::uint64_t words = 0;
  std::vector<Skipped> skipped{};
  /// Those of a retry that failed come before those of the first attempt.
  std::vector<Plot> plots{};
};

class BatteryTrial final : public judge::Trial {
 public:
  BatteryTrial(Session& session, Instances instances, int attempt, std::uint64_t limit);

  std::uint64_t advance(std::uint64_t count) override;
  void finish() override;
  std::vector<Outcome> look(double sigmas) override;
  [[nodiscard]] double usual_statistics() const override;
  [[nodiscard]] judge::Suspect owner(std::size_t index, const Outcome& outcome) const override;
  void review(const judge::Attempt& attempt) override;
  [[nodiscard]] std::string undecided() const override;
  void describe(Result& result) override;

 private:
  void add_plots(const judge::Attempt& attempt);

  Session& session_;
  Instances instances_;
  int attempt_;
  std::uint64_t limit_;
  std::unique_ptr<Sweep> sweep_;
  std::vector<std::string> labels_;
  /// Of the latest look: the instance of each outcome, and the least log10 p of each instance.
  std::vector<std::size_t> owners_;
  std::vector<double> least_log10_p_;
};

}  // namespace assay::generator
