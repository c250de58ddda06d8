#include "tests_battery/joint/vector_tests.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "tests_battery/joint/dependence.hpp"
#include "tests_battery/joint/moments.hpp"
#include "tests_battery/joint/repeats.hpp"
#include "tests_battery/joint/support.hpp"
#include "tests_battery/joint/table.hpp"
#include "tests_battery/sampler/residues.hpp"
#include "tests_battery/sampler/value_tests.hpp"

namespace assay::joint {
namespace {

using Role = laws::Feature::Role;

/// Where rounding may move a cdf by more than this, the report says that it hides much.
constexpr double notable_blur = 0.01;

/// Its `measure` also takes rows that are not finite.
laws::Features features_at(const laws::VectorLaw& law, const precision::Resolution& resolution,
                           std::uint64_t key) {
  laws::Features features = law.features(resolution, key);
  features.measure = [inner = std::move(features.measure)](std::span<const double> row,
                                                           std::span<double> values) {
    return std::ranges::all_of(row, [](double x) { return std::isfinite(x); })
               ? inner(row, values)
               : "a coordinate is not finite";
  };
  return features;
}

/// One feature on its way to the shared tests.
struct Stream {
  std::string name;
  const uniforms::Partition* partition;
  stats::Noise noise;
  /// For values that rounding has lost.
  stats::Noise stand_ins;
  std::optional<uniforms::UniformTests> tests{};
  /// Only of a wide count.
  std::unique_ptr<sampler::ResidueTest> residues{};
  /// Only of a stored coordinate: for each cell, a bound on the probability of one value in it.
  std::vector<double> heaviest{};
  /// Of the rows in hand.
  std::vector<double> values{};
  std::vector<std::uint64_t> words{};

  /// A row is no likelier than any one of its coordinates.
  void bound_masses(std::span<double> masses) const {
    if (heaviest.empty()) {
      return;
    }
    std::vector<std::int64_t> keys(values.size());
    std::vector<std::uint32_t> cells(values.size());
    std::ranges::transform(values, keys.begin(), ordered_key);
    partition->to_cells(keys, cells);
    for (std::size_t i = 0; i < masses.size(); ++i) {
      const double blur = partition->edge(cells[i]).blur + partition->edge(cells[i] + 1).blur;
      masses[i] = std::min(masses[i], heaviest[cells[i]] + blur);
    }
  }

  void look_at_residues(std::vector<Outcome>& outcomes) const {
    if (residues) {
      const std::size_t first = outcomes.size();
      residues->look_at(residues_test, "values of " + name, 0, outcomes);
      for (Outcome& outcome : std::span(outcomes).subspan(first)) {
        outcome.parameters.push_back({"of", name});
      }
    }
  }

  void transform() {
    if (residues) {
      std::vector<std::int64_t> counts(values.size());
      std::ranges::transform(values, counts.begin(),
                             [](double count) { return static_cast<std::int64_t>(count); });
      residues->add_integers(counts);
    }
    words.resize(values.size());
    partition->to_words(values, noise, words);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (std::isnan(values[i])) {
        words[i] = stand_ins.bits();
      }
    }
    values.clear();
    if (tests) {
      tests->add(words);
    }
  }
};

class VectorTests final : public JointTests {
 public:
  VectorTests(const laws::VectorLaw& law, const precision::Resolution& resolution,
              std::uint64_t key)
      : law_(law),
        resolution_(resolution),
        keys_(key),
        repeats_(Repeats::of_any_masses(ties_test, sampler::lightest_value(resolution))),
        moments_(law.dimension) {
    laws::Features features = features_at(law, resolution, keys_.bits());
    measure_ = std::move(features.measure);
    mass_ = std::move(features.mass);
    row_values_.resize(features.list.size());
    const auto conditionals =
        std::ranges::count(features.list, Role::conditional, &laws::Feature::role);
    const std::vector<std::size_t> named =
        laws::spread_indices(static_cast<std::size_t>(conditionals));
    std::vector<Column> columns;
    for (const laws::Feature& feature : features.list) {
      // The first conditional of most laws is the first marginal again.
      const bool conditional = feature.role == Role::conditional;
      const bool tested = !conditional || (std::ranges::binary_search(named, columns.size()) &&
                                           feature.name != features.list.front().name);
      const double blur = add_stream(feature, tested);
      if (conditional) {
        conditionals_.push_back(streams_.size() - 1);
        columns.push_back({feature.name, blur});
      }
    }
    if (columns.size() > 1) {
      pooled_blur_ = std::ranges::max(columns, {}, &Column::blur).blur;
      for (const bool fit : {true, false}) {
        pooled_.emplace_back(
            uniforms::Settings{.fit = fit,
                               .independence = !fit,
                               .second_stage = fit,
                               .parameters = {{"of", "all conditional transforms"}},
                               .unit = "conditional transforms",
                               .blur = pooled_blur_});
      }
    }
    cells_ = std::make_unique<JointCellsTest>(columns);
    covariance_ = std::make_unique<CovarianceTest>(std::move(columns));
  }

