#include "src/spec/spec.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <limits>

#include "assay/error.hpp"
#include "src/support/text.hpp"

namespace assay {

std::string Parameter::text() const {
  const auto* whole = std::get_if<std::int64_t>(&value);
  if (whole != nullptr && *whole > 65536 && is_power_of_two(static_cast<Uint128>(*whole))) {
    return fmt::format("2^{}", bits_needed(static_cast<Uint128>(*whole)) - 1);
  }
  return std::visit([](const auto& held) { return fmt::to_string(held); }, value);
}

}  // namespace assay

namespace assay::spec {
namespace {

constexpr int deepest_brackets = 32;

Parameter integer_parameter(std::string_view key, const Integer& value) {
  if (!value.full &&
      value.magnitude <= static_cast<Uint128>(std::numeric_limits<std::int64_t>::max())) {
    const auto magnitude = static_cast<std::int64_t>(value.magnitude);
    return {std::string(key), value.negative ? -magnitude : magnitude};
  }
  const std::string sign = value.negative ? "-" : "";
  if (value.full || is_power_of_two(value.magnitude)) {
    return {std::string(key), fmt::format("{}2^{}", sign, bits_needed(value.magnitude - 1))};
  }
  return {std::string(key), sign + decimal(value.magnitude)};
}

}  // namespace

std::string_view name_of(std::string_view specification) {
  return trimmed(specification.substr(0, specification.find('(')));
}

std::vector<std::string_view> split_list(std::string_view text) {
  std::vector<std::string_view> items;
  int depth = 0;
  std::size_t start = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    depth += text[i] == '(' || text[i] == '[' ? 1 : 0;
    depth -= text[i] == ')' || text[i] == ']' ? 1 : 0;
    if (text[i] == ',' && depth == 0) {
      items.push_back(trimmed(text.substr(start, i - start)));
      start = i + 1;
    }
  }
  items.push_back(trimmed(text.substr(start)));
  return items;
}

std::string format_spec(std::string_view name, const std::vector<Parameter>& parameters) {
  std::string text(name);
  for (const Parameter& parameter : parameters) {
    text += fmt::format("{}{}={}", &parameter == parameters.data() ? '(' : ',', parameter.name,
                        parameter.text());
  }
  return parameters.empty() ? text : text + ")";
}

Spec Spec::parse(std::string_view text) {
  text = trimmed(text);
  const std::size_t open = text.find('(');
  Spec spec{std::string(trimmed(text.substr(0, open)))};
  if (open == std::string_view::npos) {
    return spec;
  }
  if (!text.ends_with(')')) {
    throw Error(fmt::format("{} must end with a closing parenthesis", in_quotes(text)));
  }
  const std::string_view inside = trimmed(text.substr(open + 1, text.size() - open - 2));
  if (inside.empty()) {
    return spec;
  }
  int depth = 0;
  for (const char letter : inside) {
    depth += letter == '(' || letter == '[' ? 1 : letter == ')' || letter == ']' ? -1 : 0;
    if (depth > deepest_brackets) {
      spec.refuse(fmt::format("its brackets are more than {} deep", deepest_brackets));
    }
  }
  for (const std::string_view item : split_list(inside)) {
    const std::size_t equals = item.find('=');
    if (equals == std::string_view::npos) {
      spec.refuse(fmt::format("write each parameter as name=value, not {}", in_quotes(item)));
    }
    spec.give(std::string(trimmed(item.substr(0, equals))),
              std::string(trimmed(item.substr(equals + 1))));
  }
  return spec;
}

void Spec::give(std::string key, std::string text, std::string place) {
  if (has(key)) {
    refuse(fmt::format("{} is given twice", in_quotes(key)));
  }
  given_.push_back({std::move(key), std::move(text), std::move(place)});
}

const Spec::Given* Spec::find(std::string_view key) const {
  const auto found = std::ranges::find(given_, key, &Given::key);
  return found == given_.end() ? nullptr : &*found;
}

const std::string* Spec::ask(std::string_view key, bool required) {
  if (std::ranges::find(asked_, key) == asked_.end()) {
    asked_.emplace_back(key);
  }
  if (required && !has(key)) {
    refuse(fmt::format("the parameter '{}' is missing; see 'assay explain {}'", key, name_));
  }
  const Given* given = find(key);
  if (given == nullptr) {
    return nullptr;
  }
  place_ = given->place;
  return &given->text;
}

void Spec::record(Parameter parameter) {
  std::erase_if(in_force_, [&](const Parameter& old) { return old.name == parameter.name; });
  in_force_.push_back(std::move(parameter));
}

Integer Spec::integer(std::string_view key, std::optional<Uint128> fallback) {
  Integer value{fallback.value_or(0)};
  if (const std::string* text = ask(key, !fallback)) {
    const auto parsed = parse_integer(*text);
    if (!parsed) {
      refuse(fmt::format("{} must be a whole number up to 2^128, not {}", key, in_quotes(*text)));
    }
    value = *parsed;
  }
  record(integer_parameter(key, value));
  return value;
}

Uint128 Spec::wide(std::string_view key, std::optional<Uint128> fallback, Uint128 least,
                   Uint128 most) {
  const Integer value = integer(key, fallback);
  if (value.negative || value.full || value.magnitude < least || value.magnitude > most) {
    refuse(
        fmt::format("{} must be from {} to {}, not {}", key, integer_parameter(key, {least}).text(),
                    integer_parameter(key, {most}).text(), integer_parameter(key, value).text()));
  }
  return value.magnitude;
}

