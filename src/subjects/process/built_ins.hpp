// The rows of the table of built-in processes, and what reading their parameters shares.
#pragma once

#include <string_view>
#include <vector>

#include "src/spec/formula.hpp"
#include "src/spec/spec.hpp"
#include "src/subjects/process/model.hpp"

namespace assay::process::built_in {

using spec::Spec;

/// A finite number, and one above 0.
inline double any_number(Spec& spec, std::string_view key, std::optional<double> fallback) {
  return spec.real(key, fallback, -1e100, 1e100);
}
inline double positive(Spec& spec, std::string_view key, std::optional<double> fallback) {
  const double value = any_number(spec, key, fallback);
  if (value <= 0) {
    spec.refuse(std::string(key) + " must be above 0");
  }
  return value;
}

/// The start of the simulator. If the user gave it, the law claims it too.
struct Start {
  Start(Spec& spec, const processes::State& fallback);

  [[nodiscard]] Model claimed_by(Model model) const;

  processes::State state;
  bool given;
};

/// One formula, a list of them, or a matrix, row by row.
struct Formulas {
  Formulas(Spec& spec, std::string_view key, const std::vector<std::string>& variables);

  std::vector<spec::Formula> entries;
  std::size_t rows = 0;
};

/// "x" alone, or "x1", "x2", ...
std::vector<std::string> coordinate_names(std::size_t dimension);

/// A row of the table. `read` reads the parameters, and pairs a simulator with a law.
struct Definition {
  std::string_view name;
  Model (*read)(spec::Spec&);
  std::string_view summary;
  std::string_view details;
};

std::vector<Definition> diffusions();
std::vector<Definition> chains();
std::vector<Definition> events();

}  // namespace assay::process::built_in
