// From a kernel and its target or model to a verdict.
#pragma once

#include <optional>

#include "samplers/kernels/update.hpp"
#include "tests_battery/mcmc/parts.hpp"

namespace assay::mcmc {

/// Whatever is known of a kernel. It has a target, posteriors or both.
struct KernelSubject {
  KernelSettings settings;
  /// Completed, and with draws where they can be had.
  std::optional<Target> target{};
  Step step{};
  /// Set for a built-in kernel. Its choices can be followed, and it may be copied to other threads.
  kernels::Move move{};
  std::optional<Posteriors> posteriors{};
};

/// Throws an Error for settings that are out of range, or a start outside the support.
void check_subject(const KernelSubject& subject);

/// Throws an Error unless the start is empty, or a state of the completed target.
void check_start(const Target& target, Point start);

Result judge_kernel(const KernelSubject& subject, const Options& options);

}  // namespace assay::mcmc
