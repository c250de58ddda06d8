#include "tests_battery/sampler/rank_cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "tests_battery/uniforms/uniform_tests.hpp"

namespace assay::sampler {

// About 1,000 evenly spaced ranks, and ranks that double from each end. The noise of a rank
// within a run of equal values is that order statistic of as many uniforms.
void RankCells::choose_edges(std::span<const std::int64_t> sorted, stats::Noise& noise) {
  size_ = static_cast<double>(sorted.size());
  const std::size_t spacing = sorted.size() / 1024 + 1;
  double rest = 1;
  std::size_t left_in_run = 0;
  std::pair<double, double> run;
  ranks_.push_back(0);
  for (std::size_t rank = 1; rank <= sorted.size(); ++rank) {
    if (left_in_run == 0) {
      const auto later = sorted.subspan(rank - 1);
      left_in_run = static_cast<std::size_t>(
          std::ranges::find_if(later, [&](std::int64_t x) { return x != later[0]; }) -
          later.begin());
      rest = 1;
      run = {static_cast<double>(rank - 1), static_cast<double>(rank - 1 + left_in_run)};
    }
    rest *= std::pow(noise.uniform(), 1 / static_cast<double>(left_in_run--));
    if (rank % spacing == 0 || std::has_single_bit(std::min(rank, sorted.size() + 1 - rank))) {
      edges_.emplace_back(sorted[rank - 1], 1 - rest);
      runs_.push_back(run);
      ranks_.push_back(static_cast<double>(rank));
    }
  }
  ranks_.push_back(size_ + 1);
  cells_.resize(edges_.size() + 1);
}

std::size_t RankCells::add(std::int64_t key, bool beyond, stats::Noise& noise) {
  const auto index = static_cast<std::size_t>(
      std::ranges::lower_bound(edges_, std::pair(key, beyond ? 2 : noise.uniform())) -
      edges_.begin());
  Cell& cell = cells_[index];
  ++cell.count;
  ++total_;
  if (!beyond) {
    cell.at_start += index > 0 && edges_[index - 1].first == key ? 1 : 0;
    cell.at_end += index < edges_.size() && edges_[index].first == key ? 1 : 0;
  }
  return index;
}

std::vector<double> RankCells::running_counts() const {
  std::vector<double> sums(cells_.size() + 1);
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
    sums[cell + 1] = sums[cell] + cells_[cell].count;
  }
  return sums;
}

std::pair<std::size_t, std::size_t> RankCells::edges_like(std::size_t edge) const {
  const auto same = std::ranges::equal_range(edges_, edges_[edge - 1].first, {}, &Edge::first);
  return {static_cast<std::size_t>(same.begin() - edges_.begin()) + 1,
          static_cast<std::size_t>(same.end() - edges_.begin())};
}

RankCells::Shares RankCells::shares_up_to(std::size_t edge, bool with) const {
  const std::vector<double> sums = running_counts();
  const auto [first, last] = edges_like(edge);
  return with
             ? Shares{(sums[last] + cells_[last].at_start) / total_, runs_[edge - 1].second / size_}
             : Shares{(sums[first] - cells_[first - 1].at_end) / total_,
                      runs_[edge - 1].first / size_};
}

std::string RankCells::value_text(std::size_t edge) const {
  if (scale_.exact()) {
    return std::to_string(edges_[edge - 1].first);
  }
  const auto [first, last] = edges_like(edge);
  const auto text = [this](std::size_t other, int digits) {
    return fmt::format("{:.{}g}", scale_.value(edges_[other - 1].first), digits);
  };
  int digits = scale_.whole() ? 17 : 4;
  while (digits < 17 && ((first > 1 && text(first - 1, digits) == text(edge, digits)) ||
                         (last < edges_.size() && text(last + 1, digits) == text(edge, digits)))) {
    ++digits;
  }
  return text(edge, digits);
}

std::string RankCells::describe_edge(std::size_t edge, bool upper) const {
  const Shares without = shares_up_to(edge, false);
  const Shares with = shares_up_to(edge, true);
  // Where the draws have no tie with the edge, the plainer wording serves.
  const bool through =
      with.found == without.found && runs_[edge - 1].second - runs_[edge - 1].first == 1
          ? upper
          : with.gap() > without.gap();
  const Shares shares = through ? with : without;
  return upper ? uniforms::describe_shares(
                     1 - shares.found, 1 - shares.expected, "draws",
                     (through ? "lie above " : "are at least ") + value_text(edge))
               : uniforms::describe_shares(
                     shares.found, shares.expected, "draws",
                     (through ? "are at most " : "lie below ") + value_text(edge));
}

std::string RankCells::describe_class(std::size_t start, std::size_t end) const {
  if (start == 0) {
    return describe_edge(end, false);
  }
  const Shares low = shares_up_to(start, false);
  const Shares high = shares_up_to(end, true);
  return uniforms::describe_shares(
      high.found - low.found, high.expected - low.expected, "draws",
      edges_[start - 1].first == edges_[end - 1].first
          ? "equal " + value_text(end)
          : fmt::format("lie from {} to {}", value_text(start), value_text(end)));
}

void RankCells::plot(Result& result) const {
  Series gap{"observed", Series::Shape::line};
  Series quantiles{"observed", Series::Shape::points};
  const std::vector<double> sums = running_counts();
  for (std::size_t edge = 1; edge <= edges_.size() && total_ > 0; edge += edges_.size() / 100 + 1) {
    gap.x.push_back(ranks_[edge] / (size_ + 1));
    gap.y.push_back(sums[edge] / total_ - gap.x.back());
    const auto matching = std::ranges::lower_bound(ranks_, sums[edge] / total_ * size_);
    const auto match = std::clamp<std::size_t>(static_cast<std::size_t>(matching - ranks_.begin()),
                                               1, edges_.size());
    const double expected = scale_.value(edges_[match - 1].first);
    const double found = scale_.value(edges_[edge - 1].first);
    if (std::isfinite(expected) && std::isfinite(found)) {
      quantiles.x.push_back(expected);
      quantiles.y.push_back(found);
    }
  }
  const double reach = std::sqrt(3.8 * (1 / size_ + 1 / std::max(total_, 1.0)));
  result.plots.push_back(
      {"Difference of the cdfs",
       "The share of draws below each quantile of the reference, minus the reference's. Chance "
       "keeps the whole curve in the band 999 times in 1,000.",
       {"the reference's cdf"},
       {"draws minus reference"},
       {uniforms::cdf_band(reach), gap}});
  result.plots.push_back(
      {"Quantiles",
       "Each quantile of the draws against the reference's. They should follow the diagonal.",
       {"quantile of the reference"},
       {"quantile of the draws"},
       {{"equal", Series::Shape::line, Series::Role::expected, quantiles.x, quantiles.x},
        quantiles}});
}

}  // namespace assay::sampler
