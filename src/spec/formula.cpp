#include "src/spec/formula.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include <utility>
#include "assay/error.hpp"
#include "src/spec/special_functions.hpp"
#include "src/support/normal.hpp"
#include "src/support/text.hpp"

namespace assay::spec {
namespace {

constexpr std::size_t longest_formula = 10000;
constexpr int deepest_formula = 100;

// The inverse hyperbolic functions replace muparser's own, which lose digits near zero.
void define_functions(mu::Parser& parser) {
  parser.DefineConst("pi", std::numbers::pi);
  parser.DefineConst("e", std::numbers::e);
  parser.DefineConst("inf", HUGE_VAL);
  using Unary = double (*)(double);
  const std::initializer_list<std::pair<const char*, Unary>> functions{
      {"log", [](double x) { return std::log(x); }},
      {"log1p", [](double x) { return std::log1p(x); }},
      {"expm1", [](double x) { return std::expm1(x); }},
      {"asinh", [](double x) { return std::asinh(x); }},
      {"atanh", [](double x) { return std::atanh(x); }},
      {"erf", [](double x) { return std::erf(x); }},
      {"erfc", [](double x) { return std::erfc(x); }},
      {"floor", [](double x) { return std::floor(x); }},
      {"ceil", [](double x) { return std::ceil(x); }},
      {"gamma", [](double x) { return std::tgamma(x); }},
      {"lgamma", log_gamma},
      {"factorial", [](double x) { return std::tgamma(x + 1); }},
      {"Phi", normal_cdf}};
  for (const auto& [name, function] : functions) {
    parser.DefineFun(name, function);
  }
  using Binary = double (*)(double, double);
  const std::initializer_list<std::pair<const char*, Binary>> binary{
      {"pow", [](double x, double y) { return std::pow(x, y); }},
      {"mod", [](double x, double y) { return x - y * std::floor(x / y); }},
      {"choose", choose},
      {"lchoose", log_choose},
      {"beta", beta},
      {"lbeta", log_beta},
      {"gammainc", gamma_below},
      {"gammaincc", gamma_above},
      {"besseli", bessel_i},
      {"besselj", bessel_j},
      {"besselk", bessel_k},
      {"bessely", bessel_y}};
  for (const auto& [name, function] : binary) {
    parser.DefineFun(name, function);
  }
  parser.DefineFun("betainc", beta_below);
}

// A negative value that a grid has put after a minus sign. The length stays, for messages.
std::string without_double_signs(std::string text) {
  for (std::size_t at = text.find("--"); at != std::string::npos; at = text.find("--", at)) {
    text.replace(at, 2, " +");
  }
  return text;
}

// a<x<b would compare the 0 or 1 of a<x with b.
bool chains_comparisons(std::string_view text) {
  // At each depth of parentheses, the kind of the comparison that is under way.
  std::string open(1, ' ');
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char letter = text[i];
    if (letter == '(') {
      open += ' ';
    } else if (letter == ')' && open.size() > 1) {
      open.pop_back();
    } else if (std::string_view("&|?:,").find(letter) != std::string_view::npos) {
      open.back() = ' ';
    } else if (std::string_view("<>=!").find(letter) != std::string_view::npos) {
      const char kind = letter == '<' || letter == '>' ? '<' : '=';
      if (std::exchange(open.back(), kind) == kind) {
        return true;
      }
      i += text.substr(i + 1).starts_with('=') ? 1U : 0U;
    }
  }
  return false;
}

// Returns what is wrong with the text before parsing, or nothing.
std::string formula_fault(std::string_view text) {
  if (text.size() > longest_formula) {
    return fmt::format("it is longer than {} characters", longest_formula);
  }
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    depth += text[i] == '(' ? 1 : text[i] == ')' ? -1 : 0;
    if (depth > deepest_formula) {
      return fmt::format("its parentheses are more than {} deep", deepest_formula);
    }
    const bool comparison = (i > 0 && std::string_view("<>=!").find(text[i - 1]) < 4) ||
                            text.substr(i).starts_with("==");
    if (text[i] == '=' && !comparison) {
      return "write == to compare";
    }
    if (text.substr(i).starts_with("**")) {
      return "write a power as x^2";
    }
  }
  return chains_comparisons(text) ? "write a<x<b as a<x && x<b" : "";
}

}  // namespace

struct Formula::State {
  std::string what;
  std::string text;
  std::vector<std::string> variables;
  std::vector<double> values;
  mu::Parser parser;
};

Formula::Formula(std::string what, std::string text, std::vector<std::string> variables)
    : state_(std::make_unique<State>()) {
  State& state = *state_;
  state.what = std::move(what);
  state.text = std::move(text);
  state.variables = std::move(variables);
  state.values.resize(state.variables.size());
  std::string fault = formula_fault(state.text);
  try {
    if (fault.empty()) {
      // It would turn (x-5)/3 into x/3 - 5/3, which is not 0 at 5.
      state.parser.EnableOptimizer(false);
      define_functions(state.parser);
      for (std::size_t i = 0; i < state.values.size(); ++i) {
        state.parser.DefineVar(state.variables[i], &state.values[i]);
      }
      state.parser.SetExpr(without_double_signs(state.text));
      state.parser.Eval();
      fault = state.parser.GetNumResults() == 1 ? "" : "a comma splits it; decimals take a point";
    }
  } catch (const mu::ParserError& error) {
    fault = printable(error.GetMsg());
    if (fault.ends_with('.')) {
      fault.pop_back();
    }
    if (error.GetCode() == mu::ecUNASSIGNABLE_TOKEN && !state.variables.empty()) {
      fault += fmt::format(". Its variables are {}", fmt::join(state.variables, ", "));
    }
  }
  if (!fault.empty()) {
    throw FormulaError(fmt::format("{}: cannot read the formula {}: {}", state.what,
                                   in_quotes(state.text), fault));
  }
}

Formula::Formula(const Formula& other)
    : Formula(other.state_->what, other.state_->text, other.state_->variables) {}

Formula::Formula(Formula&& other) noexcept = default;

Formula& Formula::operator=(Formula other) noexcept {
  std::swap(state_, other.state_);
  return *this;
}

Formula::~Formula() = default;

double Formula::operator()(std::span<const double> values) const {
  std::ranges::copy(values.first(state_->values.size()), state_->values.begin());
  try {
    return state_->parser.Eval();
  } catch (const mu::ParserError& error) {
    throw FormulaError(fmt::format("{}: cannot compute the formula {}: {}", state_->what,
                                   in_quotes(state_->text), printable(error.GetMsg())));
  }
}

const std::string& Formula::text() const { return state_->text; }

}  // namespace assay::spec
