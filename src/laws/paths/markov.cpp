// Chains and jump processes: each move through the cdf of its row, each hold through its rate.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "assay/error.hpp"
#include "src/laws/paths/clock.hpp"
#include "src/laws/paths/states.hpp"

namespace assay::paths {
namespace {

constexpr std::size_t most_tallies = 4096;

// The moves that may be followed for one row, and for all leaps and forecasts together.
constexpr double work_of_a_row = 2e9;
constexpr double work_of_leaps = 5e7;

class MarkovLaw final : public PathLaw {
 public:
  MarkovLaw(std::uint64_t key, const States::Moves& moves, bool continuous, bool varies)
      : PathLaw(key),
        states_(moves, continuous, varies),
        continuous_(continuous),
        varies_(varies) {}

  void read(const Piece& piece, Evidence& evidence) override {
    const Path& path = piece.path;
    const std::size_t d = path.values.size() / path.times.size();
    const auto state = [&](std::size_t k) { return std::span(path.values).subspan(k * d, d); };
    const auto lost = std::ranges::find_if(path.values, [](double x) { return std::isnan(x); });
    if (lost != path.values.end()) {
      evidence.rule_out([] { return "the value nan"; });
      return;
    }
    const bool jumps = path.form == Path::Form::jumps;
    now_ = piece.first ? path.times[0] : now_;
    const std::vector<double> moments =
        jumps ? unrounded_times(piece, 1, now_, dilution()) : std::vector<double>{};
    StateId from = states_.id(state(0));
    for (std::size_t k = 1; k < path.times.size(); ++k) {
      if (states_.size() + held_ > 1 << 21) {
        forget();
        from = states_.id(state(k - 1));
      }
      if (jumps && states_.total(from) > 0) {
        hold(piece, from, moments[k - 1], states_.total(states_.id(state(k))));
        clock_.ring(states_.total(from), now_, dilution(), evidence);
        ++holds_at(from).count;
      }
      Row* row = jumps ? row_for(from, 0, -1) : row_between(from, path.times[k - 1], path.times[k]);
      from = move(row, from, state(k),
                  {jumps ? Stream::exits : Stream::steps, 0, {}, 0, path.times[k - 1]}, evidence);
    }
    if (jumps && piece.last && path.horizon) {
      const double slack = moments.empty() ? 0 : states_.total(from) * piece.times.step(now_);
      hold(piece, from, std::max(now_, *path.horizon), 0);
      clock_.cut(slack);
    }
  }

  bool take_leaps() override {
    leaping_ = true;
    return true;
  }

  std::vector<Tally> tallies() override {
    gather();
    std::vector<Tally> all;
    if (!holds_.empty()) {
      all.push_back({.name = "jumps"});
      for (const Tally& one : holds_) {
        all[0].count += one.count;
        all[0].expected += one.expected;
        all[0].slack += one.slack;
      }
      all.insert(all.end(), holds_.begin(), holds_.end());
    }
    all.insert(all.end(), moves_.begin(), moves_.end());
    return all;
  }

  // A last wait has an exposure above x if, for some state of rate q, the path is in it x / q
  // before the end and stays. For each state that has a chance of at most exp(-x).
  [[nodiscard]] std::optional<OpenWait> open_wait() const override {
    return clock_.open_wait(static_cast<double>(holds_.size()));
  }

  double chance(const Piece& piece, std::size_t k, std::size_t /*coordinate*/,
                double cell) override {
    if (k == 0) {
      return 1;
    }
    const Path& path = piece.path;
    const std::size_t d = path.values.size() / path.times.size();
    const bool jumps = path.form == Path::Form::jumps;
    const StateId from = states_.id(std::span(path.values).subspan((k - 1) * d, d));
    Row* row = jumps ? row_for(from, 0, -1) : row_between(from, path.times[k - 1], path.times[k]);
    const Exit* exit =
        row == nullptr ? nullptr : exit_to(*row, std::span(path.values).subspan(k * d, d));
    return exit == nullptr
               ? 1
               : exit->chance * (jumps ? std::min(1.0, states_.total(from) * cell) : 1.0);
  }

