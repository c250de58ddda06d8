// The same words, written in every way that is read.
#include <fmt/format.h>

#include "src/input/words/open.hpp"
#include "src/input/words/word_maps.hpp"
#include "src/support/bits.hpp"
#include "test/helpers.hpp"

namespace assay::testing {
namespace {

using Words = std::vector<std::uint64_t>;

struct Reading {
  Words words;
  unsigned bits;
  std::string notes;
};

Reading read_all(const std::string& contents, Source source = {}) {
  const Folder folder;
  source.name = folder.write("data", contents);
  const input::Reader reader = input::open_source(source, {}).reader;
  Reading reading{Words(1 << 20), reader->format.bits, ""};
  reading.words.resize(reader->read(reading.words));
  for (const std::string& note : reader->notes) {
    reading.notes += note;
  }
  return reading;
}

std::string refusal_of(const std::string& contents, const Source& source = {}) {
  return error_of([&] { read_all(contents, source); });
}

template <class Write>
std::string each(const Words& words, Write write) {
  std::string text;
  for (const std::uint64_t word : words) {
    text += write(word);
  }
  return text;
}

std::string formatted(const Words& words, std::string_view pattern) {
  return each(words, [=](std::uint64_t word) { return fmt::format(fmt::runtime(pattern), word); });
}

template <class Value>
std::string raw(Value value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

std::string utf16(const std::string& text, bool big_endian) {
  std::string bytes;
  for (const char letter : text) {
    bytes += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
  }
  return bytes;
}

std::string npy(std::string_view type, std::size_t count, const std::string& data) {
  const std::string header =
      fmt::format("{{'descr': '{}', 'fortran_order': False, 'shape': ({},), }}\n", type, count);
  return std::string("\x93NUMPY\x01\x00", 8) + raw(static_cast<std::uint16_t>(header.size())) +
         header + data;
}

double fraction(std::uint64_t word) { return static_cast<double>(word) * 0x1p-32; }

}  // namespace

TEST_CASE("32-bit words are read alike in every notation") {
  const Words words = outputs("pcg32", 1, 20000);
  const std::string lines = formatted(words, "{}\n");
  const std::string bytes =
      each(words, [](std::uint64_t w) { return raw(static_cast<std::uint32_t>(w)); });
  std::size_t row = 0;
  for (const std::string& contents : std::vector<std::string>{
           bytes,
           npy("<u4", words.size(), bytes),
           lines,
           lines.substr(0, lines.size() - 1),
           formatted(words, "{}\r\n"),
           formatted(words, "{}\r"),
           formatted(words, "{} "),
           "[" + formatted(words, "{}, ") + "]",
           formatted(words, "\"{}\";\n\n"),
           formatted(words, "{:010}\n"),
           "\xef\xbb\xbf" + lines,
           "\xff\xfe" + utf16(formatted(words, "{}\r\n"), false),
           "\xfe\xff" + utf16(lines, true),
           utf16(lines, false),
           "My run, 2 of 5\nvalue\n" + lines,
           "0\n" + lines,
           each(words,
                [offset = 0](std::uint64_t w) mutable {
                  return fmt::format("{:07o} {}\n", offset += 4, w);
                }),
           formatted(words, "{:08x}\n"),
           formatted(words, "{:X}\n"),
           formatted(words, "{:#x},"),
           "#====\n# generator x  seed = 1\n#====\ntype: d\ncount: 20000\nnumbit: 32\n" +
               formatted(words, "{:10}\n"),
           ",0\n" + each(words, [&](std::uint64_t w) { return fmt::format("{},{}\n", row++, w); }),
           each(words, [](std::uint64_t w) {
             return fmt::format("{}\n", static_cast<std::int32_t>(w));
           })}) {
    INFO(contents.substr(0, 60));
    const Reading reading = read_all(contents);
    CHECK(reading.bits == 32);
    CHECK((reading.words == words));
  }
}

TEST_CASE("words of other widths") {
  const Words wide = outputs("pcg64", 1, 1000);
  const std::string bytes = each(wide, raw<std::uint64_t>);
  CHECK(read_all(bytes, {.input = "u64"}).words == wide);
  CHECK(read_all(bytes, {.input = "i64"}).words == wide);
  CHECK(read_all(formatted(wide, "{}\n")).words == wide);
  CHECK(read_all(formatted(wide, "{:016x}\n")).words == wide);
  CHECK(read_all(bytes, {.input = "u16"}).words[1] == (wide[0] >> 16) % 65536);
  CHECK(read_all(bytes, {.input = "u8"}).words[8] == wide[1] % 256);
  CHECK(read_all(formatted(wide, "{:016x}")).words[0] == wide[0] >> 56);
  const Reading digits = read_all(formatted(wide, "  {:064b}\n"));
  CHECK(digits.bits == 1);
  CHECK(digits.words.size() == 64000);
  CHECK(digits.words[64] == wide[1] >> 63);
  CHECK(read_all("type: d\ncount: 3\nnumbit: 31\n5\n2000000000\n").bits == 31);
  CHECK_THAT(read_all("type: d\ncount: 3\nnumbit: 31\n5\n2000000000\n").notes,
             has("announces 3 values, but there are 2"));
  CHECK_THAT(read_all(bytes + "abc", {.input = "u64"}).notes, has("last 3 bytes"));
}

TEST_CASE("declared bits may lie at either end of the word") {
  const Words words = outputs("pcg32", 1, 1000);
  const Source narrow{.input = "u64", .bits = 32};
  CHECK(read_all(each(words, raw<std::uint64_t>), narrow).words == words);
  CHECK(read_all(each(words, [](std::uint64_t w) { return raw((w << 32) | 1); }), narrow).words ==
        words);
  CHECK_THAT(refusal_of(each(words, raw<std::uint64_t>) + raw(low_mask(33)), narrow),
             has("value 1001 of"));
}

TEST_CASE("floats give their leading bits") {
  const Words words = outputs("pcg32", 1, 5000);
  const std::string doubles = each(words, [](std::uint64_t w) { return raw(fraction(w)); });
  const std::string printed =
      each(words, [](std::uint64_t w) { return fmt::format("{:.17g}\n", fraction(w)); });
  std::string commas = printed;
  std::ranges::replace(commas, '.', ',');
  CHECK(read_all(doubles, {.input = "f64", .bits = 32}).words == words);
  CHECK(read_all(npy("<f8", 5000, doubles)).words[7] == words[7] << 20);
  CHECK(read_all(printed, {.bits = 32}).words == words);
  CHECK(read_all(commas, {.bits = 32}).words == words);
  CHECK(read_all(raw(0.75F) + raw(1.0F), {.input = "f32"}).words == Words{3 << 21, 0});
}

TEST_CASE("sound generators pass at the resolution that they are stored in") {
  const Words words = outputs("pcg64", 1, 300000);
  const auto passes = [](const std::string& contents, Source source = {}) {
    const Folder folder;
    source.name = folder.write("data", contents);
    const Result result = test_generator(source);
    INFO(result);
    CHECK(result.passed());
  };
  for (const char* pattern : {"{:.2f}\n", "{:.6f}\n", "{:g}\n", "{:.15g}\n", "{:.16f}\n", "{}\n",
                              "{:.18e}\n", "{:.4e}\n"}) {
    INFO(pattern);
    passes(each(words, [=](std::uint64_t w) {
      return fmt::format(fmt::runtime(pattern), static_cast<double>(w >> 11) * 0x1p-53);
    }));
  }
  passes(each(words, [](std::uint64_t w) { return raw(static_cast<float>(w >> 32) * 0x1p-32F); }),
         {.input = "f32"});
  for (const char* pattern : {"{}\n", "{:.9g}\n", "{:.8f}\n", "{:.7f}\n", "{:.6f}\n"}) {
    INFO("32-bit floats as " << pattern);
    for (const unsigned dropped : {40U, 32U}) {
      passes(each(words, [=](std::uint64_t w) {
        return fmt::format(fmt::runtime(pattern),
                           static_cast<float>(w >> dropped << dropped) * 0x1p-64F);
      }));
    }
  }
  passes(
      each(words, [](std::uint64_t w) { return fmt::format("{:.5f}\n", fraction(w >> 48 << 16)); }),
      {.bits = 16});
  passes(each(words, [](std::uint64_t w) { return raw(open_unit(w)); }), {.input = "f64"});
  passes(each(words, [](std::uint64_t w) { return fmt::format("{} ", 1 + w % 6); }),
         {.range = Range{1, 6}});
}

TEST_CASE("a failure that may come from how the input was described says what to try") {
  const Words words = outputs("pcg32", 1, 5000);
  const auto report = [&](auto write) {
    const Folder folder;
    return to_text(test_generator({.name = folder.write("data", each(words, write))}));
  };
  CHECK_THAT(report([](std::uint64_t w) { return fmt::format("{}\n", 1 + w % 6); }),
             has("--range 1..6"));
  CHECK_THAT(
      report([](std::uint64_t w) { return fmt::format("{}\n", static_cast<std::int16_t>(w)); }),
      has("--bits 16"));
  CHECK_THAT(report([](std::uint64_t w) { return fmt::format("{:.12f}\n", fraction(w)); }),
             has("--bits 32"));
  CHECK_THAT(error_of([&] { report([](std::uint64_t w) { return raw(fraction(w)); }); }),
             has("--input f64"));
}

TEST_CASE("text that has arrived is tested when time runs out") {
  CHECK(test_generator({.command = "yes 123456 | head -1000; sleep 600"}, {.seconds = 1}).verdict ==
        Verdict::fail);
}

TEST_CASE("the few values that a range lacks are filled in at their own rate") {
  input::IntegerMap map({1, (1 << 25) - 2});
  Words words(1 << 20, 7);
  for (int batch = 0; batch < 1024; ++batch) {  // 32 of each are expected.
    map.apply(words);
  }
  const auto zeros = std::ranges::count(words, 0);
  const auto tops = std::ranges::count(words, low_mask(25));
  CHECK((zeros > 10 && zeros < 60 && tops > 10 && tops < 60));
}

TEST_CASE("bad input is named with its place") {
  const std::string lines = formatted(outputs("pcg32", 1, 20000), "{}\r\n");
  CHECK_THAT(refusal_of(lines + "12x4\r\n5\r\n"), has("line 20001 of") && has("'12x4'"));
  CHECK_THAT(refusal_of("7\n1e5\n" + lines), has("line 2 of"));
  CHECK_THAT(refusal_of("12ab\n" + lines), has("line 1 of"));
  CHECK_THAT(refusal_of("a,b\nmissing,123456\n" + lines), has("line 2 of"));
  CHECK_THAT(refusal_of("a\n#N/A\n" + lines), has("line 2 of"));
  CHECK_THAT(refusal_of(lines + "#DIV/0!\n"), has("line 20001 of"));
  CHECK_THAT(refusal_of("2\u00a0111\u00a0512\n3\u00a0986\u00a0894\n"), has("line 1 of"));
  CHECK_THAT(refusal_of(lines + "-5\n"), has("line 20001 of"));
  CHECK_THAT(refusal_of(lines + "4294967296\n"), has("line 20001 of") && has("outside the range"));
  CHECK_THAT(refusal_of(lines + "18446744073709551616\n"), has("line 20001 of"));
  CHECK_THAT(refusal_of("0.25\n0.5\n1.5\n"), has("line 3 of") && has("outside [0,1]"));
  CHECK_THAT(refusal_of("0.25\n0.5\nnan\n0.125\n"), has("line 3 of"));
  CHECK_THAT(refusal_of("0101\n0121\n", {.input = "bits"}),
             has("line 2 of") && has("binary digit"));
  CHECK_THAT(refusal_of("1,234,067\n4,001,999\n"), has("thousands separators"));
  CHECK_THAT(refusal_of(raw(0.5) + raw(-1.0), {.input = "f64"}), has("value 2 of"));
  CHECK_THAT(refusal_of(npy("<u4", 10, "abcdefgh")),
             has("holds 2 values, but its header announces 10"));
  CHECK_THAT(refusal_of(npy("<c8", 1, "abcdefgh")), has("one stream of numbers"));
  CHECK_THAT(refusal_of("abcd", {.input = "u32", .bits = 33}), has("from 1 to 32"));
  CHECK_THAT(refusal_of("abcd", {.input = "u33"}), has("Did you mean 'u32'?"));
}

TEST_CASE("raw words that begin like text are still raw") {
  const std::string bytes = emitted({.name = "pcg64"}, {.bytes = 4094});
  CHECK(read_all("\xff\xfe" + bytes).words.size() == 1024);
  CHECK(read_all(std::string(4096, '\0')).words.size() == 1024);
}

TEST_CASE("damaged input gives a verdict or an Error, and nothing worse") {
  Generator random("sfc64");
  const Words words = outputs("pcg32", 1, 200);
  const std::vector<std::string> samples{
      formatted(words, "{}\n"),
      formatted(words, "{:x} "),
      formatted(words, "0.{}\r\n"),
      formatted(words, "{:b}\n"),
      "type: d\ncount: 200\nnumbit: 32\n" + formatted(words, "{}\n"),
      "\xff\xfe" + utf16(formatted(words, "{},"), false),
      npy("<u8", 200, each(words, raw<std::uint64_t>))};
  int read = 0;
  for (int trial = 0; trial < 700; ++trial) {
    std::string contents = samples[random() % samples.size()];
    contents.resize(1 + random() % contents.size());
    for (std::uint64_t changes = random() % 3; changes > 0; --changes) {
      contents[random() % std::min<std::size_t>(contents.size(), 80)] = static_cast<char>(random());
    }
    read += refusal_of(contents) == "no error" ? 1 : 0;
  }
  CHECK((read > 100 && read < 600));
}

}  // namespace assay::testing
