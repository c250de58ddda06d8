#include "tests_battery/uniforms/partition.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "assay/error.hpp"
#include "src/support/text.hpp"

namespace assay::uniforms {
namespace {

using laws::Split;
using Edge = Partition::Edge;

constexpr double bulk_mass = 0x1p-11;
constexpr std::int64_t least_key = std::numeric_limits<std::int64_t>::min();

// Halves cells, in the order of the doubles or integers, until each is light enough.
class Cutter {
 public:
  Cutter(const laws::Law& law, const Resolution& resolution) : law_(law), resolution_(resolution) {}

  std::vector<Edge> cut() {
    std::vector<std::int64_t> keys{least_key, -1};
    if (!law_.discrete()) {
      const double floor = least_size();
      const double ceiling = std::min(1 / floor, resolution_.stored.grid().greatest * 1.99);
      keys = {least_key, snapped(-ceiling), snapped(-floor), snapped(floor), snapped(ceiling)};
    }
    edges_.push_back({least_key, {0, 1}});
    for (const std::int64_t key : std::span(keys).subspan(1)) {
      const bool outer = !law_.discrete() && (edges_.size() == 1 || key == keys[3]);
      if (outer) {
        edges_.push_back(edge_at(key));
      } else {
        refine(edge_at(key));
      }
    }
    const Edge last{laws::no_limit, {1, 0}};
    if (law_.discrete()) {
      refine(last);
    } else {
      edges_.push_back(last);
    }
    return std::move(edges_);
  }

  [[nodiscard]] Edge edge_at(std::int64_t key) const {
    const Split split =
        law_.discrete() ? law_.integer_split(key) : law_.split(from_ordered_key(key));
    if (std::isnan(split.lower) || std::isnan(split.upper)) {
      throw Error(fmt::format("the cdf of {} cannot be computed at {}", printable(law_.name),
                              law_.discrete() ? static_cast<double>(key) : from_ordered_key(key)));
    }
    return {key, split};
  }

  // The nearest place where stored values round apart.
  [[nodiscard]] std::int64_t snapped(double x) const {
    const double step = resolution_.stored.step(x);
    return ordered_key(step < 0x1p-49 * std::abs(x) || step < 0x1p-1000
                           ? x
                           : std::copysign((std::floor(std::abs(x) / step) + 0.5) * step, x));
  }

 private:
  // Samplers differ in how they underflow and overflow, so all sizes below this share a cell, as do
  // all beyond its inverse. A law that floats barely reach is cut nearer to their limits.
  [[nodiscard]] double least_size() const {
    constexpr double for_floats = precision::float_underflow;
    const double within = laws::mass_between(law_.split(for_floats), law_.split(1 / for_floats)) +
                          laws::mass_between(law_.split(-1 / for_floats), law_.split(-for_floats));
    const bool spread_out =
        law_.split(0x1p-140).lower - law_.split(-0x1p-140).lower + law_.split(0x1p140).upper > 1e-6;
    return resolution_.stored.coarse() && (within > 0.9 || spread_out) ? for_floats
           : resolution_.stored.narrow()                               ? 0x1p-122
                                         : precision::double_underflow;
  }

  [[nodiscard]] std::optional<std::int64_t> between(std::int64_t low, std::int64_t high) const {
    const std::int64_t middle = std::midpoint(low, high);
    if (law_.discrete()) {
      return middle > low ? std::optional(middle) : std::nullopt;
    }
    for (const double x :
         {from_ordered_key(middle), std::midpoint(from_ordered_key(low), from_ordered_key(high))}) {
      if (const std::int64_t key = snapped(x); key > low && key < high) {
        return key;
      }
    }
    return std::nullopt;
  }

  // Adds edges up to `end`.
  void refine(const Edge& end) {
    const Edge start = edges_.back();
    if (end.split.lower < start.split.lower - 1e-9 - 2 * law_.error && !law_.discrete()) {
      throw Error(fmt::format("{} falls from {:.6g} at {:.6g} to {:.6g} at {:.6g}, so it is no cdf",
                              printable(law_.name), start.split.lower, from_ordered_key(start.key),
                              end.split.lower, from_ordered_key(end.key)));
    }
    const double tail = std::min(end.split.lower, start.split.upper);
    const double enough = std::max({std::min(bulk_mass, tail / 8), 1e-19, 4 * law_.error});
    const auto middle = laws::mass_between(start.split, end.split) > enough
                            ? between(start.key, end.key)
                            : std::nullopt;
    if (middle && edges_.size() < 60000) {
      refine(edge_at(*middle));
      refine(end);
    } else {
      edges_.push_back(end);
    }
  }

