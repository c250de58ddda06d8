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
#include "src/input/archive.hpp"
#include "src/input/foreign.hpp"
#include "src/input/npy.hpp"
#include "src/input/text/characters.hpp"
#include "src/input/text/json.hpp"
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

// Random words look like fractions one time in eight.
void refuse_fractions(std::string_view start, const std::string& name) {
  const auto fraction = [](auto value) { return value > 1e-9F && value <= 1; };
  const bool floats = all_values<float>(start, fraction);
  if (floats || all_values<double>(start, fraction)) {
    throw Error(
        fmt::format("{} seems to hold floats; give --input {}, or --input u32 if it is words", name,
                    floats ? "f32" : "f64"));
  }
}

std::unique_ptr<ByteReader> only_stream(std::unique_ptr<ByteReader> bytes, const Source& source) {
  const std::string name = bytes->name();
  std::vector<Member> members = unpack(std::move(bytes), source.input);
  if (members.size() > 1) {
    throw Error(
        fmt::format("{} holds {} files, but a generator is one stream; unpack it and give one",
                    name, members.size()));
  }
  return std::move(members[0].bytes);
}

Reader read_json(std::unique_ptr<ByteReader> bytes, const Source& source) {
  JsonRows rows = json_as_rows(std::move(bytes));
  if (rows.columns > 1 && rows.shape.empty()) {
    throw Error(
        fmt::format("{} holds several lists, but a generator is one stream", rows.text->name()));
  }
  Reader reader = read_text(std::move(rows.text), source);
  reader->notes = std::move(rows.notes);
  return reader;
}

Reader read_bytes(std::unique_ptr<ByteReader> stored, const Source& source) {
  std::unique_ptr<ByteReader> bytes = only_stream(std::move(stored), source);
  const std::string_view start = bytes->peek(4096);
  if (source.input == "npy" || (source.input.empty() && looks_like_npy(start))) {
    return read_npy(std::move(bytes), source);
  }
  const bool text = looks_like_text(start);
  if (source.input == "text" || source.input == "bits" || (source.input.empty() && text)) {
    return (looks_like_json(start, false) ? read_json : read_text)(std::move(bytes), source);
  }
  const bool npy = looks_like_npy(start);
  if (source.input.empty()) {
    refuse_fractions(start, bytes->name());
  }
  const bool packed = looks_packed(start);
  const bool disguised = (text && start.size() >= 400) || npy || packed;
  Reader reader =
      read_binary(std::move(bytes), raw_field(source.input.empty() ? "u32" : source.input), source);
  if (source.input.empty()) {
    reader->notes.insert(reader->notes.begin(),
                         "No --input was given, so the data was read as u32 words.");
  } else if (disguised) {
    reader->notes.push_back(fmt::format("The data looks {}, but was read as {} as asked.",
                                        npy      ? "like npy"
                                        : packed ? "compressed"
                                                 : "like text",
                                        source.input));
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
    auto bytes = std::make_unique<ByteReader>(
        std::make_unique<Child>(source.command, source.folder, opened.seed, std::nullopt, log),
        stop);
    opened.command = bytes.get();
    opened.reader = read_bytes(std::move(bytes), source);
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
