// The built-in methods that draw points of the unit cube.
#include <fmt/format.h>

#include <bit>
#include <memory>

#include "assay/estimators/monte_carlo.hpp"
#include "src/subjects/estimator/makers.hpp"

namespace assay::estimator {
namespace {

Estimate with_t_interval(Estimate estimate, double level) {
  estimate.interval = estimators::student_interval(estimate, level);
  return estimate;
}

struct DrawMoments {
  double variance = 0;
  /// E|X - EX|^k / sd^k.
  double third = 1;
  double fourth = 1;
};

// By a quasi-random sum, so that they depend on no seed.
DrawMoments moments_of(const estimators::Integral& integral) {
  const estimators::PointSet points = estimators::halton(1 << 14, integral.dimension);
  std::vector<double> values(points.size() - 1);
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = integral.function(points[i + 1]);
  }
  const Estimate mean = estimators::mean_of(values);
  const auto count = static_cast<double>(values.size());
  const double deviation = mean.error * std::sqrt(count);
  double third = 0;
  double fourth = 0;
  for (const double value : values) {
    const double distance = std::abs(value - mean.value) / deviation;
    third += std::pow(distance, 3) / count;
    fourth += std::pow(distance, 4) / count;
  }
  return {deviation * deviation, std::max(1.0, third), std::max(1.0, fourth)};
}

}  // namespace

Method make_plain(const Setup& setup) {
  const estimators::Integral integral = integral_of(setup);
  const std::string interval =
      setup.spec.choice("interval", {"normal", "t", "chebyshev", "berry_esseen"});
  const double third = interval == "berry_esseen" ? moments_of(integral).third : 1;
  const auto run = [=, level = setup.level](std::size_t size, RandomBits& bits) {
    Estimate estimate = estimators::plain(integral, size, bits);
    if (interval == "t") {
      estimate.interval = estimators::student_interval(estimate, level);
    } else if (interval == "chebyshev") {
      estimate.interval = estimators::chebyshev_interval(estimate, level);
    } else if (interval == "berry_esseen") {
      estimate.interval = estimators::berry_esseen_interval(estimate, size, third, level);
    }
    return estimate;
  };
  return {.at = at_any_size(run), .size = setup.size_or(), .plain_draws = true};
}

// The size stands for the half-width that so many draws would give. The sequential rule favours
// runs whose variance is small by chance, so its errors fall short by about twice the kurtosis over
// N.
Method make_fixed_width(const Setup& setup) {
  const estimators::Integral integral = integral_of(setup);
  const DrawMoments moments = moments_of(integral);
  const double variance = setup.problem.variance.value_or(moments.variance);
  setup.need(variance > 0 && std::isfinite(variance), "a variance above zero");
  const double width_of_one =
      estimators::normal_interval({.error = std::sqrt(variance)}, setup.level).high;
  Setup sized = setup;
  double half_width = width_of_one / std::sqrt(static_cast<double>(setup.size_or()));
  if (setup.spec.has("half_width")) {
    half_width = setup.spec.real("half_width", std::nullopt, width_of_one * 1e-4, 1e300);
    if (setup.size) {
      setup.spec.refuse("give half_width or --size, not both");
    }
    sized.size =
        std::max<std::size_t>(2, static_cast<std::size_t>(std::pow(width_of_one / half_width, 2)));
  }
  const bool sequential = setup.spec.choice("rule", {"pilot", "sequential"}) == "sequential";
  const Share pilot =
      share_of(sized, "pilot",
               std::max(sized.size_or() / 10, std::min<std::size_t>(sized.size_or(), 30)), 2);
  const auto run = [=, level = setup.level](std::size_t size, RandomBits& bits) {
    return estimators::fixed_width(
        integral,
        {.half_width =
             half_width * std::sqrt(static_cast<double>(pilot.of) / static_cast<double>(size)),
         .level = level,
         .pilot = pilot.at(size),
         .sequential = sequential,
         .most = std::max(100 * size, pilot.at(size))},
        bits);
  };
  return {.at = at_any_size(run),
          .size = sized.size_or(),
          .bias_order = sequential ? std::optional(1.0) : std::nullopt,
          .exact_error = !sequential,
          .known_shortfall =
              sequential ? std::min(0.5, 2 * moments.fourth / static_cast<double>(pilot.of)) : 0};
}

Method make_delta_method(const Setup& setup) {
  const problems::OfMeans& form = setup.problem.of_means;
  setup.need(form.count > 0, "a function of several means");
  const estimators::FunctionOfMeans target{setup.problem.dimension, form.count, form.integrands,
                                           form.function};
  return {.at = at_any_size([=](std::size_t size, RandomBits& bits) {
            return estimators::delta_method(target, size, bits);
          }),
          .size = setup.size_or(),
          .bias_order = 1,
          .exact_error = false};
}

Method make_antithetic(const Setup& setup) {
  return {.at = at_any_size([integral = integral_of(setup)](std::size_t size, RandomBits& bits) {
            return estimators::antithetic(integral, size, bits);
          }),
          .size = setup.size_or()};
}

