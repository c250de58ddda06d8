// Stretches of the stream that occur twice, at any distance.
//
// An anchor is a place where the next 32 bits fall under a limit, so a repeated stretch repeats its
// anchors. The limit falls as the stream grows, which keeps about 4 sqrt(N) of N places and at most
// 2^20. Each anchor is stored with its next 128 bits; two alike are a repeat.
#include <fmt/format.h>

#include <mutex>

#include "src/simd/scan.hpp"
#include "src/simd/sort.hpp"
#include "src/support/text.hpp"
#include "tests_battery/generator/tests/factories.hpp"

namespace assay::generator {
namespace {

struct Anchor {
  std::uint64_t low;
  std::uint64_t high;
  std::uint64_t place;

  friend auto operator<=>(const Anchor&, const Anchor&) = default;
};

class Repeats final : public Test {
 public:
  // A place is a byte if words are made of bytes. Otherwise each word starts a value of 64 bits.
  explicit Repeats(unsigned word_bits)
      : word_bits_(word_bits), place_bits_(word_bits % 8 == 0 ? 8 : word_bits) {}

  [[nodiscard]] Plan plan() const override {
    return {.sampling = {.advance = by_bytes() ? 64 : word_bits_},
            .least = 128,
            .most = 1 << 16,
            .read_only = true};
  }

  std::optional<FirstStage> measure(Block& block) override {
    const std::uint64_t first = block.first_bit / place_bits_;
    const std::uint64_t end = first + block.values.size() * (by_bytes() ? 8 : 1);
    const double density = density_at(end);
    // Only a degenerate stream fills this, and then those found are enough.
    std::vector<std::uint32_t> offsets(
        static_cast<std::size_t>(2 * density * static_cast<double>(block.values.size_bytes())) +
        256);
    offsets.resize(simd::find_anchors(block.values, pattern, limit_for(density), offsets));
    const std::span bytes = std::as_bytes(block.values);
    const std::size_t ahead = by_bytes() ? 8 : 8 * divide_up(64, word_bits_);
    const std::lock_guard lock(mutex_);
    places_ = std::max(places_, end);
    for (const std::size_t at : offsets) {
      if ((by_bytes() || at % 8 == 0) && at + ahead + 8 <= bytes.size()) {
        anchors_.push_back({load<std::uint64_t>(&bytes[at]),
                            load<std::uint64_t>(&bytes[at + ahead]),
                            first + (by_bytes() ? at : at / 8)});
      }
    }
    return std::nullopt;
  }

  std::vector<Statistic> pooled(Look& /*look*/) override {
    const double density = density_at(places_);
    std::erase_if(anchors_, [limit = limit_for(density)](const Anchor& anchor) {
      return (static_cast<std::uint32_t>(anchor.low) ^ pattern) > limit;
    });
    if (finding_.value == 0 && may_repeat()) {
      find_first_repeat(density);
    }
    finding_.sensitivity = fmt::format(
        "a stretch of {} that occurs twice",
        describe_bytes(static_cast<std::uint64_t>(3 / density * place_bits_ / 8) + 144));
    return {finding_};
  }

 private:
  static constexpr std::uint32_t pattern = 0x9e3779b9;

  [[nodiscard]] bool by_bytes() const { return place_bits_ == 8; }

  static double density_at(std::uint64_t places) {
    const auto size = static_cast<double>(std::bit_ceil(places));
    return std::max(0x1p-32, std::min({0.5, 4 / std::sqrt(size), 0x1p20 / size}));
  }

  static std::uint32_t limit_for(double density) {
    return static_cast<std::uint32_t>(density * 0x1p32 - 1);
  }

  [[nodiscard]] bool may_repeat() const {
    std::vector<std::uint64_t> hashes(anchors_.size());
    std::ranges::transform(anchors_, hashes.begin(),
                           [](const Anchor& anchor) { return mix(anchor.low) + anchor.high; });
    return simd::count_repeats(hashes, 64) > 0;
  }

  void find_first_repeat(double density) {
    std::ranges::sort(anchors_);
    const Anchor* earliest = nullptr;
    for (std::size_t i = 1; i < anchors_.size(); ++i) {
      if (anchors_[i].low == anchors_[i - 1].low && anchors_[i].high == anchors_[i - 1].high) {
        finding_.value += 1;
        earliest =
            earliest == nullptr || anchors_[i].place < earliest->place ? &anchors_[i] : earliest;
      }
    }
    if (earliest == nullptr) {
      return;
    }
    // The p-value is at most the expected number of equal pairs.
    const auto places = static_cast<double>(places_);
    finding_.log_p =
        std::min(0.0, std::log(places * places * density / 2) - 128 * std::numbers::ln2);
    const std::uint64_t from = std::prev(earliest)->place * place_bits_;
    const std::uint64_t distance = earliest->place * place_bits_ - from;
    finding_.finding =
        fmt::format("the stream at word {} occurs again {} later", grouped(from / word_bits_ + 1),
                    distance % word_bits_ == 0 ? grouped(distance / word_bits_) + " words"
                                               : grouped(distance / 8) + " bytes");
  }

  unsigned word_bits_;
  unsigned place_bits_;
  std::mutex mutex_;
  std::vector<Anchor> anchors_;
  std::uint64_t places_ = 0;
  Statistic finding_{.name = "pooled", .finding = "no stretch occurs twice"};
};

}  // namespace

TestPointer make_repeats(spec::Spec& /*spec*/, unsigned word_bits) {
  return std::make_unique<Repeats>(word_bits);
}

}  // namespace assay::generator
