#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"
#include "src/laws/problems/makers.hpp"
#include "src/support/text.hpp"

namespace assay::problems {

std::span<const Definition> definitions() {
  static const std::vector<Definition> table{
      {"bridge", "the mean shortest route through five uniform links: 1339/1440",
       "Link i is uniform up to a = (1,2,3,1,2), and the routes are 1-4, 2-5, 1-3-5 and 2-3-4. Its "
       "controls are the shorter of the first two routes, the first route, and link 3. Its "
       "gradient "
       "in a is (191/480, 91/2880, 11/4320, 191/480, 91/2880).",
       bridge},
      {"bridge_variance", "the variance of that route, as a function of two means",
       "46/45 - (1339/1440)^2.", bridge_variance},
      {"bridge_failure", "the chance that every route of the bridge is cut",
       "Each link is down with probability p=0.01: 2p^2 + 2p^3 - 5p^4 + 2p^5. A proposal's "
       "parameters are the log odds that each link is down.",
       bridge_failure},
      {"exponential_bridge", "the bridge with link 1 exponential of mean 3: 1.544512",
       "Its slope in that mean is 0.093283.", exponential_bridge},
      {"exp_sqrt", "exp(sqrt(x)) on [0,1]: 2", "Its control is x.", exp_sqrt},
      {"minus_log", "-log(x) on [0,1], the mean of an exponential: 1", "Its control is x.",
       minus_log},
      {"singular", "x^-0.49 exp(-x) on [0,1]: 1.458168",
       "A plain draw barely has a variance. Its proposal is Beta(0.51,1).", singular},
      {"sine_ratio", "sin(x) exp(-x-y) / log(1+x) on the unit square: 0.4549524",
       "Its controls are x and y.", sine_ratio},
      {"bell", "exp(-x^2/2) on [-2,2]: 2.392576", "Its control is x^2.", bell},
      {"log_bell", "log|x| exp(-(x+1)^2/8) on the line: 0.891991", "x is drawn from N(-1,4).",
       log_bell},
      {"normal_ratio", "the mean of Y/(1+|X|) for correlated normals: 0.471902",
       "The means are 0 and 1, the variances 4 and 9, and the covariance 3. It may be conditioned "
       "on X.",
       normal_ratio},
      {"lognormal_mean", "the mean of exp(sdlog Z), as skewed as you like", "It takes sdlog=1.",
       lognormal_mean},
      {"ratio_of_means", "the mean of U exp(U) over that of exp(U): 1/(e-1)", "U is uniform.",
       ratio_of_means},
      {"integral", "your own formula on the unit cube, with --truth",
       "integral(of=exp(x)), or integral(of=x1*x2,dimension=2). Each coordinate is a control.",
       integral},
      {"normal_tail", "P(Z > level) for a standard normal",
       "It takes level=3. Its proposal is the N(m,1) of least variance. Its gradient is in the "
       "mean "
       "of Z; the integrand is an indicator, so the pathwise method fails on it.",
       normal_tail},
      {"normal_excess", "the same chance, from draws of level + an exponential",
       "It takes level=4. A proposal's parameter is the exponential's rate; the nominal one is 1.",
       normal_excess},
      {"rare_minimum", "the chance that five uniforms all reach 0.999: 1e-15",
       "It takes level=0.999 and dimension=5.", rare_minimum},
      {"ruin", "the chance that an insurer is ever ruined: 0.01465251",
       "Claims of law Exp(1) arrive at rate 1. It takes premium=1.25 and reserve=20.", ruin},
      {"european_call", "a European call: 10.450584, with delta 0.636831",
       "The spot is 100, the rate 0.05, the volatility 0.2 and the term a year. It takes "
       "strike=100. Its control is the final price.",
       european_call},
      {"asian_call", "a call on the average of twelve monthly prices: 6.156041",
       "The market is that of european_call. It takes average=arithmetic, whose control is the "
       "geometric call, or average=geometric: 5.940200.",
       asian_call},
      {"exponential_rate", "the rate 2 of an exponential sample, as 1 / its mean",
       "The statistic is skewed, and has a bias of 2/(N-1).", exponential_rate},
      {"normal_median", "the median 1 of a normal sample", "The statistic is not smooth.",
       normal_median},
      {"regression_slope", "the slope 2 of a line with exponential noise",
       "The regressor is evenly spaced.", regression_slope},
      {"series_mean", "the mean 1 of an autoregressive series",
       "It takes phi=0.5. A bootstrap that ignores the order of the values fails on it.",
       series_mean},
      {"kalman", "the last state of a linear Gaussian model, by the Kalman filter",
       "X(0) is N(0,1), X(t) = persistence X(t-1) + N(0,1), and Y(t) = X(t) + N(0,noise^2). It "
       "takes "
       "persistence=0.9, noise=1 and observations=[...], of which there are eight by default.",
       kalman}};
  return table;
}

Problem make_problem(std::string_view specification) {
  spec::Spec spec = spec::Spec::parse(specification);
  const auto found = std::ranges::find(definitions(), spec.name(), &Definition::name);
  if (found == definitions().end()) {
    throw Error(fmt::format("there is no problem {}.{} See 'assay list'", in_quotes(spec.name()),
                            suggestion(spec.name(), names_in(definitions()))));
  }
  Problem problem = found->make(spec);
  spec.finish();
  problem.name = spec::format_spec(spec.name(), spec.in_force());
  return problem;
}

}  // namespace assay::problems
