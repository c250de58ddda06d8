// What is true of a process: the map from its paths to independent uniforms. Nothing here is
// shared with a simulator.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "assay/samplers/process.hpp"
#include "src/laws/law.hpp"
#include "src/laws/paths/dilution.hpp"
#include "src/precision/precision.hpp"

namespace assay::paths {

/// A path, or a stretch of a long one. A later stretch of snapshots or jumps begins with the last
/// state of the one before.
struct Piece {
  Path path{};
  bool first = true;
  bool last = true;
  /// Of events: when the window opened. Without it, the first event opens it.
  std::optional<double> opening = 0.0;
  precision::Precision times{};
  precision::Precision values{};
};

/// The values of each stream are independent uniforms. So are those of the first five together.
enum class Stream : std::uint8_t { steps, waits, exits, jumps, cells, counts, maximum, argmax };

struct Innovation {
  Stream stream = Stream::steps;
  std::uint32_t coordinate = 0;
  laws::Split uniform{};
  /// Known before the innovation was drawn.
  double state = 0;
  double time = 0;
};

/// What a law makes of pieces.
struct Evidence {
  std::vector<Innovation> innovations;
  /// What the law rules out: how often it was seen, and the first case in words.
  std::uint64_t impossible = 0;
  std::string first_impossible;

  template <class Words>
  void rule_out(Words words) {
    if (impossible++ == 0) {
      first_impossible = words();
    }
  }
};

/// A count, and the sum of the chances or the integral of the rate that it had.
struct Tally {
  enum class Of : std::uint8_t { events, transitions };

  Of of = Of::events;
  /// "moves from 3 to 4".
  std::string name{};
  double count = 0;
  double expected = 0;
  /// The chances that were summed; 0 for a rate.
  double trials = 0;
  /// How far rounding may have moved `expected`.
  double slack = 0;
};

/// The wait that the end of the latest window has cut off.
struct OpenWait {
  /// The integral of its rate so far, less what rounding may have added.
  double exposure = 0;
  double since = 0;
  /// It is this long with probability at most `ways` exp(-exposure).
  double ways = 1;
};

/// The first coordinate at a later time. The band holds 95% of paths.
struct Forecast {
  double mean = 0;
  double variance = 0;
  std::optional<std::pair<double, double>> band{};
};

/// Where a forecast starts.
struct Origin {
  double time = 0;
  processes::State state{};
};

/// An object reads the paths of one attempt, in order, on one thread.
class PathLaw {
 public:
  explicit PathLaw(std::uint64_t key) : dilution_(key) {}
  virtual ~PathLaw() = default;

  /// Takes pieces with finite times in order, in a form that the law has.
  virtual void read(const Piece& piece, Evidence& evidence) = 0;

  /// From now on it reads a few snapshots of each path, far apart. Only their steps are wanted, and
  /// it may leave out those that cost too much. Returns false if it has no law for such leaps.
  virtual bool take_leaps() { return true; }

  /// Counts so far, in the order in which they first had a chance.
  [[nodiscard]] virtual std::vector<Tally> tallies() { return {}; }

  /// Nothing if no window has ended.
  [[nodiscard]] virtual std::optional<OpenWait> open_wait() const { return {}; }

  /// Whether snapshots are real numbers, so that few should come back exactly.
  [[nodiscard]] virtual bool real_valued() const { return false; }

  /// For the piece that was read last: at least the chance of its k-th row given the rows before,
  /// if the real number in it is known to within a cell of this width. That number is one
  /// coordinate of a snapshot, the time of a jump or event, or the first coordinate of a point. A
  /// law that is not `real_valued` need only keep the product over k above the path's chance.
  virtual double chance(const Piece& /*piece*/, std::size_t /*k*/, std::size_t /*coordinate*/,
                        double /*cell*/) {
    return 1;
  }

  /// These serve plots and figures only, and may be unknown.
  virtual std::optional<Forecast> forecast(const Origin& /*origin*/, double /*t*/) { return {}; }
  /// For s <= t.
  virtual std::optional<double> covariance(const Origin& /*origin*/, double /*s*/, double /*t*/) {
    return {};
  }

  /// A slip that the paths so far point to; may be empty.
  [[nodiscard]] virtual std::string suspicion() { return ""; }

  [[nodiscard]] double kept() const { return dilution_.kept(); }
  [[nodiscard]] bool swamped() const { return dilution_.swamped(); }

 protected:
  Dilution& dilution() { return dilution_; }

 private:
  Dilution dilution_;
};

/// The key seeds the private noise.
using LawMaker = std::function<std::unique_ptr<PathLaw>(std::uint64_t key)>;

template <class Law, class... Arguments>
LawMaker maker_of(const Arguments&... arguments) {
  return [=](std::uint64_t key) { return std::make_unique<Law>(key, arguments...); };
}

/// "3", or "(3, 1)".
std::string describe_state(std::span<const double> state);

/// A Gaussian process of any memory is read at up to this many times of a path; a stationary one on
/// an even grid at up to the second number.
constexpr std::size_t most_kernel_times = 2049;
constexpr std::size_t most_stationary_times = 32769;

LawMaker gaussian(const processes::Gaussian& model);
LawMaker stationary_gaussian(const processes::StationaryGaussian& model);
LawMaker gauss_markov(const processes::GaussMarkov& model);

LawMaker euler_chain(const processes::Sde& sde);

LawMaker recurrence(const processes::Recurrence& model);

/// The kernel or the rates must be set.
LawMaker markov_chain(const processes::MarkovChain& model);
LawMaker jump_process(const processes::JumpProcess& model);

LawMaker steady_poisson(double rate);
LawMaker varying_poisson(const processes::Poisson& model);
LawMaker compound_poisson(double rate, const laws::Law& jump);
LawMaker spatial_poisson(const processes::SpatialPoisson& model);

}  // namespace assay::paths