  const laws::Law& law_;
  const Resolution& resolution_;
  std::vector<Edge> edges_;
};

// The mass within `reach` of an edge, were each cell's mass spread evenly.
double mass_near(const std::vector<Edge>& edges, std::size_t index, double reach) {
  const double centre = from_ordered_key(edges[index].key);
  double most = 0;
  for (const int direction : {-1, 1}) {
    double mass = 0;
    double left = reach;
    std::size_t near = index;
    for (int cells = 0; left > 0 && cells < 4096; ++cells) {
      const std::size_t far = direction > 0 ? near + 1 : near - 1;
      if (far == 0 || far + 1 == edges.size()) {
        break;
      }
      const double width =
          std::abs(from_ordered_key(edges[far].key) - from_ordered_key(edges[near].key));
      mass +=
          laws::mass_between(edges[std::min(near, far)].split, edges[std::max(near, far)].split) *
          std::min(1.0, left / width);
      left = reach - std::abs(from_ordered_key(edges[far].key) - centre);
      near = far;
    }
    most = std::max(most, mass);
  }
  return most;
}

// The heaviest cell that is left without the edges whose blur is above `most`.
double heaviest_cell(const std::vector<Edge>& edges, double most) {
  double heaviest = 0;
  const Edge* start = &edges.front();
  for (const Edge& edge : edges) {
    if (edge.blur <= most) {
      heaviest = std::max(heaviest, laws::mass_between(start->split, edge.split));
      start = &edge;
    }
  }
  return heaviest;
}

// Gives each edge the mass that rounding may carry across it. Edges where that is far more than
// usual, at an atom or where doubles run out near a pole, give way to edges on either side, unless
// that would hide much more of the law than rounding does.
void blur_edges(std::vector<Edge>& edges, const laws::Law& law, const Resolution& resolution) {
  const auto exact_blur = [&](std::int64_t key) {
    const double x = from_ordered_key(key);
    const double reach = resolution.arithmetic_error(x);
    return laws::mass_between(law.split(x - reach), law.split(x + reach));
  };
  std::vector<double> blurs;
  for (std::size_t i = 1; i + 1 < edges.size(); ++i) {
    edges[i].blur =
        law.smooth
            ? mass_near(edges, i, resolution.arithmetic_error(from_ordered_key(edges[i].key)))
            : exact_blur(edges[i].key);
    blurs.push_back(edges[i].blur);
  }
  std::ranges::nth_element(blurs, blurs.begin() + 2 * std::ssize(blurs) / 3);
  double most =
      std::max(resolution.stored.coarse() ? 0x1p-20 : 1e-9, 16 * blurs[2 * blurs.size() / 3]);
  // A half float's grid is so coarse that its few edges are worth the blur of a float's arithmetic.
  most = resolution.stored.half() ? std::max(most, 1e-3 * heaviest_cell(edges, 1)) : most;
  const Cutter cutter(law, resolution);
  for (std::size_t i = 1, count = edges.size(); i + 1 < count && !law.smooth; ++i) {
    const double x = from_ordered_key(edges[i].key);
    const double away = std::max(4 * resolution.arithmetic_error(x), resolution.stored.step(x));
    for (const double side : {x - away, x + away}) {
      if (edges[i].blur > most) {
        Edge& guard = edges.emplace_back(cutter.edge_at(cutter.snapped(side)));
        guard.blur = exact_blur(guard.key);
      }
    }
  }
  std::ranges::sort(edges, {}, &Edge::key);
  const double allowed = 2 * heaviest_cell(edges, 1) + 0.02;
  while (most < 1 && heaviest_cell(edges, most) > allowed) {
    most *= 2;
  }
  std::erase_if(edges, [most](const Edge& edge) { return edge.blur > most; });
  edges.erase(std::ranges::unique(edges, {}, &Edge::key).begin(), edges.end());
}

}  // namespace

Partition::Partition(laws::Law law, const Resolution& resolution)
    : law_(std::move(law)), resolution_(resolution) {
  resolution_.shift = law_.shift;
  if (law_.discrete()) {
    resolution_.stored = {};
  }
  edges_ = Cutter(law_, resolution_).cut();
  if (!law_.discrete()) {
    blur_edges(edges_, law_, resolution_);
  }
  starts_.resize(edges_.size());
  for (std::size_t i = 1; i < edges_.size(); ++i) {
    starts_[i] = std::max(starts_[i - 1], to_word(edges_[i].split.lower, edges_[i].split.upper));
    blur_ = std::max(blur_, edges_[i].blur);
  }
  search_keys_.assign(std::bit_ceil(cells()), laws::no_limit);
  for (std::size_t cell = 0; cell < cells(); ++cell) {
    search_keys_[cell] = edges_[cell + 1].key;
  }
}

// Eight searches in step, without branches, keep the processor busy while each waits for memory.
void Partition::to_cells(std::span<const std::int64_t> keys, std::span<std::uint32_t> cells) const {
  constexpr std::size_t lanes = 8;
  const std::int64_t* const table = search_keys_.data();
  for (std::size_t start = 0; start < keys.size(); start += lanes) {
    const std::size_t used = std::min(lanes, keys.size() - start);
    std::array<std::int64_t, lanes> sought{};
    std::array<std::size_t, lanes> found{};
    std::copy_n(&keys[start], used, sought.begin());
    for (std::size_t half = search_keys_.size() / 2; half > 0; half /= 2) {
#pragma GCC unroll 8
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        found[lane] +=
            half & (0 - static_cast<std::size_t>(table[found[lane] + half - 1] < sought[lane]));
      }
    }
    for (std::size_t lane = 0; lane < used; ++lane) {
      cells[start + lane] = static_cast<std::uint32_t>(found[lane]);
    }
  }
}

