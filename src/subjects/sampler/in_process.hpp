// Samplers that Assay calls itself.
#pragma once

#include "assay/run/test_sampler.hpp"

namespace assay::sampler {

/// `source` is "built-in" or "callable".
Result test_in_process(const detail::Draws& draws, const Law& law, const Options& options,
                       const SamplerDescription& description, std::string source);

/// Fills `integers` too, if it is not empty, whatever the sampler returns.
void fill_draws(const detail::Draws& draws, RandomBits bits, std::size_t dimension,
                std::span<double> values, std::span<std::int64_t> integers);

/// The test scripted_bits.
Outcome try_scripted_bits(const detail::Draws& draws, const Law& law, const Options& options);

}  // namespace assay::sampler
