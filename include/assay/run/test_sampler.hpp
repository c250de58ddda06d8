#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "assay/laws/law.hpp"
#include "assay/run/options.hpp"
#include "assay/run/result.hpp"
#include "assay/samplers/random_bits.hpp"

namespace assay {

/// What a sampler's type does not tell.
struct SamplerDescription {
  /// For the report.
  std::string name = "C++ sampler";
  /// The random bits in each uniform that it draws on, if they are fewer than its type holds.
  std::optional<unsigned> bits{};
};

namespace detail {

/// A callable of any signature. `fill` writes whole draws of `dimension` values, and the same
/// values as `integers` too if they are integers.
struct Draws {
  std::function<void(RandomBits&, std::size_t dimension, std::span<double> values,
                     std::span<std::int64_t> integers)>
      fill{};
  bool takes_bits = false;
  bool integers = false;
  bool single = false;
};

[[noreturn]] void refuse_dimension(std::size_t given, std::size_t expected);

template <class Callable>
decltype(auto) draw_from(Callable& callable, RandomBits& bits) {
  if constexpr (std::invocable<Callable&, RandomBits&>) {
    return callable(bits);
  } else {
    return callable();
  }
}

/// A number as a range of one, and a range as itself.
template <class Draw>
decltype(auto) values_of(const Draw& draw) {
  if constexpr (std::is_arithmetic_v<Draw>) {
    return std::span<const Draw, 1>(&draw, 1);
  } else {
    return (draw);
  }
}

template <class Callable>
Draws draws_of(Callable callable) {
  using Value = std::remove_cvref_t<decltype(*std::begin(
      values_of(draw_from(callable, std::declval<RandomBits&>()))))>;
  auto fill = [callable](RandomBits& bits, std::size_t dimension, std::span<double> values,
                         std::span<std::int64_t> integers) mutable {
    for (std::size_t next = 0; next < values.size();) {
      const auto& draw = draw_from(callable, bits);
      if (const auto size = static_cast<std::size_t>(std::size(values_of(draw)));
          size != dimension) {
        refuse_dimension(size, dimension);
      }
      for (const Value value : values_of(draw)) {
        if constexpr (std::integral<Value>) {
          integers[next] = static_cast<std::int64_t>(value);
        }
        values[next++] = static_cast<double>(value);
      }
    }
  };
  return {std::move(fill), std::invocable<Callable&, RandomBits&>, std::integral<Value>,
          std::same_as<Value, float>};
}

Result test_draws(const Draws& draws, const Law& law, const Options& options,
                  const SamplerDescription& description);

}  // namespace detail

/// Tests a callable that returns a number, or a vector or permutation as any sized range. It is
/// called on this thread only. If it takes an engine, as the standard's distributions do, Assay
/// hands it a seeded one, and also tries it on scripted bits.
///
///     assay::test_sampler(std::gamma_distribution<>(0.5), "gamma(shape=0.5)");
///     assay::test_sampler([&] { return mine.next(); }, assay::Law::from_cdf(cdf, {.low = 0}));
template <class Callable>
  requires std::invocable<Callable&, RandomBits&> || std::invocable<Callable&>
Result test_sampler(Callable&& callable, const Law& law, const Options& options = {},
                    const SamplerDescription& description = {}) {
  return detail::test_draws(detail::draws_of(std::ref(callable)), law, options, description);
}

/// One point of a sweep: a law, and a copy of the callable that should follow it.
struct SamplerCase {
  template <class Callable>
  SamplerCase(Callable callable, Law claimed)
      : draws(detail::draws_of(std::move(callable))), law(std::move(claimed)) {}

  detail::Draws draws;
  Law law;
};

/// Tests each case in turn, on this thread and under one alpha. The default size is `quick`.
Result sweep_sampler(const std::vector<SamplerCase>& cases, const Options& options = {},
                     const SamplerDescription& description = {});

}  // namespace assay
