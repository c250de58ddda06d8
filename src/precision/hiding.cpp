#include "src/precision/hiding.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <vector>
#include "src/spec/number.hpp"

namespace assay::precision {

Precision hiding_precision(std::span<const double> values, const Precision& known,
                           const std::function<double(const Cell&)>& mass) {
  if (values.empty() || std::ranges::count(values, values[0]) < std::ssize(values)) {
    return known;
  }
  const double x = values[0];
  std::vector<Precision> candidates{known};
  for (const int digits : {15, 10, 6, 4}) {
    if (spec::parse_real(fmt::format("{:.{}g}", x, digits)) == x) {
      candidates.push_back({.digits = digits, .decimals = 400});
    }
  }
  for (const Type type : {Type::f32, Type::f16, Type::bf16}) {
    if (grid_of(type).nearest(x) == x) {
      candidates.push_back({.type = type});
    }
  }
  const auto hides = [&](const Precision& one) {
    return std::isfinite(x) && mass(one.cell(x)) > 0.99;
  };
  const auto found = std::ranges::find_if(candidates, hides);
  return found == candidates.end() ? known : *found;
}

}  // namespace assay::precision
