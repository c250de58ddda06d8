#include "src/spec/formula.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "assay/error.hpp"
#include "src/support/normal.hpp"
#include "src/support/text.hpp"

namespace assay::spec {
namespace {

constexpr std::size_t longest_formula = 10000;
constexpr int deepest_formula = 100;

double formula_log_gamma(double x) {
  int sign = 0;
  return lgamma_r(x, &sign);
}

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
      {"lgamma", formula_log_gamma},
      {"factorial", [](double x) { return std::tgamma(x + 1); }},
      {"Phi", normal_cdf}};
  for (const auto& [name, function] : functions) {
    parser.DefineFun(name, function);
  }
  parser.DefineFun("pow", +[](double x, double y) { return std::pow(x, y); });
  parser.DefineFun("mod", +[](double x, double y) { return x - y * std::floor(x / y); });
  parser.DefineFun(
      "choose", +[](double n, double k) {
        return k < 0 || k > n ? 0
                              : std::exp(formula_log_gamma(n + 1) - formula_log_gamma(k + 1) -
                                         formula_log_gamma(n - k + 1));
      });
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
  return "";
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
      define_functions(state.parser);
      for (std::size_t i = 0; i < state.values.size(); ++i) {
        state.parser.DefineVar(state.variables[i], &state.values[i]);
      }
      state.parser.SetExpr(state.text);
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
    throw Error(fmt::format("{}: cannot read the formula {}: {}", state.what, in_quotes(state.text),
                            fault));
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
  return state_->parser.Eval();
}

const std::string& Formula::text() const { return state_->text; }

}  // namespace assay::spec
