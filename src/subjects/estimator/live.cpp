#include "src/subjects/estimator/live.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "assay/error.hpp"
#include "assay/estimators/monte_carlo.hpp"
#include "src/subjects/estimator/plots.hpp"
#include "src/subjects/estimator/replicator.hpp"
#include "src/subjects/estimator/weights.hpp"
#include "src/support/text.hpp"

namespace assay::estimator {
namespace {

// The independent series of random bits in an attempt.
enum Purpose : std::uint8_t { tested, coarse, probing, compared, weighed, tuning, first_rung };

// Up to three sizes below the one under test, and above it if that leaves fewer than two.
std::vector<std::size_t> other_sizes(std::size_t size) {
  const std::size_t factor = size >= 1024 ? 4 : 2;
  std::vector<std::size_t> sizes;
  for (std::size_t lower = size / factor; lower >= 10 && sizes.size() < 3; lower /= factor) {
    sizes.push_back(lower);
  }
  for (std::size_t higher = 2 * size; sizes.size() < 2; higher *= 2) {
    sizes.push_back(higher);
  }
  return sizes;
}

// The slope of log error on log size. The logarithm of a root mean square of n normal errors has
// variance 1 / 2n.
std::optional<Figure> convergence_rate(std::vector<Rung> rungs) {
  std::erase_if(rungs, [](const Rung& rung) { return !std::isnormal(rung.real); });
  if (rungs.size() < 2) {
    return std::nullopt;
  }
  double total = 0;
  double centre = 0;
  for (const Rung& rung : rungs) {
    total += rung.count;
    centre += rung.count * std::log(rung.size);
  }
  double squares = 0;
  double products = 0;
  for (const Rung& rung : rungs) {
    const double x = std::log(rung.size) - centre / total;
    squares += rung.count * x * x;
    products += rung.count * x * std::log(rung.real);
  }
  return Figure{.name = "convergence rate",
                .value = -products / squares,
                .standard_error = 1 / std::sqrt(2 * squares)};
}

class LiveTrial final : public ReplicationTrial {
 public:
  LiveTrial(const Live& live, const Options& options, int attempt, const Stop& stop)
      : ReplicationTrial(live.quantities, live.subject.source != "built-in"),
        live_(live),
        replicator_(options, attempt, live.concurrent, stop),
        replicate_(live.method.at(live.method.size)) {
    if (live.method.bias_order) {
      coarse_ = if_possible(live.method.size / 4);
      for (Quantity& quantity : quantities()) {
        quantity.claim.known_bias =
            coarse_ ? 0 : 2 / std::sqrt(static_cast<double>(live.method.size));
      }
    }
  }

  std::uint64_t advance(std::uint64_t count) override {
    const std::uint64_t first = quantities()[0].rows.size();
    Batch batch = replicator_.run(replicate_, tested, first, count);
    seconds_ += batch.seconds;
    if (coarse_) {
      const Batch rough = replicator_.run(coarse_, coarse, first, batch.replications.size());
      batch.replications.resize(rough.replications.size());
      add_coarse(rough);
    }
    for (const std::vector<Estimate>& estimates : batch.replications) {
      const std::uint64_t number = quantities()[0].rows.size() + 1;
      for (std::size_t k = 0; k < estimates.size(); ++k) {
        add(k, estimates[k], [number] { return fmt::format("replication {}", number); });
      }
      evaluations_ += static_cast<double>(estimates[0].evaluations > 0 ? estimates[0].evaluations
                                                                       : live_.method.size);
    }
    return batch.replications.size();
  }

 private:
  // Null if the method refuses that size.
  [[nodiscard]] Replicate if_possible(std::size_t size) const {
    try {
      Replicate replicate = size < 2 ? nullptr : live_.method.at(size);
      if (replicate) {
        Generator engine = replicator_.generator(probing);
        RandomBits bits(engine);
        replicate(bits);
      }
      return replicate;
    } catch (const std::exception&) {
      return nullptr;
    }
  }

  void add_coarse(const Batch& batch) {
    for (const std::vector<Estimate>& estimates : batch.replications) {
      for (std::size_t k = 0; k < estimates.size(); ++k) {
        if (!std::isfinite(estimates[k].value)) {
          throw Error(fmt::format("the estimate is {} at size {}, where its bias is compared",
                                  estimates[k].value, live_.method.size / 4));
        }
        quantities()[k].rows.coarse.push_back(estimates[k].value);
      }
    }
  }

