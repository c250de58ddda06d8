#include "src/subjects/sampler/draw_trial.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "src/input/tables/table.hpp"
#include "src/precision/hiding.hpp"
#include "src/precision/learner.hpp"
#include "tests_battery/joint/table.hpp"
#include "tests_battery/sampler/residues.hpp"
#include "tests_battery/sampler/scalar_tests.hpp"
#include "tests_battery/sampler/table.hpp"
#include "tests_battery/uniforms/table.hpp"

namespace assay::sampler {
namespace {

class DrawTrial final : public judge::Trial {
 public:
  DrawTrial(DrawSource source, Law law, std::uint64_t seed)
      : source_(std::move(source)), law_(std::move(law)), seed_(seed) {}

  std::uint64_t advance(std::uint64_t count) override {
    const std::size_t dimension = law_.state().dimension();
    values_.resize(count * dimension);
    integers_.resize(law_.state().exact() ? count : 0);
    const std::size_t draws = source_.read(values_, integers_);
    const auto values = std::span(values_).first(draws * dimension);
    if (draws > 0 && !scalar_tests_ && !joint_tests_) {
      start_tests(values);
    }
    keep_early(values);
    saturate(values);
    if (joint_tests_) {
      joint_tests_->add(values);
    } else if (scalar_tests_) {
      scalar_tests_->add(values, integers_);
    }
    return draws;
  }

  std::vector<Outcome> look(double sigmas) override {
    std::vector<Outcome> outcomes;
    if (source_.settled) {
      outcomes.push_back(*source_.settled);
    }
    if (joint_tests_) {
      joint_tests_->look(sigmas, outcomes);
    } else {
      scalar_tests_->look(sigmas, outcomes);
    }
    return outcomes;
  }

  [[nodiscard]] std::string undecided() const override {
    return scalar_tests_ ? scalar_tests_->undecided() : "";
  }

  void describe(Result& result) override {
    if (joint_tests_) {
      joint_tests_->describe(result);
    } else if (scalar_tests_) {
      scalar_tests_->describe(result);
    }
    if (source_.describe) {
      source_.describe(result);
    }
    std::ranges::copy(law_.state().notes, std::back_inserter(result.notes));
    describe_resolution(result);
  }

 private:
  void keep_early(std::span<const double> values) {
    const Law::State& law = law_.state();
    if (law.scalar && !law.discrete() && !source_.bits && early_.size() < most_early) {
      early_.insert(early_.end(), values.begin(), values.end());
    }
  }

  // Whole numbers beyond 64 bits count as the last that has them. Only a law without an end admits
  // it.
  void saturate(std::span<const double> values) {
    for (std::size_t i = 0; law_.state().discrete() && i < values.size(); ++i) {
      if (integers_[i] == input::not_an_integer && std::isfinite(values[i]) &&
          std::abs(values[i]) >= 0x1p63) {
        integers_[i] = values[i] > 0 ? laws::no_limit : -laws::no_limit;
      }
    }
  }

  // Whether the early draws would pass if --bits were given.
  [[nodiscard]] bool fits_bits(unsigned bits) const {
    const std::optional<laws::Law>& law = law_.state().scalar;
    if (early_.empty() || !law) {
      return false;
    }
    precision::Resolution declared{resolution_.stored, bits};
    if (bits <= 24 && floats_) {
      declared.stored.type = std::max(declared.stored.type, precision::Type::f32);
    }
    const std::unique_ptr<ScalarTests> tests = test_against_law(*law, declared, seed_);
    tests->add(early_, {});
    std::vector<Outcome> outcomes;
    tests->look(6, outcomes);
    return std::ranges::all_of(outcomes, [](const Outcome& one) { return one.log10_p > -5; });
  }

  [[nodiscard]] std::string cause_of_coarseness() const {
    if (whole_) {
      return "The draws are whole numbers, but the law is one of reals.";
    }
    if (floats_ && !resolution_.stored.narrow()) {
      return fmt::format("The values passed through 32-bit floats.{}",
                         fits_bits(24) ? " If that is meant, give --bits 24." : "");
    }
    return fmt::format(
        "The draws were rounded, or too few random bits go into each.{}",
        fits_bits(32)
            ? " If the sampler is meant to use 32-bit uniforms, as R and GSL do, give --bits 32."
            : "");
  }

  // Doubles that are all floats are a flaw unless --bits says so. Half floats are widened as a
  // matter of course.
  precision::Precision written_precision(std::span<const double> values) {
    precision::Precision written = source_.precision();
    const Law::State& law = law_.state();
    const precision::Type type = precision::type_of(values, written.type);
    floats_ = type != precision::Type::f64;
    if (type == precision::Type::f32
            ? source_.bits.value_or(64) <= 24
            : written.digits == 0 && (written.narrow() || !law.discrete())) {
      written.type = type;
    }
    return written;
  }

