#include "src/support/memory.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "assay/error.hpp"
#include "src/support/text.hpp"

namespace assay {
namespace {

double memory_limit() {
  double limit =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit set{}; getrlimit(resource, &set) == 0) {
      limit = std::min(limit, static_cast<double>(set.rlim_cur));
    }
  }
  for (const char* path :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (double set = 0; std::ifstream(path) >> set) {
      limit = std::min(limit, set);
    }
  }
  return limit;
}

}  // namespace

void require_memory(double bytes, std::string_view what, std::string_view way_out) {
  static const double allowed = memory_limit() / 2;
  if (bytes > allowed) {
    throw Error(
        fmt::format("{} would take more than the limit of {}, which is half of the memory; {}",
                    what, describe_bytes(static_cast<std::uint64_t>(allowed)), way_out));
  }
}

}  // namespace assay
