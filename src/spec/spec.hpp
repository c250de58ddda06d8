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
  double real(std::string_view key, double fallback, double least, double most);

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

  std::string name_;
  std::string place_;
  std::vector<Given> given_;
  std::vector<std::string> asked_;
  std::vector<Parameter> in_force_;
};

/// Splits at the commas that lie outside all brackets.
std::vector<std::string_view> split_list(std::string_view text);

/// "name(key=value,...)", or the bare name.
std::string format_spec(std::string_view name, const std::vector<Parameter>& parameters);

}  // namespace assay::spec
