// What the plots of a kernel's tests share: how they show whether their test failed.
#pragma once

#include <functional>
#include <string_view>

#include "assay/run/result.hpp"
#include "tests_battery/mcmc/table.hpp"

namespace assay::mcmc {

/// Moves the bars that `at_fault` picks by index out of `bars`, into a flagged series.
Series take_faults(Series& bars, std::string name,
                   const std::function<bool(std::size_t)>& at_fault);

/// Puts the plot first if its test failed, and otherwise last. There it says that its test passed,
/// if the kernel did not.
void add_test_plot(Result& result, const judge::Test& test, Plot plot);

}  // namespace assay::mcmc