  std::optional<Forecast> forecast(const Origin& origin, double t) override {
    return forecast_of(states_, origin, t, spare_work_);
  }

  std::optional<double> covariance(const Origin& origin, double s, double t) override {
    return covariance_of(states_, origin, s, t, spare_work_);
  }

  std::string suspicion() override {
    gather();

    if (continuous_ && stays_ == 0 && expected_stays_ > 10) {
      return fmt::format(
          "Every step changed the state, though {:.0f} should have left it. Perhaps the jump "
          "that falls after an observation time is applied before the state is recorded.",
          expected_stays_);
    }
    return "";
  }

 private:
  struct Exit {
    StateId to = 0;
    double chance = 0;
    laws::Split before{};
    double count = 0;
  };

  // Exits are in the order of their states.
  struct Row {
    StateId from = 0;
    std::vector<Exit> exits{};
    double visits = 0;
  };

  Row* row_between(StateId from, double s, double t) {
    if (!continuous_ && (s != std::floor(s) || t != std::floor(t))) {
      throw Error(fmt::format(
          "a chain in discrete time needs whole times, but a path goes from time {} to {}", s, t));
    }
    // The steps of an even grid differ in their last bits, and should share their rows.
    const double span = continuous_ ? static_cast<float>(t - s) : t - s;
    return span > 0 ? row_for(from, varies_ ? s : 0, span) : nullptr;
  }

  // A negative span asks for the next jump. Returns null for a leap that costs too much.
  Row* row_for(StateId from, double time, double span) {
    if (from < latest_.size() && latest_[from].first == std::pair(time, span)) {
      return latest_[from].second;
    }
    Row*& row = rows_by_key_[{from, time, span}];
    if (row == nullptr) {
      double work = work_of_a_row;
      auto masses = span < 0 ? states_.exits(from)
                             : states_.flow({{from, 1}}, time, span, leaping_ ? spare_work_ : work);
      if (!masses && !leaping_) {
        throw Error(fmt::format(
            "the law of a step of {} from the state {} costs too much; observe more often", span,
            describe_state(states_.state(from))));
      }
      row = masses ? &rows_.emplace_back(make_row(from, *masses)) : nullptr;
    }
    latest_.resize(std::max<std::size_t>(latest_.size(), from + 1));
    latest_[from] = {{time, span}, row};
    return row;
  }

  Row make_row(StateId from, Masses& masses) {
    states_.sort(masses);
    double total = 0;
    Row row{from};
    for (const auto& [to, weight] : masses) {
      if (row.exits.empty() || row.exits.back().to != to) {
        row.exits.push_back({to, 0, {total, 0}});
      }
      row.exits.back().chance += weight;
      total += weight;
    }
    double above = 0;
    for (std::size_t i = row.exits.size(); i-- > 0;) {
      Exit& exit = row.exits[i];
      exit.chance /= total;
      above += exit.chance;
      exit.before = {exit.before.lower / total, above};
    }
    held_ += row.exits.size() + 4;
    return row;
  }

  // Null if the row has no such exit.
  Exit* exit_to(Row& row, std::span<const double> to) {
    const auto exit = std::ranges::partition_point(row.exits, [&](const Exit& one) {
      return std::ranges::lexicographical_compare(states_.state(one.to), to);
    });
    return exit != row.exits.end() && std::ranges::equal(states_.state(exit->to), to) ? &*exit
                                                                                      : nullptr;
  }

