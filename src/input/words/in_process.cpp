#include "src/input/words/in_process.hpp"

#include <fmt/format.h>

#include "src/input/words/word_maps.hpp"

namespace assay::input {
namespace {

Place numbered_from(std::uint64_t before) {
  return
      [before](std::size_t i) { return fmt::format("value {} of the generator", before + i + 1); };
}

class IntegerReader final : public WordReader {
 public:
  IntegerReader(std::function<void(std::span<std::uint64_t>)> fill, IntegerMap map, bool trusted)
      : fill_(std::move(fill)), map_(map), trusted_(trusted) {
    const unsigned stored = storage_for(map_.bits());
    format = {fmt::format("u{}", stored), map_.bits(), stored};
    if (!map_.note().empty()) {
      notes.push_back(map_.note());
    }
  }

  std::size_t read(std::span<std::uint64_t> words) override {
    if (stop.requested()) {
      return 0;
    }
    fill_(words);
    if (!trusted_) {
      map_.check(words, numbered_from(count_));
    }
    map_.apply(words);
    count_ += words.size();
    return words.size();
  }

 private:
  std::function<void(std::span<std::uint64_t>)> fill_;
  IntegerMap map_;
  bool trusted_;
  std::uint64_t count_ = 0;
};

class RealReader final : public WordReader {
 public:
  RealReader(std::function<void(std::span<double>)> fill, unsigned digits,
             std::optional<unsigned> bits)
      : fill_(std::move(fill)) {
    format = {digits > 24 ? "f64" : "f32", real_bits(digits, bits), storage_for(digits)};
    hinting_ = !bits;
  }

  std::size_t read(std::span<std::uint64_t> words) override {
    if (stop.requested()) {
      return 0;
    }
    reals_.resize(words.size());
    fill_(reals_);
    if (count_ == 0 && hinting_) {
      hint = real_hint(reals_, format.stored_bits == 64 ? 0x1p-52 : 0x1p-24, format.bits);
    }
    reals_to_words(reals_, format.bits, words, numbered_from(count_));
    count_ += words.size();
    return words.size();
  }

 private:
  std::function<void(std::span<double>)> fill_;
  bool hinting_ = false;
  std::vector<double> reals_;
  std::uint64_t count_ = 0;
};

IntegerMap map_for(Range range, std::optional<unsigned> bits, std::optional<Range> narrower) {
  return bits || narrower ? IntegerMap::declared(bits_needed(range.greatest), bits, narrower)
                          : IntegerMap(range);
}

}  // namespace

Reader read_engine(std::shared_ptr<generators::Engine> engine, std::optional<unsigned> bits,
                   std::optional<Range> narrower) {
  const IntegerMap map = map_for(engine->range(), bits, narrower);
  return std::make_unique<IntegerReader>(
      [engine = std::move(engine)](std::span<std::uint64_t> words) { engine->fill(words); }, map,
      !bits && !narrower);
}

Reader read_integers(std::function<void(std::span<std::uint64_t>)> fill, Range range,
                     std::optional<unsigned> bits, std::optional<Range> narrower) {
  return std::make_unique<IntegerReader>(std::move(fill), map_for(range, bits, narrower), false);
}

Reader read_reals(std::function<void(std::span<double>)> fill, unsigned digits,
                  std::optional<unsigned> bits) {
  return std::make_unique<RealReader>(std::move(fill), digits, bits);
}

}  // namespace assay::input
