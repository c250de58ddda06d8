// Which columns of a table hold an estimate, its error and its interval.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "assay/estimators/estimate.hpp"
#include "src/input/tables/table.hpp"

namespace assay::estimator {

class RowColumns {
 public:
  /// Goes by `names`, as in --columns, or else by the headings. Throws an Error if those leave it
  /// open.
  RowColumns(const input::Table& table, const std::vector<std::string>& names);

  /// In the order in which `read` takes their cells.
  [[nodiscard]] const std::vector<std::size_t>& used() const { return used_; }

  [[nodiscard]] bool has_estimate() const { return has_estimate_; }
  [[nodiscard]] bool has_error() const { return has_error_; }
  [[nodiscard]] bool has_interval() const { return has_interval_; }

  /// What is lacking is that of a normal interval with this z.
  [[nodiscard]] Estimate read(std::span<const double> cells, double multiplier) const;

  [[nodiscard]] std::string note(const input::Table& table) const;

 private:
  void choose_by_headings(const input::Table& table);

  std::vector<std::size_t> used_;
  bool has_estimate_ = true;
  bool has_error_ = true;
  bool has_interval_ = false;
  bool squared_ = false;
};

}  // namespace assay::estimator
