// The layout of a plot: axes, labels and legend. It is 440 wide, so that text of size 13 can still
// be read at the width of a phone.
#include "reports/svg.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "reports/marks.hpp"
#include "reports/markup.hpp"
#include "reports/scale.hpp"

namespace assay::reports {
namespace {

constexpr double picture_width = 440;
constexpr double widest_tick = 140;
constexpr double line_height = 17;
constexpr std::size_t most_series = 200;
constexpr std::size_t most_entries = 8000;
constexpr std::size_t most_in_legend = 12;

// A generous guess, since the reader's font is unknown.
double text_width(std::string_view text) {
  double width = 0;
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool narrow =
        std::string_view(" .,:;'()[]-fijlrt").find(letter) != std::string_view::npos;
    // Characters from U+3000 on are mostly as wide as they are high.
    const bool wide =
        letter == 'm' || letter == 'w' || letter == 'M' || letter == 'W' || byte >= 0xe3;
    width += (byte & 0xc0U) == 0x80           ? 0
             : narrow                         ? 4.8
             : wide                           ? 13
             : letter >= 'A' && letter <= 'Z' ? 9.4
                                              : 8.3;
  }
  return width;
}

// Cut, if need be, to this width.
std::string fitted_text(std::string_view text, double room) {
  std::string whole = clipped(text, 200);
  for (std::size_t most = characters_in(whole); most > 1 && text_width(whole) > room;) {
    whole = clipped(text, --most);
  }
  return whole;
}

std::string svg_text(std::string_view text, double x, double y, std::string_view anchor,
                     int turn = 0) {
  return fmt::format(
      R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}"{}>{}</text>)", x, y, anchor,
      turn == 0 ? "" : fmt::format(R"svg( transform="rotate({} {:.1f} {:.1f})")svg", turn, x, y),
      xml_text(text));
}

// One line, or two if it is long and has a space.
std::vector<std::string> label_lines(std::string_view label, double room) {
  const std::string text = fitted_text(label, 1.9 * room);
  std::size_t space = text.find(' ', text.size() / 2);
  if (space == std::string::npos || text_width(text.substr(0, space)) > room) {
    space = text.rfind(' ', text.size() / 2);
  }
  if (text_width(text) <= room || space == std::string::npos) {
    return {fitted_text(text, room)};
  }
  return {fitted_text(text.substr(0, space), room), fitted_text(text.substr(space + 1), room)};
}

// The values that decide the range of one axis. An entry that the other axis cannot show has no
// say.
std::vector<double> values_along(const Plot& plot, bool vertical) {
  const Scale other(vertical ? plot.x : plot.y, {}, 1);
  std::vector<double> values;
  for (const Series& series : plot.series) {
    const bool ranged =
        series.shape == Series::Shape::band || series.shape == Series::Shape::intervals;
    const bool bars = series.shape == Series::Shape::bars;
    for (std::size_t i = 0; i < complete_entries(series); ++i) {
      if (vertical && (bars || other.shows(series.x[i]))) {
        values.insert(values.end(), {series.y[i], ranged ? series.upper[i]
                                                  : bars ? 0
                                                         : series.y[i]});
      } else if (!vertical &&
                 (bars || other.shows(series.y[i]) || (ranged && other.shows(series.upper[i])))) {
        const bool wide = (bars || series.shape == Series::Shape::steps) && i + 1 < series.x.size();
        values.insert(values.end(), {series.x[i], series.x[wide ? i + 1 : i]});
      }
    }
  }
  return values;
}

class Picture {
 public:
  explicit Picture(const Plot& plot)
      : plot_(plot),
        x_(plot.x, values_along(plot, false),
           plot.x.categories.empty()   ? 5
           : plot.y.categories.empty() ? 20
                                       : 12),
        y_(plot.y, values_along(plot, true), plot.y.categories.empty() ? 5 : 40),
        frame_{x_, y_} {
    frame_.top = 10;
    frame_.height = std::max(230.0, 16.0 * static_cast<double>(y_.ticks().size()));
    draw_vertical_axis();
    draw_horizontal_axis();
    draw_data();
  }

  // What follows the opening tag's name and class.
  [[nodiscard]] std::string text(std::string_view style) const {
    return fmt::format(
        R"( width="{0}" height="{1:.0f}" viewBox="0 0 {0} {1:.0f}" role="img"><title>{2}</title>{3}{4}{5}</svg>)",
        picture_width, bottom_ + 8, xml_text(clipped(plot_.title, 200)), style,
        grid_.empty() ? "" : fmt::format(R"(<path class="grid" d="{}"/>)", grid_), body_);
  }

