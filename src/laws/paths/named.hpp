// The laws of the named processes: the transitions of the diffusions, and the kernels of the
// chains.
#pragma once

#include <fmt/format.h>

#include <cmath>

#include "assay/error.hpp"
#include "src/laws/paths/normal_steps.hpp"
#include "src/laws/paths/transitions.hpp"

namespace assay::paths {

using Given = std::span<const double>;
using Written = std::span<double>;

inline LawMaker brownian_motion(std::size_t dimension, double mu, double sigma) {
  const auto step = [=](double s, double t, Given x, Written mean, Written covariance) {
    for (std::size_t i = 0; i < dimension; ++i) {
      mean[i] = x[i] + mu * (t - s);
      covariance[i * dimension + i] = sigma * sigma * (t - s);
    }
  };
  return normal_steps({.dimension = dimension, .step = step, .brownian = {{sigma, mu == 0}}});
}

inline LawMaker brownian_bridge(double end, double duration, double sigma) {
  const auto step = [=](double s, double t, Given x, Written mean, Written covariance) {
    if (s >= duration) {
      throw Error(fmt::format("the bridge ends at time {}, but a path goes on to time {:.6g}",
                              duration, t));
    }
    // The last time of a grid may miss the end by rounding.
    const double left = duration - t < 1e-5 * duration ? 0 : (duration - t) / (duration - s);
    mean[0] = left * x[0] + (1 - left) * end;
    covariance[0] = sigma * sigma * (t - s) * left;
  };
  return normal_steps({.step = step, .brownian = {{sigma, false}}});
}

inline LawMaker geometric_motion(double mu, double sigma) {
  const auto step = [=](double s, double t, Given x, Written mean, Written covariance) {
    covariance[0] = sigma * sigma * (t - s);
    mean[0] = x[0] + mu * (t - s) - covariance[0] / 2;
  };
  return normal_steps({.step = step, .logarithmic = true, .brownian = {{sigma, false}}});
}

inline LawMaker ornstein_uhlenbeck(double theta, double mean, double sigma) {
  const auto step = [=](double s, double t, Given x, Written centre, Written covariance) {
    centre[0] = mean + (x[0] - mean) * std::exp(-theta * (t - s));
    covariance[0] = -sigma * sigma * std::expm1(-2 * theta * (t - s)) / (2 * theta);
  };
  return normal_steps({.step = step});
}

/// X(t) / c is noncentral chi-square, with c = sigma^2 (1 - exp(-theta t)) / (4 theta).
inline LawMaker cox_ingersoll_ross(double theta, double mean, double sigma) {
  const double rate = sigma * sigma;
  const auto split = [=](double s, double t, double x, double y) {
    const double c = -rate * std::expm1(-theta * (t - s)) / (4 * theta);
    return laws::noncentral_split(4 * theta * mean / rate, x * std::exp(-theta * (t - s)) / c,
                                  y / c);
  };
  const auto moments = [=](double span, double x) {
    const double kept = std::exp(-theta * span);
    return Forecast{mean + (x - mean) * kept,
                    rate / theta * (1 - kept) * (x * kept + mean * (1 - kept) / 2)};
  };
  return transitions({.split = split, .least = 0, .moments = moments, .forgetting = theta});
}

inline LawMaker bridge_maxima(double end) {
  const auto split = [end](double, double, double, double y) {
    return laws::exponential_split(2 * y * (y - end));
  };
  return transitions({.split = split, .least = std::max(end, 0.0), .leaps = false});
}

using MoveList = std::vector<processes::Move>;

/// A state outside the chain's space has no moves.
template <class Moves>
processes::MarkovChain chain_on(double least, double most, const Moves& moves) {
  const auto kernel = [=](std::int64_t, const processes::State& from) {
    const double k = from[0];
    MoveList list = k >= least && k <= most && k == std::floor(k) ? moves(k) : MoveList{};
    std::erase_if(list, [](const processes::Move& move) { return move.weight <= 0; });
    return list;
  };
  return {.kernel = kernel, .varies = false};
}

inline processes::MarkovChain simple_walk(double up, double hold) {
  return chain_on(-0x1p53, 0x1p53, [=](double k) {
    return MoveList{{{k - 1}, (1 - hold) * (1 - up)}, {{k}, hold}, {{k + 1}, (1 - hold) * up}};
  });
}

inline processes::MarkovChain graph_walk(const processes::Rows& edges) {
  return chain_on(-0x1p53, 0x1p53, [edges](double k) {
    MoveList moves;
    for (const std::vector<double>& edge : edges) {
      for (std::size_t end = 0; end < 2; ++end) {
        if (edge[end] == k) {
          moves.push_back({{edge[1 - end]}, 0});
        }
      }
    }
    for (processes::Move& move : moves) {
      move.weight = 1 / static_cast<double>(moves.size());
    }
    return moves;
  });
}

inline processes::MarkovChain ehrenfest(unsigned balls) {
  return chain_on(0, balls, [n = static_cast<double>(balls)](double k) {
    return MoveList{{{k - 1}, k / n}, {{k + 1}, (n - k) / n}};
  });
}

inline processes::MarkovChain hypercube(unsigned bits) {
  return chain_on(0, std::exp2(bits) - 1, [bits](double k) {
    MoveList moves(bits);
    for (unsigned bit = 0; bit < bits; ++bit) {
      const double place = std::exp2(bit);
      moves[bit] = {{std::fmod(k, 2 * place) < place ? k + place : k - place}, 1.0 / bits};
    }
    return moves;
  });
}

inline processes::MarkovChain moran(unsigned size, double mutation) {
  return chain_on(0, size, [n = static_cast<double>(size), p = mutation](double k) {
    const auto gain = [&](double own) {
      return (n - own) * (own * (1 - p) + (n - own) * p) / (n * n);
    };
    return MoveList{{{k - 1}, gain(n - k)}, {{k}, 1 - gain(k) - gain(n - k)}, {{k + 1}, gain(k)}};
  });
}

}  // namespace assay::paths
