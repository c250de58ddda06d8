#include "assay/samplers/sampler.hpp"

#include <fmt/format.h>

#include "assay/error.hpp"
#include "samplers/distributions/table.hpp"

namespace assay {

struct Sampler::State : samplers::BuiltIn {
  void require_whole_draws(std::size_t values) const {
    if (values % draw.dimension != 0) {
      throw Error(fmt::format("{} draws {} values at a time, which do not fill {}", name,
                              draw.dimension, values));
    }
  }
};

Sampler::Sampler(std::string_view specification, std::string_view method)
    : state_(std::make_shared<const State>(State{samplers::make_built_in(specification, method)})) {
}

const std::string& Sampler::name() const { return state_->name; }
const std::string& Sampler::method() const { return state_->method; }
bool Sampler::integers() const { return state_->draw.integer || state_->draw.integers; }
std::size_t Sampler::dimension() const { return state_->draw.dimension; }

double Sampler::operator()(RandomBits bits) const {
  if (state_->draw.real) {
    return state_->draw.real(bits);
  }
  double value = 0;
  fill(bits, std::span(&value, 1));
  return value;
}

std::int64_t Sampler::integer(RandomBits bits) const {
  if (state_->draw.integer) {
    return state_->draw.integer(bits);
  }
  std::int64_t value = 0;
  fill(bits, std::span(&value, 1));
  return value;
}

void Sampler::fill(RandomBits bits, std::span<double> values) const {
  const samplers::Draw& draw = state_->draw;
  if (draw.real) {
    std::ranges::generate(values, [&] { return draw.real(bits); });
    return;
  }
  state_->require_whole_draws(values.size());
  std::vector<std::int64_t> exact(draw.integers ? draw.dimension : 0);
  for (std::size_t start = 0; start < values.size(); start += draw.dimension) {
    const std::span<double> row = values.subspan(start, draw.dimension);
    if (draw.reals) {
      draw.reals(bits, row);
    } else {
      draw.integers(bits, exact);
      std::ranges::transform(exact, row.begin(),
                             [](std::int64_t value) { return static_cast<double>(value); });
    }
  }
}

void Sampler::fill(RandomBits bits, std::span<std::int64_t> values) const {
  const samplers::Draw& draw = state_->draw;
  if (!integers()) {
    throw Error(fmt::format("{} does not draw integers", name()));
  }
  if (draw.integer) {
    std::ranges::generate(values, [&] { return draw.integer(bits); });
    return;
  }
  state_->require_whole_draws(values.size());
  for (std::size_t start = 0; start < values.size(); start += draw.dimension) {
    draw.integers(bits, values.subspan(start, draw.dimension));
  }
}

}  // namespace assay
