#include "tests_battery/process/copies.hpp"

#include <fmt/format.h>

#include <utility>

#include "src/check/trial.hpp"
#include "src/stats/tails.hpp"
#include "src/support/text.hpp"

namespace assay::path_tests {
namespace {

using path_laws::Stream;

// Later paths are compared with these first ones.
constexpr std::uint64_t most_remembered_paths = 1 << 17;

// A sound simulator may give each path a random seed of 31 bits, and two of those may be equal.
constexpr double least_path_chance = 0x1p-30;

// A fingerprint of noise has the bins of the first innovations, which are wide beside rounding.
constexpr std::uint64_t noise_bins = 32;
constexpr int noise_length = 6;

constexpr std::array likeness_names{"are copies of earlier ones",
                                    "begin with the same noise as earlier ones",
                                    "mirror earlier ones, as antithetic paths do"};

struct NoisePrint {
  std::uint64_t same = 1;
  std::uint64_t mirrored = 1;
  double chance = 1;
};

// Private noise decides the uniform of an exit, and the first wait may have begun in another path.
NoisePrint noise_print(std::span<const path_laws::Innovation> innovations) {
  NoisePrint print;
  bool waited = false;
  int length = 0;
  for (const path_laws::Innovation& one : innovations) {
    if (one.stream == Stream::steps || one.stream == Stream::jumps ||
        (one.stream == Stream::waits && std::exchange(waited, true))) {
      const std::uint64_t bin =
          std::min(static_cast<std::uint64_t>(std::max(one.uniform.lower, 0.0) * noise_bins),
                   noise_bins - 1);
      print.same = print.same * noise_bins + bin;
      print.mirrored = print.mirrored * noise_bins + (noise_bins - 1 - bin);
      print.chance /= noise_bins;
      if (++length == noise_length) {
        break;
      }
    }
  }
  return print;
}

// The numbers whose rounding decides the chance of a path, and how far apart they lie.
std::pair<std::span<const double>, std::size_t> random_numbers(const Path& path) {
  if (path.form == Path::Form::snapshots) {
    return {path.values, path.values.size() / path.times.size()};
  }
  return path.form == Path::Form::points ? std::pair(std::span(path.values), std::size_t{2})
                                         : std::pair(std::span(path.times), std::size_t{1});
}

}  // namespace

template <class Chance>
void Copies::guess(Record& record, const Fingerprints& known, std::uint64_t fingerprint,
                   Chance chance) {
  const auto found = known.find(fingerprint);
  if (found == known.end()) {
    record.guesses.miss();
    return;
  }
  const double weight =
      found->second.count / static_cast<double>(std::min(paths_, most_remembered_paths));
  record.guesses.hit(odds_of(weight, std::max(chance(), least_path_chance)));
  record.latest = paths_ + 1;
  record.original = found->second.first;
}

void Copies::remember(Fingerprints& known, std::uint64_t fingerprint) const {
  if (paths_ < most_remembered_paths) {
    const Earlier fresh{0, static_cast<std::uint32_t>(paths_ + 1)};
    ++known.try_emplace(fingerprint, fresh).first->second.count;
  }
}

double Copies::chance_of_path(const path_laws::Piece& piece, path_laws::PathLaw& law) const {
  const Path::Form form = piece.path.form;
  const bool timed = form == Path::Form::jumps || form == Path::Form::events;
  const auto [numbers, stride] = random_numbers(piece.path);
  double chance = 1;
  for (std::size_t k = 0; k * stride < numbers.size() && chance > least_path_chance; ++k) {
    chance *= chance_of(law, piece, k, 0,
                        grain_.cell(timed ? piece.times : piece.values, numbers[k * stride]));
  }
  return chance;
}

void Copies::add(const path_laws::Piece& piece, std::span<const path_laws::Innovation> innovations,
                 path_laws::PathLaw& law) {
  const auto [numbers, stride] = random_numbers(piece.path);
  for (std::size_t i = 0; i < numbers.size(); i += stride) {
    grain_.observe(std::exchange(latest_, numbers[i]), numbers[i]);
  }
  std::uint64_t all = 0;
  for (const auto* part : {&piece.path.times, &piece.path.values}) {
    for (const double number : *part) {
      all = hash_onto(all, number);
    }
  }
  const NoisePrint noise = noise_print(innovations);
  guess(records_[0], numbers_, all, [&] { return chance_of_path(piece, law); });
  guess(records_[1], noise_, noise.same, [&] { return noise.chance; });
  guess(records_[2], noise_, noise.mirrored, [&] { return noise.chance; });
  remember(numbers_, all);
  remember(noise_, noise.same);
  ++paths_;
}

void Copies::look(std::vector<Outcome>& outcomes) const {
  if (paths_ < 2) {
    return;
  }
  std::array<double, 3> log_ps{};
  std::ranges::transform(records_, log_ps.begin(),
                         [](const Record& record) { return record.guesses.log_p(); });
  const double least = std::ranges::min(log_ps);
  // Exact copies share their noise too, so the plainest likeness that is strong is the one named.
  const auto named = static_cast<std::size_t>(
      std::ranges::find_if(log_ps, [&](double log_p) { return log_p <= least / 2; }) -
      log_ps.begin());
  const auto& [guesses, latest, original] = records_[named];
  outcomes.push_back(check::make_outcome(
      "copies", "copied paths", least < 0 ? static_cast<double>(guesses.hits()) : 0,
      stats::log_bonferroni(least, static_cast<double>(records_.size())),
      least < 0
          ? fmt::format("{} of {} paths {}; path {} matches path {}", grouped(guesses.hits()),
                        grouped(paths_), likeness_names[named], grouped(latest), grouped(original))
          : "no more paths alike than chance explains"));
}

}  // namespace assay::path_tests
