// The sub-commands, each given its arguments as the user typed them. Each returns the exit status.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "assay/run/check.hpp"
#include "src/support/log.hpp"

namespace assay::cli {

constexpr int usage_status = 2;

using Text = std::optional<std::string>;

struct RunArguments {
  Text bytes, count, battery, time, alpha, threads, seed, generator, recorded_with, shard, resume;
  std::vector<std::string> only, reports;
  bool quiet = false;
  bool keep_going = false;
  Log log;

  [[nodiscard]] Options parse() const;
};

struct CheckArguments {
  Check check;
  RunArguments run;
  Text seeds;
  std::vector<std::string> grid;
};

struct GateArguments {
  std::string path = "assay.toml";
  RunArguments run;
  bool init = false;
};

struct CalibrateArguments {
  RunArguments run;
  Text seeds, seed, scale, small_blocks;
  std::string gate;
};

struct SpectralArguments {
  std::string generator;
  std::vector<std::string> reports;
};

struct EmitArguments {
  Check check;
  RunArguments run;
  bool text = false;
  bool packed = false;
};

int run_check(const CheckArguments& arguments);
int run_gate(const GateArguments& arguments);
int run_emit(const EmitArguments& arguments);
int run_calibrate(const CalibrateArguments& arguments);
int run_spectral(const SpectralArguments& arguments);
int run_list(const std::string& kind);
int run_explain(const std::string& name);

}  // namespace assay::cli
