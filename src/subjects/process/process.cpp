#include "assay/samplers/process.hpp"

#include <fmt/format.h>

#include <cmath>

#include "assay/error.hpp"
#include "src/subjects/process/model.hpp"

namespace assay {

Process::Process(std::string_view specification)
    : model_(std::make_shared<process::Model>(process::make_model(specification))) {}

Process::Process(processes::Description description)
    : model_(std::make_shared<process::Model>(process::make_model(std::move(description)))) {}

const std::string& Process::name() const { return model_->name; }

std::size_t Process::dimension() const { return model_->claim.dimension; }

// Each works on its own copy of the simulator, whose formulas serve one thread at a time.

PathSampler Process::at(const std::vector<double>& times) const {
  const auto make = model_->simulator.at;
  if (!make) {
    throw Error(fmt::format("{} cannot be drawn at given times", name()));
  }
  if (times.empty()) {
    throw Error("a path needs at least one time");
  }
  for (std::size_t k = 0; k < times.size(); ++k) {
    if (!std::isfinite(times[k]) || (k == 0 ? times[k] < 0 : times[k] <= times[k - 1])) {
      throw Error(
          fmt::format("times are out of order: they must rise from 0 on, but number {} is {}",
                      k + 1, times[k]));
    }
  }
  return make(times);
}

PathSampler Process::on_grid(double dt, std::size_t steps) const {
  if (steps > processes::most_moves) {
    throw Error(fmt::format("a path has at most {} steps", processes::most_moves));
  }
  std::vector<double> times(steps + 1);
  for (std::size_t k = 0; k <= steps; ++k) {
    times[k] = static_cast<double>(k) * dt;
  }
  return at(times);
}

PathSampler Process::until(double horizon) const {
  const auto make = model_->simulator.until;
  if (!make) {
    throw Error(fmt::format("{} has no jumps or events in time", name()));
  }
  if (!(horizon > 0) || std::isinf(horizon)) {
    throw Error(fmt::format("the horizon must be finite and above 0, not {}", horizon));
  }
  return make(horizon);
}

PathSampler Process::points() const {
  const auto make = model_->simulator.points;
  if (!make) {
    throw Error(fmt::format("{} is not a spatial process", name()));
  }
  return make();
}

}  // namespace assay
