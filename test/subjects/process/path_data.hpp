// Paths as users print them, and their results.
#pragma once

#include <fmt/format.h>

#include <algorithm>

#include "src/campaign/kinds.hpp"
#include "src/subjects/common/kind.hpp"
#include "test/helpers.hpp"
#include "test/subjects/process/subjects.hpp"

namespace assay::testing::path_data {

using Settings = std::vector<std::pair<std::string, std::string>>;
using processes::Rows;

inline Result test_text(const std::string& text, const std::string& law, Settings settings = {},
                        const Options& options = {}) {
  const Folder folder;
  settings.emplace_back("law", law);
  return run_check({"process", {folder.write("data", text)}, std::move(settings)}, options);
}

inline std::string error_in(const std::string& text, const std::string& law,
                            const Settings& settings = {}) {
  return error_of([&] { test_text(text, law, settings); });
}

// The right law passes and the wrong one fails.
inline void check_both(const std::string& text, const std::string& right, const std::string& wrong,
                       const Settings& settings = {}) {
  const Result result = test_text(text, right, settings);
  INFO(right << ": " << result.reason << findings(result) << text.substr(0, 80));
  CHECK(result.passed());
  CHECK(test_text(text, wrong, settings).verdict == Verdict::fail);
}

inline Rows ou_paths(std::size_t paths, std::size_t length, double start, double dt) {
  std::mt19937_64 engine(5);
  RandomBits bits(engine);
  Rows rows(paths, {start});
  for (std::vector<double>& path : rows) {
    while (path.size() < length) {
      path.push_back(subjects::ou_step(bits, path.back(), dt));
    }
  }
  return rows;
}

inline std::string printed(const Rows& rows, const std::string& format = "{:.6g}") {
  std::string text;
  for (const std::vector<double>& row : rows) {
    for (const double& value : row) {
      text += fmt::format(fmt::runtime(format), value) + (&value == &row.back() ? "\n" : ",");
    }
  }
  return text;
}

inline bool failed_test(const Result& result, std::string_view test) {
  return std::ranges::any_of(result.results, [&](const Outcome& outcome) {
    return outcome.test == test && outcome.verdict == Verdict::fail;
  });
}

inline bool noted(const Result& result, std::string_view words) {
  return std::ranges::any_of(
      result.notes, [&](const std::string& note) { return note.find(words) != std::string::npos; });
}

// At rate 2.
inline std::vector<double> event_times(std::size_t count) {
  std::mt19937_64 engine(3);
  RandomBits bits(engine);
  std::vector<double> times(count);
  double now = 0;
  std::ranges::generate(times, [&] { return now += subjects::exponential(bits) / 2; });
  return times;
}

inline Rows turned(const Rows& rows) {
  Rows columns(rows[0].size(), std::vector<double>(rows.size()));
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < columns.size(); ++j) {
      columns[j][i] = rows[i][j];
    }
  }
  return columns;
}

inline std::string emitted_paths(const std::string& subject, const Settings& settings,
                                 std::uint64_t count, bool text,
                                 std::optional<std::uint64_t> seed = {}) {
  std::string out;
  campaign::kind_named("process").emit(campaign::make_request({"process", {subject}, settings}),
                                       {.seed = seed}, {.count = count, .text = text},
                                       [&](std::string_view bytes) {
                                         out += bytes;
                                         return true;
                                       });
  return out;
}

}  // namespace assay::testing::path_data