  // Noise is keyed by the data too, so that different files do not share it.
  void start_tests(std::span<const double> values) {
    std::uint64_t key = seed_;
    for (const double value : values) {
      key = mix(key + static_cast<std::uint64_t>(ordered_key(value))) + golden_gamma;
    }
    whole_ = std::ranges::all_of(values, [](double x) { return x == std::floor(x); });
    large_ = std::ranges::any_of(values, [](double x) { return std::abs(x) > 0x1p53; });
    const precision::Precision written = written_precision(values);
    resolution_ = {written, source_.bits};
    precision::Precision& stored = resolution_.stored;
    const double size = std::abs(
        std::ranges::max(values, {}, [](double x) { return std::isfinite(x) ? std::abs(x) : 0; }));

    if (stored.digits > 0 && stored.digits < 4 && stored.decimals <= 0) {
      stored = {};  // Small whole numbers are not taken for rounded reals.
    }
    const Law::State& law = law_.state();
    if (law.scalar && (!law.discrete() || !large_ || written.digits > 0)) {
      stored = precision::hiding_precision(values, stored, mass_in(*law.scalar));
    }
    rounded_integers_ = law.discrete() && stored.skips_integers(size);
    if (law.joint) {
      joint_tests_ = law.joint->start(resolution_, key);
    } else if (rounded_integers_ && law.scalar) {
      laws::Law on_reals = *law.scalar;
      on_reals.integer_split = nullptr;
      on_reals.smooth = false;
      scalar_tests_ = test_against_law(std::move(on_reals), resolution_, key);
    } else if (law.scalar) {
      scalar_tests_ = test_against_law(*law.scalar, resolution_, key);
    } else {
      scalar_tests_ = test_against_sample(*law.reference, written, key);
    }
  }

  void describe_resolution(Result& result) const {
    const precision::Precision& stored = resolution_.stored;
    if (source_.bits) {
      result.notes.push_back(fmt::format(
          "--bits {} allowed the cdf to be off by {:.2g}{}.", *source_.bits,
          resolution_.source_step(),
          law_.state().discrete()
              ? fmt::format(", and the share of a remainder by up to {:g}", most_excused_share)
              : ", and values to lie on so coarse a grid"));
    }
    if (rounded_integers_) {
      result.notes.emplace_back(
          "The integers were stored with too few digits to be exact, so their last digits went "
          "untested.");
    }
    if (law_.state().discrete()) {
      if (large_ && residues_test.failed_in(result) && result.likely_cause.empty()) {
        result.likely_cause =
            "The integers may have passed through a double, which skips some beyond 2^53.";
      }
      return;
    }
    if (std::string note = stored.note(); !law_.state().reference && !note.empty()) {
      result.notes.push_back(std::move(note));
    }
    if (!support_test.failed_in(result) &&
        (granularity_test.failed_in(result) || ties_test.failed_in(result)) &&
        !repeats_test.failed_in(result) && !source_.bits && result.likely_cause.empty() &&
        !uniforms::kolmogorov_smirnov_test.failed_in(result)) {
      result.likely_cause = cause_of_coarseness();
    }
  }

  static constexpr std::size_t most_early = 1 << 20;

  DrawSource source_;
  Law law_;
  std::uint64_t seed_;
  precision::Resolution resolution_;
  bool floats_ = false;
  bool whole_ = false;
  bool large_ = false;
  bool rounded_integers_ = false;
  std::unique_ptr<ScalarTests> scalar_tests_;
  std::unique_ptr<joint::JointTests> joint_tests_;
  std::vector<double> early_;
  std::vector<double> values_;
  std::vector<std::int64_t> integers_;
};

// Where nearly all draws are one value, only the others tell anything, so more are taken.
std::uint64_t size_factor(const Law::State& law) {
  if (!law.scalar || !law.discrete()) {
    return 1;
  }
  const double median = laws::quantile(*law.scalar, 0.5);
  const double others = law.scalar->split(median - 1).lower + law.scalar->split(median).upper;
  return others > 0 && others < 1e-5 ? 20 : 1;
}

}  // namespace

judge::Tests scalar_tests() {
  return judge::joined(judge::joined(tests(), {scripted_bits_test}), uniforms::tests());
}

judge::Tests row_tests() {
  return judge::joined(judge::joined({scripted_bits_test}, joint::tests()), uniforms::tests());
}

std::unique_ptr<judge::Trial> start_trial(DrawSource source, const Law& law, std::uint64_t seed) {
  return std::make_unique<DrawTrial>(std::move(source), law, seed);
}

judge::Plan plan_for(const Law& law, const Stop& stop) {
  const Law::State& state = law.state();
  judge::Plan plan{.subject = Subject{.kind = "sampler", .law = state.name, .unit = "draws"},
                   .tests = scalar_tests(),
                   .sizes = {1'000'000, 10'000'000 * size_factor(state), 1'000'000'000},
                   .least = 10,
                   .first_look = 4096,
                   .step = std::max<std::size_t>(1, (1 << 15) / state.dimension()),
                   .stop = stop,
                   .start = {}};
  if (state.joint) {
    plan.tests = row_tests();
    plan.sizes = state.joint->sizes;
    plan.least = state.joint->least;
    plan.first_look = std::max(plan.least, std::min<std::uint64_t>(4096, plan.sizes.quick / 16));
  }
  return plan;
}

}  // namespace assay::sampler
