// Draws against a law: the tests on uniforms, and those on the values themselves.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tests_battery/sampler/likely_slip.hpp"
#include "tests_battery/sampler/scalar_tests.hpp"
#include "tests_battery/sampler/value_tests.hpp"

namespace assay::sampler {
namespace {

class AgainstLaw final : public ScalarTests {
 public:
  AgainstLaw(laws::Law law, const precision::Resolution& resolution, std::uint64_t noise_key)
      : partition_(std::move(law), resolution),
        cells_(partition_),
        uniform_tests_(partition_.settings({.describe_range =
                                                [this](std::uint64_t first, std::uint64_t last) {
                                                  return cells_.describe_words(first, last);
                                                }})),
        noise_(noise_key),
        centre_(partition_.value_at(1ULL << 63)) {
    for (const auto make : {make_support, make_atoms, make_ties, make_missing_ties, make_stretches,
                            make_granularity, make_residues}) {
      if (auto test = make(partition_)) {
        value_tests_.push_back(std::move(test));
      }
    }
  }

  void add(std::span<const double> values, std::span<const std::int64_t> integers) override {
    const auto head = values.first(std::min(values.size(), kept_draws - first_draws_.size()));
    first_draws_.insert(first_draws_.end(), head.begin(), head.end());
    for (std::size_t start = 0; start < values.size(); start += piece) {
      const std::size_t count = std::min(piece, values.size() - start);
      const auto some = values.subspan(start, count);
      const auto keys = std::span(keys_).first(count);
      if (partition_.law().discrete()) {
        std::ranges::copy(integers.subspan(start, count), keys.begin());
      } else {
        std::ranges::transform(some, keys.begin(), ordered_key);
      }
      add_piece(some, keys);
    }
  }

  void look(double sigmas, std::vector<Outcome>& outcomes) const override {
    for (const auto& test : value_tests_) {
      test->look(cells_, outcomes);
    }
    uniform_tests_.look(sigmas, outcomes);
  }

  [[nodiscard]] std::string undecided() const override {
    const precision::Precision& stored = partition_.resolution().stored;
    return stored.rounded() && (hidden_mass() > 0.95 || partition_.blur() > 0.05)
               ? "The values have too few digits to tell this law from others; store more."
               : "";
  }

  void describe(Result& result) const override {
    if (cells_.total == 0) {
      return;
    }
    const laws::Law& law = partition_.law();
    if (hidden_mass() > 0.05) {
      result.notes.push_back(
          fmt::format("A share of {:.2g} of the law lies where its values round together; only its "
                      "size is tested.",
                      hidden_mass()));
    }
    const double excess = sum_ / cells_.total;
    result.figures.push_back(
        {"mean", centre_ + excess, law.mean,
         law.variance ? std::optional(std::sqrt(*law.variance / cells_.total)) : std::nullopt});
    result.figures.push_back({"variance", squares_ / cells_.total - excess * excess, law.variance});
    std::vector<double> sorted = first_draws_;
    std::erase_if(sorted, [](double x) { return std::isnan(x); });
    std::ranges::sort(sorted);
    std::ranges::move(cells_.plots(sorted), std::back_inserter(result.plots));
    result.plots.push_back(uniform_tests_.cdf_plot());
    if (result.verdict == Verdict::fail) {
      const double step = partition_.resolution().stored.step(centre_);
      result.likely_cause = likely_slip(
          law, sorted,
          law.discrete() ? 0 : laws::mass_between(law.split(centre_), law.split(centre_ + step)));
    }
  }

 private:
  static constexpr std::size_t piece = 4096;
  static constexpr std::size_t kept_draws = 1 << 16;

  // The heaviest cell of a law without atoms.
  [[nodiscard]] double hidden_mass() const {
    const laws::Law& law = partition_.law();
    double most = 0;
    for (std::size_t cell = 0; cell < partition_.cells() && !law.discrete(); ++cell) {
      if (const double mass = partition_.mass(cell); mass > std::max(most, 0.05)) {
        const double inside = laws::quantile(law, partition_.edge(cell).split.lower + mass / 2);
        const bool atom =
            !law.smooth && laws::mass_between(law.split(std::nextafter(inside, -laws::infinity)),
                                              law.split(inside)) > mass / 2;
        most = atom ? most : mass;
      }
    }
    return most;
  }

  void add_piece(std::span<const double> values, std::span<const std::int64_t> keys) {
    const auto found = std::span(found_).first(keys.size());
    const auto words = std::span(words_).first(keys.size());
    partition_.to_cells(keys, found);
    partition_.to_words(found, noise_, words);
    double sum = 0;
    double squares = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      ++cells_.counts[found[i]];
      sum += values[i] - centre_;
      squares += (values[i] - centre_) * (values[i] - centre_);
    }
    sum_ += sum;
    squares_ += squares;
    cells_.total += static_cast<double>(values.size());
    uniform_tests_.add(words);
    for (const auto& test : value_tests_) {
      test->add({values, keys, found});
    }
  }

  uniforms::Partition partition_;
  uniforms::CellCounts cells_;
  uniforms::UniformTests uniform_tests_;
  std::vector<std::unique_ptr<ValueTest>> value_tests_;
  stats::Noise noise_;
  /// The raw moments are summed about the law's median.
  double centre_;
  double sum_ = 0;
  double squares_ = 0;
  std::vector<double> first_draws_;
  std::array<std::int64_t, piece> keys_{};
  std::array<std::uint32_t, piece> found_{};
  std::array<std::uint64_t, piece> words_{};
};

}  // namespace

std::unique_ptr<ScalarTests> test_against_law(laws::Law law,
                                              const precision::Resolution& resolution,
                                              std::uint64_t noise_key) {
  return std::make_unique<AgainstLaw>(std::move(law), resolution, noise_key);
}

std::function<std::string(double, std::int64_t)> fault_finder(
    laws::Law law, const precision::Resolution& resolution) {
  const auto partition = std::make_shared<const uniforms::Partition>(std::move(law), resolution);
  return [partition, admitted = Admitted(*partition)](double value, std::int64_t integer) {
    const laws::Law& held = partition->law();
    const std::string_view fault =
        admitted.fault(value, held.discrete() ? integer : ordered_key(value));
    if (fault.empty() && held.discrete() && !held.smooth && held.error == 0 &&
        held.integer_split(integer - 1).lower == held.integer_split(integer).lower &&
        held.integer_split(integer - 1).upper == held.integer_split(integer).upper) {
      return std::string("has no mass");
    }
    return std::string(fault);
  };
}

}  // namespace assay::sampler
