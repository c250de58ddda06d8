// Standard output, progress on standard error, and Ctrl-C.
#pragma once

#include <atomic>
#include <string_view>

#include "assay/run/options.hpp"

namespace assay::cli {

/// Returns false if the reader has gone. Throws an Error for any other failure.
bool write_output(std::string_view bytes);

/// A line on standard error, after "assay: ".
void say(std::string_view message);

/// From this call on, SIGINT, SIGTERM and SIGHUP set the flag that it returns.
const std::atomic<bool>& catch_interrupts();

/// On a terminal, one line that is rewritten and finally erased; elsewhere a line now and then.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  void show(const Progress& progress);

 private:
  bool terminal_;
  bool shown_ = false;
  double next_time_;
};

}  // namespace assay::cli
