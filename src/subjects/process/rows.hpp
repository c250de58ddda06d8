// The rows of a user's table, with a look at the first ones before any is used.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "src/input/tables/table.hpp"

namespace assay::process {

class RowReader {
 public:
  /// If some columns are `wanted`, the others may hold anything, and read as 0.
  RowReader(std::shared_ptr<input::Table> table, std::vector<std::size_t> wanted);

  [[nodiscard]] const input::Table& table() const { return *table_; }
  [[nodiscard]] std::size_t width() const { return width_; }

  /// Cuts a single column into rows of this many values.
  void fold(std::size_t width);

  /// The rows that have been read ahead, and one column of them. Row 0 is the current one.
  [[nodiscard]] std::size_t ahead() const { return (filled_ - used_) / width_; }
  [[nodiscard]] std::vector<double> column(std::size_t index) const;
  [[nodiscard]] double at(std::size_t row, std::size_t index) const {
    return values_[used_ + row * width_ + index];
  }

  [[nodiscard]] std::span<const double> values_ahead() const {
    return std::span(values_).subspan(used_, ahead() * width_);
  }
  /// No rows come after those.
  [[nodiscard]] bool holds_all() const { return ended_; }

  /// The current row; empty at the end. It lasts until the next `pop`.
  std::span<const double> row();
  void pop() { used_ += width_; }

  /// "line 7 of 'x.csv'" for the current row.
  [[nodiscard]] std::string place() const;

 private:
  void refill();
  std::size_t read_into(std::span<double> values);

  std::shared_ptr<input::Table> table_;
  std::vector<std::size_t> wanted_;
  std::size_t width_;
  std::vector<double> values_;
  std::size_t filled_ = 0;
  std::size_t used_ = 0;
  // Values of a folded row that were left over from the read before.
  std::size_t carried_ = 0;
  bool ended_ = false;
};

}  // namespace assay::process