  std::vector<Rung> climb_sizes(std::size_t shown) {
    const Quantity& quantity = quantities()[shown];
    const auto rung = [&](std::size_t size, const Replications& rows) {
      return rung_of(static_cast<double>(size), rows.estimates, quantity.claim.truth,
                     root_mean_square(rows.errors));
    };
    std::vector<Rung> rungs{rung(live_.method.size, quantity.rows)};
    std::uint64_t series = first_rung;
    for (const std::size_t size : other_sizes(live_.method.size)) {
      const Replicate replicate = replicator_.stopped() ? nullptr : if_possible(size);
      if (!replicate) {
        continue;
      }
      Replications rows;
      const std::size_t count = std::clamp<std::size_t>(quantity.rows.size() / 16, 8, 1000);
      try {
        for (const auto& estimates : replicator_.run(replicate, series++, 0, count).replications) {
          rows.estimates.push_back(estimates[shown].value);
          rows.errors.push_back(estimates[shown].error);
        }
      } catch (const std::exception&) {
        continue;  // The size is too small for some draws, which bears on no verdict.
      }
      if (rows.size() == count) {
        rungs.push_back(rung(size, rows));
      }
    }
    std::ranges::sort(rungs, {}, &Rung::size);
    return rungs;
  }

  // Returns the variance of a plain draw. Gains count a pilot's evaluations and time.
  std::optional<double> add_gains(const Profile& profile, std::vector<Figure>& figures) {
    std::optional<double> variance = live_.plain_variance;
    double draw_seconds = 0;
    if (live_.plain.function) {
      const auto size = static_cast<std::size_t>(std::clamp(evaluations_ / 512, 64.0, 8192.0));
      const Batch batch = replicator_.run(
          [size, integral = live_.plain](RandomBits& bits) {
            return std::vector{estimators::plain(integral, size, bits)};
          },
          compared, 0, 32);
      const auto count = static_cast<double>(batch.replications.size());
      double measured = 0;
      for (const std::vector<Estimate>& one : batch.replications) {
        measured += one[0].error * one[0].error * static_cast<double>(size) / count;
      }
      variance = variance.value_or(measured);
      draw_seconds = batch.seconds / count / static_cast<double>(size);
    }
    if (!variance || !std::isnormal(*variance)) {
      return std::nullopt;
    }
    if (profile.deviation > profile.rounding && evaluations_ > 0) {
      const double draws = *variance / profile.deviation / profile.deviation * profile.count;
      figures.push_back({"gain over plain Monte Carlo in variance", draws / evaluations_});
      if (draw_seconds > 0 && seconds_ > 0) {
        figures.push_back(
            {"gain over plain Monte Carlo in variance × time", draws * draw_seconds / seconds_});
      }
    }
    return variance;
  }

  void add_weights(Result& result) {
    Generator engine = replicator_.generator(weighed);
    RandomBits bits(engine);
    WeightPool pool;
    const std::size_t most = std::min<std::size_t>(64, quantities()[0].rows.size() / 8 + 1);
    for (std::size_t i = 0; i < most && !replicator_.stopped(); ++i) {
      if (!pool.add(replicate_(bits)[0].weights)) {
        break;
      }
    }
    pool.describe(result, live_.method.unit_weights);
  }

  void describe_source(Result& result, std::size_t shown, const Profile& profile) override {
    const Quantity& quantity = quantities()[shown];
    const std::optional<double> plain_variance = add_gains(profile, result.figures);
    if (live_.method.size == 0) {
      result.plots.push_back(pooling_plot(quantity));
    } else {
      result.figures.insert(result.figures.begin(),
                            {"size of a replication", static_cast<double>(live_.method.size)});
      const std::vector<Rung> rungs = climb_sizes(shown);
      if (auto rate = convergence_rate(rungs); rate && profile.deviation > profile.rounding) {
        rate->name = quantity.named(rate->name);
        result.figures.push_back(*rate);
      }
      result.plots.push_back(convergence_plot(quantity, rungs, plain_variance));
    }
    add_weights(result);
    if (live_.method.figures && !replicator_.stopped()) {
      Generator engine = replicator_.generator(tuning);
      RandomBits bits(engine);
      const auto own = live_.method.figures;
      std::ranges::move(own(bits), std::back_inserter(result.figures));
    }
    if (live_.method.bias_order && !coarse_) {
      result.notes.emplace_back(
          "The method cannot run at a quarter of this size, so its bias is not judged by its "
          "rate.");
    }
  }

  const Live& live_;
  Replicator replicator_;
  Replicate replicate_;
  Replicate coarse_;
  double seconds_ = 0;
  double evaluations_ = 0;
};

}  // namespace

Result run_live(const Live& live, const Options& options) {
  judge::Plan plan = replication_plan(options);
  plan.subject = live.subject;
  plan.start = [&](int attempt, std::uint64_t) {
    return std::make_unique<LiveTrial>(live, options, attempt, plan.stop);
  };
  return judge::run(plan, options);
}

}  // namespace assay::estimator
