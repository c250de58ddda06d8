// Disjoint pairs and triples of consecutive words.
#include <fmt/format.h>

#include "tests_battery/uniforms/parts.hpp"
#include "tests_battery/uniforms/table.hpp"

namespace assay::uniforms {

const judge::Test serial_test{
    "serial", "Consecutive values are not independent.",
    "The counts of disjoint pairs, starting at odd and at even places, in up to 32² cells, and of "
    "triples in up to 16³. The p-value is exact."};

namespace {

// Keeps the top `kept` of the `bits` bits of each place in a cell's number.
std::vector<std::uint64_t> coarsened(std::span<const std::uint64_t> counts, unsigned places,
                                     unsigned bits, unsigned kept) {
  std::vector<std::uint64_t> coarse(std::size_t{1} << (places * kept));
  for (std::size_t cell = 0; cell < counts.size(); ++cell) {
    std::size_t target = 0;
    for (unsigned place = 0; place < places; ++place) {
      target |= ((cell >> (place * bits + bits - kept)) & low_mask(kept)) << (place * kept);
    }
    coarse[target] += counts[cell];
  }
  return coarse;
}

void look_at_tuples(Look& look, std::string_view name, std::span<const std::uint64_t> counts,
                    unsigned places, unsigned bits) {
  const auto usable = [&](unsigned kept) {
    return look.count / places >= std::ldexp(8.0, static_cast<int>(places * kept)) &&
           look.resolves(2 << kept);
  };
  for (unsigned kept = 1; kept <= bits; ++kept) {
    const bool finest = kept == bits || !usable(kept + 1);
    if (usable(kept) && (kept == 2 || finest)) {
      look.add_fit(
          serial_test, fmt::format("{}, {}", name, kept <= 2 ? "coarse" : "fine"),
          coarsened(counts, places, bits, kept), {},
          fmt::format("{} of {} in {} classes each", name, look.settings.unit, 1U << kept));
    }
  }
}

class Serial final : public Part {
 public:
  void add(std::span<const std::uint64_t> words) override {
    std::uint64_t pair = pair_;
    std::uint64_t triple = triple_;
    std::uint64_t place = count_;
    std::uint64_t phase = place % 3;
    for (const std::uint64_t word : words) {
      pair = ((pair << 5) | (word >> 59)) & 1023;
      triple = ((triple << 4) | (word >> 60)) & 4095;
      pairs_[place & 1][pair] += place > 0 ? 1 : 0;
      ++place;
      if (++phase == 3) {
        phase = 0;
        ++triples_[triple];
      }
    }
    pair_ = pair;
    triple_ = triple;
    count_ = place;
  }

  void look(Look& look) const override {
    look_at_tuples(look, "pairs", pairs_[1], 2, 5);
    look_at_tuples(look, "shifted pairs", pairs_[0], 2, 5);
    look_at_tuples(look, "triples", triples_, 3, 4);
  }

 private:
  std::uint64_t count_ = 0;
  std::uint64_t pair_ = 0;
  std::uint64_t triple_ = 0;
  std::array<std::array<std::uint64_t, 1024>, 2> pairs_{};
  std::array<std::uint64_t, 4096> triples_{};
};

}  // namespace

std::unique_ptr<Part> make_serial() { return std::make_unique<Serial>(); }

}  // namespace assay::uniforms
