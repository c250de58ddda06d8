// Arguments that several sub-commands share.
#include <algorithm>

#include "assay/error.hpp"
#include "assay/generators/generator.hpp"
#include "src/cli/commands.hpp"
#include "src/spec/number.hpp"

namespace assay::cli {

Options RunArguments::parse() const {
  if (battery == "") {
    throw Error("--battery needs the name of a battery or of a file");
  }
  Options options{.battery = battery.value_or(""),
                  .only = only,
                  .keep_going = keep_going,
                  .generator = generator.value_or("")};
  if (bytes) {
    options.bytes = spec::parse_bytes("--bytes", *bytes);
  }
  if (count) {
    options.count = spec::parse_count("--count", *count);
  }
  if (time) {
    options.seconds = spec::parse_duration("--time", *time);
  }
  if (alpha) {
    options.alpha = spec::parse_number("--alpha", *alpha);
  }
  if (threads) {
    options.threads = static_cast<unsigned>(
        std::min<std::uint64_t>(spec::parse_count("--threads", *threads), 1 << 16));
  }
  if (seed) {
    options.seed = seed == "random" ? Generator("system")()
                                    : spec::parse_count("--seed, unless it is 'random',", *seed);
  }
  if (shard) {
    const std::size_t slash = shard->find('/');
    if (slash == std::string::npos) {
      throw Error("--shard must be I/N, such as 1/4");
    }
    options.shard = {spec::parse_count("the I of --shard I/N", shard->substr(0, slash)),
                     spec::parse_count("the N of --shard I/N", shard->substr(slash + 1))};
  }
  options.resume = resume.value_or("");
  options.log = log;
  return options;
}

}  // namespace assay::cli
