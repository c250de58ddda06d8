#include "tests_battery/uniforms/uniform_tests.hpp"

#include <fmt/format.h>

#include "src/stats/discrete.hpp"
#include "src/support/text.hpp"
#include "tests_battery/uniforms/parts.hpp"

namespace assay::uniforms {

double log_count_p(double trials, double p, double slack, double count) {
  const bool excess = count > trials * p;
  const double nearest = std::clamp(excess ? p + slack : p - slack, 0.0, 1.0);
  const stats::Tails tails = stats::binomial_tails(trials, nearest, count).inclusive();
  return stats::log_bonferroni(excess ? tails.log_upper : tails.log_lower, 2);
}

std::string describe_shares(double found, double expected, std::string_view unit,
                            std::string_view claim) {
  const double gap = std::abs(found - expected) / std::max({found, expected, 1e-300});
  const int digits = std::clamp(2 - static_cast<int>(std::log10(std::max(gap, 1e-9))), 2, 10);
  const auto share = [digits](double value) {
    std::string text = value > 0 && value < 1e-3 ? fmt::format("{:.{}e}", value, digits - 1)
                                                 : fmt::format("{:.{}g}", value, digits + 1);
    if (const std::size_t padded = text.find("e-0"); padded != std::string::npos) {
      text.erase(padded + 2, 1);
    }
    return text;
  };
  return fmt::format("{} {} {}, expected {}",
                     found == 0   ? "no"
                     : found == 1 ? "all"
                                  : share(found) + " of",
                     unit, claim, share(expected));
}

Outcome& Look::add(const judge::Test& test, std::string statistic, double value, double log_p,
                   std::string finding) {
  Outcome& outcome =
      outcomes.emplace_back(test.outcome(std::move(statistic), value, log_p, std::move(finding)));
  outcome.parameters = settings.parameters;
  outcome.count = static_cast<std::uint64_t>(count);
  return outcome;
}

std::string Look::describe(std::uint64_t first, std::uint64_t last, double found) const {
  if (settings.describe_range) {
    return settings.describe_range(first, last);
  }
  const auto place = [&](std::uint64_t word) {
    const double below = static_cast<double>(word) * 0x1p-64;
    return settings.value_at ? fmt::format("{:.4g}", settings.value_at(word))
           : below < 0.999
               ? fmt::format("the {:.3g} quantile", below)
               : fmt::format("the 1 - {:.2g} quantile", static_cast<double>(~word) * 0x1p-64);
  };
  const std::string claim = first == 0 ? "lie below " + place(last)
                            : ~last == 0
                                ? "lie above " + place(first)
                                : fmt::format("lie between {} and {}", place(first), place(last));
  return describe_shares(found / count, (static_cast<double>(last - first) + 1) * 0x1p-64,
                         settings.unit, claim);
}

Outcome& Look::add_fit(const judge::Test& test, std::string statistic,
                       std::span<const std::uint64_t> counts, std::span<const double> probabilities,
                       const std::string& what) {
  const std::vector<double> equal(probabilities.empty() ? counts.size() : 0,
                                  1 / static_cast<double>(counts.size()));
  const stats::Fit fit =
      stats::exact_fit(counts, probabilities.empty() ? equal : probabilities, noise);
  const bool even = fit.tails.log_lower < std::log(1e-3);
  return add(test, std::move(statistic), fit.pearson, fit.tails.log_two_sided(),
             fmt::format("{}{}X² = {:.5g} on {}", even ? "" : what,
                         even ? "the counts are more even than chance allows: " : "; ", fit.pearson,
                         degrees_of_freedom(fit.degrees)));
}

struct UniformTests::State {
  Settings settings;
  Histogram histogram{};
  std::uint64_t count = 0;
  std::uint64_t first_word = 0;
  std::vector<std::unique_ptr<Part>> of_fit;
  std::vector<std::unique_ptr<Part>> of_independence;
};

UniformTests::UniformTests(Settings settings) : state_(std::make_unique<State>()) {
  if (settings.fit) {
    state_->of_fit.push_back(make_tails());
    if (settings.second_stage) {
      state_->of_fit.push_back(make_stages());
    }
  }
  if (settings.independence) {
    for (const auto make : {make_autocorrelation, make_serial, make_gaps_and_runs}) {
      state_->of_independence.push_back(make());
    }
  }
  state_->settings = std::move(settings);
}

UniformTests::UniformTests(UniformTests&& other) noexcept = default;
UniformTests& UniformTests::operator=(UniformTests&& other) noexcept = default;
UniformTests::~UniformTests() = default;

std::uint64_t UniformTests::count() const { return state_->count; }

void UniformTests::add(std::span<const std::uint64_t> words) {
  State& state = *state_;
  if (state.count == 0 && !words.empty()) {
    state.first_word = words[0];
  }
  state.count += words.size();
  while (!words.empty()) {
    const auto piece = words.first(std::min<std::size_t>(words.size(), 4096));
    words = words.subspan(piece.size());
    for (const std::uint64_t word : piece) {
      ++state.histogram[word >> (64 - bin_bits)];
    }
    for (const auto* parts : {&state.of_fit, &state.of_independence}) {
      for (const auto& part : *parts) {
        part->add(piece);
      }
    }
  }
}

void UniformTests::look(double sigmas, std::vector<Outcome>& outcomes) const {
  const State& state = *state_;
  if (state.count == 0) {
    return;
  }
  Look look{state.settings,
            static_cast<double>(state.count),
            sigmas,
            state.settings.blur,
            stats::Noise(state.first_word + state.count),
            outcomes};
  double misfit = 0;
  if (state.settings.fit) {
    misfit = look_at_fit(state.histogram, look);
    look_at_moments(state.histogram, look);
  }
  for (const auto& part : state.of_fit) {
    part->look(look);
  }
  // A wrong law is no evidence of dependence.
  look.blur = std::max(look.blur, misfit);
  for (const auto& part : state.of_independence) {
    part->look(look);
  }
}

Series cdf_band(double reach) {
  return {"chance", Series::Shape::band, Series::Role::chance,
          {0, 1},   {-reach, -reach},    {reach, reach}};
}

Plot UniformTests::cdf_plot() const {
  const auto count = static_cast<double>(std::max<std::uint64_t>(state_->count, 1));
  Series gap{"observed", Series::Shape::line, Series::Role::observed, {0}, {0}};
  double below = 0;
  for (std::size_t bin = 1; bin <= bins; ++bin) {
    below += static_cast<double>(state_->histogram[bin - 1]);
    if (bin % (bins / 128) == 0) {
      gap.x.push_back(static_cast<double>(bin) / bins);
      gap.y.push_back(below / count - gap.x.back());
    }
  }
  // The Dvoretzky-Kiefer-Wolfowitz band.
  const double reach = std::sqrt(std::log(2 / 1e-3) / (2 * count)) + state_->settings.blur;
  return {
      "Difference of the cdfs",
      fmt::format("The share of {} below each quantile of the law, minus the share expected. "
                  "Chance keeps the whole curve in the band 999 times in 1,000.",
                  state_->settings.unit),
      {"the law's cdf"},
      {"observed minus expected"},
      {cdf_band(reach), {"", Series::Shape::line, Series::Role::expected, {0, 1}, {0, 0}}, gap}};
}

}  // namespace assay::uniforms
