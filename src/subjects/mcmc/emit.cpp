#include "src/subjects/mcmc/emit.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "src/subjects/mcmc/judge.hpp"
#include "src/subjects/mcmc/request.hpp"

namespace assay::mcmc {

void emit_chain(const subjects::Request& request, const Options& options, const EmitOptions& amount,
                const subjects::Sink& sink) {
  request.refuse({"steps"}, "is for tests; give --count");
  const kernels::Recipe recipe = kernels::make_recipe(request.subject());
  Target target = target_of(request);
  if (target.integer) {
    target = targets::with_draws(std::move(target));
  }
  const Step step = kernels::drawing(recipe(target).move);
  Generator generator = judge::job_generator(options, 1);
  RandomBits bits(generator);
  State state = start_of(request);
  check_start(target, state);
  if (state.empty() && target.draw) {
    state.resize(target.dimension);
    target.draw(state, bits);
  } else if (state.empty()) {
    state = targets::some_state(target);
  }
  if (amount.announce && !amount.text) {
    amount.announce(fmt::format("--input f64 --columns {}", target.dimension));
  }
  std::string buffer = amount.text ? fmt::format("{}\n", fmt::join(target.names, ",")) : "";
  for (std::uint64_t done = 0; !amount.count || done < *amount.count; ++done) {
    step(state, bits);
    if (amount.text) {
      fmt::format_to(std::back_inserter(buffer), "{}\n", fmt::join(state, ","));
    } else {
      buffer.append(reinterpret_cast<const char*>(state.data()), state.size() * sizeof(double));
    }
    if (buffer.size() >= 1 << 16) {
      if (!sink(buffer)) {
        return;
      }
      buffer.clear();
    }
  }
  sink(buffer);
}

}  // namespace assay::mcmc