void Partition::to_words(std::span<const std::uint32_t> cells, stats::Noise& noise,
                         std::span<std::uint64_t> words) const {
  stats::Noise local = noise;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const std::uint64_t start = starts_[cells[i]];
    words[i] = start + high_half(Uint128{local.bits()} * (starts_[cells[i] + 1] - start));
  }
  noise = local;
}

void Partition::to_words(std::span<const double> values, stats::Noise& noise,
                         std::span<std::uint64_t> words) const {
  std::array<std::int64_t, 256> keys;
  std::array<std::uint32_t, 256> found;
  for (std::size_t start = 0; start < values.size(); start += keys.size()) {
    const std::size_t count = std::min(keys.size(), values.size() - start);
    for (std::size_t i = 0; i < count; ++i) {
      const double x = values[start + i];
      keys[i] = !law_.discrete() ? ordered_key(x)
                : x < 0x1p63     ? static_cast<std::int64_t>(std::max(std::floor(x), -0x1p63))
                                 : laws::no_limit;
    }
    to_cells(std::span(keys).first(count), found);
    to_words(std::span(found).first(count), noise, words.subspan(start));
  }
}

double Partition::edge_value(std::size_t edge) const {
  const std::int64_t key = edges_[edge].key;
  const double value = edge == 0         ? -laws::infinity
                       : edge == cells() ? laws::infinity
                       : law_.discrete() ? static_cast<double>(key)
                                         : from_ordered_key(key);
  return std::clamp(value, law_.low - (law_.discrete() ? 1 : 0), law_.high);
}

std::size_t Partition::cell_at(std::uint64_t word) const {
  const auto after = std::ranges::upper_bound(starts_, std::min(word, low_mask(64) - 1));
  return std::min(cells(), static_cast<std::size_t>(after - starts_.begin())) - 1;
}

double Partition::value_within(std::size_t cell, double share) const {
  const double low = edge_value(cell);
  const double high = edge_value(cell + 1);
  const double value = std::isinf(low)    ? high
                       : std::isinf(high) ? low
                                          : std::lerp(low, high, share);
  return law_.discrete() ? std::min(high, std::floor(value) + 1) : value;
}

double Partition::value_at(std::uint64_t word) const {
  const std::size_t cell = cell_at(word);
  const auto width = static_cast<double>(starts_[cell + 1] - starts_[cell]);
  return value_within(cell, width > 0 ? static_cast<double>(word - starts_[cell]) / width : 0);
}

double Partition::tail_blur(double mass, bool upper) const {
  const std::size_t cell = cell_at(upper ? ~to_word(mass, 1) : to_word(mass, 1));
  return std::max(edges_[cell].blur, edges_[cell + 1].blur) + resolution_.source_step() +
         law_.error;
}

Settings Partition::settings(Settings base) const {
  base.blur += blur();
  base.tail_blur = [this, more = base.blur - blur()](double mass, bool upper) {
    return tail_blur(mass, upper) + more;
  };
  base.value_at = [this](std::uint64_t word) { return value_at(word); };
  return base;
}

}  // namespace assay::uniforms
