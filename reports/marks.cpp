#include "reports/marks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "reports/fields.hpp"

namespace assay::reports {
namespace {

using Shape = Series::Shape;
using Role = Series::Role;

constexpr std::size_t variants = 8;

// Relative to the point: a dot, a square, a triangle, a diamond, an upturned triangle, a plus and
// two arrows.
constexpr std::array<std::string_view, variants> markers{"h0",
                                                         "m-2.5-2.5h5v5h-5z",
                                                         "m0-3.5l3.2 6h-6.4z",
                                                         "m0-4l3.5 4-3.5 4-3.5-4z",
                                                         "m0 3.5l3.2-6h-6.4z",
                                                         "m-3.5 0h7m-3.5-3.5v7",
                                                         "m3.5 0l-6 3.2v-6.4z",
                                                         "m-3.5 0l6 3.2v-6.4z"};
constexpr std::string_view cross_marker = "m-3-3l6 6m0-6l-6 6";
constexpr std::string_view dash_marker = "m-5 0h10";

std::string pixel(double value) { return fmt::format("{:g}", std::round(10 * value) / 10); }

std::string spot(char command, double x, double y) { return command + pixel(x) + " " + pixel(y); }

std::string styled_path(std::string_view style, Role role, std::size_t variant,
                        const std::string& data) {
  return data.empty()
             ? ""
             : fmt::format(R"(<path class="{} {} v{}" d="{}"/>)", style,
                           role_names.at(static_cast<std::size_t>(role)), variant % variants, data);
}

std::string_view marker_of(Role role, std::size_t variant) {
  return role == Role::flagged    ? cross_marker
         : role == Role::expected ? dash_marker
                                  : markers.at(variant % variants);
}

class SeriesPainter {
 public:
  SeriesPainter(const Series& series, const Frame& frame, std::size_t variant, std::size_t most)
      : series_(series),
        frame_(frame),
        variant_(variant),
        count_(complete_entries(series)),
        stride_(std::max<std::size_t>(1, (count_ + most - 1) / most)) {}

  [[nodiscard]] std::string paint() const {
    switch (series_.shape) {
      case Shape::points:
        return points();
      case Shape::bars:
        return bars();
      case Shape::band:
        return band();
      case Shape::intervals:
        return intervals();
      default:
        return line();
    }
  }

 private:
  [[nodiscard]] std::string path(std::string_view style, const std::string& data) const {
    return styled_path(style, series_.role, variant_, data);
  }
  [[nodiscard]] double x(std::size_t i) const { return frame_.across(series_.x[i]); }
  [[nodiscard]] double y(std::size_t i) const { return frame_.down(series_.y[i]); }
  [[nodiscard]] bool visible(std::size_t i) const {
    return frame_.x.shows(series_.x[i]) && frame_.y.shows(series_.y[i]);
  }

  // An end that the axis cannot show runs to the edge of the frame.
  [[nodiscard]] bool spans(std::size_t i) const {
    return frame_.x.shows(series_.x[i]) && !std::isnan(series_.y[i]) &&
           !std::isnan(series_.upper[i]) &&
           (frame_.y.shows(series_.y[i]) || frame_.y.shows(series_.upper[i]));
  }

  // A long series keeps its ends, and the least and the greatest y of each stretch.
  [[nodiscard]] std::vector<std::size_t> kept() const {
    std::set<std::size_t> indices;
    const auto height = [this](std::size_t i) {
      return visible(i) ? y(i) : frame_.top + frame_.height / 2;
    };
    const std::size_t stretch = stride_ == 1 ? 1 : 2 * stride_;
    for (std::size_t first = 0; first < count_; first += stretch) {
      std::size_t least = first;
      std::size_t greatest = first;
      for (std::size_t i = first + 1; i < std::min(count_, first + stretch); ++i) {
        least = height(i) < height(least) ? i : least;
        greatest = height(i) > height(greatest) ? i : greatest;
      }
      indices.insert({0, least, greatest, count_ - 1});
    }
    return {indices.begin(), indices.end()};
  }

  [[nodiscard]] std::string line() const {
    const bool steps = series_.shape == Shape::steps;
    std::string data;
    std::string lone;
    const std::vector<std::size_t> indices = kept();
    for (std::size_t k = 0; k < indices.size(); ++k) {
      const std::size_t i = indices[k];
      if (!visible(i)) {
        continue;
      }
      const bool joined = k > 0 && visible(indices[k - 1]);
      const std::size_t next = k + 1 < indices.size() ? indices[k + 1] : count_;
      data += !joined ? spot('M', x(i), y(i)) : steps ? "V" + pixel(y(i)) : spot('L', x(i), y(i));
      if (steps && next < series_.x.size() && frame_.x.shows(series_.x[next])) {
        data += "H" + pixel(x(next));
      } else if (!joined && (next == count_ || !visible(next))) {
        lone += spot('M', x(i), y(i)) + "h0";
      }
    }
    const bool slight = series_.role == Role::observed && count_ > 48;
    return path(slight ? "line thin" : "line", data) + path("dots", lone);
  }