  void add(std::span<const double> rows) override {
    constexpr std::size_t batch = 1024;
    std::size_t held = 0;
    for (std::size_t start = 0; start < rows.size(); start += law_.dimension) {
      const std::span<const double> row = rows.subspan(start, law_.dimension);
      if (!support_.admit(row, measure_(row, row_values_))) {
        continue;
      }
      moments_.add(row);
      row_keys_.push_back(row_key(row));
      row_masses_.push_back(mass_ ? mass_(row) : 1);
      for (std::size_t i = 0; i < streams_.size(); ++i) {
        streams_[i].values.push_back(row_values_[i]);
      }
      if (++held == batch) {
        test_rows(std::exchange(held, 0));
      }
    }
    test_rows(held);
  }

  void look(double sigmas, std::vector<Outcome>& outcomes) override {
    outcomes.push_back(support_.look());
    double least = 1;
    for (const Stream& stream : streams_) {
      if (stream.tests && stream.tests->count() > 0) {
        const std::size_t first = outcomes.size();
        stream.tests->look(sigmas, outcomes);
        stream.look_at_residues(outcomes);
        for (const Outcome& outcome : std::span(outcomes).subspan(first)) {
          if (outcome.log10_p < least) {
            least = outcome.log10_p;
            worst_ = &stream;
          }
        }
      }
    }
    if (!pooled_.empty() && pooled_.front().count() > 0) {
      pooled_.front().look(sigmas, outcomes);
      // Columns that are rounded differently are not quite one sequence of like values.
      if (100 * pooled_blur_ * pooled_blur_ * static_cast<double>(pooled_.back().count()) < 1) {
        pooled_.back().look(sigmas, outcomes);
      }
    }
    covariance_->look(sigmas, outcomes);
    cells_->look(keys_, outcomes);
    repeats_.look(outcomes);
  }

  void describe(Result& result) override {
    if (worst_ != nullptr && worst_->tests) {
      result.plots.push_back(worst_->tests->cdf_plot());
      result.plots.back().title += fmt::format(": {}, which fits worst", worst_->name);
    }
    if (!scatter_.x.empty()) {
      result.plots.push_back(
          {.title = "Two conditional transforms",
           .caption = "The first draws, each coordinate through its cdf given those before it. "
                      "They should fill the square evenly.",
           .x = {streams_[conditionals_[0]].name},
           .y = {streams_[conditionals_[1]].name},
           .series = {scatter_}});
    }
    moments_.describe(law_, result);
    if (most_blurred_.blur > notable_blur) {
      result.warnings.push_back(
          fmt::format("At this precision, rounding may move the cdf of {} by {:.2g}, which would "
                      "hide a smaller flaw. Give the draws as doubles, with all their digits.",
                      most_blurred_.name, std::min(most_blurred_.blur, 1.0)));
    }
    if (law_.dimension > laws::most_named_coordinates) {
      result.notes.push_back(fmt::format(
          "Marginals were tested for {} of the {} coordinates, evenly spread, and {} conditional "
          "transforms were tested. Support and projections use every coordinate.",
          laws::most_named_coordinates, law_.dimension, conditionals_.size()));
    }
  }