 private:
  void draw_vertical_axis() {
    const std::vector<std::string> label = label_lines(y_.label(), frame_.height + 16);
    double widest = 0;
    for (const Tick& tick : y_.ticks()) {
      widest = std::max(widest, text_width(fitted_text(tick.label, widest_tick)));
    }
    frame_.left = 14 + line_height * static_cast<double>(label.size()) + widest;
    frame_.width = picture_width - 22 - frame_.left;
    for (std::size_t i = 0; i < label.size(); ++i) {
      body_ += svg_text(label[i], 14 + 15 * static_cast<double>(i), frame_.top + frame_.height / 2,
                        "middle", -90);
    }
    for (const Tick& tick : y_.ticks()) {
      const double y = frame_.top + frame_.height * (1 - tick.position);
      grid_ += fmt::format("M{:.1f} {:.1f}h{:.1f}", frame_.left - 4, y, frame_.width + 4);
      body_ += svg_text(fitted_text(tick.label, widest_tick), frame_.left - 6, y + 4, "end");
    }
  }

  // Labels that would touch are slanted.
  void draw_horizontal_axis() {
    const std::vector<Tick>& ticks = x_.ticks();
    const auto across = [this](const Tick& tick) {
      return frame_.left + frame_.width * tick.position;
    };
    bool slanted = false;
    double widest = 0;
    double taken = -4;
    for (const Tick& tick : ticks) {
      const double width = text_width(fitted_text(tick.label, widest_tick));
      slanted = slanted || across(tick) - width / 2 < taken + 4 ||
                across(tick) + width / 2 > picture_width + 4;
      taken = across(tick) + width / 2;
      widest = std::max(widest, width);
    }
    bottom_ = frame_.top + frame_.height;
    for (const Tick& tick : ticks) {
      grid_ += fmt::format("M{:.1f} {:.1f}v{:.1f}", across(tick), frame_.top, frame_.height + 4);
      const double room = std::min(widest_tick, (across(tick) - 8) / 0.6);
      body_ += slanted ? svg_text(fitted_text(tick.label, room), across(tick) + 4, bottom_ + 13,
                                  "end", -55)
                       : svg_text(fitted_text(tick.label, widest_tick), across(tick), bottom_ + 18,
                                  "middle");
    }
    bottom_ += slanted ? 16 + 0.82 * widest : 20;
    for (const std::string& line : label_lines(x_.label(), frame_.width + 36)) {
      bottom_ += line_height;
      body_ += svg_text(line, frame_.left + frame_.width / 2, bottom_, "middle");
    }
  }

  // Each new name in a role gets the next look. A series without one looks like the one before it.
  std::size_t variant_of(const Series& series) {
    std::map<std::string, std::size_t>& named = variants_.at(static_cast<std::size_t>(series.role));
    std::size_t& latest = latest_.at(static_cast<std::size_t>(series.role));
    if (!series.name.empty()) {
      latest = named.try_emplace(series.name, named.size()).first->second;
    }
    return latest;
  }

  void add_to_legend(const Series& series, std::size_t variant) {
    if (series.name.empty() || !in_legend_.insert(series.name).second ||
        in_legend_.size() > most_in_legend + 1) {
      return;
    }
    const bool full = in_legend_.size() > most_in_legend;
    const std::string name = full ? "and more" : fitted_text(series.name, picture_width - 45);
    const double width = 27 + text_width(name);
    if (legend_x_ + width > picture_width) {
      legend_x_ = 12;
      bottom_ += line_height + (in_legend_.size() == 1 ? 6 : 1);
    }
    body_ += (full ? "" : draw_swatch(series, variant, legend_x_, bottom_ - 4)) +
             svg_text(name, legend_x_ + 27, bottom_, "start");
    legend_x_ += width + 14;
  }

  void draw_data() {
    const std::span drawn =
        std::span(plot_.series).first(std::min(plot_.series.size(), most_series));
    const auto entries_within = [&](std::size_t each) {
      std::size_t total = 0;
      for (const Series& series : drawn) {
        total += std::min(complete_entries(series), each);
      }
      return total;
    };
    std::size_t each = most_entries;
    while (entries_within(each) > most_entries) {
      each = each * 3 / 4;
    }
    bool empty = true;
    for (const Series& series : drawn) {
      const std::size_t variant = variant_of(series);
      if (const std::string marks = draw_series(series, frame_, variant, each); !marks.empty()) {
        empty = false;
        body_ += marks;
        add_to_legend(series, variant);
      }
    }
    body_ += fmt::format(R"(<path class="frame" d="M{0:.1f} {1:.1f}h{2:.1f}v{3:.1f}H{0:.1f}z"/>)",
                         frame_.left, frame_.top, frame_.width, frame_.height);
    if (empty) {
      body_ += svg_text("There is nothing to draw.", frame_.left + frame_.width / 2,
                        frame_.top + frame_.height / 2, "middle");
    }
  }

