#include "src/subjects/mcmc/judge.hpp"

#include <fmt/format.h>

#include <cmath>

#include "assay/error.hpp"
#include "src/spec/spec.hpp"
#include "src/support/text.hpp"

namespace assay::mcmc {
namespace {

// A data set costs about as much as this many chains, and a draw found by search as much as two.
constexpr std::uint64_t chains_per_data_set = 16;

// What the attempts share. Parts refer to its members.
class Preparation {
 public:
  Preparation(const KernelSubject& subject, const Options& options)
      : subject_(subject), options_(options) {
    const KernelSettings& settings = subject.settings;
    if (subject.posteriors) {
      joint_ = joint_walker(*subject.posteriors, divide_up(settings.steps, joint_rounds));
      mover_ = prior_mover(*subject.posteriors);
    }
    if (subject.target && (subject.target->draw || !subject.posteriors)) {
      target_ = &*subject.target;
      mover_ = {target_walker(*target_, subject.step)};
      if (!target_->draw) {
        mover_.starts = Mover::Starts::arbitrary;
        mover_.walker.draw = [start = settings.start.empty() ? targets::some_state(*target_)
                                                             : settings.start](
                                 State& state, RandomBits& /*bits*/) { state = start; };
      }
    }
    if (subject.move && space() != nullptr) {
      transitions_ = kernels::exact_transitions(subject.move, *space());
    }
    if (transitions_) {
      mover_.irreducible = is_irreducible(*transitions_, *space());
    }
  }

  [[nodiscard]] bool exact() const { return target_ != nullptr && target_->draw; }
  [[nodiscard]] bool model_only() const { return target_ == nullptr; }

  [[nodiscard]] judge::Tests tests() const {
    judge::Tests applying = mcmc::tests();
    const auto leave_out = [&](bool out, const judge::Tests& some) {
      for (const judge::Test& test : some) {
        std::erase_if(applying, [&](const auto& one) { return out && one.name == test.name; });
      }
    };
    leave_out(!subject_.posteriors, {joint_test, sbc_test});
    leave_out(model_only(), {invariance_test});
    leave_out(space() == nullptr, {stationary_test});
    leave_out(model_only() || !subject_.settings.reversible, {rank_test, detailed_balance_test});
    return applying;
  }

  // Each part, with the number of the attempt's units that make one of its own.
  [[nodiscard]] std::vector<std::pair<Part, std::uint64_t>> parts(const Context& context) const {
    std::vector<std::pair<Part, std::uint64_t>> parts;
    if (exact() && wanted({support_test, invariance_test, rank_test, stationary_test,
                           detailed_balance_test})) {
      parts.emplace_back(invariance_part(mover_.walker, *target_->facts, context), 1);
    }
    const std::uint64_t cost = model_only() ? 1 : chains_per_data_set;
    if (subject_.posteriors && wanted({support_test, joint_test})) {
      parts.emplace_back(joint_part(joint_, context), cost);
    }
    if (subject_.posteriors && wanted({sbc_test})) {
      parts.emplace_back(calibration_part(*subject_.posteriors, context), cost);
    }
    // These fail outright or not at all, so they are never retried.
    if (context.attempt == 1 && transitions_) {
      parts.emplace_back(matrix_part(*transitions_, *space(), context), 1);
    }
    if (context.attempt == 1 && (wanted({movement_test}) || (!exact() && !model_only()))) {
      parts.emplace_back(movement_part(mover_, context), 1);
    }
    return parts;
  }

 private:
  [[nodiscard]] const targets::FiniteSpace* space() const {
    return target_ != nullptr ? target_->facts->space.get() : nullptr;
  }

  [[nodiscard]] bool wanted(const judge::Tests& some) const {
    return options_.only.empty() ||
           std::ranges::any_of(options_.only, [&](const std::string& list) {
             const std::vector<std::string_view> chosen = spec::split_list(list);
             return std::ranges::find_first_of(chosen, names_in(some)) != chosen.end();
           });
  }

