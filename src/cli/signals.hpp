// How signals end the program.
#pragma once

#include <atomic>

namespace assay::cli {

/// Makes every signal that ends the program first end its commands and remove its unfinished files.
void clean_up_at_signals();

/// From now on SIGINT, SIGTERM and SIGHUP only set the flag that is returned, so that a run ends in
/// order. A second one ends the program at once.
const std::atomic<bool>* interrupt_at_signals();

}  // namespace assay::cli
