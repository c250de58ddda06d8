#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"
#include "assay/input/source.hpp"
#include "src/input/words/open.hpp"
#include "src/simd/extract.hpp"

namespace assay {

std::vector<std::string> emit(const Source& source, const EmitOptions& options,
                              const std::function<bool(std::string_view)>& sink) {
  if (options.bytes && (options.count || options.text)) {
    throw Error("--bytes goes with neither --count nor --text");
  }
  if (options.packed && options.text) {
    throw Error("give --packed or --text, not both");
  }
  const input::Opened opened = input::open_source(source, {});
  const unsigned bits = opened.reader->format.bits;
  const unsigned stored = options.packed ? bits : input::storage_for(bits);
  if (options.announce) {
    options.announce(options.packed
                         ? "--input u32"
                         : fmt::format("--input {} --bits {}",
                                       options.text ? "text" : fmt::format("u{}", stored), bits));
  }
  std::uint64_t bytes_left = options.bytes.value_or(low_mask(60));
  std::uint64_t words_left =
      options.count.value_or(divide_up(8 * std::min(bytes_left, low_mask(60)), stored));
  std::vector<std::uint64_t> words(1 << 15);
  std::vector<std::uint64_t> packed(words.size() + 1);
  while (words_left > 0) {
    const std::size_t wanted = std::min<std::uint64_t>(words.size(), words_left);
    std::size_t count = 0;
    if (!options.text && bits == stored) {
      count = opened.reader->read_packed(packed, wanted);
    } else {
      count = opened.reader->read(std::span(words).first(wanted));
      simd::pack(std::span(words).first(count), stored, packed);
    }
    std::string lines;
    for (std::size_t i = 0; options.text && i < count; ++i) {
      fmt::format_to(std::back_inserter(lines), "{}\n", words[i]);
    }
    const std::string_view raw(reinterpret_cast<const char*>(packed.data()),
                               std::min<std::uint64_t>(count * stored / 8, bytes_left));
    if (!sink(options.text ? lines : raw) || count < wanted) {
      break;
    }
    bytes_left -= raw.size();
    words_left -= count;
  }
  return opened.reader->notes;
}

}  // namespace assay
