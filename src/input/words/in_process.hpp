// Words from generators that run in this process.
#pragma once

#include <functional>
#include <memory>

#include "assay/input/source.hpp"
#include "generators/engine.hpp"
#include "src/input/words/stream.hpp"

namespace assay::input {

Reader read_engine(std::shared_ptr<generators::Engine> engine, std::optional<unsigned> bits,
                   std::optional<Range> narrower);

/// A callable's integers on a range, or its floats that have `digits` binary digits.
Reader read_integers(std::function<void(std::span<std::uint64_t>)> fill, Range range,
                     std::optional<unsigned> bits, std::optional<Range> narrower);
Reader read_reals(std::function<void(std::span<double>)> fill, unsigned digits,
                  std::optional<unsigned> bits);

}  // namespace assay::input
