// The sub-commands, each given its arguments as the user typed them. Each returns the exit status.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "assay/input/source.hpp"

namespace assay::cli {

constexpr int usage_status = 2;

using Text = std::optional<std::string>;

struct SourceArguments {
  std::string name;
  std::string command;
  std::string input;
  Text seed, bits, range;

  [[nodiscard]] Source parse() const;
};

struct AmountArguments {
  Text bytes, count;

  [[nodiscard]] std::optional<std::uint64_t> parse_bytes() const;
  [[nodiscard]] std::optional<std::uint64_t> parse_count() const;
};

struct GeneratorArguments {
  SourceArguments source;
  AmountArguments amount;
  Text battery, time, alpha, threads, recorded_with;
  std::vector<std::string> only;
  std::vector<std::string> reports;
  bool keep_going = false;
  bool quiet = false;
};

struct EmitArguments {
  SourceArguments source;
  AmountArguments amount;
  bool text = false;
};

int run_generator(const GeneratorArguments& arguments);
int run_emit(const EmitArguments& arguments);
int run_list(const std::string& kind);
int run_explain(const std::string& name);

}  // namespace assay::cli