  const KernelSubject& subject_;
  const Options& options_;
  const Target* target_ = nullptr;
  Mover mover_;
  Walker joint_;
  std::optional<kernels::Transitions> transitions_;
};

class KernelTrial : public judge::Trial {
 public:
  KernelTrial(const Preparation& preparation, Context context)
      : context_(std::move(context)), parts_(preparation.parts(context_)) {}

  std::uint64_t advance(std::uint64_t count) override {
    for (const auto& [part, cost] : parts_) {
      part->advance(divide_up(taken_ + count, cost) - divide_up(taken_, cost));
    }
    taken_ += count;
    return count;
  }

  std::vector<Outcome> look(double sigmas) override {
    std::vector<Outcome> outcomes;
    for (const auto& [part, cost] : parts_) {
      std::ranges::move(part->look(sigmas), std::back_inserter(outcomes));
    }
    return outcomes;
  }

  [[nodiscard]] std::string undecided() const override {
    return parts_.empty() ? "" : parts_.back().first->undecided();
  }

  void describe(Result& result) override {
    for (const auto& [part, cost] : parts_) {
      part->describe(result);
    }
  }

 private:
  Context context_;
  std::vector<std::pair<Part, std::uint64_t>> parts_;
  std::uint64_t taken_ = 0;
};

std::size_t dimension_of(const KernelSubject& subject) {
  return subject.target       ? subject.target->dimension
         : subject.posteriors ? subject.posteriors->model.dimension
                              : 0;
}

void check_start_size(std::size_t dimension, Point start) {
  if (!start.empty() && start.size() != dimension) {
    throw Error(
        fmt::format("the start has {} coordinates, but a state has {}", start.size(), dimension));
  }
}

}  // namespace

void check_start(const Target& target, Point start) {
  check_start_size(target.dimension, start);
  if (!start.empty() && !std::isfinite(target.log_density(start))) {
    throw Error(
        fmt::format("the target has no density at the start {}", targets::describe_state(start)));
  }
}

void check_subject(const KernelSubject& subject) {
  constexpr std::uint64_t most_steps = 1'000'000'000;
  constexpr std::size_t most_coordinates = 1024;
  const KernelSettings& settings = subject.settings;
  for (const auto& [name, value] :
       {std::pair{"steps", settings.steps}, std::pair{"relaxation", settings.relaxation}}) {
    if (value < 1 || value > most_steps) {
      throw Error(fmt::format("{} must be from 1 to {}, not {}", name, most_steps, value));
    }
  }
  if (dimension_of(subject) > most_coordinates) {
    throw Error(fmt::format("a kernel can be tested on at most {} coordinates, not {}",
                            most_coordinates, dimension_of(subject)));
  }
  check_start_size(dimension_of(subject), settings.start);
  if (subject.target) {
    check_start(*subject.target, settings.start);
  }
}

Result judge_kernel(const KernelSubject& subject, const Options& options) {
  check_subject(subject);
  const Stop stop(options.interrupt, options.seconds);
  const Preparation preparation(subject, options);
  const bool built_in = static_cast<bool>(subject.move);
  const bool numerical = subject.target && subject.target->facts->numerical_draws;
  const std::uint64_t cost = preparation.model_only() ? chains_per_data_set : numerical ? 2 : 1;
  const judge::Plan plan{
      .subject = Subject{.kind = "mcmc",
                         .name = subject.settings.name,
                         .source = built_in ? "built-in" : "callable",
                         .law = subject.target       ? subject.target->name
                                : subject.posteriors ? subject.posteriors->model.name
                                                     : "",
                         .unit = preparation.model_only() ? "data sets" : "chains"},
      .tests = preparation.tests(),
      .sizes = {20'000 / cost, 200'000 / cost, 5'000'000 / cost},
      .least = 100,
      .first_look = 1024,
      .step = 8192 / cost,
      .stop = stop,
      .start = [&](int attempt, std::uint64_t count) {
        return std::make_unique<KernelTrial>(
            preparation, Context{options, subject.settings, stop, attempt, count, built_in});
      }};
  Result result = judge::run(plan, options);
  if (numerical) {
    result.notes.emplace_back(
        "The chains start from draws by rejection, under a bound that a search found. They are "
        "exact unless that search missed some of the mass.");
  }
  return result;
}

}  // namespace assay::mcmc
