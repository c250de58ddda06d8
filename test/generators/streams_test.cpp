#include <cstring>

#include "test/helpers.hpp"

namespace assay::testing {
namespace {

std::vector<std::uint64_t> interleaved(const std::string& name, const Streams& streams,
                                       std::uint64_t count) {
  const std::string bytes =
      emitted({.name = name, .seed = 8, .streams = streams}, {.count = count});
  std::vector<std::uint64_t> words(count);
  std::memcpy(words.data(), bytes.data(), bytes.size());
  return words;
}

Verdict verdict_on(const std::string& name, const Streams& streams) {
  return test_generator({.name = name, .streams = streams}, {.battery = "quick", .bytes = 1 << 21})
      .verdict;
}

}  // namespace

TEST_CASE("streams are made as asked, and taken in turn") {
  const auto nth = [](const std::string& name, std::uint64_t seed, std::size_t index) {
    return outputs(name, seed, index + 1).back();
  };
  CHECK(interleaved("pcg64", {.count = 3}, 30000)[29999] == nth("pcg64", 10, 9999));
  CHECK(interleaved("pcg64", {.count = 5, .from = "bits"}, 10)[9] == nth("pcg64", 0, 1));
  CHECK(interleaved("pcg64", {.count = 4, .from = "stream"}, 8)[6] == nth("pcg64(stream=2)", 8, 1));
  CHECK(interleaved("pcg64", {.count = 4, .from = "jump", .jump = "1000"}, 8)[7] ==
        nth("pcg64", 8, 3001));
  CHECK(interleaved("pcg64", {.count = 2, .first_outputs = 3}, 12)[9] == nth("pcg64", 11, 1));
}

TEST_CASE("consecutive seeds of an LCG fail, and sound streams pass") {
  const std::string lcg = "lcg(a=3^70,c=1,m=2^127-1)";
  CHECK(verdict_on(lcg, {.count = 1}) == Verdict::pass);
  CHECK(verdict_on(lcg, {.count = 4}) == Verdict::fail);
  CHECK(verdict_on(lcg, {.first_outputs = 1}) == Verdict::fail);
  CHECK(verdict_on("mrg32k3a", {.count = 128, .from = "substream"}) == Verdict::pass);
  CHECK(verdict_on("philox4x32", {.count = 128}) == Verdict::pass);
  CHECK(verdict_on("philox4x32", {.count = 65, .from = "bits"}) == Verdict::pass);
  CHECK(verdict_on("philox4x32", {.first_outputs = 4}) == Verdict::pass);
}

TEST_CASE("streams that cannot be made are refused") {
  const auto refusal = [](const std::string& name, const Streams& streams) {
    return error_of([&] { verdict_on(name, streams); });
  };
  CHECK_THAT(refusal("sfc64", {.count = 2, .from = "jump"}), has("cannot jump"));
  CHECK_THAT(refusal("pcg32", {.count = 2, .from = "jump"}), has("whole number of periods"));
  CHECK_THAT(refusal("mt19937", {.count = 40, .from = "bits"}), has("enough for 33 streams"));
  CHECK_THAT(refusal("sfc64", {.count = 2, .from = "stream"}), has("no parameter 'stream'"));
  CHECK_THAT(refusal("system", {.count = 2}), has("seed has no effect"));
  CHECK_THAT(refusal("-", {.count = 2}), has("needs a built-in"));
  CHECK_THAT(refusal("pcg64", {.count = 0}), has("from 1 to"));
}

}  // namespace assay::testing
