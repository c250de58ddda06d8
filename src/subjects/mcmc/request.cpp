#include "src/subjects/mcmc/request.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "assay/error.hpp"
#include "src/spec/spec.hpp"
#include "src/support/text.hpp"

namespace assay::mcmc {
namespace {

// "a,b" or "[a,b]".
std::vector<std::string_view> items_in(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with('[') && text.ends_with(']')) {
    text = text.substr(1, text.size() - 2);
  }
  std::vector<std::string_view> items = spec::split_list(text);
  std::ranges::transform(items, items.begin(), trimmed);
  return items;
}

bool in_name(char letter) {
  return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_';
}

// Those of x, y, z and x1 to x99 that the formula names.
std::vector<std::string> usual_variables(std::string_view formula) {
  std::vector<std::string> words(1);
  for (const char letter : formula) {
    if (in_name(letter)) {
      words.back() += letter;
    } else {
      words.emplace_back();
    }
  }
  std::vector<std::string> names{"x", "y", "z"};
  for (int i = 1; i < 100; ++i) {
    names.push_back(fmt::format("x{}", i));
  }
  std::erase_if(names, [&](const std::string& name) {
    return std::ranges::find(words, name) == words.end();
  });
  return names.empty() ? std::vector<std::string>{"x"} : names;
}

std::vector<std::string> variables_in(std::string_view list) {
  std::vector<std::string> names;
  for (const std::string_view name : items_in(list)) {
    if (name.empty() || !std::ranges::all_of(name, in_name) ||
        std::isdigit(static_cast<unsigned char>(name[0])) != 0) {
      throw Error(fmt::format("--variables: {} is not a name", in_quotes(name)));
    }
    if (std::ranges::find(names, name) != names.end()) {
      throw Error(fmt::format("--variables: {} is given twice", in_quotes(name)));
    }
    names.emplace_back(name);
  }
  return names;
}

double support_end(std::string_view text) {
  text = trimmed(text);
  return text == "inf"    ? HUGE_VAL
         : text == "-inf" ? -HUGE_VAL
                          : spec::parse_number("an end of --support", text);
}

std::vector<Support> supports_in(std::string_view list) {
  std::vector<Support> sides;
  for (const std::string_view side : items_in(list)) {
    const std::size_t dots = side.find("..");
    if (dots == std::string_view::npos) {
      throw Error(
          fmt::format("--support must be LOW..HIGH, such as 0..inf, not {}", in_quotes(side)));
    }
    sides.push_back({support_end(side.substr(0, dots)), support_end(side.substr(dots + 2))});
  }
  return sides;
}

}  // namespace

std::vector<subjects::Setting> kernel_settings() {
  return {
      {"target", "TARGET", "A kernel's target, such as two_modes or 'gamma(shape=2)'", false, true},
      {"log-density", "FORMULA", "Your own target, such as '-x^4-(y-x)^2'", false, true},
      {"variables", "A,B,...", "Its variables (default: those of x, y, z, x1, x2, ... in it)",
       false, true},
      {"support", "LOW..HIGH,...", "Their range: one for all, or one for each", false, true},
      {"integer", "", "They are whole numbers", false, true},
      {"start", "X,Y,...", "Where a kernel's (first long) chain starts", false, true},
      {"steps", "N", "The length of each chain from an exact draw (default 10)"},
      {"relaxation", "N",
       "The slowest relaxation, in steps, that counts as moving (default 50000)"},
      {"reversible", "", "Test detailed balance even if the kernel does not claim it"}};
}

Target target_of(const subjects::Request& request) {
  if (const auto name = request.text("target")) {
    request.refuse({"log-density"}, "and --target cannot both be given");
    request.refuse({"variables", "support", "integer"}, "is for --log-density");
    return make_target(*name);
  }
  const auto formula = request.text("log-density");
  if (!formula) {
    throw Error(fmt::format(
        "the kernel {} needs --target, such as --target 'gamma(shape=2)', or --log-density",
        in_quotes(request.subject())));
  }
  const auto variables = request.text("variables");
  const auto support = request.text("support");
  return targets::formula_target(
      *formula, variables ? variables_in(*variables) : usual_variables(*formula),
      support ? supports_in(*support) : std::vector<Support>{}, request.flag("integer"));
}

targets::State start_of(const subjects::Request& request) {
  targets::State start;
  if (const auto text = request.text("start")) {
    for (const std::string_view item : items_in(*text)) {
      start.push_back(spec::parse_number("--start", item));
    }
    if (start.empty()) {
      throw Error("--start needs a number for each coordinate");
    }
  }
  return start;
}

}  // namespace assay::mcmc
