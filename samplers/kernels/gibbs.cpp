// Gibbs sampling, and the conditional laws of the built-in targets.
#include <algorithm>
#include <numeric>

#include "samplers/kernels/families.hpp"

namespace assay::kernels {
namespace {

using samplers::Matrix;

// Given the rest, a block is normal with the inverse of its part of the precision as covariance.
PartMove normal_blocks(const targets::NormalForm& form, std::size_t block) {
  struct Block {
    Matrix pull;
    Matrix root;
  };
  const std::size_t size = form.mean.size();
  const Matrix precision = samplers::inverse(Matrix(form.covariance));
  std::vector<Block> blocks;
  for (std::size_t first = 0; first < size; first += block) {
    const std::size_t count = std::min(block, size - first);
    Matrix own(count, count);
    Matrix rows(count, size);
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j < size; ++j) {
        rows(i, j) = precision(first + i, j);
      }
      for (std::size_t j = 0; j < count; ++j) {
        own(i, j) = precision(first + i, first + j);
      }
    }
    const Matrix covariance = samplers::inverse(own);
    blocks.push_back({covariance * rows,
                      samplers::cholesky(0.5 * (covariance + samplers::transpose(covariance)))});
  }
  return [blocks, block, mean = form.mean, offset = State(size)](
             std::span<double> state, std::size_t part, Chance& chance) mutable {
    const auto& [pull, root] = blocks[part];
    std::ranges::transform(state, mean, offset.begin(), std::minus());
    for (std::size_t i = 0; i < root.rows(); ++i) {
      for (std::size_t j = 0; j < state.size(); ++j) {
        state[part * block + i] -= pull(i, j) * offset[j];
      }
      const double z = standard_normal(chance.bits());
      for (std::size_t j = i; j < root.rows(); ++j) {
        state[part * block + j] += root(j, i) * z;
      }
    }
  };
}

PartMove axis_lines(const targets::NormalForm& form) {
  return [line = normal_line(form), axis = State(form.mean.size())](
             std::span<double> state, std::size_t i, Chance& chance) mutable {
    axis[i] = 1;
    line(state, axis, chance.bits());
    axis[i] = 0;
  };
}

void two_modes_conditional(std::span<double> state, std::size_t i, Chance& chance) {
  const double variance = 1 / (1 + state[1 - i] * state[1 - i]);
  state[i] = 4 * variance + std::sqrt(variance) * standard_normal(chance.bits());
}

PartMove normal_posterior_conditionals(targets::NormalPosteriorForm data) {
  return [data](std::span<double> state, std::size_t i, Chance& chance) {
    if (i == 0) {
      state[0] = data.mean + std::sqrt(state[1] / data.n) * standard_normal(chance.bits());
      return;
    }
    const double offset = state[0] - data.mean;
    const double squares = (data.n - 1) * data.sd * data.sd + data.n * offset * offset;
    state[1] = squares / (2 * standard_gamma(chance.bits(), data.n / 2));
  };
}

// Each update first draws how many counts are Poisson. Given that, p and lambda are independent.
PartMove zero_inflated_conditionals(targets::ZeroInflatedForm data, bool together) {
  return [data, together](std::span<double> state, std::size_t i, Chance& chance) {
    RandomBits& bits = chance.bits();
    const double hidden = state[0] * std::exp(-state[1]);
    const auto zeros = static_cast<std::int64_t>(data.n - data.nonzero);
    const double share = state[0] < 1 ? hidden / (hidden + (1 - state[0])) : 1;
    const double active = data.nonzero + static_cast<double>(binomial_variate(bits, zeros, share));
    if (together || i == 0) {
      const double part = standard_gamma(bits, 1 + active);
      state[0] = part / (part + standard_gamma(bits, data.n + 1 - active));
    }
    if (together || i == 1) {
      state[1] = standard_gamma(bits, 1 + data.sum) / (1 + active);
    }
  };
}

PartMove heat_bath(targets::IsingForm form) {
  return [form](std::span<double> spins, std::size_t site, Chance& chance) {
    const std::size_t side = form.side;
    const std::size_t row = site / side;
    const std::size_t column = site % side;
    const double field = spins[column == 0 ? site + side - 1 : site - 1] +
                         spins[column + 1 == side ? site + 1 - side : site + 1] +
                         spins[row == 0 ? site + spins.size() - side : site - side] +
                         spins[row + 1 == side ? column : site + side];
    spins[site] = chance.with(1 / (1 + std::exp(-2 * form.beta * field))) ? 1 : -1;
  };
}

