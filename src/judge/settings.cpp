#include "src/judge/settings.hpp"

#include <fmt/format.h>

#include <cmath>

#include "assay/error.hpp"

namespace assay::judge {

void check_ranges(const Options& options) {
  if (std::isnan(options.alpha) || options.alpha < 1e-15 || options.alpha > 0.5) {
    throw Error(fmt::format("--alpha must be from 1e-15 to 0.5, not {}", options.alpha));
  }
  if (options.bytes && options.count) {
    throw Error("give --bytes or --count, not both");
  }
  const std::uint64_t amount = options.bytes.value_or(options.count.value_or(1));
  if (amount == 0 || amount >= most_words) {
    throw Error("--bytes and --count must be from 1 to 2^53");
  }
  if (options.seconds && (std::isnan(*options.seconds) || *options.seconds <= 0)) {
    throw Error("--time must be positive");
  }
}

void refuse_shares(const Options& options) {
  if (options.shard || !options.resume.empty()) {
    throw Error(
        "--shard and --resume need a list of checks: a gate, calibration, --sweep, --grid or "
        "--seeds");
  }
}

}  // namespace assay::judge
