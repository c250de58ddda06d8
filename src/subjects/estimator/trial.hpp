// What a run on replications does, wherever they come from.
#pragma once

#include <string>
#include <vector>

#include "src/judge/trial.hpp"
#include "tests_battery/estimator/tests.hpp"

namespace assay::estimator {

/// One number that is estimated. A gradient has several.
struct Quantity {
  /// Empty if it is the only one.
  std::string name{};
  Claim claim{};
  Replications rows{};

  /// `text`, with the name if there is one.
  [[nodiscard]] std::string named(const std::string& text) const;
};

class ReplicationTrial : public judge::Trial {
 public:
  std::vector<Outcome> look(double sigmas) override;
  [[nodiscard]] std::string undecided() const override;
  void describe(Result& result) override;

 protected:
  /// The estimates are `foreign` if they come from outside Assay, where a zero error is suspect.
  ReplicationTrial(std::vector<Quantity> quantities, bool foreign)
      : quantities_(std::move(quantities)), foreign_(foreign) {}

  /// Adds a replication of one quantity. Throws an Error that begins with `place()` if it is no
  /// estimate.
  void add(std::size_t quantity, const Estimate& estimate,
           const std::function<std::string()>& place);

  /// Adds the plot of error against size, and whatever else depends on the source. `shown` is the
  /// quantity that plots show. There are at least two replications.
  virtual void describe_source(Result& result, std::size_t shown, const Profile& profile) = 0;

  std::vector<Quantity>& quantities() { return quantities_; }

 private:
  std::vector<Quantity> quantities_;
  bool foreign_;
  double sigmas_ = 6;
  /// About the first zero error that no rare event explains.
  std::string zero_error_;
  bool varied_ = false;
};

/// All but the plan's subject, supply and start.
judge::Plan replication_plan(const Options& options);

/// Throws an Error for a value that is out of range.
void check_claim(const Claim& claim);

}  // namespace assay::estimator
