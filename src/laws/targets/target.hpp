// What is true of a target: its density, exact draws from it, and its states if they are few.
// Nothing here is shared with a kernel.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "assay/catalogue.hpp"
#include "assay/run/test_kernel.hpp"
#include "assay/samplers/kernels.hpp"

namespace assay::targets {

using Point = std::span<const double>;
using State = std::vector<double>;

// The parameters of built-in targets, from which kernels work out their conditionals and moves.

struct NormalForm {
  std::vector<double> mean;
  std::vector<std::vector<double>> covariance;
  /// The ball of this radius around the origin is cut out.
  double radius = 0;
};
struct TwoModesForm {};
struct NormalPosteriorForm {
  double n = 0;
  double mean = 0;
  double sd = 0;
};
struct ZeroInflatedForm {
  double n = 0;
  double nonzero = 0;
  double sum = 0;
};
struct IsingForm {
  std::size_t side = 0;
  double beta = 0;
};
struct TorusForm {};
struct TableForm {
  std::size_t rows = 0;
  std::size_t columns = 0;
};
using Form = std::variant<std::monostate, NormalForm, TwoModesForm, NormalPosteriorForm,
                          ZeroInflatedForm, IsingForm, TorusForm, TableForm>;

/// The model of which a target is one posterior.
struct Bayes {
  BayesianModel model;
  /// The posterior of other data, without exact draws.
  std::function<Target(Point data)> posterior;
  /// The target's own data.
  std::vector<double> data;
};

class FiniteSpace;

}  // namespace assay::targets

namespace assay::detail {

struct TargetFacts {
  targets::Form form{};
  /// A state in the support, near its bulk; may be empty.
  targets::State start{};
  /// The means of the first coordinates, where they are known.
  std::vector<double> means{};
  std::shared_ptr<const targets::FiniteSpace> space{};
  std::shared_ptr<const targets::Bayes> bayes{};
  /// Of a posterior: the density and draws of its prior.
  std::shared_ptr<const Target> prior{};
  /// Its draws rest on a bound that was found by search, not proved.
  bool numerical_draws = false;
};

}  // namespace assay::detail

namespace assay::targets {

using Facts = detail::TargetFacts;

/// The target with a support and a name for each coordinate, with facts, and with a density that is
/// minus infinity outside the support and never NaN. Throws an Error if its parts do not fit.
Target completed(Target target);

/// The given names, or else "x", or "x1", "x2" and so on. Throws an Error for a wrong number.
std::vector<std::string> coordinate_names(std::vector<std::string> given, std::size_t dimension);

/// Adds the list of states and exact draws to a completed target, where it lacks them and they can
/// be had.
Target with_draws(Target target);

/// A state in the support of a completed target, by search. Throws an Error if it finds none.
State some_state(const Target& target);

/// A target from a formula in the named variables.
Target formula_target(const std::string& formula, std::vector<std::string> variables,
                      std::vector<Support> support, bool integer);

/// "(0.5, 2)", shortened if long.
std::string describe_state(Point state);

std::vector<CatalogueEntry> catalogue();

}  // namespace assay::targets
