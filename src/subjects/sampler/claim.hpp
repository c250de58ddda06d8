// What is inside a public Law.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "assay/laws/law.hpp"
#include "src/laws/law.hpp"
#include "src/subjects/common/kind.hpp"
#include "tests_battery/joint/joint_tests.hpp"
#include "tests_battery/uniforms/reference.hpp"

namespace assay {

/// Just one of the three is set.
struct Law::State {
  std::string name{};
  std::optional<laws::Law> scalar{};
  std::optional<joint::JointLaw> joint{};
  std::shared_ptr<const uniforms::Reference> reference{};
  /// How the law's file was read.
  std::vector<std::string> notes{};

  [[nodiscard]] std::size_t dimension() const { return joint ? joint->dimension : 1; }
  [[nodiscard]] bool discrete() const { return scalar && scalar->discrete(); }
  /// Its tests need the draws as exact integers.
  [[nodiscard]] bool exact() const {
    return discrete() || (reference && !reference->integers.empty());
  }
};

}  // namespace assay

namespace assay::sampler {

/// The law of a sample in any order. Throws an Error if it has a NaN or too few values.
Law::State sample_law(uniforms::Reference sample, std::string name);

/// The settings that give a law: law, a formula with its support, table and reference.
std::vector<subjects::Setting> law_settings();

/// The law that a request gives, or else the built-in that is named `fallback`, if that is not
/// empty. Throws an Error.
Law requested_law(const subjects::Request& request, const std::string& fallback);

}  // namespace assay::sampler
