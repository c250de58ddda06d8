// Every reader of users' text and files, behind one entry point.
#include "fuzz/readers.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <cstdint>

#include "assay/assay.hpp"
#include "src/campaign/gate_file.hpp"
#include "src/campaign/kinds.hpp"
#include "src/spec/formula.hpp"
#include "src/subjects/common/kind.hpp"

namespace assay::fuzz {
namespace {

class MemoryFile {
 public:
  explicit MemoryFile(std::string_view contents) : descriptor_(memfd_create("input", MFD_CLOEXEC)) {
    if (write(descriptor_, std::to_address(contents.begin()), contents.size()) !=
        std::ssize(contents)) {
      throw std::runtime_error("cannot write the input to memory");
    }
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(descriptor_); }

  [[nodiscard]] std::string path() const { return fmt::format("/proc/self/fd/{}", descriptor_); }

 private:
  int descriptor_;
};

void check_file(std::string_view contents, Check check) {
  const MemoryFile file(contents);
  check.subjects = {file.path()};
  to_text(run_check(check, {.threads = 1}));
}

// Text that could name a path or a command is left out: only the readers are under test.
bool reaches_outside(std::string_view text) {
  return text.find_first_of("/\\") != std::string_view::npos ||
         text.find(".so") != std::string_view::npos;
}

void prepare_subject(std::string_view kind, std::string_view text, const char* key = nullptr,
                     const char* value = nullptr) {
  if (!reaches_outside(text) && text != "-") {
    Check check{std::string(kind), {std::string(text)}};
    if (key != nullptr) {
      check.settings.emplace_back(key, value);
    }
    campaign::prepare(check);
  }
}

using Reader = void (*)(std::string_view);

constexpr auto readers = std::to_array<Reader>({
    [](std::string_view text) { static_cast<void>(Law(text).cdf(1)); },
    [](std::string_view text) { prepare_subject("sampler", text); },
    [](std::string_view text) { prepare_subject("process", text); },
    [](std::string_view text) { prepare_subject("mcmc", text, "target", "normal"); },
    [](std::string_view text) { Generator{text}(); },
    [](std::string_view text) { spec::Formula("formula", std::string(text), {"x"})(1); },
    [](std::string_view text) { check_file(text, {"sampler", {}, {{"law", "poisson(mean=2)"}}}); },
    [](std::string_view text) {
      check_file(text, {"sampler", {}, {{"law", "uniform"}, {"column", "2"}}});
    },
    [](std::string_view text) {
      check_file(text, {"process", {}, {{"law", "ou(theta=1,mean=0,sigma=1)"}}});
    },
    [](std::string_view text) { check_file(text, {"mcmc"}); },
    [](std::string_view text) { check_file(text, {"estimator", {}, {{"truth", "1"}}}); },
    [](std::string_view text) {
      const MemoryFile file(text);
      emit({.name = file.path()}, {.count = 4096}, [](std::string_view) { return true; });
    },
    [](std::string_view text) {
      const Result result = read_result(MemoryFile(text).path());
      for (const auto render : {to_text, to_markdown, to_html, to_junit, to_json}) {
        render(result);
      }
      if (result.share) {
        merge({result});
      }
    },
    [](std::string_view text) {
      if (Options options; !reaches_outside(text)) {
        campaign::load_gate(MemoryFile(text).path(), options);
      }
    },
});

}  // namespace

void read_input(std::string_view input) {
  try {
    if (!input.empty()) {
      readers[static_cast<unsigned char>(input[0]) % readers.size()](input.substr(1));
    }
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): a refusal is a sound answer.
  }
}

