#include "src/cli/ranks.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "assay/error.hpp"
#include "assay/reports/reports.hpp"
#include "assay/run/gate.hpp"
#include "reports/read_json.hpp"
#include "src/mpi/module.hpp"
#include "src/support/text.hpp"

namespace assay::cli {
namespace {

// Commands that a rank starts inherit mpirun's variables, and must not join in.
constexpr const char* opt_out = "ASSAY_NO_MPI";

bool under_mpirun() {
  const auto several = [](const char* variable) {
    const char* size = std::getenv(variable);
    return size != nullptr && std::string_view(size) != "1";
  };
  return std::getenv(opt_out) == nullptr &&
         (several("OMPI_COMM_WORLD_SIZE") || several("PMI_SIZE"));
}

// It lies beside the program in a build, and under the library's folder once installed.
void* load_module() {
  const std::filesystem::path home = std::filesystem::read_symlink("/proc/self/exe").parent_path();
  for (const std::filesystem::path& folder : {home, home / ASSAY_MODULE_FOLDER}) {
    const std::filesystem::path path = folder / "assay-mpi.so";
    if (std::filesystem::exists(path)) {
      void* module = dlopen(path.c_str(), RTLD_NOW | RTLD_GLOBAL);
      if (module == nullptr) {
        throw Error(fmt::format("cannot load MPI: {}", printable(dlerror())));
      }
      return module;
    }
  }
  throw Error(
      fmt::format("this Assay has no assay-mpi.so to run under mpirun; build it where MPI is "
                  "installed, give each rank a --shard, or set {}=1",
                  opt_out));
}

}  // namespace

std::optional<Result> run_on_ranks(Options options,
                                   const std::function<Result(const Options&)>& run) {
  if (options.shard || !under_mpirun()) {
    return run(options);
  }
  void* module = load_module();
  int rank = 0;
  int size = 1;
  reinterpret_cast<decltype(&assay_mpi_start)>(dlsym(module, "assay_mpi_start"))(&rank, &size);
  setenv(opt_out, "1", 1);
  options.shard = Shard{static_cast<std::uint64_t>(rank) + 1, static_cast<std::uint64_t>(size)};
  if (rank > 0) {
    options.progress = nullptr;
  }
  std::string text;
  try {
    text = to_json(run(options));
  } catch (const std::exception& error) {
    text = fmt::format("!{}", error.what());
  }
  std::vector<std::string> texts;
  reinterpret_cast<decltype(&assay_mpi_gather)>(dlsym(module, "assay_mpi_gather"))(
      text.data(), text.size(),
      [](void* all, const char* one, std::size_t length) {
        static_cast<std::vector<std::string>*>(all)->emplace_back(one, length);
      },
      &texts);
  if (rank > 0) {
    return std::nullopt;
  }
  std::vector<Result> shards(texts.size());
  std::ranges::transform(texts, shards.begin(), [](const std::string& one) {
    return one.starts_with('!') ? throw Error(one.substr(1)) : reports::parse_result(one);
  });
  return merge(std::move(shards));
}

}  // namespace assay::cli
