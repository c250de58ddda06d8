// Reads the stream once, a chunk at a time, and lets every test take its blocks from each chunk.
#pragma once

#include <functional>

#include "src/input/words/stream.hpp"
#include "src/subjects/generator/instance.hpp"
#include "src/support/buffer_pool.hpp"
#include "src/support/workers.hpp"

namespace assay::generator {

class Sweep {
 public:
  Sweep(input::WordReader& reader, const Instances& instances, Workers& workers);
  Sweep(const Sweep&) = delete;
  Sweep& operator=(const Sweep&) = delete;
  ~Sweep();

  [[nodiscard]] std::uint64_t words() const { return words_; }

  /// The start of the packed stream, up to 16 KiB.
  [[nodiscard]] const std::vector<std::uint64_t>& opening() const { return opening_; }

  /// Reads to the end of the current round, or to `limit` words in all, and measures every block
  /// that is complete. Returns false if the input ended or stopped first.
  bool read_round(std::uint64_t limit, const std::function<void()>& after_chunk);

  /// Measures what there is of the unfinished blocks. Nothing may be read afterwards.
  void finish();

 private:
  struct OpenBlock;
  struct Piece;
  struct Chunk;

  void plan_pieces(std::size_t instance, Chunk& chunk);
  void take_piece(const Chunk& chunk, const Piece& piece);

  input::WordReader& reader_;
  const Instances& instances_;
  Workers& workers_;
  BufferPool pool_;
  std::vector<std::shared_ptr<OpenBlock>> open_;
  std::vector<std::uint64_t> tail_;
  std::vector<std::uint64_t> opening_;
  std::uint64_t words_ = 0;
};

}  // namespace assay::generator
