// Defects that have shipped in widely used libraries. Each must fail, and its repaired twin pass.
#include <algorithm>
#include <numeric>

#include "assay/run/test_sampler.hpp"
#include "assay/samplers/variates.hpp"
#include "test/helpers.hpp"
#include "test/subjects/sampler/ziggurat.hpp"

namespace assay::testing {
namespace {

// `make(true)` is the defect. The twin gets as many draws as the defect needed, or a million.
template <class Make>
Result fails_unlike_its_twin(const Law& law, Make make) {
  Result defect = test_sampler(make(true), law);
  const Result twin =
      test_sampler(make(false), law, {.count = std::max<std::uint64_t>(defect.count, 1'000'000)});
  INFO(defect << twin);
  CHECK(defect.verdict == Verdict::fail);
  CHECK(twin.passed());
  return defect;
}

Result ziggurat_fails(const Law& law, bool normal, Ziggurat::Defect defect) {
  return fails_unlike_its_twin(
      law, [=](bool broken) { return Ziggurat(normal, broken ? defect : Ziggurat::Defect::none); });
}

std::int64_t waiting_time_binomial(RandomBits& bits, double n, double log_failure) {
  std::int64_t count = -1;
  for (double trials = 0; trials <= n; ++count) {  // NOLINT(bugprone-float-loop-counter)
    trials += std::floor(std::log(bits.uniform()) / log_failure) + 1;
  }
  return count;
}

}  // namespace

TEST_CASE("a rejection candidate that is truncated, not floored, fails") {
  fails_unlike_its_twin("binomial(n=1000,p=0.001238)", [](bool broken) {
    std::vector<double> masses{std::pow(1 - 0.001238, 1000)};
    for (int k = 0; k < 30; ++k) {
      masses.push_back(masses.back() * (1000 - k) / (k + 1) * 0.001238 / (1 - 0.001238));
    }
    return [=](RandomBits& bits) {
      for (;;) {
        const double candidate = 32 * bits.uniform() - 2;
        const auto k = static_cast<int>(broken ? candidate : std::floor(candidate));
        if (k >= 0 && 0.36 * bits.uniform() < masses[static_cast<std::size_t>(k)]) {
          return k;
        }
      }
    };
  });
}

TEST_CASE("a binomial that rounds 1 - p before its logarithm fails") {
  fails_unlike_its_twin("binomial(n=64279706454719456,p=6.27043e-17)", [](bool broken) {
    const double log_failure = broken ? std::log(1 - 6.27043e-17) : std::log1p(-6.27043e-17);
    return [=](RandomBits& bits) {
      return waiting_time_binomial(bits, 64279706454719456.0, log_failure);
    };
  });
}

TEST_CASE("an integer that passes through a double fails") {
  const Result result = fails_unlike_its_twin("binomial(n=2^56,p=0.5)", [](bool broken) {
    return [=](RandomBits& bits) {
      const std::int64_t k = binomial_variate(bits, std::int64_t{1} << 56, 0.5);
      return broken ? static_cast<std::int64_t>(static_cast<double>(k)) : k;
    };
  });
  CHECK_THAT(findings(result), has("residues"));
  CHECK_THAT(result.likely_cause, has("double"));
}

TEST_CASE("a word modulo the range fails") {
  fails_unlike_its_twin("discrete_uniform(low=0,high=3e9-1)", [](bool broken) {
    return [=](RandomBits& bits) { return (broken ? bits() >> 32 : bits()) % 3'000'000'000; };
  });
}

TEST_CASE("a word scaled to the range without rejection fails") {
  const Result result =
      fails_unlike_its_twin("discrete_uniform(low=0,high=3221225471)", [](bool broken) {
        return [=](RandomBits& bits) {
          return broken ? (bits() >> 32) * 3 / 4 : uniform_below(bits, std::uint64_t{3} << 30);
        };
      });
  CHECK_THAT(findings(result), has("divided by 3"));
}

TEST_CASE("a rare event that is compared with a coarse uniform fails") {
  fails_unlike_its_twin("bernoulli(p=1e-9)", [](bool broken) {
    return [=](RandomBits& bits) {
      return (broken ? static_cast<double>(bits() >> 41) * 0x1p-23 : bits.uniform()) < 1e-9;
    };
  });
}

TEST_CASE("a ziggurat with the next layer's heights fails") {
  ziggurat_fails("exponential", false, Ziggurat::Defect::next_heights);
}

TEST_CASE("a ziggurat that enters its tail from the wrong layer fails") {
  CHECK_THAT(findings(ziggurat_fails("normal", true, Ziggurat::Defect::wrong_tail_layer)),
             has("of draws lie"));
}

TEST_CASE("a ziggurat whose layer and coordinate share bits fails") {
  CHECK_THAT(findings(ziggurat_fails("normal", true, Ziggurat::Defect::shared_bits)), has("ties"));
}

TEST_CASE("a uniform float that can round up to 1 fails") {
  const Result result = fails_unlike_its_twin("uniform(open=high)", [](bool broken) {
    return [=](RandomBits& bits) {
      return broken ? static_cast<float>(bits()) * 0x1p-64F
                    : static_cast<float>(bits() >> 40) * 0x1p-24F;
    };
  });
  CHECK_THAT(findings(result), has("[all ones]") && has("open end"));
}

TEST_CASE("a Dirichlet whose gammas all underflow fails") {
  fails_unlike_its_twin("dirichlet(alpha=[1e-4,1e-5,1e-4])", [](bool broken) {
    return [=](RandomBits& bits) {
      std::array<double, 3> parts{1e-4, 1e-5, 1e-4};
      for (double& part : parts) {
        part = std::log(standard_gamma(bits, 1 + part)) + std::log(bits.uniform()) / part;
      }
      const double shift = broken ? 0 : std::ranges::max(parts);
      std::ranges::transform(parts, parts.begin(), [=](double x) { return std::exp(x - shift); });
      const double total = std::reduce(parts.begin(), parts.end());
      std::ranges::transform(parts, parts.begin(), [=](double x) { return x / total; });
      return parts;
    };
  });
}

TEST_CASE("a truncated normal that inverts a cdf of 1 fails") {
  fails_unlike_its_twin("truncated(of=normal,low=10)", [](bool broken) {
    return [=, normal = Law("normal")](RandomBits& bits) {
      if (broken) {
        const double p = std::lerp(normal.cdf(10), 1.0, bits.uniform());
        return p < 1 ? normal.quantile(p) : HUGE_VAL;
      }
      for (;;) {
        const double x = std::sqrt(100 - 2 * std::log(bits.uniform()));
        if (bits.uniform() * x < 10) {
          return x;
        }
      }
    };
  });
}

TEST_CASE("a permutation that sorts by keys with ties fails") {
  fails_unlike_its_twin("permutation(n=6)", [](bool broken) {
    return [=](RandomBits& bits) {
      std::array<std::pair<std::uint64_t, int>, 6> keyed;
      int next = 0;
      std::ranges::generate(keyed, [&] { return std::pair(bits() >> (broken ? 58 : 0), next++); });
      std::ranges::sort(keyed);
      std::array<int, 6> order{};
      std::ranges::transform(keyed, order.begin(), [](const auto& item) { return item.second; });
      return order;
    };
  });
}

TEST_CASE("twelve uniforms for a normal fail") {
  const Result result = fails_unlike_its_twin("normal", [](bool broken) {
    return [=](RandomBits& bits) {
      double sum = -6;
      for (int i = 0; i < 12; ++i) {
        sum += bits.uniform();
      }
      return broken ? sum : standard_normal(bits);
    };
  });
  CHECK_THAT(findings(result), has("kurtosis"));
}

}  // namespace assay::testing
