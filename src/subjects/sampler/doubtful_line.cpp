#include "src/subjects/sampler/doubtful_line.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"
#include "tests_battery/joint/table.hpp"

namespace assay::sampler {

DoubtfulLine::DoubtfulLine(const input::Table& table, const Law& law)
    : place_(fmt::format("line {} of {}", table.doubtful_line.value_or(0), table.name)),
      read_as_vector_(law.state().dimension() > 1 && !table.has_header) {
  const auto& scalar = law.state().scalar;
  if (!scalar || table.headings.size() > 1) {
    return;
  }
  const bool ruled_out = scalar->low > 0 || scalar->high < 0 ||
                         (scalar->low == 0 && scalar->open_low) ||
                         (scalar->high == 0 && scalar->open_high);
  // A printed 0 may have been rounded.
  const bool unlikely = std::min(scalar->split(1e-3).lower, scalar->split(-1e-3).upper) < 1e-6;
  if (ruled_out || (unlikely && table.headings[0] != "0")) {
    throw Error(fmt::format(
        "{} is 0, which may be pandas' header or a draw far from the law; give the column a name, "
        "or write 0.0 for the draw",
        place_));
  }
}

void DoubtfulLine::settle(const Result& result) const {
  if (read_as_vector_ && joint::support_test.failed_in(result)) {
    throw Error(fmt::format(
        "some draws are impossible, but {} may be pandas' header; give the columns names", place_));
  }
}

}  // namespace assay::sampler