  const Plot& plot_;
  Scale x_;
  Scale y_;
  Frame frame_;
  std::string grid_;
  std::string body_;
  double bottom_ = 0;
  double legend_x_ = picture_width;
  std::set<std::string> in_legend_;
  std::array<std::map<std::string, std::size_t>, 4> variants_;
  std::array<std::size_t, 4> latest_{};
};

}  // namespace

std::string svg_element(const Plot& plot) {
  return R"(<svg class="assay-plot")" + Picture(plot).text("");
}

std::string svg_file(const Plot& plot) {
  const std::string style = fmt::format(
      R"(<style>{}</style><rect width="100%" height="100%" class="paper"/>)", plot_style());
  return std::string(svg_file_start) + Picture(plot).text(style) + "\n";
}

std::string_view plot_style() {
  return R"css(
:root{--paper:#fff;--ink:#1c2128;--faint:#57606a;--rule:#dde1e6;--bad:#c4202c;
--c0:#1a66b8;--c1:#b86200;--c2:#0a8060;--c3:#9350b8;--c4:#1793ad;--c5:#7a6a1c;--c6:#c2478a;--c7:#56657a}
@media screen and (prefers-color-scheme:dark){:root{--paper:#12161c;--ink:#e4e8ed;--faint:#a0aab5;
--rule:#2e3640;--bad:#ff7f7a;--c0:#68b0ff;--c1:#f2a93f;--c2:#46cc9f;--c3:#cd9bf0;--c4:#6fdbe8;--c5:#d3ca74;
--c6:#f590c4;--c7:#aebccf}}
.assay-plot text{font:13px system-ui,sans-serif;fill:var(--ink)}
.assay-plot .paper{fill:var(--paper)}
.assay-plot path{fill:none;stroke:currentColor;stroke-linejoin:round}
.assay-plot .grid{color:var(--rule)}.assay-plot .frame{color:var(--faint)}
.assay-plot .v0{color:var(--c0)}.assay-plot .v1{color:var(--c1)}.assay-plot .v2{color:var(--c2)}
.assay-plot .v3{color:var(--c3)}.assay-plot .v4{color:var(--c4)}.assay-plot .v5{color:var(--c5)}
.assay-plot .v6{color:var(--c6)}.assay-plot .v7{color:var(--c7)}
.assay-plot .expected{color:var(--ink)}.assay-plot .chance{color:var(--faint)}
.assay-plot .flagged{color:var(--bad)}
.assay-plot .line{stroke-width:1.7}.assay-plot .line.thin{stroke-width:1.1;opacity:.85}
.assay-plot .line.v1{stroke-dasharray:9 2}.assay-plot .line.v2{stroke-dasharray:2 2}
.assay-plot .line.v3{stroke-dasharray:8 2 2 2}.assay-plot .line.v4{stroke-dasharray:4 2}
.assay-plot .line.v5{stroke-dasharray:12 2 2 2 2 2}.assay-plot .line.v6{stroke-dasharray:16 4}
.assay-plot .line.v7{stroke-dasharray:2 2 2 5}
.assay-plot .line.expected{stroke-width:1.4}.assay-plot .line.expected.v0{stroke-dasharray:5 3}
.assay-plot .line.chance.v0{stroke-dasharray:1.5 3}.assay-plot .line.flagged{stroke-width:3}
.assay-plot .dots{stroke-width:5;stroke-linecap:round}.assay-plot .dots.small{stroke-width:2.2}
.assay-plot .marks{stroke-width:1.5}.assay-plot .marks.flagged{stroke-width:2}
.assay-plot .whiskers{stroke-width:1.4}.assay-plot .whiskers.flagged{stroke-width:2.8}
.assay-plot .bars{fill:currentColor;fill-opacity:.3;stroke-width:.6}
.assay-plot .bars.flagged{fill-opacity:.85;stroke-width:1.4}
.assay-plot .band{fill:currentColor;fill-opacity:.2;stroke-opacity:.45;stroke-width:.6}
)css";
}

}  // namespace assay::reports
