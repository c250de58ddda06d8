#include "src/subjects/chains/axes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#include "src/input/tables/formats.hpp"
#include "src/spec/spec.hpp"
#include "src/support/memory.hpp"

namespace assay::chains {
namespace {

/// An array in memory. By the number of an `Axis`, it has the extents and the distances between
/// neighbours; an axis that it lacks has the extent 1.
struct Cube {
  std::vector<double> values;
  std::array<std::size_t, 3> extents{1, 1, 1};
  std::array<std::size_t, 3> strides{};
};

Cube cube_of(input::Table& table, const std::vector<Axis>& axes, double& held) {
  Cube cube;
  const std::size_t width = table.headings.size();
  const std::size_t batch = (1 << 16) / width + 1;
  for (std::size_t rows = batch; rows == batch; held += static_cast<double>(rows * width)) {
    require_memory(24 * held, table.name, "give a part of it");
    const std::size_t before = cube.values.size();
    cube.values.resize(before + batch * width);
    rows = table.read(std::span(cube.values).subspan(before));
    cube.values.resize(before + rows * width);
  }
  std::vector<std::uint64_t> shape = table.shape;
  if (shape.empty()) {
    shape = {cube.values.size() / width, width};
  }
  std::vector<Axis> all = axes;
  if (std::ranges::count(all, Axis::parameters) == 0) {
    all.push_back(Axis::parameters);
  }
  const bool open_ended = all.back() == Axis::parameters;
  if (cube.values.empty() || shape.size() + (open_ended ? 1 : 0) < all.size() ||
      (shape.size() > all.size() && !open_ended)) {
    throw Error(fmt::format("--axes names {} axes, but {} has the shape ({})", axes.size(),
                            table.name, fmt::join(shape, ", ")));
  }
  std::size_t stride = cube.values.size();
  for (std::size_t i = 0; i < all.size(); ++i) {
    const auto axis = static_cast<std::size_t>(all[i]);
    cube.extents.at(axis) = i + 1 == all.size() ? stride : shape[i];
    if (cube.extents.at(axis) == 0 || stride % cube.extents.at(axis) != 0) {
      throw Error(fmt::format("{} was not read to its end", table.name));
    }
    cube.strides.at(axis) = stride /= cube.extents.at(axis);
  }
  return cube;
}

std::vector<std::string> parameter_names(const input::Table& table, const std::string& file,
                                         std::size_t count, bool last) {
  const std::string stem = file.ends_with(".npy") ? file.substr(0, file.size() - 4) : "";
  std::vector<std::string> names = last && table.has_header && table.headings.size() == count
                                       ? table.headings
                                       : input::numbered_headings(count);
  for (std::string& name : names) {
    name = stem.empty() ? name : count == 1 ? stem : fmt::format("{}.{}", stem, name);
  }
  return names;
}

std::string interleaved(const std::vector<Cube>& cubes) {
  std::string bytes;
  for (std::size_t chain = 0; chain < cubes[0].extents[0]; ++chain) {
    for (std::size_t draw = 0; draw < cubes[0].extents[1]; ++draw) {
      for (const auto& [values, extents, strides] : cubes) {
        for (std::size_t i = 0; i < extents[2]; ++i) {
          const double& value = values[chain * strides[0] + draw * strides[1] + i * strides[2]];
          bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
        }
      }
    }
  }
  return bytes;
}

// How much more often a value is nearer to its neighbour along the first axis than to that along
// the second, as a share from -1 to 1. Draws lie near the draw before them, and chains do not.
double nearness(const Store& store, std::size_t first_extent, std::size_t second_extent) {
  double sum = 0;
  double count = 0;
  for (std::size_t i = 1; i < std::min<std::size_t>(first_extent, 200); ++i) {
    for (std::size_t j = 1; j < std::min<std::size_t>(second_extent, 200); ++j, ++count) {
      const std::size_t row = i * second_extent + j;
      const double across = std::abs(store.at(row, 0) - store.at(row - second_extent, 0));
      const double along = std::abs(store.at(row, 0) - store.at(row - 1, 0));
      sum += across < along ? 1 : across > along ? -1 : 0;
    }
  }
  return count < 1000 ? 0 : sum / count;
}

}  // namespace

std::vector<Axis> parse_axes(std::string_view text) {
  constexpr std::array<std::string_view, 3> names{"chains", "draws", "parameters"};
  std::vector<Axis> axes;
  bool sound = true;
  for (const std::string_view word : spec::split_list(text)) {
    const auto index = std::ranges::find(names, word) - names.begin();
    sound &= index < 3 && std::ranges::count(axes, static_cast<Axis>(index)) == 0;
    axes.push_back(static_cast<Axis>(std::min<std::ptrdiff_t>(index, 2)));
  }
  if (!sound || std::ranges::count(axes, Axis::draws) == 0) {
    throw Error(
        fmt::format("--axes must list draws, and perhaps chains and parameters, each once, not {}",
                    in_quotes(text)));
  }
  return axes;
}

std::unique_ptr<input::Table> in_usual_order(std::vector<input::Member> arrays,
                                             const std::vector<Axis>& axes,
                                             const input::TableOptions& options) {
  // The bytes in memory keep the input alive, which may be a command's.
  const std::shared_ptr<input::ByteReader> origin = std::move(arrays[0].bytes);
  arrays[0].bytes = std::make_unique<input::ByteReader>(
      [origin](std::span<std::byte> target) { return origin->read(target); }, *origin,
      origin->name());
  std::vector<Cube> cubes;
  std::vector<std::string> names;
  precision::Precision precision;
  std::unique_ptr<input::Table> table;
  double held = 0;
  for (input::Member& array : arrays) {
    const std::string file = array.name;
    table = input::read_member(std::move(array), options);
    const Cube& cube = cubes.emplace_back(cube_of(*table, axes, held));
    if (cube.extents[0] != cubes[0].extents[0] || cube.extents[1] != cubes[0].extents[1]) {
      throw Error(fmt::format("{} has other numbers of chains or draws than {}", table->name,
                              origin->name()));
    }
    std::ranges::move(parameter_names(*table, file, cube.extents[2], cube.strides[2] == 1),
                      std::back_inserter(names));
    precision = coarser_of(precision, table->precision);
  }
  auto whole = input::read_binary_table(input::bytes_in_memory(interleaved(cubes), origin), "f64",
                                        {.raw_columns = names.size()});
  whole->shape = {cubes[0].extents[0], cubes[0].extents[1], names.size()};
  whole->format = arrays.size() > 1 ? "npz" : table->format;
  whole->headings = std::move(names);
  whole->precision = precision;
  whole->notes = table->notes;
  return whole;
}

void refuse_doubtful_axes(const input::Table& table, const Store& store) {
  const std::vector<std::uint64_t>& shape = table.shape;
  if (shape.size() != 3 || store.rows() == 0 || store.rows() != shape[0] * shape[1]) {
    return;
  }
  const double near = nearness(store, shape[0], shape[1]);
  if ((shape[0] > shape[1] && near > -0.2) || (shape[0] >= 20 && near > 0.2) ||
      (shape[1] < 10 && shape[2] >= 100)) {
    throw Error(
        fmt::format("{} has the shape ({}), which may not be chains, draws and parameters; give "
                    "its order, as in "
                    "--axes draws,chains,parameters for emcee or posterior",
                    table.name, fmt::join(shape, ", ")));
  }
}

}  // namespace assay::chains
