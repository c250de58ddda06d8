// A chunk is one task, so it stays in one core's cache while all tests read it. A value belongs to
// the chunk that holds its last bit. A block that spans chunks is gathered piece by piece, and
// measured by whoever brings the last piece.
#include "src/subjects/generator/sweep.hpp"

#include <algorithm>
#include <atomic>

namespace assay::generator {
namespace {

constexpr std::uint64_t most_chunk_bits = 1 << 22;
constexpr std::size_t tail_words = longest_extent / 64;
constexpr std::size_t opening_words = 2048;
// Below this position, sharing tasks would cost more than it saves.
constexpr std::uint64_t first_shared_bit = 1 << 19;

// The room for what a sieve keeps of `count` values. A sound stream overflows it with a chance
// below 1e-15; a degenerate one loses only what it does not need in order to fail.
std::size_t sieved_room(std::uint64_t count, unsigned sieve) {
  const std::uint64_t mean = count >> sieve;
  return std::min(count, mean + 8 * static_cast<std::uint64_t>(std::sqrt(mean)) + 32);
}

}  // namespace

struct Sweep::OpenBlock {
  Instance* instance = nullptr;
  Slot slot;
  /// The values given out to pieces so far; only the reading thread touches it.
  std::uint64_t assigned = 0;
  std::atomic<std::uint64_t> gathered = 0;
  BufferPool::Buffer buffer;
  std::mutex mutex;
  std::vector<std::uint64_t> sieved;

  void measure() {
    const std::uint64_t count = gathered;
    instance->measure(slot, buffer ? std::span(buffer.get(), count) : std::span(sieved), count);
    buffer.reset();
    sieved = std::vector<std::uint64_t>();
  }
};

struct Sweep::Piece {
  std::shared_ptr<OpenBlock> block;
  std::uint64_t first = 0;
  std::uint64_t count = 0;
};

struct Sweep::Chunk {
  /// The end of the chunk before, and then this one.
  BufferPool::Buffer memory;
  std::uint64_t first_bit = 0;
  std::uint64_t end_bit = 0;
  std::vector<Piece> pieces;
};

Sweep::Sweep(input::WordReader& reader, const Instances& instances, Workers& workers)
    : reader_(reader),
      instances_(instances),
      workers_(workers),
      open_(instances.size()),
      tail_(tail_words) {}

Sweep::~Sweep() { workers_.abandon(); }

void Sweep::plan_pieces(std::size_t instance, Chunk& chunk) {
  Schedule& schedule = instances_[instance]->schedule();
  const Plan& plan = instances_[instance]->plan();
  for (std::shared_ptr<OpenBlock>& block = open_[instance]; schedule.current();
       schedule.advance()) {
    const Slot& slot = *schedule.current();  // NOLINT(bugprone-unchecked-optional-access)
    const std::uint64_t done = block ? block->assigned : 0;
    if (slot.first_bit + schedule.bits_for(done + 1) > chunk.end_bit) {
      return;
    }
    const std::uint64_t end =
        std::min(slot.values, schedule.values_in(chunk.end_bit - slot.first_bit));
    if (!block) {
      block = std::make_shared<OpenBlock>();
      block->instance = instances_[instance].get();
      block->slot = slot;
      if (plan.sieve_to > 0) {
        block->sieved.reserve(sieved_room(slot.values, slot.sieve));
      } else if (end < slot.values) {
        block->buffer = pool_.take(slot.values);
      }
    }
    chunk.pieces.push_back({block, done, end - done});
    block->assigned = end;
    if (end < slot.values) {
      return;
    }
    block.reset();
  }
}

void Sweep::take_piece(const Chunk& chunk, const Piece& piece) {
  OpenBlock& block = *piece.block;
  const Plan& plan = block.instance->plan();
  const std::uint64_t bit = block.slot.first_bit + plan.sampling.offset +
                            piece.first * plan.sampling.advance + 64 * tail_words - chunk.first_bit;
  const bool whole = piece.count == block.slot.values;
  if (whole && plan.read_only && plan.sampling == Sampling{} && bit % 64 == 0) {
    block.instance->measure(block.slot, {chunk.memory.get() + bit / 64, piece.count}, piece.count);
    return;
  }
  if (plan.sieve_to > 0) {
    const std::size_t room = sieved_room(piece.count, block.slot.sieve);
    const BufferPool::Buffer kept = pool_.take(room);
    const std::size_t count = simd::extract_sieved(
        chunk.memory.get(), bit, plan.sampling, piece.count, block.slot.sieve, {kept.get(), room});
    const std::lock_guard lock(block.mutex);
    block.sieved.insert(block.sieved.end(), kept.get(), kept.get() + count);
  } else {
    if (whole) {
      block.buffer = pool_.take(piece.count);
    }
    simd::extract(chunk.memory.get(), bit, plan.sampling,
                  {block.buffer.get() + piece.first, piece.count});
  }
  if (block.gathered.fetch_add(piece.count) + piece.count < block.slot.values) {
    return;
  }
  if (whole) {
    block.measure();
  } else {
    workers_.share([held = piece.block] { held->measure(); });
  }
}

bool Sweep::read_round(std::uint64_t limit, const std::function<void()>& after_chunk) {
  const unsigned bits = reader_.format.bits;
  const std::uint64_t end = std::min(limit, round_end(words_ * bits, bits) / bits);
  const std::uint64_t chunk_words = std::bit_floor(most_chunk_bits / bits);
  bool complete = true;
  while (complete && words_ < end) {
    const std::size_t wanted = std::min(chunk_words, end - words_);
    const std::size_t packed = divide_up(wanted * bits, 64);
    const auto chunk = std::make_shared<Chunk>();
    chunk->memory = pool_.take(tail_words + packed + simd::read_slack / 8);
    std::uint64_t* const data = std::ranges::copy(tail_, chunk->memory.get()).out;
    std::fill_n(data + packed - 1, simd::read_slack / 8 + 1, 0);
    const std::size_t count = reader_.read_packed({data, packed + 1}, wanted);
    complete = count == wanted;
    std::copy_n(data + packed - tail_words, tail_words, tail_.begin());
    opening_.insert(opening_.end(), data, data + std::min(packed, opening_words - opening_.size()));
    chunk->first_bit = words_ * bits;
    chunk->end_bit = (words_ += count) * bits;
    for (std::size_t instance = 0; instance < instances_.size(); ++instance) {
      plan_pieces(instance, *chunk);
    }
    const auto take_all = [this, chunk] {
      for (const Piece& piece : chunk->pieces) {
        take_piece(*chunk, piece);
      }
    };
    if (chunk->first_bit < first_shared_bit) {
      take_all();
    } else if (words_ < end) {
      workers_.share(take_all);
    } else {  // Nothing else is left to do in this round, so the last chunk is split.
      for (const Piece& piece : chunk->pieces) {
        workers_.queue([this, chunk, &piece] { take_piece(*chunk, piece); });
      }
    }
    after_chunk();
  }
  workers_.wait();
  return complete;
}

void Sweep::finish() {
  for (const std::shared_ptr<OpenBlock>& block : open_) {
    if (block && block->gathered >= block->instance->plan().least &&
        !block->instance->entry().textbook) {
      workers_.queue([block] { block->measure(); });
    }
  }
  workers_.wait();
  open_.clear();
}

}  // namespace assay::generator
