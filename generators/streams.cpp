#include "generators/streams.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <functional>
#include <optional>

#include "assay/error.hpp"
#include "generators/table.hpp"
#include "src/support/stop.hpp"
#include "src/support/text.hpp"

namespace assay::generators {
namespace {

constexpr std::uint64_t most_streams = 1 << 16;
// A generator that refuses this many seeds in a row has none left.
constexpr int most_refusals = 1000;

// Makes the streams one after another.
class StreamMaker {
 public:
  StreamMaker(spec::Spec spec, std::uint64_t seed, const Streams& streams)
      : spec_(std::move(spec)), seed_(seed), method_(streams.from) {
    const std::vector<std::string> methods{"seeds", "bits", "jump", "stream", "substream"};
    if (std::ranges::find(methods, method_) == methods.end()) {
      throw Error(fmt::format("--streams-from must be one of {}, not {}.{}",
                              fmt::join(methods, ", "), in_quotes(method_),
                              suggestion(method_, methods)));
    }
    const bool by_seed = method_ == "seeds" || method_ == "bits";
    if (definition_of(spec_.name()).seed_bits == 0 || (by_seed && spec_.has("state"))) {
      spec_.refuse("the seed has no effect here, so it cannot make streams");
    }
    if (!streams.jump.empty() && method_ != "jump") {
      throw Error("--jump needs --streams-from jump");
    }
    const auto distance = spec::parse_integer(streams.jump.empty() ? "2^64" : streams.jump);
    if (!distance || distance->negative || distance->magnitude == 0) {
      throw Error(fmt::format("--jump must be from 1 to 2^128-1, not {}", in_quotes(streams.jump)));
    }
    distance_ = distance->magnitude;
    if (method_ == "jump") {
      check_jump();
    }
  }

  // Seeds that the generator refuses, after the first, are passed over as a user would have to.
  EnginePointer next() {
    poll_stop();
    for (int refusals = 0;; ++refusals) {
      try {
        return make(index_++);
      } catch (const Error&) {
        const bool more = method_ == "seeds" || (method_ == "bits" && index_ <= 64);
        if (index_ == 1 || !more || refusals == most_refusals) {
          throw;
        }
      }
    }
  }

 private:
  void check_jump() const {
    if (!make(0)->can_jump()) {
      spec_.refuse("this generator cannot jump; make its streams from seeds");
    }
    std::array<std::array<std::uint64_t, 128>, 2> starts{};
    make(0)->fill(starts[0]);
    make(1)->fill(starts[1]);
    if (starts[0] == starts[1]) {
      spec_.refuse(
          "the jump is a whole number of periods, so all streams would be one; give a shorter "
          "--jump");
    }
  }

  [[nodiscard]] EnginePointer make(std::uint64_t index) const {
    if (method_ == "seeds") {
      return make_engine(spec_, seed_ + index);
    }
    if (method_ == "bits") {
      // A seed's upper bits may be ignored, which would give the first stream again.
      const unsigned bits = definition_of(spec_.name()).seed_bits;
      if (index > bits) {
        spec_.refuse(fmt::format("its seed has {} bits, enough for {} streams one bit apart", bits,
                                 bits + 1));
      }
      return make_engine(spec_, index == 0 ? seed_ : seed_ ^ (std::uint64_t{1} << (index - 1)));
    }
    if (method_ != "jump") {
      spec::Spec numbered = spec_;
      numbered.give(method_, std::to_string(index));
      return make_engine(numbered, seed_);
    }
    if (index > ~Uint128{0} / distance_) {
      throw Error("the last stream would start beyond 2^128 steps; use a shorter --jump");
    }
    EnginePointer engine = make_engine(spec_, seed_);
    engine->jump(distance_ * index);
    return engine;
  }

  spec::Spec spec_;
  std::uint64_t seed_;
  std::string method_;
  Uint128 distance_ = 0;
  std::uint64_t index_ = 0;
};

// A batch holds the next few outputs of each stream, in turn. If only the first outputs are wanted,
// every batch comes from new streams.
class Interleaved final : public Engine {
 public:
  Interleaved(StreamMaker maker, std::size_t count, std::optional<std::uint64_t> first_outputs)
      : maker_(std::move(maker)), first_outputs_(first_outputs), engines_(count) {
    renew();
  }

  [[nodiscard]] Range range() const override { return engines_[0]->range(); }
  [[nodiscard]] bool can_jump() const override { return false; }

  void fill(std::span<std::uint64_t> words) override {
    while (!words.empty()) {
      if (used_ == batch_.size()) {
        refill();
      }
      const std::size_t count = std::min(words.size(), batch_.size() - used_);
      std::ranges::copy(std::span(batch_).subspan(used_, count), words.begin());
      words = words.subspan(count);
      used_ += count;
    }
  }

 private:
  void leap(Uint128 /*steps*/) override { throw Error("interleaved streams cannot jump"); }

  void renew() {
    std::ranges::generate(engines_, [this] { return maker_.next(); });
    left_ = first_outputs_.value_or(low_mask(64));
  }

  void refill() {
    if (left_ == 0) {
      renew();
    }
    const std::size_t count = engines_.size();
    column_.resize(std::min<std::uint64_t>(left_, std::max<std::size_t>(16, (1 << 14) / count)));
    batch_.resize(count * column_.size());
    for (std::size_t stream = 0; stream < count; ++stream) {
      engines_[stream]->fill(column_);
      for (std::size_t i = 0; i < column_.size(); ++i) {
        batch_[i * count + stream] = column_[i];
      }
    }
    left_ -= column_.size();
    used_ = 0;
  }

  StreamMaker maker_;
  std::optional<std::uint64_t> first_outputs_;
  std::vector<EnginePointer> engines_;
  std::uint64_t left_ = 0;
  std::vector<std::uint64_t> column_;
  std::vector<std::uint64_t> batch_;
  std::size_t used_ = 0;
};

}  // namespace

EnginePointer make_streams(const spec::Spec& spec, std::uint64_t seed, const Streams& streams) {
  if (streams.count < 1 || streams.count > most_streams) {
    throw Error(fmt::format("--streams must be from 1 to {}, not {}", most_streams, streams.count));
  }
  if (streams.first_outputs == 0 || (streams.first_outputs && streams.from == "bits")) {
    throw Error("--first-outputs must be at least 1, and needs more streams than bits can give");
  }
  return std::make_unique<Interleaved>(StreamMaker(spec, seed, streams), streams.count,
                                       streams.first_outputs);
}

}  // namespace assay::generators
