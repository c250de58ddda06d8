#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <type_traits>

#include "assay/input/source.hpp"
#include "assay/run/options.hpp"
#include "assay/run/result.hpp"

namespace assay {

/// Tests a built-in generator, a file, standard input or a command. Throws an Error for bad options
/// or unreadable input.
Result test_generator(const Source& source, const Options& options = {});

/// What a callable's type does not tell.
struct Description {
  /// For the report.
  std::string name = "C++ generator";
  /// The bits in use, such as 31 for `rand`: of each integer, or the leading ones of each float.
  std::optional<unsigned> bits{};
  /// The integers in use, such as {1, 6} for a die.
  std::optional<Range> range{};
};

namespace detail {

Result test_integers(std::function<void(std::span<std::uint64_t>)> fill, Range range,
                     const Options& options, const Description& description);
Result test_reals(std::function<void(std::span<double>)> fill, unsigned digits,
                  const Options& options, const Description& description);

}  // namespace detail

/// Tests a standard engine, or any callable that returns integers uniform over their type or floats
/// uniform on [0,1). It is called on this thread only, and is left advanced.
template <class Callable>
  requires std::is_arithmetic_v<std::remove_cvref_t<std::invoke_result_t<Callable&>>>
Result test_generator(Callable&& callable, const Options& options = {},
                      const Description& description = {}) {
  using Value = std::remove_cvref_t<std::invoke_result_t<Callable&>>;
  using Engine = std::remove_cvref_t<Callable>;
  if constexpr (std::floating_point<Value>) {
    const auto fill = [&callable](std::span<double> values) {
      for (double& value : values) {
        value = static_cast<double>(callable());
      }
    };
    return detail::test_reals(fill, std::same_as<Value, float> ? 24 : 53, options, description);
  } else {
    static_assert(sizeof(Value) <= 8, "split integers of more than 64 bits into words");
    constexpr std::uint64_t mask =
        std::same_as<Value, bool> ? 1 : ~std::uint64_t{0} >> (64 - 8 * sizeof(Value));
    Range range{0, mask};
    if constexpr (requires { Engine::min() < Engine::max(); }) {
      if (static_cast<std::int64_t>(Engine::min()) >= 0) {
        range = {static_cast<std::uint64_t>(Engine::min()),
                 static_cast<std::uint64_t>(Engine::max())};
      }
    }
    const auto fill = [&callable](std::span<std::uint64_t> values) {
      for (std::uint64_t& value : values) {
        value = static_cast<std::uint64_t>(callable()) & mask;
      }
    };
    return detail::test_integers(fill, range, options, description);
  }
}

}  // namespace assay
