#include "tests_battery/mcmc/short_chain.hpp"

namespace assay::mcmc {

bool ShortChain::run(RandomBits& bits, stats::Noise& noise, Strays& strays) {
  const std::uint64_t others = ranked_ ? RankLayout(steps_).others : 0;
  const std::uint64_t before = noise.bits() % (others + 1);
  if (run_forwards(others - before, bits) && run_backwards(before, bits)) {
    return true;
  }
  strays.add(walker_.watched(start), walker_.watched(current_));
  return false;
}

bool ShortChain::run_forwards(std::uint64_t ranked_after, RandomBits& bits) {
  const std::uint64_t thinning = RankLayout(steps_).thinning;
  current_ = start;
  if (!walker_.advance(current_, bits) || walker_.outside(current_)) {
    return false;
  }
  second = current_;
  match_precision(std::span(start).first(walker_.names.size()), walker_.watched(second));
  if (ranked_) {
    ranking.start(start);
  }
  previous_ = start;
  std::uint64_t moves = 0;
  for (std::uint64_t step = 1;; ++step) {
    moves += current_ != previous_ ? 1 : 0;
    if (step <= ranked_after * thinning && step % thinning == 0) {
      ranking.compare(current_);
    }
    if (step == steps_) {
      break;
    }
    previous_ = current_;
    if (!walker_.advance(current_, bits)) {
      return false;
    }
  }
  end = current_;
  moved = static_cast<double>(moves) / static_cast<double>(steps_);
  return !walker_.outside(end);
}

bool ShortChain::run_backwards(std::uint64_t ranked_before, RandomBits& bits) {
  const std::uint64_t thinning = RankLayout(steps_).thinning;
  current_ = start;
  for (; ranked_before > 0; --ranked_before) {
    for (std::uint64_t step = 0; step < thinning; ++step) {
      if (!walker_.advance(current_, bits)) {
        return false;
      }
    }
    ranking.compare(current_);
  }
  return true;
}

}  // namespace assay::mcmc
