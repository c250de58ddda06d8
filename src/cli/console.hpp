// Standard output, progress on standard error, and Ctrl-C.
#pragma once

#include <string_view>

#include "assay/run/options.hpp"

namespace assay::cli {

/// Returns false if the reader has gone. Throws an Error for any other failure.
bool write_output(std::string_view bytes);

/// A line on standard error, after "assay: ".
void say(std::string_view message);

/// On a terminal, one line that is rewritten and finally erased; elsewhere a line now and then.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  /// Makes a run report here, unless `quiet`, and end in order at SIGINT, SIGTERM or SIGHUP.
  void watch(Options& options, bool quiet);

 private:
  void show(const Progress& progress);
  bool terminal_;
  bool shown_ = false;
  double next_time_;
};

}  // namespace assay::cli
