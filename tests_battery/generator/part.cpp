#include "tests_battery/generator/part.hpp"

#include <algorithm>

namespace assay::generator {

Part::Part(spec::Spec& spec, unsigned word_bits) : word_bits_(word_bits) {
  const std::string name = spec.choice("part", {"high", "low", "all"});
  end_ = name == "high" ? End::high : name == "low" ? End::low : End::all;
  if (end_ != End::all) {
    word_bits_ = spec.optional_small("word", word_bits, 1, 64);
    skip_ = spec.optional_small("skip", 0, 0, 63);
    step_ = spec.optional_small("step", 1, 1, 1 << 20);
  }
  reversed_ = spec.optional_small("reversed", 0, 0, 1) == 1;
}

Sampling Part::fields(unsigned bits, unsigned fields) const {
  const std::uint64_t width = end_ == End::all ? bits : round_up(skip_ + bits, word_bits_);
  const std::uint64_t stride = std::max(width, step_ > 1 ? step_ * word_bits_ : 0);
  return {.advance = stride * fields,
          .stride = stride,
          .offset = end_ == End::high ? width - skip_ - bits : skip_,
          .bits = bits,
          .fields = fields,
          .reversed = reversed_};
}

Sampling Part::fractions(unsigned bits) const {
  Sampling sampling = fields(bits);
  sampling.reversed = reversed_ != (end_ == End::low);
  return sampling;
}

unsigned Part::resolution(unsigned least) const {
  const unsigned available = std::min(32U, word_bits_ - std::min(word_bits_, skip_));
  return std::max(least, available >= least ? available : 32);
}

Sampling whole_words(unsigned word_bits) {
  const unsigned bits = 64 / word_bits * word_bits;
  return {.advance = bits, .stride = bits, .bits = bits};
}

Cells::Cells(const Part& part, Uint128 count)
    : count_(count),
      sampling_(binary()
                    ? part.fields(bits_needed(count - 1))
                    : part.fractions(part.resolution(std::min(64U, bits_needed(count) + 20)))) {}

void Cells::classify(std::span<std::uint64_t> values) const {
  if (!binary()) {
    const std::uint64_t count = low_half(count_);
    const unsigned spare = 64 - sampling_.bits;
    for (std::uint64_t& value : values) {
      value = high_half(Uint128{value << spare} * count);
    }
  }
}

Points::Points(const Part& part, Uint128 cells, unsigned dimension)
    : cells_(part, cells),
      base_(low_half(cells)),
      dimension_(dimension),
      sampling_(binary() ? part.fields(cells_.sampling().bits, dimension) : cells_.sampling()) {}

std::span<std::uint64_t> Points::join(std::span<std::uint64_t> values) const {
  if (binary()) {
    return values;
  }
  cells_.classify(values);
  const std::size_t count = values.size() / dimension_;
  for (std::size_t i = 0; i < count; ++i) {
    std::uint64_t point = 0;
    for (const std::uint64_t cell : values.subspan(i * dimension_, dimension_)) {
      point = point * base_ + cell;
    }
    values[i] = point;
  }
  return values.first(count);
}

}  // namespace assay::generator
