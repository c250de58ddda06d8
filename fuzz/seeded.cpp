// The quick, seeded form of fuzzing: no reader may crash on a damaged copy of a sound input.
//
//     assay_seeded_fuzz [ROUNDS]          tries that many damaged copies of each sample
//     assay_seeded_fuzz --corpus FOLDER   writes the samples, for libFuzzer to start from
#include <fmt/format.h>

#include <array>
#include <fstream>
#include <random>

#include "fuzz/readers.hpp"
#include "src/support/text.hpp"

namespace {

void damage(std::string& text, std::mt19937_64& engine) {
  constexpr auto tokens =
      std::to_array<std::string_view>({",", "\n", "\"", "(", "]", "-", "0", "nan", "inf", "1e308",
                                       "1e-320", "99999999999999999999", ";", "#"});
  const std::size_t place = 1 + engine() % (text.size() - 1);
  const std::size_t length = 1 + engine() % 8;
  const std::string_view token = tokens[engine() % tokens.size()];
  switch (engine() % 5) {
    case 0:
      text.resize(place + 1);
      break;
    case 1:
      text[place] = static_cast<char>(engine());
      break;
    case 2:
      text.insert(place, text.substr(place, length));
      break;
    default:
      text.replace(place, length % 3, token);
  }
}

}  // namespace

int main(int count, char** words) {
  const std::vector<std::string> samples = assay::fuzz::sample_inputs();
  if (count == 3) {
    for (std::size_t i = 0; i < samples.size(); ++i) {
      std::ofstream(fmt::format("{}/sample{}", words[2], i), std::ios::binary) << samples[i];
    }
    return 0;
  }
  std::mt19937_64 engine(1);
  const long rounds = count == 2 ? std::strtol(words[1], nullptr, 10) : 100;
  for (const std::string& sample : samples) {
    for (long round = 0; round < rounds; ++round) {
      std::string input = sample;
      for (long faults = round % 4; faults > 0; --faults) {
        damage(input, engine);
      }
      try {
        assay::fuzz::read_input(input);
      } catch (const std::exception& error) {
        fmt::print(stderr, "{} on the input {}\n", error.what(), assay::printable(input));
        return 1;
      }
    }
  }
}
