// The paths in a user's table.
#pragma once

#include <deque>
#include <set>

#include "src/precision/learner.hpp"
#include "src/subjects/process/layout.hpp"
#include "src/subjects/process/path_trial.hpp"
#include "src/subjects/process/times.hpp"

namespace assay::process {

class TablePaths final : public PathSource {
 public:
  /// If the table may be `endless`, layouts that must be read whole take only its beginning.
  TablePaths(const std::shared_ptr<input::Table>& table, const LayoutOptions& options,
             const Model& law, bool endless, const Stop& stop);

  std::uint64_t next(std::uint64_t wanted, paths::Piece& piece) override;
  std::uint64_t take_unseen() override;
  [[nodiscard]] std::vector<std::string> notes() const override;

  /// An attempt of up to `count` units begins, whose law has not seen the earlier pieces.
  void begin(std::uint64_t count) {
    begun_ = false;
    awaited_ = count;
  }

  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] const RowReader& rows() const { return rows_; }

  /// Whether it gives one path in stretches, and so counts steps or events.
  [[nodiscard]] bool in_stretches() const;

  /// Judged from the first rows, before any path is read.
  [[nodiscard]] double numbers_in_a_unit() const;

 private:
  void append(Path& path, std::span<const double> row, std::size_t first_value);
  [[nodiscard]] bool late(double t) const;
  bool stretches_end();
  void append_time(Path& path, double t);
  bool read_path(Path& path);
  bool read_numbered(Path& path);
  void read_whole_table();
  std::uint64_t read_stretch(std::uint64_t wanted, paths::Piece& piece);
  void find_first_time(const Path& path);
  void fill_horizon(const Path& path);
  /// The times and the values of one file are often printed differently.
  void learn(std::span<const double> times, std::span<const double> values);
  void finish(paths::Piece& piece);
  bool marks_opening(const Path& path);
  void settle_window(paths::Piece& piece);

  RowReader rows_;
  Model law_;
  Layout layout_;
  bool endless_;
  Stop stop_;
  precision::Learner time_learner_;
  precision::Learner value_learner_;
  precision::Precision times_;
  precision::Precision values_;
  std::optional<double> only_value_;
  bool varied_ = false;
  FixedLength lengths_;
  std::uint64_t paths_ = 0;
  // The units that the attempt still asks for.
  std::uint64_t awaited_ = 0;
  // Of paths that fill the horizon.
  std::size_t states_ = 0;
  // Of the paths that begin in the first rows, or of all if they are read whole.
  std::vector<double> first_values_;
  std::optional<bool> marks_opening_;
  // Of numbered paths.
  std::optional<double> number_;
  std::set<double> numbers_;
  std::uint64_t empty_paths_ = 0;
  std::uint64_t unseen_paths_ = 0;
  std::uint64_t events_ = 0;
  std::uint64_t late_rows_ = 0;
  std::uint64_t opening_marks_ = 0;
  // Of layouts that are read whole.
  std::deque<Path> waiting_;
  // Of the only path: its last row so far, and the steps before that.
  Path latest_;
  std::uint64_t steps_ = 0;
  bool begun_ = false;
};

}  // namespace assay::process
