// What a report says, in order. Markdown and HTML only lay it out.
#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <variant>
#include <vector>

#include "assay/run/result.hpp"
#include "reports/table.hpp"

namespace assay::reports {

struct Heading {
  int level = 2;
  std::string text{};
  /// A verdict that comes before the text.
  Cell badge{};
  std::string anchor{};
};

struct Paragraph {
  /// Set in bold before the text, such as "Likely cause".
  std::string lead{};
  std::string text{};
};

struct Bullets {
  std::vector<std::string> lines{};
};

struct Failure {
  std::string label{};
  /// "p = 1e-20".
  std::string evidence{};
  std::string meaning{};
  std::string finding{};
};

struct Failures {
  std::vector<Failure> items{};
};

struct Plots {
  /// Of level 2, if any. It is left out with the plots by a report that cannot have them.
  std::string heading{};
  std::vector<const Plot*> items{};
};

struct Command {
  std::string text{};
};

/// What lies between these two is folded. HTML, which can scroll a table, starts it `open`.
struct FoldStart {
  std::string summary{};
  bool open = false;
};
struct FoldEnd {};

using Block =
    std::variant<Heading, Paragraph, Bullets, Failures, Table, Plots, Command, FoldStart, FoldEnd>;

/// It starts with a heading of level 1, and points into the result that it was made from.
using Document = std::vector<Block>;

/// How much a report shows. Each step of `cuts` halves it.
struct Limits {
  unsigned cuts = 0;

  [[nodiscard]] std::size_t of(std::size_t most, std::size_t least) const {
    return std::max(most >> cuts, least);
  }
  [[nodiscard]] std::size_t rows() const { return of(2000, 10); }
  [[nodiscard]] std::size_t lines() const { return of(100, 3); }
  [[nodiscard]] std::size_t plots() const { return of(64, 0); }
  /// In one text, and in one command.
  [[nodiscard]] std::size_t characters() const { return of(2000, 60); }
  [[nodiscard]] std::size_t command_bytes() const { return of(50000, 500); }
};

/// Every report is smaller than this, its plots included.
inline constexpr std::size_t most_report_bytes = 2'000'000;

/// Calls `render` with less and less of the report, until it says that this fits.
void fit_report(const Result& result,
                const std::function<bool(const Document&, const Limits&)>& render);

}  // namespace assay::reports
