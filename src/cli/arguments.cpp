// Arguments that several sub-commands share.
#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"
#include "src/cli/commands.hpp"
#include "src/spec/number.hpp"
#include "src/support/text.hpp"

namespace assay::cli {

Source SourceArguments::parse() const {
  Source source{.name = name, .command = command, .random_seed = seed == "random", .input = input};
  if (seed && !source.random_seed) {
    source.seed = spec::parse_count("--seed, unless it is 'random',", *seed);
  }
  if (bits) {
    const std::uint64_t count = spec::parse_count("--bits", *bits);
    if (count < 1 || count > 64) {
      throw Error(fmt::format("--bits must be from 1 to 64, not {}", count));
    }
    source.bits = static_cast<unsigned>(count);
  }
  if (range) {
    const std::size_t dots = range->find("..");
    if (dots == std::string::npos) {
      throw Error(
          fmt::format("--range must be LEAST..GREATEST, such as 1..6, not {}", in_quotes(*range)));
    }
    source.range = {spec::parse_count("the start of --range", range->substr(0, dots)),
                    spec::parse_count("the end of --range", range->substr(dots + 2))};
  }
  return source;
}

std::optional<std::uint64_t> AmountArguments::parse_bytes() const {
  return bytes ? std::optional(spec::parse_bytes("--bytes", *bytes)) : std::nullopt;
}

std::optional<std::uint64_t> AmountArguments::parse_count() const {
  return count ? std::optional(spec::parse_count("--count", *count)) : std::nullopt;
}

}  // namespace assay::cli
