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
  if (streams || streams_from || jump || first_outputs) {
    if (!streams && !first_outputs) {
      throw Error("--streams-from and --jump need --streams or --first-outputs");
    }
    source.streams = {spec::parse_count("--streams", streams.value_or("1")),
                      streams_from.value_or(jump ? "jump" : "seeds"), jump.value_or(""),
                      first_outputs
                          ? std::optional(spec::parse_count("--first-outputs", *first_outputs))
                          : std::nullopt};
  }
  return source;
}

double parse_number(std::string_view option, std::string_view text) {
  const auto number = spec::parse_real(text);
  if (!number) {
    throw Error(fmt::format("{} must be a number, not {}", option, in_quotes(text)));
  }
  return *number;
}

Options RunArguments::parse() const {
  if (battery == "") {
    throw Error("--battery needs the name of a battery or of a file");
  }
  Options options{.battery = battery.value_or(""),
                  .only = only,
                  .bytes = amount.parse_bytes(),
                  .count = amount.parse_count()};
  if (time) {
    options.seconds = spec::parse_duration("--time", *time);
  }
  if (alpha) {
    options.alpha = parse_number("--alpha", *alpha);
  }
  if (threads) {
    options.threads = static_cast<unsigned>(
        std::min<std::uint64_t>(spec::parse_count("--threads", *threads), 1 << 16));
  }
  return options;
}

std::optional<std::uint64_t> AmountArguments::parse_bytes() const {
  return bytes ? std::optional(spec::parse_bytes("--bytes", *bytes)) : std::nullopt;
}

std::optional<std::uint64_t> AmountArguments::parse_count() const {
  return count ? std::optional(spec::parse_count("--count", *count)) : std::nullopt;
}

}  // namespace assay::cli
