#include "src/input/plugin.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>

#include <unistd.h>
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include "assay/error.hpp"
#include "assay/plugin.h"
#include "src/support/leftovers.hpp"
#include "src/support/text.hpp"

namespace assay::input {
namespace {

std::atomic<int> calls_to_plugins = 0;

void refuse_exit() {
  if (calls_to_plugins > 0) {
    std::fputs("assay: a plug-in ended the program, so there is no verdict\n", stderr);
    clear_leftovers();
    _exit(2);
  }
}

// While a plug-in's code runs, its call of exit(0) must not look like a pass.
struct PluginCall {
  PluginCall() {
    [[maybe_unused]] static const int guarded =
        std::atexit(refuse_exit) + std::at_quick_exit(refuse_exit);
    ++calls_to_plugins;
  }
  PluginCall(const PluginCall&) = delete;
  PluginCall& operator=(const PluginCall&) = delete;
  ~PluginCall() { --calls_to_plugins; }
};

}  // namespace

std::string_view Plugin::path_in(std::string_view subject) {
  const std::size_t mark = subject.ends_with(')') ? subject.find(".so(") : std::string_view::npos;
  return mark == std::string_view::npos ? subject : subject.substr(0, mark + 3);
}

bool Plugin::named_by(std::string_view subject) { return path_in(subject).ends_with(".so"); }

template <class Function>
Function* Plugin::find(const char* symbol) const {
  void* address = dlsym(library_.get(), symbol);
  if (address == nullptr) {
    throw Error(fmt::format("{} lacks the function {}; see assay/plugin.h", name_, symbol));
  }
  return reinterpret_cast<Function*>(address);
}

Plugin::Plugin(std::string_view subject, const std::filesystem::path& folder, std::uint64_t seed)
    : library_(nullptr, dlclose), state_(nullptr, nullptr), buffer_(1 << 16) {
  const std::string_view path = path_in(subject);
  const std::string_view rest = subject.substr(path.size());
  const std::string parameters(rest.empty() ? rest : rest.substr(1, rest.size() - 2));
  name_ = "the plug-in " + in_quotes(path);
  const PluginCall call;
  // A bare name would be looked for among the system's libraries.
  library_.reset(dlopen(std::filesystem::absolute(folder / path).c_str(), RTLD_NOW | RTLD_LOCAL));
  if (!library_) {
    throw Error(fmt::format("cannot load {}: {}", name_, printable(dlerror())));
  }
  if (const std::uint32_t version = find<decltype(assay_plugin_version)>("assay_plugin_version")();
      version != ASSAY_PLUGIN_VERSION) {
    throw Error(fmt::format("{} is of version {}, but this Assay loads version {}", name_, version,
                            ASSAY_PLUGIN_VERSION));
  }
  const char* type = find<decltype(assay_plugin_type)>("assay_plugin_type")();
  type_ = type != nullptr ? type : "";
  fill_ = find<decltype(assay_plugin_fill)>("assay_plugin_fill");
  auto* const destroy = find<decltype(assay_plugin_destroy)>("assay_plugin_destroy");
  state_ = {find<decltype(assay_plugin_create)>("assay_plugin_create")(seed, parameters.c_str()),
            destroy};
  if (!state_) {
    throw Error(fmt::format("{} refused the parameters {}", name_, in_quotes(parameters)));
  }
}

Plugin::~Plugin() {
  const PluginCall call;
  state_.reset();
  library_.reset();
}

std::string Plugin::input(const std::string& declared) const {
  if (!declared.empty() && declared != type_) {
    throw Error(fmt::format("{} gives {}, but --input says {}", name_, in_quotes(type_),
                            in_quotes(declared)));
  }
  return type_;
}

std::size_t Plugin::read(std::span<std::byte> bytes) {
  if (unread_.empty()) {
    const PluginCall call;
    const std::size_t filled = fill_(state_.get(), buffer_.data(), buffer_.size());
    if (filled > buffer_.size()) {
      throw Error(fmt::format("{} claims to have written {} bytes into a buffer of {}", name_,
                              filled, buffer_.size()));
    }
    unread_ = std::span(buffer_).first(filled);
  }
  const std::size_t count = std::min(bytes.size(), unread_.size());
  std::ranges::copy(unread_.first(count), bytes.begin());
  unread_ = unread_.subspan(count);
  return count;
}

}  // namespace assay::input
