#pragma once

#include <cstdint>
#include <string>
#include <variant>

namespace assay {

/// A named setting of a test or generator. Integers too large for the first type are kept as text.
struct Parameter {
  std::string name;
  std::variant<std::int64_t, double, std::string> value;

  /// The value as it is written in a specification.
  [[nodiscard]] std::string text() const;

  friend bool operator==(const Parameter&, const Parameter&) = default;
};

}  // namespace assay
