#include "assay/samplers/variates.hpp"

#include <fmt/format.h>

#include "assay/error.hpp"

namespace assay::detail {
namespace {

// The standard's functions are not constexpr. These serve the arguments that the tables need.
constexpr long double constant_exp(long double x) {
  const long double small = (x < 0 ? -x : x) / 8;
  long double sum = 1;
  for (int term = 28; term > 0; --term) {
    sum = 1 + sum * small / term;
  }
  sum *= sum;
  sum *= sum;
  sum *= sum;
  return x < 0 ? 1 / sum : sum;
}

/// By Newton's method, from a guess within 1 of the answer.
constexpr long double constant_log(long double y, long double guess) {
  for (int step = 0; step < 7; ++step) {
    guess += y * constant_exp(-guess) - 1;
  }
  return guess;
}

constexpr long double constant_sqrt(long double y, long double guess) {
  for (int step = 0; step < 7; ++step) {
    guess = (guess + y / guess) / 2;
  }
  return guess;
}

/// Stacks boxes of `area` under exp(-x) or, if `squared`, exp(-x^2/2). `tail` is the first edge,
/// for which the last box ends at height 1.
constexpr Ziggurat stack_boxes(bool squared, long double tail, long double area) {
  Ziggurat table{};
  long double edge = tail;
  long double log_height = squared ? -edge * edge / 2 : -edge;
  long double height = constant_exp(log_height);
  table.edge[0] = static_cast<double>(area / height);
  for (std::size_t layer = 1; layer < 256; ++layer) {
    table.edge[layer] = static_cast<double>(edge);
    table.height[layer] = static_cast<double>(height);
    if (layer < 255) {
      height += area / edge;
      log_height = constant_log(height, log_height);
      edge = squared ? constant_sqrt(-2 * log_height, edge) : -log_height;
    }
  }
  table.height[256] = 1;
  for (std::size_t layer = 0; layer < 256; ++layer) {
    table.step[layer] = table.edge[layer] * 0x1p-53;
  }
  return table;
}

}  // namespace

constinit const Ziggurat normal_ziggurat =
    stack_boxes(true, 3.65415288536100877165L, 0.00492867323397465534736L);
constinit const Ziggurat exponential_ziggurat =
    stack_boxes(false, 7.69711747013104971404L, 0.00394965982258155721998L);

void give_up(const char* what) {
  throw Error(fmt::format("{} rejected every candidate; its source of bits is not random", what));
}

void refuse_argument(const char* name, const char* range, double value) {
  throw Error(fmt::format("{} must be {}, not {}", name, range, value));
}

double gamma_log_acceptance(double d, double t) {
  if (std::abs(t) < 1e-3) {
    return -3 * d * t * t * t * t * (1.0 / 4 - t * (1.0 / 5 - t * (1.0 / 6 - t / 7)));
  }
  return 3 * d * (std::log(1 + t) - t * (1 - t * (0.5 - t / 3)));
}

}  // namespace assay::detail
