#include "assay/generators/generator.hpp"

#include <algorithm>

#include "assay/error.hpp"
#include "generators/table.hpp"
#include "src/support/stop.hpp"

namespace assay {

struct Generator::State {
  explicit State(generators::EnginePointer made) : engine(std::move(made)), range(engine->range()) {
    // An output gives its remainder modulo 2^bits, unless it lies past the last whole multiple.
    // Giving up five bits of an uneven range keeps such rejections under 1 in 32.
    const Uint128 size = Uint128{range.greatest - range.least} + 1;
    const unsigned whole = bits_needed(size) - 1;
    bits = is_power_of_two(size) ? whole : std::max(whole, 6U) - 5;
    accepted = size >> bits << bits;
  }

  generators::EnginePointer engine;
  Range range;
  unsigned bits = 0;
  Uint128 accepted = 0;
};

Generator::Generator(std::string_view specification, std::uint64_t seed)
    : state_(
          std::make_unique<State>(generators::make_engine(spec::Spec::parse(specification), seed))),
      full_width_(state_->bits == 64) {}

Generator::Generator(Generator&& other) noexcept = default;
Generator& Generator::operator=(Generator&& other) noexcept = default;
Generator::~Generator() = default;

Range Generator::range() const { return state_->range; }

bool Generator::can_jump() const { return state_->engine->can_jump(); }

void Generator::refill() {
  poll_stop();
  state_->engine->fill(buffer_);
  used_ = 0;
}

Generator::result_type Generator::joined() {
  const State& state = *state_;
  std::uint64_t result = 0;
  int rejected = 0;
  for (unsigned filled = 0; filled < 64;) {
    const std::uint64_t value = next() - state.range.least;
    if (value < state.accepted || ++rejected > 1000) {  // A broken generator must not hang us.
      result |= (value << (64 - state.bits)) >> filled;
      filled += state.bits;
    }
  }
  return result;
}

void Generator::fill(std::span<std::uint64_t> outputs) {
  const std::size_t buffered = std::min(outputs.size(), buffer_.size() - used_);
  std::copy_n(buffer_.begin() + used_, buffered, outputs.begin());
  used_ += buffered;
  state_->engine->fill(outputs.subspan(buffered));
}

void Generator::jump(std::uint64_t steps, unsigned doublings) {
  if (!can_jump()) {
    throw Error("this generator's family has no way to jump ahead");
  }
  if (doublings > 127 || bits_needed(steps) + doublings > 128) {
    throw Error("a jump must be shorter than 2^128 steps");
  }
  const Uint128 distance = Uint128{steps} << doublings;
  const std::size_t buffered = low_half(std::min<Uint128>(distance, buffer_.size() - used_));
  used_ += buffered;
  state_->engine->jump(distance - buffered);
}

}  // namespace assay