std::uint64_t Spec::count(std::string_view key, std::optional<std::uint64_t> fallback,
                          std::uint64_t least, std::uint64_t most) {
  return low_half(wide(key, fallback, least, most));
}

unsigned Spec::small(std::string_view key, std::optional<unsigned> fallback, unsigned least,
                     unsigned most) {
  return static_cast<unsigned>(wide(key, fallback, least, most));
}

unsigned Spec::optional_small(std::string_view key, unsigned fallback, unsigned least,
                              unsigned most) {
  const unsigned value = small(key, fallback, least, most);
  if (value == fallback) {
    in_force_.pop_back();
  }
  return value;
}

std::int64_t Spec::whole(std::string_view key, std::optional<std::int64_t> fallback,
                         std::int64_t least, std::int64_t most) {
  if (fallback && ask(key, false) == nullptr) {
    record({std::string(key), *fallback});
    return *fallback;
  }
  const Parameter given = integer_parameter(key, integer(key));
  const auto* value = std::get_if<std::int64_t>(&given.value);
  if (value == nullptr || *value < least || *value > most) {
    refuse(fmt::format("{} must be from {} to {}, not {}", key, Parameter{"", least}.text(),
                       Parameter{"", most}.text(), given.text()));
  }
  return *value;
}

std::string Spec::text(std::string_view key, std::optional<std::string> fallback) {
  const std::string* given = ask(key, !fallback);
  std::string value = given != nullptr ? *given : std::move(fallback).value_or("");
  if (!value.empty()) {
    record({std::string(key), value});
  }
  return value;
}

std::vector<std::string> Spec::items_of(std::string_view key, std::string_view list) const {
  if (list.starts_with('[') != list.ends_with(']')) {
    refuse(fmt::format("the brackets of {} do not match", key));
  }
  const auto parts = split_list(list.starts_with('[') ? list.substr(1, list.size() - 2) : list);
  if (std::ranges::find(parts, "") != parts.end()) {
    refuse(fmt::format("{} has an empty item", key));
  }
  return {parts.begin(), parts.end()};
}

std::vector<double> Spec::reals_of(std::string_view key, std::string_view list) const {
  std::vector<double> values;
  for (const std::string& item : items_of(key, list)) {
    const auto value = parse_real(item);
    if (!value) {
      refuse(fmt::format("{} must be a list of numbers such as [1,2.5], but holds {}", key,
                         in_quotes(item)));
    }
    values.push_back(*value);
  }
  return values;
}

std::vector<std::string> Spec::items(std::string_view key) { return items_of(key, text(key)); }

std::vector<double> Spec::reals(std::string_view key) { return reals_of(key, text(key)); }

std::vector<std::vector<double>> Spec::matrix(std::string_view key) {
  std::vector<std::vector<double>> rows;
  for (const std::string& row : items(key)) {
    if (!row.starts_with('[')) {
      refuse(fmt::format("{} must be a matrix such as [[1,0],[0,1]]", key));
    }
    rows.push_back(reals_of(key, row));
    if (rows.back().size() != rows.front().size()) {
      refuse(fmt::format("row {} of {} has {} entries, but row 1 has {}", rows.size(), key,
                         rows.back().size(), rows.front().size()));
    }
  }
  return rows;
}

double Spec::real(std::string_view key, std::optional<double> fallback, double least, double most) {
  double value = fallback.value_or(0);
  if (const std::string* text = ask(key, !fallback)) {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    const auto parsed = *text == "inf" ? infinity : *text == "-inf" ? -infinity : parse_real(*text);
    if (!parsed || *parsed < least || *parsed > most) {
      refuse(fmt::format("{} must be a number from {} to {}, not {}", key, least, most,
                         in_quotes(*text)));
    }
    value = *parsed;
  }
  record({std::string(key), value});
  return value;
}

std::string Spec::choice(std::string_view key, std::initializer_list<std::string_view> choices) {
  const std::string* text = ask(key, false);
  std::string value = text != nullptr ? *text : std::string(*choices.begin());
  if (std::ranges::find(choices, value) == choices.end()) {
    refuse(fmt::format("{} must be one of {}, not {}", key,
                       fmt::join(choices.begin(), choices.end(), ", "), in_quotes(value)));
  }
  record({std::string(key), value});
  return value;
}

std::vector<Integer> Spec::list(std::string_view key) {
  const std::string* text = ask(key, false);
  if (text == nullptr) {
    return {};
  }
  if (std::ranges::count(*text, '[') != std::ranges::count(*text, ']')) {
    refuse(fmt::format("the brackets of {} do not match", key));
  }
  std::string flat = *text;
  std::ranges::replace(flat, '[', ' ');
  std::ranges::replace(flat, ']', ' ');
  std::vector<Integer> values;
  for (const std::string_view item : split_list(flat)) {
    const auto value = parse_integer(item);
    if (!value) {
      refuse(fmt::format("{} must be a list of whole numbers such as [1,2,3], but holds {}", key,
                         in_quotes(item)));
    }
    values.push_back(*value);
  }
  record({std::string(key), *text});
  return values;
}

void Spec::refuse(std::string_view reason) const {
  throw Error(fmt::format("{}: {}", printable(name_), reason));
}

void Spec::finish() {
  for (const auto& [key, text, place] : given_) {
    if (std::ranges::find(asked_, key) == asked_.end()) {
      place_ = place;
      refuse(fmt::format("there is no parameter {}.{} It takes {}", in_quotes(key),
                         suggestion(key, asked_),
                         asked_.empty() ? "none" : fmt::to_string(fmt::join(asked_, ", "))));
    }
  }
}

}  // namespace assay::spec
