// The table of joint laws.
#include "tests_battery/joint/joint_tests.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "assay/error.hpp"
#include "src/support/text.hpp"
#include "tests_battery/joint/item_tests.hpp"
#include "tests_battery/joint/vector_tests.hpp"

namespace assay::joint {
namespace {

constexpr std::uint64_t longest_row = 100'000'000;

/// About a second's worth of rows, to one digit.
judge::Sizes sizes_at(double nanoseconds, std::uint64_t least) {
  const double rows = std::min(1e9 / nanoseconds, 2e6);
  const double unit = std::pow(10, std::floor(std::log10(rows)));
  const std::uint64_t standard =
      std::max(least, static_cast<std::uint64_t>(std::round(rows / unit) * unit));
  return {std::max(least, standard / 10), standard, 20 * standard};
}

template <laws::VectorLaw (*Make)(spec::Spec&)>
JointLaw vector_law(spec::Spec& spec) {
  constexpr std::uint64_t least = 20;
  const laws::VectorLaw law = Make(spec);
  const auto named = static_cast<double>(std::min(law.dimension, laws::most_named_coordinates));
  return {.dimension = law.dimension,
          .sizes = sizes_at(law.cost + 200 + 150 * named, least),
          .least = least,
          .start = [law](const precision::Resolution& resolution,
                         std::uint64_t key) { return start_vector_tests(law, resolution, key); },
          .fault_finder =
              [law](const precision::Resolution& resolution) {
                return vector_fault_finder(law, resolution);
              }};
}

/// Reads `start`. A row has `size` of the n items.
JointLaw item_law(spec::Spec& spec, std::uint64_t n, std::size_t size,
                  std::function<std::unique_ptr<ItemTests>(std::uint64_t key)> make) {
  const std::optional<std::uint64_t> start =
      spec.has("start") ? std::optional(spec.count("start", 0, 0, 1)) : std::nullopt;
  const std::uint64_t least = std::clamp<std::uint64_t>(1000 / size, 1, 20);
  return {.dimension = size,
          .sizes = sizes_at(200 + 70 * static_cast<double>(size), least),
          .least = least,
          .start =
              [=, make = std::move(make)](const precision::Resolution&, std::uint64_t key) {
                return read_items(n, size, start, [&] { return make(key); });
              },
          .fault_finder =
              [=](const precision::Resolution&) { return item_fault_finder(n, size, start); }};
}

JointLaw permutation(spec::Spec& spec) {
  const std::size_t n = spec.count("n", std::nullopt, 2, longest_row);
  return item_law(spec, n, n, [n](std::uint64_t key) { return permutation_tests(n, key); });
}

JointLaw subset(spec::Spec& spec) {
  const std::uint64_t n = spec.count("n", std::nullopt, 2, std::uint64_t{1} << 53);
  const std::size_t k = spec.count("k", std::nullopt, 1, std::min(n - 1, longest_row));
  const bool shuffled = spec.has("order") && spec.choice("order", {"any", "random"}) == "random";
  return item_law(spec, n, k, [=](std::uint64_t key) { return subset_tests(n, k, shuffled, key); });
}

JointLaw cycle_weighted_permutation(spec::Spec& spec) {
  const std::size_t n = spec.count("n", std::nullopt, 2, 1000);
  const std::vector<double> penalties = spec.reals("penalties");
  if (penalties.size() > n || std::ranges::min(penalties) < -100 ||
      std::ranges::max(penalties) > 100) {
    spec.refuse("penalties must have at most n entries, each from -100 to 100");
  }
  return item_law(spec, n, n, [=](std::uint64_t key) {
    return cycle_weighted_tests(n, laws::CycleWeights(n, penalties), key);
  });
}

struct Family {
  std::string_view name;
  JointLaw (*make)(spec::Spec&);
};

constexpr auto families =
    std::to_array<Family>({{"multivariate_normal", vector_law<laws::multivariate_normal>},
                           {"conditional_normal", vector_law<laws::conditional_normal>},
                           {"multivariate_t", vector_law<laws::multivariate_t>},
                           {"gaussian_copula", vector_law<laws::gaussian_copula>},
                           {"dirichlet", vector_law<laws::dirichlet>},
                           {"multinomial", vector_law<laws::multinomial>},
                           {"sphere", vector_law<laws::sphere>},
                           {"ball", vector_law<laws::ball>},
                           {"permutation", permutation},
                           {"subset", subset},
                           {"cycle_weighted_permutation", cycle_weighted_permutation}});

const Family* find_family(std::string_view specification) {
  const auto* family = std::ranges::find(families, spec::name_of(specification), &Family::name);
  return family == families.end() ? nullptr : family;
}

}  // namespace

bool names_law(std::string_view specification) { return find_family(specification) != nullptr; }

JointLaw make_law(std::string_view specification) {
  spec::Spec spec = spec::Spec::parse(specification);
  const Family* family = find_family(specification);
  if (family == nullptr) {
    throw Error(fmt::format("there is no law {}.{}", in_quotes(spec.name()),
                            suggestion(spec.name(), names_in(families))));
  }
  JointLaw law = family->make(spec);
  spec.finish();
  law.name = spec::format_spec(spec.name(), spec.in_force());
  return law;
}

}  // namespace assay::joint
