// Runs TestU01's SmallCrush on the words from standard input, and prints its least p-value.
//
//     smallcrush BYTES_PER_WORD BITS
//
// SmallCrush takes 32 bits, so it is given the top 32 of each word. Link with an installed TestU01.
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <span>
#include <string>
#include <vector>

// NOLINTBEGIN(readability-identifier-naming, modernize-avoid-c-arrays): TestU01's own interface.
extern "C" {
void* unif01_CreateExternGenBits(char* name, unsigned (*next)());
void bbattery_SmallCrush(void* generator);
extern int swrite_Basic;
extern int bbattery_NTests;
extern double bbattery_pVal[];
}
// NOLINTEND(readability-identifier-naming, modernize-avoid-c-arrays)

namespace {

// TestU01's callback takes no argument.
std::size_t word_size = 4;
unsigned word_bits = 32;
std::vector<unsigned char> buffer((1 << 18) + 8);
std::size_t position = 1 << 18;

unsigned next_word() {
  if (position == 1 << 18) {
    if (std::fread(buffer.data(), 1, position, stdin) != position) {
      std::fputs("smallcrush: the input ended\n", stderr);
      std::_Exit(2);
    }
    position = 0;
  }
  std::uint64_t word = 0;
  std::memcpy(&word, &buffer[position], sizeof word);
  position += word_size;
  return static_cast<unsigned>((word << (64 - word_bits)) >> 32);
}

}  // namespace

int main(int count, char** words) {
  if (count != 3) {
    std::fputs("usage: smallcrush BYTES_PER_WORD BITS\n", stderr);
    return 2;
  }
  word_size = std::strtoul(words[1], nullptr, 10);
  word_bits = static_cast<unsigned>(std::strtoul(words[2], nullptr, 10));
  swrite_Basic = 0;
  std::string name = "standard input";
  bbattery_SmallCrush(unif01_CreateExternGenBits(name.data(), next_word));
  double least = 1;
  for (const double p : std::span(bbattery_pVal, static_cast<std::size_t>(bbattery_NTests))) {
    least = std::min({least, p, 1 - p});
  }
  std::printf("least p-value: %g\n", least);
  return least < 1e-10 ? 1 : 0;
}
