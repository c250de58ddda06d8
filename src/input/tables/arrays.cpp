// The arrays of an npz file as one table. Only those with a selected column are unpacked.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include <utility>
#include "src/input/tables/formats.hpp"

namespace assay::input {
namespace {

class ArraysTable final : public Table {
 public:
  ArraysTable(std::vector<Member> members, const TableOptions& options) {
    format = "npz";
    has_header = true;
    for (Member& member : members) {
      const std::string stem = member.name.substr(0, member.name.size() - 4);
      try {
        add(read_member(std::move(member), {.input = "npy", .log = options.log}), stem);
      } catch (const NoNumbers&) {
        notes.push_back(
            fmt::format("The array {} holds no numbers, and was left out.", in_quotes(stem)));
      }
    }
    if (headings.empty()) {
      throw Error("the npz file holds no array of numbers");
    }
    std::vector<std::size_t> all(headings.size());
    std::iota(all.begin(), all.end(), 0);
    choose(all);
  }

  void select(std::vector<std::size_t> columns) override { choose(columns); }

  [[nodiscard]] std::string place(std::size_t row) const override {
    return fmt::format("row {} of {}", first_row_ + row + 1, name);
  }

 private:
  struct Array {
    std::unique_ptr<Table> table;
    std::size_t first_column = 0;
    /// Where its selected columns go in a row.
    std::vector<std::size_t> places{};
  };

  void add(std::unique_ptr<Table> table, const std::string& stem) {
    if (table->shape.empty()) {
      notes.push_back(fmt::format("{} is a single number, and was left out.", in_quotes(stem)));
      return;
    }
    if (headings.size() + table->headings.size() > most_columns) {
      throw Error(
          fmt::format("{} brings the columns to more than {}", table->name, grouped(most_columns)));
    }
    const std::size_t first = headings.size();
    for (const std::string& heading : table->headings) {
      headings.push_back(table->headings.size() == 1 ? stem : fmt::format("{}.{}", stem, heading));
    }
    arrays_.push_back({std::move(table), first});
  }

  void choose(const std::vector<std::size_t>& columns) {
    width_ = columns.size();
    for (auto& [table, first, places] : arrays_) {
      places.clear();
      std::vector<std::size_t> own;
      for (std::size_t place = 0; place < columns.size(); ++place) {
        if (columns[place] - first < table->headings.size()) {
          places.push_back(place);
          own.push_back(columns[place] - first);
        }
      }
      known_rows = own.empty() ? known_rows : table->known_rows;
      table->select(std::move(own));
    }
  }

  std::size_t read_rows(std::span<double> values, std::span<std::int64_t> integers) override {
    std::size_t rows = values.size() / width_;
    precision = {};
    for (const auto& [table, first, places] : arrays_) {
      if (places.empty()) {
        continue;
      }
      if (table->known_rows != known_rows) {
        throw Error(fmt::format("the arrays of {} differ in length; choose among {}", name,
                                list_headings()));
      }
      values_.resize(rows * places.size());
      integers_.resize(integers.empty() ? 0 : values_.size());
      rows = table->read(values_, integers_);
      for (std::size_t i = 0; i < rows * places.size(); ++i) {
        const std::size_t target = i / places.size() * width_ + places[i % places.size()];
        values[target] = values_[i];
        if (!integers.empty()) {
          integers[target] = integers_[i];
        }
      }
      precision = coarser_of(precision, table->precision);
    }
    first_row_ = std::exchange(rows_, rows_ + rows);
    return rows;
  }

  [[nodiscard]] std::size_t selected() const override { return width_; }

  std::vector<Array> arrays_;
  std::size_t width_ = 0;
  std::uint64_t first_row_ = 0;
  std::uint64_t rows_ = 0;
  std::vector<double> values_;
  std::vector<std::int64_t> integers_;
};

}  // namespace

std::unique_ptr<Table> read_arrays(std::vector<Member> members, const TableOptions& options) {
  return std::make_unique<ArraysTable>(std::move(members), options);
}

}  // namespace assay::input