  StateId move(Row* row, StateId from, std::span<const double> to, Innovation innovation,
               Evidence& evidence) {
    if (row == nullptr) {
      return states_.id(to);
    }
    Exit* const exit = exit_to(*row, to);
    if (exit == nullptr) {
      evidence.rule_out([&] {
        return fmt::format("a move from {} to {} after time {:.6g}",
                           describe_state(states_.state(from)), describe_state(to),
                           innovation.time);
      });
      return states_.id(to);
    }
    ++row->visits;
    ++exit->count;
    const laws::Split after = exit == &row->exits.back() ? laws::Split{1, 0} : exit[1].before;
    innovation.uniform = dilution().between(exit->before, after);
    innovation.state = states_.state(from)[0];
    evidence.innovations.push_back(innovation);
    return exit->to;
  }

  // Rounded times bias a hold only when another jump falls into the same cell.
  void hold(const Piece& piece, StateId state, double until, double next_rate) {
    const double rate = states_.total(state);
    const double step = piece.times.step(now_);
    const double bias = rate * step * std::min(1.0, (last_rate_ + rate + next_rate) * step) / 2;
    clock_.run(rate * (until - now_), states_.state(state)[0], now_, bias);
    Tally& tally = holds_at(state);
    tally.expected += rate * (until - now_);
    tally.slack += bias;
    now_ = until;
    last_rate_ = rate;
  }

  Tally& holds_at(StateId state) {
    hold_places_.resize(std::max<std::size_t>(hold_places_.size(), state + 1));
    if (hold_places_[state] == 0) {
      if (holds_.size() < most_tallies) {
        holds_.push_back({.name = holds_.size() + 1 == most_tallies
                                      ? "jumps from the other states"
                                      : "jumps from " + describe_state(states_.state(state))});
      }
      hold_places_[state] = holds_.size();
    }
    return holds_[hold_places_[state] - 1];
  }

  // Moves the counts of all rows into the tallies of their pairs of states.
  void gather() {
    for (Row& row : rows_) {
      for (Exit& exit : row.exits) {
        const double expected = row.visits * exit.chance;
        if (exit.to == row.from && row.exits.size() > 1) {
          stays_ += exit.count;
          expected_stays_ += expected;
        }
        auto place = move_places_.find({row.from, exit.to});
        if (place == move_places_.end() && exit.chance > 1e-6 && moves_.size() < most_tallies) {
          place = move_places_.try_emplace({row.from, exit.to}, moves_.size()).first;
          moves_.push_back(
              {Tally::Of::transitions,
               fmt::format("moves from {} to {}", describe_state(states_.state(row.from)),
                           describe_state(states_.state(exit.to)))});
        }
        if (place != move_places_.end()) {
          moves_[place->second].count += exit.count;
          moves_[place->second].expected += expected;
          moves_[place->second].trials += row.visits;
        }
        exit.count = 0;
      }
      row.visits = 0;
    }
  }

  void forget() {
    gather();
    states_.clear();
    rows_.clear();
    rows_by_key_.clear();
    latest_.clear();
    hold_places_.clear();
    move_places_.clear();
    held_ = 0;
  }

  States states_;
  bool continuous_;
  bool varies_;
  bool leaping_ = false;
  double spare_work_ = work_of_leaps;
  std::deque<Row> rows_;
  std::map<std::tuple<StateId, double, double>, Row*> rows_by_key_;
  // For each state, the time and span that it was last asked for, and their row.
  std::vector<std::pair<std::pair<double, double>, Row*>> latest_;
  std::size_t held_ = 0;
  Clock clock_;
  double now_ = 0;
  double last_rate_ = 0;
  std::vector<Tally> holds_;
  std::vector<std::size_t> hold_places_;
  std::vector<Tally> moves_;
  std::map<std::pair<StateId, StateId>, std::size_t> move_places_;

  double stays_ = 0;
  double expected_stays_ = 0;
};

}  // namespace

LawMaker markov_chain(const processes::MarkovChain& model) {
  return maker_of<MarkovLaw>(model.kernel, false, model.varies);
}

LawMaker jump_process(const processes::JumpProcess& model) {
  const States::Moves moves = [rates = model.rates](std::int64_t, const processes::State& from) {
    return rates(from);
  };
  return maker_of<MarkovLaw>(moves, true, false);
}

}  // namespace assay::paths
