// A sampler and a generator read the same text.
#include <fmt/format.h>

#include "assay/run/check.hpp"
#include "test/helpers.hpp"

namespace assay::testing {

TEST_CASE("text that one sub-command reads, the other reads too") {
  const std::vector<std::uint64_t> words = outputs("pcg64", 1, 3000);
  const std::string titles = "A\nlong\nand\nwordy\nset\nof\ntitles\n";
  for (const auto& [heading, pattern] : std::vector<std::pair<std::string, std::string>>{
           {"\"\",\"x\"\n", "\"row {1}\",{0}\n"},
           {"\"x\"\n", "\"{1}\" {0}\n"},
           {",x\n", "g{1},{0}\n"},
           {"", "{0:.17f}D0\n"},
           {titles, "{0}\n"},
           {"x # the draws\n", "{0} # draw {1}, of many\n"},
           {"", "[{1}] {0}\n"}}) {
    std::string text = heading;
    for (std::size_t i = 0; i < words.size(); ++i) {
      text +=
          fmt::format(fmt::runtime(pattern), static_cast<double>(words[i] >> 11) * 0x1p-53, i + 1);
    }
    INFO(text.substr(0, 100));
    const Folder folder;
    const std::string path = folder.write("data", text);
    for (const Check& check :
         {Check{"generator", {path}}, Check{"sampler", {path}, {{"law", "uniform"}}}}) {
      const Result result = run_check(check);
      CHECK((result.passed() && result.count == words.size()));
    }
  }
}

TEST_CASE("a mark or a line break within a field of text is text") {
  const Folder folder;
  std::string text = "label,x\n";
  for (const std::uint64_t word : outputs("pcg64", 1, 100)) {
    text += fmt::format("run #3,{0}\n\"a\n# \"\"b\"\"\",{1}\n",
                        static_cast<double>(word >> 32) * 0x1p-32 / 1.0000001,
                        static_cast<double>(word << 32 >> 32) * 0x1p-32 / 1.0000001);
  }
  const auto run = [&](const std::string& contents) {
    return run_check(
        {"sampler", {folder.write("data", contents)}, {{"law", "uniform"}, {"column", "x"}}});
  };
  CHECK(run(text).count == 200);
  CHECK_THAT(error_of([&] { run(text + "\"open,0.5\n"); }), has("line 302") && has("never closed"));
}

}  // namespace assay::testing
