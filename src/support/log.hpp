#pragma once

#include <fmt/format.h>

#include <functional>
#include <string_view>

#include "src/support/text.hpp"

namespace assay {

/// As `Options::log`. An empty one is silent.
using Log = std::function<void(std::string_view)>;

/// One line, in which users' text stays text.
template <class... Values>
void record(const Log& log, fmt::format_string<Values...> format, Values&&... values) {
  if (log) {
    log(printable(fmt::format(format, std::forward<Values>(values)...)));
  }
}

}  // namespace assay
