#include "assay/spectral.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "assay/error.hpp"
#include "generators/modular.hpp"
#include "generators/table.hpp"
#include "src/spectral/period.hpp"
#include "src/spectral/shortest_vector.hpp"
#include "src/support/text.hpp"

namespace assay {
namespace {

using spectral::Big;
using spectral::Recurrence;

constexpr std::size_t most_spectral_order = 7;

// A generator's components: one, or several with coprime moduli whose outputs are added.
std::vector<Recurrence> components_of(std::string_view specification) {
  spec::Spec spec = spec::Spec::parse(specification);
  const generators::Definition& definition = generators::definition_of(spec.name());
  if (definition.congruences == nullptr) {
    throw Error(
        fmt::format("{} is no congruential or multiple recursive generator; give its constants as "
                    "lcg(...) or mrg(...)",
                    in_quotes(spec.name())));
  }
  std::vector<Recurrence> components;
  for (const generators::Congruence& part : definition.congruences(spec)) {
    components.push_back({{part.a.begin(), part.a.end()}, part.c, Big(part.m.greatest()) + 1});
  }
  spec.finish();
  if (components[0].a.size() > most_spectral_order) {
    spec.refuse("the order must be at most 7: up to its order, a recurrence fills every dimension");
  }
  return components;
}

// By the Chinese remainder theorem, the sum is one recurrence over the product of the moduli.
Recurrence combined(const std::vector<Recurrence>& components) {
  Recurrence whole = components[0];
  for (const Recurrence& next : std::span(components).subspan(1)) {
    const Big lift =
        whole.m * powm(whole.m, next.m - 2, next.m);  // 0 modulo one, 1 modulo the next.
    whole.m *= next.m;
    for (std::size_t i = 0; i < whole.a.size(); ++i) {
      whole.a[i] = ((whole.a[i] + (next.a[i] - whole.a[i]) * lift) % whole.m + whole.m) % whole.m;
    }
  }
  // With c = 0 and m a power of two, the states of one cycle agree in their low bits. For a = 5
  // mod 8 they form the lattice of m/4; for any other a, published tables take that one as well.
  if (whole.a.size() == 1 && whole.c == 0 && whole.m >= 16 && (whole.m & (whole.m - 1)) == 0) {
    whole.m /= 4;
    whole.a[0] %= whole.m;
  }
  return whole;
}

SpectralFigure figure_of(const Recurrence& recurrence, unsigned dimension) {
  // Hermite's constants to the power t: ν^2t <= γ^t det².
  constexpr std::array hermite{4.0 / 3, 2.0, 4.0, 8.0, 64.0 / 3, 64.0, 256.0};
  const std::vector<Big> normal = spectral::shortest_normal(recurrence, dimension);
  const Big square = spectral::squared_length(normal);
  SpectralFigure figure{dimension, square.str()};
  const bool flip = *std::ranges::find_if(normal, [](const Big& h) { return h != 0; }) < 0;
  for (const Big& entry : normal) {
    figure.normal.push_back((flip ? -entry : entry).str());
  }
  const auto order = static_cast<double>(recurrence.a.size());
  const double log_best = (std::log(hermite.at(dimension - 2)) / 2 +
                           order * std::log(static_cast<double>(recurrence.m))) /
                          dimension;
  figure.merit =
      dimension <= order ? 1 : std::exp(std::log(static_cast<double>(square)) / 2 - log_best);
  return figure;
}

}  // namespace

SpectralResult spectral_test(std::string_view specification) {
  const std::vector<Recurrence> components = components_of(specification);
  SpectralResult result{.subject = std::string(specification), .period = Period::full};
  for (const Recurrence& component : components) {
    const auto [period, reason] = spectral::decide_period(component);
    result.period =
        result.period == Period::shortened || period == Period::full ? result.period : period;
    result.period_reason +=
        components.size() == 1
            ? reason
            : fmt::format("{}modulo {}, {}", result.period_reason.empty() ? "" : "; ",
                          component.m.str(), reason);
  }
  const Recurrence whole = combined(components);
  for (unsigned dimension = 2; dimension <= 8; ++dimension) {
    result.figures.push_back(figure_of(whole, dimension));
  }
  const SpectralFigure worst = std::ranges::min(result.figures, {}, &SpectralFigure::merit);
  const bool coarse = worst.merit < least_merit;
  result.verdict = coarse || result.period == Period::shortened ? Verdict::fail
                   : result.period == Period::full              ? Verdict::pass
                                                                : Verdict::inconclusive;
  constexpr std::array periods{"full", "not full", "undecided"};
  result.reason =
      fmt::format("The period is {}; the worst merit is {:.3g}, in dimension {}{}.",
                  periods.at(static_cast<std::size_t>(result.period)), worst.merit, worst.dimension,
                  coarse ? fmt::format(", below {}", least_merit) : "");
  return result;
}

}  // namespace assay
