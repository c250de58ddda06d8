// The factories of the built-in kernels, and the parts that they share.
#pragma once

#include <optional>

#include "samplers/kernels/update.hpp"
#include "samplers/linear_algebra.hpp"
#include "src/laws/targets/target.hpp"
#include "src/spec/spec.hpp"

namespace assay::kernels {

using targets::Point;
using targets::State;

Recipe metropolis_hastings(spec::Spec& spec);
Recipe independence(spec::Spec& spec);
Recipe random_walk(spec::Spec& spec);
Recipe componentwise(spec::Spec& spec);
Recipe gibbs(spec::Spec& spec);
Recipe mala(spec::Spec& spec);
Recipe hit_and_run(spec::Spec& spec);
Recipe slice(spec::Spec& spec);
Recipe descending(spec::Spec& spec);
Recipe transition_matrix(spec::Spec& spec);

/// Throws "`kernel` needs `what`, so it cannot serve the target ..." unless `met`.
void require(bool met, std::string_view kernel, std::string_view what, const Target& target);

/// The parameter of this name: a positive length.
double length_parameter(spec::Spec& spec, std::string_view key, double fallback = 1);

/// The target's form, if it is of this type.
template <class Form>
const Form* form_of(const Target& target) {
  return std::get_if<Form>(&target.facts->form);
}

/// Turns a copy of the state into a candidate, and returns log q(to -> from) - log q(from -> to).
using Propose = std::function<double(Point from, std::span<double> to, Chance& chance)>;

/// Proposes, and then accepts or stays.
Move metropolis(const Target& target, Propose propose);

/// Changes one of several parts of a state.
using PartMove = std::function<void(std::span<double> state, std::size_t part, Chance& chance)>;

/// A symmetric step of one coordinate: normal, a flip of a spin, or a whole number up to `step`.
PartMove coordinate_step(const Target& target, double step);

/// A symmetric step to a neighbouring state of a target on the integers.
Move neighbour_step(const Target& target, double step);

enum class Scan : std::uint8_t { cyclic, random, palindromic, permuted };

/// The parameter "scan".
Scan scan_parameter(spec::Spec& spec);

/// Applies reversible moves of the parts in this order.
Update scanning(Scan scan, std::size_t parts, PartMove move);

using Gradient = std::function<void(Point, std::span<double>)>;

/// The target's own gradient, or else central differences. Entries that are not finite become 0.
Gradient gradient_of(const Target& target);

struct Peak {
  State mode;
  /// L, where L L' is the inverse of minus the Hessian of the log-density.
  samplers::Matrix root;
};

/// By Newton's method from the target's start. Nothing, unless the density is concave there.
std::optional<Peak> find_peak(const Target& target);

/// Fills `step` with a spherical Student vector; a normal one for infinite `df`.
void student_vector(std::span<double> step, double df, RandomBits& bits);

/// Moves a state along a direction to an exact draw of a normal target on that line.
using LineDraw = std::function<void(std::span<double> state, Point direction, RandomBits& bits)>;
LineDraw normal_line(const targets::NormalForm& form);

}  // namespace assay::kernels