  [[nodiscard]] std::string points() const {
    const std::string_view marker = marker_of(series_.role, variant_);
    std::string data;
    std::set<std::string> taken;
    for (const std::size_t i : kept()) {
      if (const std::string place = spot('M', x(i), y(i));
          visible(i) && taken.insert(place).second) {
        data.append(place).append(marker);
      }
    }
    return path(marker != markers[0] ? "marks" : taken.size() > 400 ? "dots small" : "dots", data);
  }

  [[nodiscard]] std::string bars() const {
    std::string data;
    const std::string base = pixel(frame_.down(0));
    for (const std::size_t i : kept()) {
      if (frame_.y.shows(series_.y[i]) && !std::isnan(series_.x[i]) &&
          !std::isnan(series_.x[i + 1]) && series_.y[i] != 0) {
        data +=
            fmt::format("M{} {}V{}H{}V{}z", pixel(x(i)), base, pixel(y(i)), pixel(x(i + 1)), base);
      }
    }
    return path("bars", data);
  }

  [[nodiscard]] std::string band() const {
    std::string data;
    std::vector<std::size_t> run;
    const auto close = [&] {
      for (std::size_t k = 0; k < run.size(); ++k) {
        data += spot(k == 0 ? 'M' : 'L', x(run[k]), frame_.down(series_.upper[run[k]]));
      }
      for (std::size_t k = run.size(); k-- > 0;) {
        data += spot('L', x(run[k]), y(run[k])) + (k == 0 ? "z" : "");
      }
      run.clear();
    };
    for (const std::size_t i : kept()) {
      if (spans(i)) {
        run.push_back(i);
      } else {
        close();
      }
    }
    close();
    return path("band", data);
  }

  // Those of chance are wide and pale, like a band; the others are whiskers.
  [[nodiscard]] std::string intervals() const {
    const bool wide = series_.role == Role::chance;
    const double half =
        std::clamp(0.35 * frame_.width / static_cast<double>(std::max<std::size_t>(count_, 1)), 0.5,
                   wide ? 9.0 : 3.0);
    std::string data;
    for (const std::size_t i : kept()) {
      if (spans(i)) {
        const std::string top = pixel(frame_.down(series_.upper[i]));
        data +=
            spot('M', x(i) - half, y(i)) +
            (wide ? fmt::format("V{}h{}V{}z", top, pixel(2 * half), pixel(y(i)))
                  : fmt::format("h{0}m-{1} 0V{2}m-{1} 0h{0}", pixel(2 * half), pixel(half), top));
      }
    }
    return path(wide ? "band" : "whiskers", data);
  }

  const Series& series_;
  const Frame& frame_;
  std::size_t variant_;
  std::size_t count_;
  std::size_t stride_;
};

}  // namespace

std::size_t complete_entries(const Series& series) {
  const std::size_t edges = series.shape == Shape::bars ? 1 : 0;
  const bool ranged = series.shape == Shape::band || series.shape == Shape::intervals;
  return std::min({std::max(series.x.size(), edges) - edges, series.y.size(),
                   ranged ? series.upper.size() : SIZE_MAX});
}

std::string draw_series(const Series& series, const Frame& frame, std::size_t variant,
                        std::size_t most) {
  return SeriesPainter(series, frame, variant, std::max<std::size_t>(most, 2)).paint();
}

std::string draw_swatch(const Series& series, std::size_t variant, double x, double y) {
  const auto path = [&](std::string_view style, const std::string& data) {
    return styled_path(style, series.role, variant, data);
  };
  const std::string box = spot('M', x + 2, y - 5) + "h18v10h-18z";
  const std::string_view marker = marker_of(series.role, variant);
  switch (series.shape) {
    case Shape::points:
      return path(marker == markers[0] ? "dots" : "marks", spot('M', x + 11, y).append(marker));
    case Shape::bars:
      return path("bars", box);
    case Shape::band:
      return path("band", box);
    case Shape::intervals:
      return series.role == Role::chance
                 ? path("band", box)
                 : path("whiskers", spot('M', x + 8, y - 6) + "h6m-3 0v12m-3 0h6");
    default:
      return path("line", spot('M', x, y) + "h22");
  }
}

}  // namespace assay::reports
