// What is inside a public Law.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "assay/laws/law.hpp"
#include "src/check/kind.hpp"
#include "src/laws/law.hpp"
#include "tests_battery/joint/joint_tests.hpp"

namespace assay {

/// Just one of the three is set.
struct Law::State {
  std::string name{};
  std::optional<laws::Law> scalar{};
  std::optional<joint::JointLaw> joint{};
  /// Ascending.
  std::shared_ptr<const std::vector<double>> reference{};

  [[nodiscard]] std::size_t dimension() const { return joint ? joint->dimension : 1; }
  [[nodiscard]] bool discrete() const { return scalar && scalar->discrete(); }
};

}  // namespace assay

namespace assay::sampler {

/// The settings that give a law: law, cdf, pdf, pmf, support, table and reference.
std::vector<check::Setting> law_settings();

/// The law that a request gives, or else the built-in that is named `fallback`, if that is not
/// empty. Throws an Error.
Law requested_law(const check::Request& request, const std::string& fallback);

}  // namespace assay::sampler
