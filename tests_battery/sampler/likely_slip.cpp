#include "tests_battery/sampler/likely_slip.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "assay/error.hpp"
#include "src/spec/spec.hpp"

namespace assay::sampler {
namespace {

struct Slip {
  std::string what;
  std::string law;
  /// It is named only if it fits clearly better than a plain change of scale.
  bool unusual = false;
};

using Settings = std::vector<Parameter>;

// The Kolmogorov-Smirnov distance at up to 200 places, in units of 1 / sqrt(n).
double misfit(const laws::Law& law, const std::vector<double>& sorted, double blur) {
  const auto size = static_cast<double>(sorted.size());
  double distance = 0;
  for (std::size_t i = 0; i < sorted.size(); i += sorted.size() / 200 + 1) {
    const auto [first, end] = std::ranges::equal_range(sorted, sorted[i]);
    const double before = law.split(std::nextafter(sorted[i], -laws::infinity)).lower;
    distance = std::max(
        {distance, static_cast<double>(end - sorted.begin()) / size - law.split(sorted[i]).lower,
         before - static_cast<double>(first - sorted.begin()) / size});
  }
  return (distance - blur) * std::sqrt(size);
}

void add_parameter_slips(const std::string& family, const Settings& settings, std::size_t index,
                         std::vector<Slip>& slips) {
  const std::string& name = settings[index].name;
  const auto value = spec::parse_real(settings[index].text());
  if (!value) {
    return;
  }
  const auto add = [&](std::string what, double changed) {
    Settings others = settings;
    others[index].value = fmt::format("{:.6g}", changed);
    slips.push_back({std::move(what), spec::format_spec(family, others)});
  };
  const bool spread = name.starts_with("sd") || name == "scale";
  add(name == "rate"    ? "The rate was used as a scale"
      : name == "scale" ? "The scale was used as a rate"
                        : fmt::format("1/{0} was used for {0}", name),
      1 / *value);
  if (spread) {
    add(fmt::format("{} was taken for the variance", name), std::sqrt(*value));
    add(fmt::format("The variance was used for {}", name), *value * *value);
    add(fmt::format("{} was taken for the precision", name), 1 / std::sqrt(*value));
  }
  if (name == "p") {
    add("Success and failure were swapped", 1 - *value);
  }
  for (const int step : {-1, 1}) {
    add(fmt::format("{} is off by a factor of 2", name), std::ldexp(*value, step));
    if (!spread && name != "rate") {
      add(fmt::format("{} is off by one", name), *value + step);
      slips.back().unusual = true;
    }
  }
  add(fmt::format("The sign of {} is wrong", name), -*value);
  for (std::size_t other = 0; other < index; ++other) {
    Settings swapped = settings;
    std::swap(swapped[index].value, swapped[other].value);
    slips.push_back({fmt::format("{} and {} were swapped", settings[other].name, name),
                     spec::format_spec(family, swapped)});
  }
}

std::vector<Slip> slips_of(const laws::Law& law, double median) {
  std::vector<Slip> slips;
  if (law.discrete()) {
    for (const int step : {-1, 1}) {
      slips.push_back({fmt::format("The support is off by one, with each value one too {}",
                                   step < 0 ? "small" : "large"),
                       fmt::format("affine(of={},location={})", law.name, step)});
    }
  }
  const std::string family(spec::name_of(law.name));
  const std::string_view inside = std::string_view(law.name).substr(family.size());
  Settings settings;
  for (const std::string_view item : spec::split_list(inside.substr(1, inside.size() - 2))) {
    const std::size_t equals = item.find('=');
    settings.push_back({std::string(item.substr(0, equals)), std::string(item.substr(equals + 1))});
  }
  for (std::size_t index = 0; index < settings.size(); ++index) {
    add_parameter_slips(family, settings, index, slips);
  }
  slips.push_back({"The sign is wrong", fmt::format("affine(of={},scale=-1)", law.name)});
  if (!law.discrete() && law.low == 0) {
    slips.push_back({"The scale is wrong", fmt::format("affine(of={},scale={:.4g})", law.name,
                                                       median / laws::quantile(law, 0.5))});
  }
  std::vector<Slip> usual_first;
  std::ranges::remove_copy_if(slips, std::back_inserter(usual_first), &Slip::unusual);
  std::ranges::copy_if(slips, std::back_inserter(usual_first), &Slip::unusual);
  return usual_first;
}

}  // namespace

std::string likely_slip(const laws::Law& law, const std::vector<double>& sorted, double blur) {
  if (!laws::names_law(law.name) || !law.name.ends_with(')') || sorted.empty() ||
      misfit(law, sorted, blur) < 2.2) {
    return "";
  }
  std::string sentence;
  double best = 2;
  for (const Slip& slip : slips_of(law, sorted[sorted.size() / 2])) {
    try {
      // Of two that fit alike, the commoner slip comes first.
      if (const double distance = misfit(laws::make_law(slip.law), sorted, blur); distance < best) {
        best = distance - 0.5;
        sentence = fmt::format("{}: the draws fit {}.", slip.what, slip.law);
      }
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the slip gives no law.
    }
  }
  return sentence;
}

}  // namespace assay::sampler