std::vector<std::string> sample_inputs() {
  using namespace std::string_literals;
  std::string rows;
  Generator generator("pcg64");
  for (int row = 1; row <= 40; ++row) {
    rows += fmt::format("{},{:.4f}\n", row, generator.uniform());
  }
  std::string npy = "{'descr': '<f8', 'fortran_order': False, 'shape': (2, 4, 2), }\n";
  npy = std::string("\x93NUMPY\x01\0", 8) + static_cast<char>(npy.size()) + '\0' + npy +
        std::string(128, '?');
  const Result result = run_check({"sampler", {"bernoulli(p=0.5)"}, {{"law", "bernoulli(p=0.1)"}}},
                                  {.only = {"worst_cell"}, .count = 100});
  Result shard{.verdict = Verdict::fail, .checks = {result}, .share = Share{{1, 1}, 1, "digest"}};
  shard.checks[0].plots.resize(1);
  const std::vector<std::pair<char, std::string>> samples{
      {0, "mixture(of=[truncated(of=normal(sd=2),low=1),gamma(shape=1e-3)],weights=[1,3])"},
      {0, "hypergeometric(population=50,successes=20,draws=2^3)"},
      {1, "dirichlet(alpha=[1,2,0.5])"},
      {1, "order_statistic(of=binomial(n=100,p=0.3),n=5,k=2)"},
      {2, "ou(theta=1,mean=0,sigma=1)"},
      {2, "markov_chain(matrix=[[0.5,0.5],[0.1,0.9]])"},
      {3, "random_walk(scale=2)"},
      {4, "lcg(a=16807,c=0,m=2^31-1)"},
      {5, "x<1 ? exp(-x^2)*choose(4,2) : lgamma(x+pi)"},
      {6, "Title\n\"\";\"k\"\r\n\"1\";2\r\n\"2\";0\r\n\"3\";1,0\r\n"},
      {7, "id,x\n" + rows},
      {7, npy},
      {7, R"({"a": [1, 2, 3], "b": [0.5, 0.25, NaN]})"},
      {7,
       "\x93NUMPY\x01\0\x4e\0{'descr': [('u', '<u1'), ('x', '>f2')], 'fortran_order': False, 'shape': (9,)}"s +
           std::string(27, '8')},
      {6, "\x28\xb5\x2f\xfd\x04\x58\x49\0\0"s + "0.25\n0.5\n\xdf\xde\x0b\x1d"},
      {6,
       "\037\213\010\000\000\000\000\000\002\0033\3442\3422\340\002\000\033\007r\134\006\000\000\000"s},
      {9,
       "PK\003\004\024\000\000\000\000\000\000\000!\000\250l\353U\010\000\000\000\010\000\000\000\001\000\000\000a1\0122\0125\0123\012PK\001\002\024\003\024\000\000\000\000\000\000\000!\000\250l\353U\010\000\000\000\010\000\000\000\001\000\000\000\000\000\000\000\000\000\000\000\200\001\000\000\000\000aPK\005\006\000\000\000\000\001\000\001\000/\000\000\000'\000\000\000\000\000"s},
      {9,
       R"([{"a": [1, 2, 3, 5], "b[1]": [2, 1, 0, 4]}, {"a": [3, 1, 4, 1], "b[1]": [5, 9, 2, 6]}])"},
      {10, "lower,upper\n0,2\n0.5,3\n"},
      {8, "t,x\n" + rows},
      {9,
       "# save_warmup = true\n# num_warmup = 1\nlp__,theta\n0,0\n# Adaptation terminated\n" + rows},
      {9, npy},
      {10, "estimate,se\n" + rows},
      {11, "type: d\ncount: 3\nnumbit: 32\n1\n22\n333\n"},
      {11, rows},
      {12, to_json(shard)},
      {13,
       "alpha = 1e-5\ncount = 1e4\n[[check]]\nsampler = 'gamma'\ngrid = { shape = [0.5, '1..3'] }\n"
       "[[check]]\nexec = 'draw {a}'\nlaw = 'normal(sd={a})'\ngrid.a = [2]\ntimeout = '9s'\n"
       "expect = 'fail'\nonly = ['tails']\n"}};
  std::vector<std::string> inputs;
  inputs.reserve(samples.size());
  for (const auto& [reader, text] : samples) {
    inputs.push_back(reader + text);
  }
  return inputs;
}

}  // namespace assay::fuzz

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  assay::fuzz::read_input({reinterpret_cast<const char*>(data), size});
  return 0;
}
