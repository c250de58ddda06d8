#include "tests_battery/process/copies.hpp"

#include <fmt/format.h>

#include <utility>

#include "src/judge/trial.hpp"
#include "src/stats/tails.hpp"
#include "src/support/text.hpp"
#include "tests_battery/process/table.hpp"

namespace assay::process {

const judge::Test copies_test{
    "copies", "Paths or stretches copy or mirror earlier ones, as when a seed is used again.",
    "Each path is compared with the first 131,072: in all its numbers, in its first six "
    "innovations, and in those mirrored. So is each stretch of six innovations. A match is weighed "
    "by its chance, so short or discrete paths may well be alike. The p-value is a martingale "
    "bound, valid at any size."};

namespace {

using paths::Stream;

// Later paths and stretches are compared with these first ones.
constexpr std::uint64_t most_remembered = 1 << 17;

// A sound simulator may give each path a random seed of 31 bits, and two of those may be equal.
constexpr double least_path_chance = 0x1p-30;

// A fingerprint of noise has the bins of the first innovations, which are wide beside rounding.
constexpr unsigned bin_bits = 5;
constexpr std::uint64_t noise_bins = 1U << bin_bits;
constexpr unsigned noise_length = 6;

// The first three are of paths.
constexpr std::array likeness_names{
    "paths are copies of earlier ones", "paths begin with the same noise as earlier ones",
    "paths mirror earlier ones, as antithetic paths do", "stretches repeat earlier noise",
    "stretches mirror earlier noise"};

// Private noise decides the uniforms of exits and counts, so that a copy's differ.
bool holds_noise(Stream stream) {
  return stream == Stream::steps || stream == Stream::waits || stream == Stream::jumps;
}

std::uint64_t bin_of(const paths::Innovation& innovation) {
  return std::min(static_cast<std::uint64_t>(std::max(innovation.uniform.lower, 0.0) * noise_bins),
                  noise_bins - 1);
}

struct NoisePrint {
  std::uint64_t same = 1;
  std::uint64_t mirrored = 1;
  double chance = 1;
};

// It leaves out the first wait, which may have begun in another path.
NoisePrint noise_print(std::span<const paths::Innovation> innovations) {
  NoisePrint print;
  bool waited = false;
  unsigned length = 0;
  for (const paths::Innovation& one : innovations) {
    if (holds_noise(one.stream) && (one.stream != Stream::waits || std::exchange(waited, true))) {
      const std::uint64_t bin = bin_of(one);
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

void Copies::Fingerprints::remember(std::uint64_t fingerprint) {
  if (++seen <= most_remembered) {
    const Earlier fresh{0, static_cast<std::uint32_t>(seen)};
    marks[mix(fingerprint) % mark_count] = true;
    ++known.try_emplace(fingerprint, fresh).first->second.count;
  }
}

template <class Chance>
void Copies::guess(Record& record, const Fingerprints& earlier, std::uint64_t fingerprint,
                   Chance chance) {
  const auto found = earlier.marks[mix(fingerprint) % Fingerprints::mark_count]
                         ? earlier.known.find(fingerprint)
                         : earlier.known.end();
  if (found == earlier.known.end()) {
    record.guesses.miss();
    return;
  }
  const double weight =
      found->second.count / static_cast<double>(std::min(earlier.seen, most_remembered));
  record.guesses.hit(odds_of(weight, std::max(chance(), least_path_chance)));
  record.latest = earlier.seen + 1;
  record.original = found->second.first;
}

double Copies::chance_of_path(const paths::Piece& piece, paths::PathLaw& law) const {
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

// The stretches that are guessed do not overlap. Those that are remembered begin at every place, so
// that a copy is found at any distance.
void Copies::add_bin(std::uint64_t bin) {
  constexpr std::uint64_t mask = (std::uint64_t{1} << (bin_bits * noise_length)) - 1;
  history_ = history_ << bin_bits | bin;
  if (++bins_ % noise_length != 0) {
    return;
  }
  const auto chance = [] { return 1 / static_cast<double>(mask + 1); };
  guess(records_[3], stretches_, history_ & mask, chance);
  guess(records_[4], stretches_, ~history_ & mask, chance);
  for (unsigned back = bins_ == noise_length ? 1 : noise_length; back-- > 0;) {
    stretches_.remember(history_ >> (bin_bits * back) & mask);
  }
}

void Copies::add(const paths::Piece& piece, std::span<const paths::Innovation> innovations,
                 paths::PathLaw& law) {
  for (const paths::Innovation& one : innovations) {
    if (holds_noise(one.stream)) {
      add_bin(bin_of(one));
    }
  }
  if (piece.first && piece.last) {
    add_path(piece, innovations, law);
  }
}

void Copies::add_path(const paths::Piece& piece, std::span<const paths::Innovation> innovations,
                      paths::PathLaw& law) {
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
  numbers_.remember(all);
  noise_.remember(noise.same);
}

void Copies::look(std::vector<Outcome>& outcomes) const {
  std::array<double, likeness_names.size()> log_ps{};
  std::ranges::transform(records_, log_ps.begin(),
                         [](const Record& record) { return record.guesses.log_p(); });
  const double least = std::ranges::min(log_ps);
  // Exact copies share their noise too, so the plainest likeness that is strong is the one named.
  const auto strong = [&](double log_p) { return log_p <= std::max(least / 2, -25.0); };
  const auto named =
      static_cast<std::size_t>(std::ranges::find_if(log_ps, strong) - log_ps.begin());
  const auto& [guesses, latest, original] = records_[named];
  const std::string example =
      named < 3 ? fmt::format("path {} matches path {}", grouped(latest), grouped(original))
                : fmt::format("one matches that from innovation {} on", grouped(original));
  outcomes.push_back(copies_test.outcome(
      "matches", least < 0 ? static_cast<double>(guesses.hits()) : 0,
      stats::log_bonferroni(least, static_cast<double>(records_.size())),
      least < 0 ? fmt::format("{} of {} {}; {}", grouped(guesses.hits()), grouped(guesses.count()),
                              likeness_names[named], example)
                : "no more likeness than chance explains"));
}

}  // namespace assay::process
