#pragma once

#include <initializer_list>
#include <memory>
#include <span>
#include <string>
#include <vector>
#include "assay/error.hpp"

namespace assay::spec {

/// A formula cannot be read, or is not what it is given for.
class FormulaError : public Error {
 public:
  using Error::Error;
};

/// A user's formula, such as "1-exp(-x^2)". Beside the usual operators, `a<b ? c : d` and the
/// functions of <cmath>, it knows pi, e, inf, those of special_functions.hpp, and Phi for the
/// normal cdf. `log` is the natural logarithm.
///
/// One object serves one thread at a time; copies are independent.
class Formula {
 public:
  /// Throws an Error that begins with `what`, such as "--cdf", and names the place of the mistake.
  Formula(std::string what, std::string text, std::vector<std::string> variables);
  Formula(const Formula& other);
  Formula(Formula&& other) noexcept;
  Formula& operator=(Formula other) noexcept;
  ~Formula();

  /// Takes a value for each variable, in their order.
  double operator()(std::span<const double> values) const;
  double operator()(std::initializer_list<double> values) const {
    return (*this)(std::span(values.begin(), values.size()));
  }
  double operator()(double value) const { return (*this)({value}); }

  [[nodiscard]] const std::string& text() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace assay::spec
