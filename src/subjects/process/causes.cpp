#include "src/subjects/process/causes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "assay/error.hpp"

namespace assay::process {
namespace {

// Of the least p-value among some hundred: a fit, and what is clearly worse.
constexpr double log10_fit = -4.5;
constexpr double log10_lead = 2;

double least_log10_p(const Claim& claim, std::span<const paths::Piece> pieces) {
  Examiner examiner(claim, 1);
  for (paths::Piece piece : pieces) {
    examiner.add(piece);
  }
  const std::vector<Outcome> outcomes = examiner.look(6);
  return examiner.undecided().empty() ? std::ranges::min(outcomes, {}, &Outcome::log10_p).log10_p
                                      : log10_impossible;
}

std::string clamping(std::span<const paths::Piece> pieces) {
  std::size_t zeros = 0;
  for (const paths::Piece& piece : pieces) {
    for (const double value : std::span(piece.path.values).subspan(1)) {
      if (value < 0 || (value == 0 && piece.values.step(0) > 1e-5)) {
        return "";
      }
      zeros += value == 0 ? 1 : 0;
    }
  }
  return zeros < 3 ? ""
                   : fmt::format(
                         "{} values are exactly 0 and none is below. Steps seem to be "
                         "clamped at zero, where the exact transition is needed.",
                         zeros);
}

std::string fitting_slip(const Model& law, std::span<const paths::Piece> pieces) {
  const std::vector<double>& times = pieces[0].path.times;
  std::string cause;
  double best = std::max(log10_fit, least_log10_p(law.claim, pieces) + log10_lead);
  for (const Slip& slip : law.slips(times.size() < 2 ? 1 : times[1] - times[0])) {
    try {
      const Model other = make_model(slip.law);
      if (least_log10_p(other.claim, pieces.first(1 + pieces.size() / 32)) < log10_fit) {
        continue;
      }
      if (const double fit = least_log10_p(other.claim, pieces); fit > best) {
        best = fit;
        cause = fmt::format("{} The paths fit {}.", slip.cause, other.name);
      }
    } catch (const Error&) {
      continue;  // This slip gives no law at these parameters.
    }
  }
  return cause;
}

std::string wrong_scale(const Result& result) {
  for (const Figure& figure : result.figures) {
    if (figure.name.starts_with("sd of the scores") &&
        std::abs(figure.value - 1) > 10 * figure.standard_error.value_or(1)) {
      return fmt::format(
          "The steps vary about {:.3g} times as much as the law says. Check the scale of the "
          "noise, "
          "and the time between snapshots.",
          figure.value);
    }
  }
  return "";
}

}  // namespace

std::string likely_cause(const Model& law, std::span<const paths::Piece> pieces,
                         const Result& result) {
  if (pieces.empty()) {
    return "";
  }
  const bool diffusion = law.family == Family::diffusion;
  std::string cause = diffusion && law.claim.dimension == 1 ? clamping(pieces) : "";
  if (cause.empty() && law.slips) {
    cause = fitting_slip(law, pieces);
  }
  return cause.empty() && diffusion ? wrong_scale(result) : cause;
}

}  // namespace assay::process
