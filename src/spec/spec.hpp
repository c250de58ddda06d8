// A name with named parameters, such as lcg(a=16807,c=0,m=2^31-1).
#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "assay/parameter.hpp"
#include "src/spec/number.hpp"

namespace assay::spec {

/// Each getter checks one parameter and records the value in force, given or not. `finish` then
/// refuses any parameter that no getter asked for. All errors are thrown as assay::Error.
class Spec {
 public:
  explicit Spec(std::string name) : name_(std::move(name)) {}

  static Spec parse(std::string_view text);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool has(std::string_view key) const { return find(key) != nullptr; }
  [[nodiscard]] bool empty() const { return given_.empty(); }

  /// Gives a parameter its text. It is an error to give one twice. `place` says where it stands in
  /// a file.
  void give(std::string key, std::string text, std::string place = "");

  /// The place of the parameter that was looked at last, which is the one that an error is about.
  [[nodiscard]] const std::string& place() const { return place_; }

  /// With no `fallback`, the parameter is required.
  Integer integer(std::string_view key, std::optional<Uint128> fallback = std::nullopt);
  Uint128 wide(std::string_view key, std::optional<Uint128> fallback, Uint128 least, Uint128 most);
  std::uint64_t count(std::string_view key, std::optional<std::uint64_t> fallback,
                      std::uint64_t least, std::uint64_t most);
  unsigned small(std::string_view key, std::optional<unsigned> fallback, unsigned least,
                 unsigned most);
  /// Recorded only if it differs from `fallback`: for settings that most users never meet.
  unsigned optional_small(std::string_view key, unsigned fallback, unsigned least, unsigned most);
  std::int64_t whole(std::string_view key, std::optional<std::int64_t> fallback, std::int64_t least,
                     std::int64_t most);
  /// "inf" and "-inf" are read where the bounds allow them.
  double real(std::string_view key, std::optional<double> fallback, double least, double most);

  /// The text as it was given, such as a formula or another specification.
  std::string text(std::string_view key, std::optional<std::string> fallback = std::nullopt);

  /// The items of a required list such as [a,b(c=1,d=2)]. A single item needs no brackets.
  std::vector<std::string> items(std::string_view key);
  /// Finite numbers, as [1,2.5].
  std::vector<double> reals(std::string_view key);
  /// Rows of equal length, as [[1,0],[0,1]].
  std::vector<std::vector<double>> matrix(std::string_view key);

  /// One of `choices`; the first is the default.
  std::string choice(std::string_view key, std::initializer_list<std::string_view> choices);

  /// A bracketed list, with nested brackets flattened; empty if the parameter is absent.
  std::vector<Integer> list(std::string_view key);

  /// Throws "name: reason".
  [[noreturn]] void refuse(std::string_view reason) const;

  void finish();

  [[nodiscard]] const std::vector<Parameter>& in_force() const { return in_force_; }

 private:
  struct Given {
    std::string key;
    std::string text;
    std::string place;
  };

  [[nodiscard]] const Given* find(std::string_view key) const;
  const std::string* ask(std::string_view key, bool required);
  void record(Parameter parameter);
  [[nodiscard]] std::vector<std::string> items_of(std::string_view key,
                                                  std::string_view list) const;
  [[nodiscard]] std::vector<double> reals_of(std::string_view key, std::string_view list) const;

  std::string name_;
  std::string place_;
  std::vector<Given> given_;
  std::vector<std::string> asked_;
  std::vector<Parameter> in_force_;
};

/// The name before any parenthesis.
std::string_view name_of(std::string_view specification);

/// Splits at the commas that lie outside all brackets.
std::vector<std::string_view> split_list(std::string_view text);

/// "name(key=value,...)", or the bare name.
std::string format_spec(std::string_view name, const std::vector<Parameter>& parameters);

}  // namespace assay::spec