// Weighs every value of a block of bounded integers.
class Enumerated {
 public:
  static constexpr double most_values = 4096;

  Enumerated(const Target& target, std::size_t block)
      : log_density_(target.log_density), support_(target.support), block_(block) {}

  [[nodiscard]] double values(std::size_t part) const {
    double count = 1;
    for (std::size_t i = part * block_; i < end(part); ++i) {
      count *= support_[i].high - support_[i].low + 1;
    }
    return count;
  }

  void operator()(std::span<double> state, std::size_t part, Chance& chance) {
    weights_.resize(static_cast<std::size_t>(values(part)));
    for (std::size_t value = 0; value < weights_.size(); ++value) {
      set(state, part, value);
      weights_[value] = log_density_(state);
    }
    const double largest = std::ranges::max(weights_);
    for (double& weight : weights_) {
      weight = largest > -HUGE_VAL ? std::exp(weight - largest) : 1;
    }
    set(state, part, chance.pick(weights_));
  }

 private:
  [[nodiscard]] std::size_t end(std::size_t part) const {
    return std::min(support_.size(), (part + 1) * block_);
  }

  void set(std::span<double> state, std::size_t part, std::size_t value) const {
    for (std::size_t i = part * block_; i + 1 < end(part); ++i) {
      const auto radix = static_cast<std::size_t>(support_[i].high - support_[i].low + 1);
      state[i] = support_[i].low + static_cast<double>(value % radix);
      value /= radix;
    }
    state[end(part) - 1] = support_[end(part) - 1].low + static_cast<double>(value);
  }

  std::function<double(Point)> log_density_;
  std::vector<Support> support_;
  std::size_t block_;
  std::vector<double> weights_;
};

// Null if the target has no conditional laws of single coordinates in closed form.
PartMove single_conditionals(const Target& target) {
  if (target.conditional) {
    return [draw = target.conditional](std::span<double> state, std::size_t i, Chance& chance) {
      state[i] = draw(state, i, chance.bits());
    };
  }
  if (const auto* normal = form_of<targets::NormalForm>(target)) {
    return normal->radius > 0 ? axis_lines(*normal) : normal_blocks(*normal, 1);
  }
  if (const auto* data = form_of<targets::NormalPosteriorForm>(target)) {
    return normal_posterior_conditionals(*data);
  }
  if (const auto* spins = form_of<targets::IsingForm>(target)) {
    return heat_bath(*spins);
  }
  return form_of<targets::TwoModesForm>(target) != nullptr ? PartMove(two_modes_conditional)
                                                           : PartMove();
}

PartMove conditionals(const Target& target, std::size_t block, std::size_t parts) {
  if (PartMove single = block == 1 ? single_conditionals(target) : PartMove()) {
    return single;
  }
  if (const auto* data = form_of<targets::ZeroInflatedForm>(target)) {
    return zero_inflated_conditionals(*data, block > 1);
  }
  if (const auto* normal = form_of<targets::NormalForm>(target);
      normal != nullptr && normal->radius == 0) {
    return normal_blocks(*normal, block);
  }
  Enumerated enumerated(target, block);
  bool few = target.integer;
  for (std::size_t part = 0; part < parts; ++part) {
    few = few &&
          enumerated.values(part) <= (parts == 1 && target.draw ? 32 : Enumerated::most_values);
  }
  if (few) {
    return enumerated;
  }
  require(parts == 1 && target.draw, "gibbs",
          "conditional laws of its blocks (componentwise and slice do not)", target);
  return [draw = target.draw](std::span<double> state, std::size_t /*part*/, Chance& chance) {
    draw(state, chance.bits());
  };
}

}  // namespace

Recipe gibbs(spec::Spec& spec) {
  const Scan scan = scan_parameter(spec);
  const std::size_t block = spec.count("block", 1, 1, 1'000'000);
  return [=](const Target& target) {
    require(block <= target.dimension, "this block", "as many coordinates", target);
    const std::size_t parts = (target.dimension + block - 1) / block;
    return scanning(scan, parts, conditionals(target, block, parts));
  };
}

}  // namespace assay::kernels
