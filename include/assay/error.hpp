#pragma once

#include <stdexcept>

namespace assay {

/// Bad usage or unreadable input. The message names the cause and the place.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace assay
