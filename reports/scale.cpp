#include "reports/scale.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace assay::reports {
namespace {

bool needs_exponent(long double value) {
  return std::abs(value) >= 99999.5L || std::abs(value) < 0.00099L;
}

// "0.25", "20000", "2.5e6" or "−1e−5".
std::string tick_label(long double value, int digits, bool exponent) {
  std::string text = fmt::format("{:.{}g}", value, digits);
  if (exponent && value != 0) {
    text = fmt::format("{:.{}e}", value, digits - 1);
    const std::size_t mark = text.find('e');
    const std::size_t last = text.find_last_not_of('0', mark - 1);
    text = fmt::format("{}e{}", text.substr(0, text[last] == '.' ? last : last + 1),
                       std::stoi(text.substr(mark + 1)));
  }
  for (std::size_t at = text.find('-'); at != std::string::npos; at = text.find('-')) {
    text.replace(at, 1, "−");
  }
  return text;
}

// The bytes at the start that long names share, up to a separator. They tell nothing apart.
std::size_t shared_start(const std::vector<std::string>& names) {
  std::string_view start = names[0];
  std::size_t longest = 0;
  for (const std::string& name : names) {
    start = start.substr(
        0, static_cast<std::size_t>(std::ranges::mismatch(start, name).in1 - start.begin()));
    longest = std::max(longest, name.size());
  }
  return names.size() > 1 && longest > 16 ? start.find_last_of(" ([,=/") + 1 : 0;
}

// The nearest of 1, 2 and 5 times a power of ten.
long double round_step(long double step) {
  const long double power = std::pow(10.0L, std::floor(std::log10(step)));
  const long double ratio = step / power;
  return power * (ratio < 1.5L ? 1 : ratio < 3.3L ? 2 : ratio < 7.1L ? 5 : 10);
}

}  // namespace

Scale::Scale(const Axis& axis, std::span<const double> values, std::size_t ticks)
    : logarithmic_(axis.logarithmic && axis.categories.empty()), label_(axis.label) {
  const std::size_t categories = axis.categories.size();
  Wide least = categories > 0 ? -0.5L : HUGE_VALL;
  Wide most = categories > 0 ? static_cast<Wide>(categories) - 0.5L : -HUGE_VALL;
  std::size_t fractions = 0;
  for (const double value : values) {
    if (shows(value)) {
      least = std::min<Wide>(least, value);
      most = std::max<Wide>(most, value);
      fractions += 2 * value == std::floor(2 * value) ? 0U : 1U;
    }
  }
  if (least > most) {
    return;
  }
  low_ = logarithmic_ ? std::log10(least) : least;
  high_ = logarithmic_ ? std::log10(most) : most;
  const bool flat = high_ - low_ <= (logarithmic_ ? 1e-15L : 0);
  const Wide margin = !flat                       ? (categories > 0 ? 0 : 0.03L * (high_ - low_))
                      : logarithmic_ || low_ == 0 ? 1
                                                  : std::abs(low_) / 2;
  low_ -= margin;
  high_ += margin;
  if (categories > 0) {
    add_named_ticks(axis.categories, ticks);
  } else if (!logarithmic_) {
    add_even_ticks(low_, high_, ticks, fractions == 0 && most - least >= 2);
  } else if (high_ - low_ < 0.63L) {
    add_even_ticks(std::pow(10.0L, low_), std::pow(10.0L, high_), ticks - 1, false);
  } else {
    add_decade_ticks(ticks);
  }
}

bool Scale::shows(double value) const {
  return std::isfinite(value) && (!logarithmic_ || value > 0);
}

double Scale::position(double value) const {
  if (std::isnan(value) || (logarithmic_ && value <= 0)) {
    return 0;
  }
  const Wide along = logarithmic_ ? std::log10(Wide{value}) : value;
  return static_cast<double>(std::clamp((along - low_) / (high_ - low_), 0.0L, 1.0L));
}

void Scale::add_tick(Wide value, std::string label) {
  const Wide share = ((logarithmic_ ? std::log10(value) : value) - low_) / (high_ - low_);
  if (share >= -1e-9L && share <= 1 + 1e-9L) {
    ticks_.push_back({static_cast<double>(share), std::move(label)});
  }
}

void Scale::add_named_ticks(const std::vector<std::string>& names, std::size_t count) {
  const std::size_t shared = shared_start(names);
  label_ += shared > 0 ? ": " + names[0].substr(0, shared) + "…" : "";
  for (std::size_t i = 0; i < names.size(); i += (names.size() + count - 1) / count) {
    add_tick(static_cast<Wide>(i), (shared > 0 ? "…" : "") + names[i].substr(shared));
  }
}

void Scale::add_even_ticks(Wide low, Wide high, std::size_t count, bool whole) {
  const Wide step =
      std::max(round_step((high - low) / static_cast<Wide>(count)), whole ? 1.0L : 0.0L);
  const Wide first = std::ceil(low / step);
  // Labels of more than five digits would run into each other.
  const bool offset = std::abs(first) > 20000;
  if (offset) {
    label_ += fmt::format(" {} {}", first > 0 ? "−" : "+",
                          tick_label(std::abs(first * step), 17, needs_exponent(first * step)));
  }
  const bool exponent =
      needs_exponent(offset ? high - low : std::max(-low, high)) || step < 0.00009L;
  for (std::size_t i = 0; i <= 2 * count; ++i) {
    const auto steps = static_cast<Wide>(i);
    add_tick((first + steps) * step,
             tick_label((offset ? steps : first + steps) * step + 0.0L, 6, exponent));
  }
}

void Scale::add_decade_ticks(std::size_t count) {
  const Wide decades = high_ - low_;
  const int step = static_cast<int>(std::max(1.0L, round_step(decades / static_cast<Wide>(count))));
  for (int power = step * static_cast<int>(std::floor(low_ / step)); power <= high_;
       power += step) {
    for (const int factor : {1, 2, 5}) {
      if (factor == 1 || decades < 2.3L) {
        const Wide value = factor * std::pow(10.0L, power);
        add_tick(value,
                 tick_label(value, 6, (power < -1 || power > 2) && (low_ < -3.5L || high_ >= 5)));
      }
    }
  }
}

}  // namespace assay::reports
