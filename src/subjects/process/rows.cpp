#include "src/subjects/process/rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"

namespace assay::process {

RowReader::RowReader(std::shared_ptr<input::Table> table, std::vector<std::size_t> wanted)
    : table_(std::move(table)),
      wanted_(std::move(wanted)),
      width_(std::max<std::size_t>(table_->headings.size(), 1)) {
  if (!wanted_.empty()) {
    table_->select(wanted_);
  }
  values_.resize(width_ * std::max<std::size_t>(8, (1 << 16) / width_));
  refill();
}

void RowReader::fold(std::size_t width) { width_ = width; }

// The table knows nothing of options, so its complaints get the one that would help.
std::size_t RowReader::read_into(std::span<double> values) {
  try {
    return table_->read(values);
  } catch (const Error& error) {
    const std::string_view words = error.what();
    if (wanted_.empty() && words.find(", column ") != std::string_view::npos) {
      throw Error(
          fmt::format("{}; to leave a column out, name those of the values with --column", words));
    }
    if (wanted_.empty() && !table_->has_header && words.ends_with("cut off there?")) {
      throw Error(fmt::format("{} If it is one path wrapped over lines, give --column all", words));
    }
    throw;
  }
}

void RowReader::refill() {
  carried_ = filled_ - used_;
  std::copy_n(values_.begin() + static_cast<std::ptrdiff_t>(used_), carried_, values_.begin());
  const std::span<double> room = std::span(values_).subspan(carried_);
  std::vector<double> chosen(room.size() / width_ * wanted_.size());
  const std::size_t rows = read_into(wanted_.empty() ? room : std::span(chosen));
  for (std::size_t i = 0; i < rows * wanted_.size(); ++i) {
    room[i / wanted_.size() * width_ + wanted_[i % wanted_.size()]] = chosen[i];
  }
  const std::size_t read = rows * table_->headings.size();
  ended_ = read < room.size();
  filled_ = carried_ + read;
  used_ = 0;
}

std::vector<double> RowReader::column(std::size_t index) const {
  std::vector<double> values(ahead());
  for (std::size_t row = 0; row < values.size(); ++row) {
    values[row] = at(row, index);
  }
  return values;
}

std::span<const double> RowReader::row() {
  if (used_ + width_ > filled_ && !ended_) {
    refill();
  }
  if (used_ + width_ <= filled_) {
    return std::span(values_).subspan(used_, width_);
  }
  if (used_ < filled_) {
    throw Error(fmt::format("{} is cut off mid-row: its last row has {} of {} values", table_->name,
                            filled_ - used_, width_));
  }
  return {};
}

std::string RowReader::place() const {
  return table_->place((std::max(used_, carried_) - carried_) / table_->headings.size());
}

}  // namespace assay::process