 private:
  /// Returns its blur.
  double add_stream(const laws::Feature& feature, bool tested) {
    // Errors are rounded up to a power of 4, so that features of one law can share a partition.
    const double error = std::exp2(2 * std::ceil(std::log2(feature.error) / 2));
    precision::Resolution own{.bits = resolution_.bits, .error = error};
    if (feature.stored) {
      own.stored = resolution_.stored;
    }
    const uniforms::Partition& partition =
        partitions_.try_emplace({feature.law.name, error, feature.stored}, feature.law, own)
            .first->second;
    const auto sources = static_cast<double>(std::min<std::size_t>(law_.dimension, 8));
    uniforms::Settings settings =
        partition.settings({.independence = feature.role != Role::conditional,
                            .second_stage = false,
                            .parameters = {{"of", feature.name}},
                            .unit = "values of " + feature.name,
                            .blur = feature.blur + sources * resolution_.source_step()});
    if (feature.opaque) {
      settings.value_at = nullptr;
    }
    const double blur = settings.blur;
    if (blur > most_blurred_.blur) {
      most_blurred_ = {feature.name, blur};
    }
    streams_.push_back(
        {feature.name, &partition, stats::Noise(keys_.bits()), stats::Noise(keys_.bits())});
    if (tested) {
      streams_.back().tests.emplace(std::move(settings));
    }
    if (tested && !feature.opaque) {
      streams_.back().residues = sampler::make_residue_test(partition);
    }
    if (feature.stored) {
      streams_.back().heaviest = sampler::heaviest_values(partition);
    }
    return blur;
  }

  void test_rows(std::size_t count) {
    for (Stream& stream : streams_) {
      stream.bound_masses(row_masses_);
      stream.transform();
    }
    for (std::size_t row = 0; row < count; ++row) {
      repeats_.add(row_keys_[row], row_masses_[row]);
    }
    row_keys_.clear();
    row_masses_.clear();
    const std::size_t width = conditionals_.size();
    by_row_.resize(count * width);
    for (std::size_t row = 0; row < count; ++row) {
      const std::span<std::uint64_t> words = std::span(by_row_).subspan(row * width, width);
      std::ranges::transform(conditionals_, words.begin(),
                             [&](std::size_t stream) { return streams_[stream].words[row]; });
      covariance_->add(words);
      cells_->add(words);
      if (width > 1 && scatter_.x.size() < 1000) {
        scatter_.x.push_back(open_unit(words[0]));
        scatter_.y.push_back(open_unit(words[1]));
      }
    }
    for (uniforms::UniformTests& tests : pooled_) {
      tests.add(by_row_);
    }
  }

  laws::VectorLaw law_;
  precision::Resolution resolution_;
  stats::Noise keys_;
  decltype(laws::Features::measure) measure_;
  decltype(laws::Features::mass) mass_;
  std::map<std::tuple<std::string, double, bool>, uniforms::Partition> partitions_;
  std::vector<Stream> streams_;
  std::vector<std::size_t> conditionals_;
  std::vector<double> row_values_;
  std::vector<std::uint64_t> by_row_;
  std::vector<std::int64_t> row_keys_;
  std::vector<double> row_masses_;
  SupportTest support_;
  Repeats repeats_;
  /// Of all conditionals in turn: the tests of fit, and those of independence.
  std::vector<uniforms::UniformTests> pooled_;
  double pooled_blur_ = 0;
  Column most_blurred_;
  std::unique_ptr<CovarianceTest> covariance_;
  std::unique_ptr<JointCellsTest> cells_;
  SampleMoments moments_;
  Series scatter_{.shape = Series::Shape::points};
  const Stream* worst_ = nullptr;
};

}  // namespace

std::unique_ptr<JointTests> start_vector_tests(const laws::VectorLaw& law,
                                               const precision::Resolution& resolution,
                                               std::uint64_t noise_key) {
  return std::make_unique<VectorTests>(law, resolution, noise_key);
}

FaultFinder vector_fault_finder(const laws::VectorLaw& law,
                                const precision::Resolution& resolution) {
  const laws::Features features = features_at(law, resolution, 0);
  return [measure = features.measure, values = std::vector<double>(features.list.size())](
             std::span<const double> row) mutable { return measure(row, values); };
}

}  // namespace assay::joint
