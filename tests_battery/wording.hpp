// Phrases that the findings of many tests share.
#pragma once

#include <fmt/format.h>

#include <string>

namespace assay {

/// "1 degree of freedom", "255 degrees of freedom".
template <class Number>
std::string degrees_of_freedom(Number degrees) {
  const std::string number = fmt::format("{:.0f}", static_cast<double>(degrees));
  return number + (number == "1" ? " degree of freedom" : " degrees of freedom");
}

}  // namespace assay
