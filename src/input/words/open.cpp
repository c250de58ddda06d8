#include "src/input/words/open.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "assay/error.hpp"
#include "assay/generators/generator.hpp"
#include "generators/streams.hpp"
#include "generators/table.hpp"
#include "src/input/npy.hpp"
#include "src/input/text/characters.hpp"
#include "src/input/words/binary.hpp"
#include "src/input/words/in_process.hpp"
#include "src/input/words/text.hpp"
#include "src/support/text.hpp"

namespace assay::input {
namespace {

std::uint64_t draw_seed() {
  std::uint64_t seed = 0;
  generators::make_engine(spec::Spec("system"), 0)->fill({&seed, 1});
  return seed;
}

void open_built_in(const Source& source, Opened& opened) {
  if (!source.input.empty()) {
    throw Error(fmt::format("--input describes files and pipes, but {} is a built-in generator",
                            in_quotes(source.name)));
  }
  std::shared_ptr<generators::Engine> engine;
  for (int attempt = 1; !engine; ++attempt) {
    try {
      const spec::Spec spec = spec::Spec::parse(source.name);
      engine = source.streams ? generators::make_streams(spec, opened.seed, *source.streams)
                              : generators::make_engine(spec, opened.seed);
    } catch (const Error&) {  // A random seed may be one that the generator refuses.
      if (!source.random_seed || attempt == 200) {
        throw;
      }
      opened.seed = draw_seed();
    }
  }
  opened.kind = "built-in";
  opened.reader = read_engine(std::move(engine), source.bits, source.range);
  if (const auto& streams = source.streams) {
    const std::string first = streams->first_outputs ? fmt::format(", the first {} words of each",
                                                                   *streams->first_outputs)
                                                     : "";
    const bool counted = !streams->first_outputs;
    opened.name +=
        fmt::format(" ({}stream{} from {}{})", counted ? fmt::format("{} ", streams->count) : "",
                    counted && streams->count == 1 ? "" : "s", streams->from, first);
  }
  if (std::error_code ignored; std::filesystem::is_regular_file(source.name, ignored)) {
    opened.reader->notes.push_back(fmt::format(
        "This is the built-in generator. For the file of that name, write ./{}.", source.name));
  }
}

template <class Real>
bool holds_fractions(std::string_view start) {
  bool all = start.size() >= 256;
  for (; start.size() >= sizeof(Real); start.remove_prefix(sizeof(Real))) {
    const auto value = load<Real>(start.begin());
    all = all && value > 1e-9 && value <= 1;
  }
  return all;
}

// What data of no declared type may be, other than words.
std::string guess_at(std::string_view start) {
  if (holds_fractions<double>(start) || holds_fractions<float>(start)) {
    return fmt::format("The data looks like floats. If it is, say so with --input {}.",
                       holds_fractions<float>(start) ? "f32" : "f64");
  }
  if (start.starts_with("\177ELF")) {
    return "The file is a program. To test what it writes, give it to --exec.";
  }
  const auto archives = {"\x1f\x8b\x08", "PK\x03\x04", "BZh", "\xfd\x37zXZ", "\x28\xb5\x2f\xfd"};
  const bool packed =
      std::ranges::any_of(archives, [=](const char* mark) { return start.starts_with(mark); });
  return packed ? "The data begins as a compressed file does. If it is one, unpack it first." : "";
}

Reader read_bytes(std::unique_ptr<ByteReader> bytes, const Source& source) {
  const std::string_view start = bytes->peek(4096);
  if (source.input == "npy" || (source.input.empty() && looks_like_npy(start))) {
    return read_npy(std::move(bytes), source);
  }
  const bool text = looks_like_text(start);
  if (source.input == "text" || source.input == "bits" || (source.input.empty() && text)) {
    return read_text(std::move(bytes), source);
  }
  const bool npy = looks_like_npy(start);
  std::string guess = guess_at(start);
  const bool disguised = (text && start.size() >= 400) || npy;
  Reader reader =
      read_binary(std::move(bytes), source.input.empty() ? "u32" : source.input, source);
  if (source.input.empty()) {
    reader->hint = std::move(guess);
    reader->notes.insert(reader->notes.begin(),
                         "No --input was given, so the data was read as u32 words.");
  } else if (disguised) {
    reader->notes.push_back(fmt::format("The data looks like {}, but was read as {} as asked.",
                                        npy ? "npy" : "text", source.input));
  }
  return reader;
}

std::unique_ptr<ByteReader> open_path(const std::string& path, const Stop& stop) {
  std::error_code failure;
  if (path != "-" && !std::filesystem::exists(path, failure) && !failure) {
    const std::string_view name = trimmed(std::string_view(path).substr(0, path.find('(')));
    throw Error(fmt::format("{} is neither a file nor a built-in generator.{} See 'assay list'",
                            in_quotes(path),
                            suggestion(name, names_in(generators::definitions()))));
  }
  if (path == "-" && isatty(STDIN_FILENO) != 0) {
    throw Error("standard input is a terminal; pipe the generator's output into assay");
  }
  return std::make_unique<ByteReader>(path, stop);
}

// "rand (1).bin" is a file, if there is one.
bool names_built_in(const std::string& name) {
  std::error_code ignored;
  const bool unclosed = name.find('(') != std::string::npos && !name.ends_with(')');
  return generators::find_definition(name) != nullptr &&
         !(unclosed && std::filesystem::exists(name, ignored));
}

void check_description(const Source& source) {
  if (source.name.empty() == source.command.empty()) {
    throw Error("give one source: a built-in generator, a file, '-', or --exec with a command");
  }
  if (source.streams && !names_built_in(source.name)) {
    throw Error(
        "--streams needs a built-in generator; interleave other streams before piping them");
  }
  const std::vector<std::string> inputs{"u8",  "u16", "u32",  "u64",  "i64",
                                        "f32", "f64", "text", "bits", "npy"};
  if (!source.input.empty() && std::ranges::find(inputs, source.input) == inputs.end()) {
    throw Error(fmt::format("there is no input type {}.{} The types are {}",
                            in_quotes(source.input), suggestion(source.input, inputs),
                            fmt::join(inputs, ", ")));
  }
}

std::vector<std::string> arguments_for(const Source& source, const Opened& opened) {
  std::vector<std::string> words{
      source.name.size() > 1 && source.name.starts_with('-') ? "./" + source.name : source.name};
  if (!source.command.empty()) {
    words = {"--exec", source.command};
  }
  if (opened.kind != "file" && opened.kind != "pipe") {
    words.insert(words.end(), {"--seed", std::to_string(opened.seed)});
  }
  if (!source.input.empty()) {
    words.insert(words.end(), {"--input", source.input});
  }
  if (source.bits) {
    words.insert(words.end(), {"--bits", std::to_string(*source.bits)});
  }
  if (source.range) {
    words.insert(words.end(),
                 {"--range", fmt::format("{}..{}", source.range->least, source.range->greatest)});
  }
  if (const auto& streams = source.streams) {
    words.insert(words.end(),
                 {"--streams", std::to_string(streams->count), "--streams-from", streams->from});
    if (!streams->jump.empty()) {
      words.insert(words.end(), {"--jump", streams->jump});
    }
    if (streams->first_outputs) {
      words.insert(words.end(), {"--first-outputs", std::to_string(*streams->first_outputs)});
    }
  }
  return words;
}

}  // namespace

Opened open_source(const Source& source, const Stop& stop, const Log& log) {
  check_description(source);
  Opened opened;
  opened.name = source.command.empty() ? source.name : source.command;
  opened.seed = source.random_seed ? draw_seed() : source.seed.value_or(default_seed);
  if (!source.command.empty()) {
    opened.kind = "command";
    opened.reader = read_bytes(
        std::make_unique<ByteReader>(
            std::make_unique<Child>(source.command, source.folder, opened.seed, std::nullopt, log),
            stop),
        source);
  } else if (Plugin::named_by(source.name)) {
    opened.kind = "plug-in";
    auto plugin = std::make_unique<Plugin>(source.name, source.folder, opened.seed);
    Source typed = source;
    typed.input = plugin->input(source.input);
    check_description(typed);
    opened.reader = read_bytes(std::make_unique<ByteReader>(std::move(plugin), stop), typed);
  } else if (names_built_in(source.name)) {
    open_built_in(source, opened);
  } else {
    auto bytes =
        open_path(source.name == "-" ? source.name : (source.folder / source.name).string(), stop);
    opened.file_size = bytes->size();
    opened.kind = opened.file_size ? "file" : "pipe";
    opened.reader = read_bytes(std::move(bytes), source);
    if (source.seed || source.random_seed) {
      opened.reader->notes.emplace_back("The seed has no effect on a file or a pipe.");
    }
  }
  opened.reader->stop = stop;
  record(log, "reading {} as {}, {} bits to a word. {}", opened.name, opened.reader->format.name,
         opened.reader->format.bits, fmt::join(opened.reader->notes, " "));
  opened.arguments = arguments_for(source, opened);
  return opened;
}

}  // namespace assay::input
