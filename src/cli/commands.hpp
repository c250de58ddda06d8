// The sub-commands, each given its arguments as the user typed them. Each returns the exit status.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "assay/input/source.hpp"
#include "assay/run/options.hpp"

namespace assay::cli {

constexpr int usage_status = 2;

using Text = std::optional<std::string>;

struct SourceArguments {
  std::string name;
  std::string command;
  std::string input;
  Text seed, bits, range, streams, streams_from, jump, first_outputs;

  [[nodiscard]] Source parse() const;
};

struct AmountArguments {
  Text bytes, count;

  [[nodiscard]] std::optional<std::uint64_t> parse_bytes() const;
  [[nodiscard]] std::optional<std::uint64_t> parse_count() const;
};

struct RunArguments {
  AmountArguments amount;
  Text battery, time, alpha, threads;
  std::vector<std::string> only;
  bool quiet = false;

  [[nodiscard]] Options parse() const;
};

/// Throws an Error that names the option.
double parse_number(std::string_view option, std::string_view text);

struct GeneratorArguments {
  SourceArguments source;
  RunArguments run;
  Text recorded_with;
  std::vector<std::string> reports;
  bool keep_going = false;
};

struct CalibrateArguments {
  RunArguments run;
  Text seeds, seed, scale, small_blocks;
};

struct EmitArguments {
  SourceArguments source;
  AmountArguments amount;
  bool text = false;
  bool packed = false;
};

int run_generator(const GeneratorArguments& arguments);
int run_emit(const EmitArguments& arguments);
int run_calibrate(const CalibrateArguments& arguments);
int run_spectral(const std::string& generator);
int run_list(const std::string& kind);
int run_explain(const std::string& name);

}  // namespace assay::cli
