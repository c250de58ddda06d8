// The table of joint laws, and the descriptions of their tests.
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
          .start = [law](const uniforms::Resolution& resolution,
                         std::uint64_t key) { return start_vector_tests(law, resolution, key); },
          .fault_finder =
              [law](const uniforms::Resolution& resolution) {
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
              [=, make = std::move(make)](const uniforms::Resolution&, std::uint64_t key) {
                return read_items(n, size, start, [&] { return make(key); });
              },
          .fault_finder =
              [=](const uniforms::Resolution&) { return item_fault_finder(n, size, start); }};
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

std::vector<judge::TestText> test_texts() {
  std::vector<judge::TestText> texts{
      {"support", "Some draws are impossible under the law.",
       "Every coordinate must be finite, and the row must lie on the law's simplex, sphere or "
       "subspace to within rounding, or hold distinct items of the right range. One impossible row "
       "fails."},
      {"covariance", "The coordinates have the wrong means, spreads or dependence.",
       "The conditional transforms of a vector should be independent uniforms. It takes their "
       "normal scores, and those of their distances from the median, and finds the worst mean and "
       "the worst correlation, within a draw and between successive draws. The bound "
       "2 exp(-t^2/2) holds at any sample size. Beyond 64 coordinates it keeps only the plain "
       "correlations within a draw."},
      {"joint_cells", "The coordinates depend on each other in the wrong way.",
       "Counts in up to 512 equal cells of the first eight conditional transforms, under an exact "
       "chi-square test. It needs 100 draws, and is left out when rounding could move it."},
      {"positions", "Some items favour some places, or are chosen too often or too seldom.",
       "The worst count of an item in a place (n up to 512) or in a subset (n up to 2^20), under "
       "its exact binomial law; and, at any n, exact chi-square tests of each choice given those "
       "before it, in 16 stretches of the row."},
      {"pairs", "Some items keep their order, or keep together. Ties among sort keys do this.",
       "The worst counts of neighbours (n up to 512), of one item before another (n up to 32) and "
       "of two items in a subset (n up to 128), under their exact binomial laws; and, at any n, "
       "the rising neighbours of a permutation and of its inverse, and its inversions, under "
       "Chernoff's bound."},
      {"cycles", "The permutations have the wrong cycles. An index that is off by one does this.",
       "The numbers of cycles and fixed points, of each draw and of the step from one draw to the "
       "next, under Chernoff's bound; the parity, under its binomial law; and the length of the "
       "first item's cycle, under an exact chi-square test."},
      {"orders", "Some permutations or subsets are more likely than they should be.",
       "The count of every order (n up to 8) or subset (fewer than 40,320), under an exact "
       "chi-square test, and the worst count under its binomial law."},
      {"ties", "Whole vectors recur more often than their resolution explains.",
       "The rows that equal an earlier one, among the first 2^20, under Chernoff's bound for a "
       "Poisson count. Rows that are likely to recur, as after underflow, do not count. A row of "
       "doubles must have 36 random bits and one of floats 22, unless --bits says otherwise."},
      {"repeats", "Whole draws recur too often, as after reseeding or with a short seed for each.",
       "Equal stretches of 8 to 1,024 rows anywhere in the sample, under a union bound over all "
       "orders of the rows. For permutations and subsets, also the rows that equal an earlier one, "
       "among the first 2^20, under Chernoff's bound for a Poisson count, unless those are "
       "common."},
      {"residues", "Counts or items favour some remainders, such as the even ones.",
       "Remainders by 2, 3, 4, 5, 8 and 16, overall and in each sixteenth of the range, by the "
       "binomial law of the worst times their number. It takes a multinomial's wide counts, a "
       "subset's items, and the first and last quarter of a permutation of more than 512."}};
  std::ranges::copy(uniforms::test_texts(), std::back_inserter(texts));
  return texts;
}

}  // namespace assay::joint
