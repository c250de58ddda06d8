#include "tests_battery/joint/item_tests.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tests_battery/joint/support.hpp"

namespace assay::joint {
namespace {

/// A row of numbers as items that count from 0.
class ItemRow {
 public:
  ItemRow(std::uint64_t n, std::size_t size) : n_(n), items_(size), seen_(n <= 64 * size ? n : 0) {}

  [[nodiscard]] Items items() const { return items_; }

  /// Fills the items, or else says why the row is impossible.
  std::string convert(std::span<const double> row, std::uint64_t start) {
    const auto first = static_cast<double>(start);
    const auto last = static_cast<double>(n_ - 1 + start);
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (const bool valid = row[i] >= first && row[i] <= last && row[i] == std::floor(row[i]);
          !valid) {
        return fmt::format("{} is not one of the items {} to {}", row[i], start, n_ - 1 + start);
      }
      items_[i] = static_cast<std::uint64_t>(row[i] - first);
    }
    const std::optional<std::uint64_t> twice = repeated_item();
    return twice ? fmt::format("item {} comes twice", *twice + start) : std::string();
  }

 private:
  std::optional<std::uint64_t> repeated_item() {
    if (seen_.empty()) {
      sorted_ = items_;
      std::ranges::sort(sorted_);
      const auto twice = std::ranges::adjacent_find(sorted_);
      return twice == sorted_.end() ? std::nullopt : std::optional(*twice);
    }
    std::ranges::fill(seen_, 0);
    for (const std::uint64_t item : items_) {
      if (seen_[item]++ != 0) {
        return item;
      }
    }
    return std::nullopt;
  }

  std::uint64_t n_;
  std::vector<std::uint64_t> items_;
  std::vector<std::uint64_t> sorted_;
  std::vector<std::uint8_t> seen_;
};

class ItemReader final : public JointTests {
 public:
  ItemReader(std::uint64_t n, std::size_t size, std::optional<std::uint64_t> start,
             const std::function<std::unique_ptr<ItemTests>()>& make)
      : n_(n), guessing_(!start), row_(n, size) {
    for (std::uint64_t first = start.value_or(0); first <= start.value_or(1); ++first) {
      readings_.push_back({first, make()});
    }
  }

  void add(std::span<const double> rows) override {
    for (std::size_t first = 0; first < rows.size(); first += row_.items().size()) {
      const std::span<const double> row = rows.subspan(first, row_.items().size());
      if (readings_.size() == 2) {
        settle_start(row);
      }
      bool possible = true;
      for (Reading& reading : readings_) {
        const std::string fault = row_.convert(row, reading.start);
        if (&reading == readings_.data()) {
          possible = support_.admit(row, fault);
        }
        if (possible && fault.empty()) {
          reading.tests->add(row_.items());
          ++reading.rows;
        }
      }
    }
  }

  void look(double sigmas, std::vector<Outcome>& outcomes) override {
    outcomes.push_back(support_.look());
    std::vector<Outcome> best;
    const auto least = [](const std::vector<Outcome>& some) {
      return std::ranges::min(some, {}, &Outcome::log10_p).log10_p;
    };
    for (std::size_t i = 0; i < readings_.size(); ++i) {
      std::vector<Outcome> found;
      if (readings_[i].rows > 0) {
        readings_[i].tests->look({readings_[i].rows, sigmas, readings_[i].start, found});
      }
      if (!found.empty() && (best.empty() || least(found) > least(best))) {
        best = std::move(found);
        chosen_ = i;
      }
    }
    outcomes.insert(outcomes.end(), best.begin(), best.end());
  }

  void describe(Result& result) override {
    const Reading& reading = readings_[std::min(chosen_, readings_.size() - 1)];
    reading.tests->describe(result);
    if (guessing_ && readings_.size() == 1) {
      result.notes.push_back(fmt::format("The items count from {}.", reading.start));
    }
  }

 private:
  struct Reading {
    std::uint64_t start = 0;
    std::unique_ptr<ItemTests> tests;
    std::uint64_t rows = 0;
  };

  /// The first 0 or n rules out one reading.
  void settle_start(std::span<const double> row) {
    const auto holds = [&](double item) { return std::ranges::find(row, item) != row.end(); };
    if (holds(0)) {
      readings_.pop_back();
    } else if (holds(static_cast<double>(n_))) {
      readings_.erase(readings_.begin());
    }
  }

  std::uint64_t n_;
  bool guessing_;
  ItemRow row_;
  std::vector<Reading> readings_;
  std::size_t chosen_ = 0;
  SupportTest support_;
};

}  // namespace

std::unique_ptr<JointTests> read_items(std::uint64_t n, std::size_t size,
                                       std::optional<std::uint64_t> start,
                                       const std::function<std::unique_ptr<ItemTests>()>& make) {
  return std::make_unique<ItemReader>(n, size, start, make);
}

FaultFinder item_fault_finder(std::uint64_t n, std::size_t size,
                              std::optional<std::uint64_t> start) {
  return [start, items = ItemRow(n, size)](std::span<const double> row) mutable {
    return items.convert(row, start.value_or(std::ranges::find(row, 0) == row.end() ? 1 : 0));
  };
}

}  // namespace assay::joint