Method make_control(const Setup& setup) {
  const std::vector<problems::KnownMean>& known = setup.problem.controls;
  setup.need(!known.empty(), "a control of known mean");
  std::vector<estimators::Control> controls(setup.spec.count("controls", 1, 1, known.size()));
  for (std::size_t k = 0; k < controls.size(); ++k) {
    controls[k] = {known[k].function, known[k].mean};
  }
  const Share pilot = share_of(setup, "pilot", 0, 0);
  const auto run = [=, integral = integral_of(setup)](std::size_t size, RandomBits& bits) {
    const std::size_t first = pilot.given == 0 ? 0 : std::max<std::size_t>(1, pilot.at(size));
    return estimators::control_variates(integral, controls, size, first, bits);
  };
  return {.at = at_any_size(run),
          .size = setup.size_or(),
          .bias_order = pilot.given == 0 ? std::optional(1.0) : std::nullopt,
          .exact_error = pilot.given > 0,
          .known_shortfall = pilot.given > 0 ? 0
                                             : static_cast<double>(controls.size()) /
                                                   static_cast<double>(setup.size_or())};
}

Method make_conditional(const Setup& setup) {
  const problems::Conditioned& form = setup.problem.conditioned;
  setup.need(form.conditions > 0, "a conditional expectation");
  const estimators::Conditioning target{form.dimension, form.conditions, form.condition,
                                        form.expectation};
  return {.at = at_any_size([=](std::size_t size, RandomBits& bits) {
            return estimators::conditional(target, size, bits);
          }),
          .size = setup.size_or()};
}

// The strata stay the same at every size, so that the rate is the method's own.
Method make_stratified(const Setup& setup) {
  const estimators::Integral integral = integral_of(setup);
  const double wanted = std::max(2.0, static_cast<double>(setup.size_or()) / 40);
  const std::size_t axes = setup.spec.count(
      "axes",
      std::min({integral.dimension, std::size_t{5}, static_cast<std::size_t>(std::log2(wanted))}),
      1, integral.dimension);
  const auto root = static_cast<std::size_t>(std::pow(wanted, 1 / static_cast<double>(axes)) + 0.1);
  const std::vector<std::size_t> slices(axes, setup.spec.count("slices", root, 1, 100'000'000));
  const bool optimal = setup.spec.choice("allocation", {"proportional", "optimal"}) == "optimal";
  const Share pilot = optimal ? share_of(setup, "pilot", setup.size_or() / 5, 4) : Share{};
  const auto run = [=](std::size_t size, RandomBits& bits) {
    const std::size_t first = optimal ? std::max<std::size_t>(1, pilot.at(size)) : 0;
    return estimators::stratified(integral, {slices, first}, size, bits);
  };
  return {.at = at_any_size(run), .size = setup.size_or()};
}

Method make_latin_hypercube(const Setup& setup) {
  const std::size_t designs = setup.spec.count("designs", 20, 2, 1'000'000);
  const auto run = [=, integral = integral_of(setup), level = setup.level](std::size_t size,
                                                                           RandomBits& bits) {
    return with_t_interval(estimators::latin_hypercube(integral, size, designs, bits), level);
  };
  return {.at = at_any_size(run), .size = setup.size_or()};
}

Method make_shifted(const Setup& setup) {
  const estimators::Integral integral = integral_of(setup);
  const std::size_t shifts = setup.spec.count("shifts", 16, 2, 1'000'000);
  const auto make_points = find_method(setup.spec.name())->points;
  const auto points_at = [=](spec::Spec& spec, std::size_t size) {
    const std::size_t each = size / shifts;
    if (each == 0) {
      spec.refuse(fmt::format("a size of {} is too small for {} shifts", size, shifts));
    }
    return std::make_shared<const estimators::PointSet>(make_points(
        spec, make_points == sobol_points ? std::bit_floor(each) : each, integral.dimension));
  };
  const std::size_t tested = setup.size_or();
  const auto tested_points = points_at(setup.spec, tested);
  const auto at = [=, spec = setup.spec, level = setup.level](std::size_t size) -> Replicate {
    spec::Spec again = spec;
    return [=, points = size == tested ? tested_points : points_at(again, size)](RandomBits& bits) {
      return std::vector{
          with_t_interval(estimators::randomly_shifted(integral, *points, shifts, bits), level)};
    };
  };
  return {.at = at, .size = tested};
}

estimators::PointSet halton_points(spec::Spec& /*spec*/, std::size_t size, std::size_t dimension) {
  return estimators::halton(size, dimension);
}

estimators::PointSet hammersley_points(spec::Spec& /*spec*/, std::size_t size,
                                       std::size_t dimension) {
  return estimators::hammersley(size, dimension);
}

estimators::PointSet sobol_points(spec::Spec& /*spec*/, std::size_t size, std::size_t dimension) {
  return estimators::sobol(size, dimension);
}

estimators::PointSet lattice_points(spec::Spec& spec, std::size_t size, std::size_t dimension) {
  const std::vector<spec::Integer> given = spec.list("generator");
  if (!spec.has("generator")) {
    return estimators::lattice(size, estimators::korobov_generator(size, dimension));
  }
  if (given.size() != dimension) {
    spec.refuse(fmt::format("the generator has {} components, but the dimension is {}",
                            given.size(), dimension));
  }
  std::vector<std::uint64_t> generator(dimension);
  for (std::size_t axis = 0; axis < dimension; ++axis) {
    if (given[axis].negative || given[axis].full || high_half(given[axis].magnitude) != 0) {
      spec.refuse("the generator's components must be from 1 to 2^64-1");
    }
    generator[axis] = low_half(given[axis].magnitude);
  }
  return estimators::lattice(size, generator);
}

}  // namespace assay::estimator
