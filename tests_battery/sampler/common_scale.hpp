// Two samples that were stored differently, made comparable.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "src/precision/resolution.hpp"
#include "tests_battery/uniforms/partition.hpp"
#include "tests_battery/uniforms/reference.hpp"

namespace assay::sampler {

/// Maps the values of a reference and of the draws to keys in the same order, at the coarser of
/// their two precisions. Values share a key where correct samplers may differ: in underflow, in
/// overflow, and within a few roundings of an atom or a pole.
class CommonScale {
 public:
  CommonScale(const uniforms::Reference& reference, const precision::Precision& draws);

  /// Ascending. They can be taken once.
  std::vector<std::int64_t> take_reference_keys() { return std::move(reference_keys_); }

  /// Of a draw that is not NaN. If `exact`, one that is no integer has the key of its floor.
  std::int64_t key(double value, std::int64_t integer);

  /// The keys are the integers themselves.
  [[nodiscard]] bool exact() const { return exact_; }
  /// The reference holds whole numbers whose last digits survive.
  [[nodiscard]] bool whole() const { return whole_; }
  [[nodiscard]] double value(std::int64_t key) const {
    return exact_ ? static_cast<double>(key) : from_ordered_key(key);
  }

  /// How far the cdfs of two correct samples may still differ, when one had to be rounded twice.
  [[nodiscard]] double blur() const { return moved_ ? blur_ : 0; }
  /// The most that this can become with more draws.
  [[nodiscard]] double greatest_blur() const { return blur_; }

  /// How the samples were rounded to match; empty if neither was.
  [[nodiscard]] std::string note() const;

 private:
  struct Lump {
    double low = 0;
    double centre = 0;
    double high = 0;
  };

  CommonScale(const uniforms::Reference& reference, const precision::Precision& own,
              const precision::Precision& draws);

  double rounded(double value);
  void measure_blur(std::span<const double> sorted, const precision::Precision& own,
                    const precision::Precision& draws);
  void find_lumps(std::span<const double> sorted);
  [[nodiscard]] double lumped(double value) const;

  precision::Resolution coarser_;
  /// Below this size, a number of decimals is coarser than a number of digits.
  double fixed_below_;
  bool exact_;
  bool whole_ = true;
  double blur_ = 0;
  /// Rounding has changed a value of either sample.
  bool moved_ = false;
  std::vector<Lump> lumps_;
  std::vector<std::int64_t> reference_keys_;
};

/// Whether draws of this precision from the reference's law could be infinite.
bool may_overflow(const uniforms::Reference& reference, const precision::Precision& draws);

}  // namespace assay::sampler
