// From innovations to the shared tests on uniforms.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "src/laws/law.hpp"
#include "src/stats/continuous.hpp"
#include "tests_battery/uniforms/uniform_tests.hpp"

namespace assay::process {

inline double score_of(const laws::Split& u) {
  const double tail = std::log(std::max(std::min(u.lower, u.upper), 1e-20));
  return stats::normal_score(u.lower < u.upper ? stats::Tails::from_lower(tail)
                                               : stats::Tails::from_upper(tail));
}

/// The tests of one stream, which its outcomes name as their parameter "of".
class StreamTests {
 public:
  enum class Scope : std::uint8_t { fit, independence, all };

  StreamTests(const std::string& name, std::string unit, Scope scope)
      : name_(name),
        tests_({.fit = scope != Scope::independence,
                .independence = scope != Scope::fit,
                .second_stage = scope == Scope::all,
                .parameters = {{"of", name}},
                .unit = std::move(unit)}) {}

  void add(const laws::Split& u) {
    waiting_.push_back(uniforms::to_word(u.lower, u.upper));
    if (waiting_.size() == 4096) {
      flush();
    }
  }

  void look(double sigmas, std::vector<Outcome>& outcomes) {
    flush();
    if (tests_.count() > 0) {
      tests_.look(sigmas, outcomes);
    }
  }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::uint64_t count() const { return tests_.count() + waiting_.size(); }
  [[nodiscard]] Plot cdf_plot() const { return tests_.cdf_plot(); }

 private:
  void flush() {
    tests_.add(waiting_);
    waiting_.clear();
  }

  std::string name_;
  uniforms::UniformTests tests_;
  std::vector<std::uint64_t> waiting_;
};

}  // namespace assay::process
