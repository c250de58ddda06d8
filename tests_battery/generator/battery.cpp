#include "tests_battery/generator/battery.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <algorithm>
#include <filesystem>

#include "assay/error.hpp"
#include "src/input/text/characters.hpp"
#include "src/judge/settings.hpp"
#include "src/spec/toml_keys.hpp"
#include "src/support/text.hpp"
#include "tests_battery/generator/table.hpp"

namespace assay::generator {
namespace {

constexpr std::int64_t format_version = 1;
constexpr std::size_t most_entries = 1000;
constexpr std::size_t longest_file = 1 << 20;
constexpr std::uint64_t usual_size = 1 << 27;

// Unless it names a part, a test runs on the high and the low bits; the textbook form on the high.
void add_parts(std::vector<Entry>& entries, const Entry& entry) {
  if (!definition_of(entry.test.name()).has_parts || entry.test.has("part") || entry.textbook) {
    entries.push_back(entry);
    return;
  }
  for (const char* part : {"high", "low"}) {
    entries.emplace_back(entry).test.give("part", part);
  }
}

class Parser {
 public:
  explicit Parser(const std::string& name) { battery_.name = name; }

  Battery parse(std::string_view text) {
    spec::refuse_deep_keys(text, in_quotes(battery_.name));
    toml::table root;
    try {
      root = toml::parse(text);
    } catch (const toml::parse_error& error) {
      throw Error(fmt::format("{}: {}", place(error.source()), printable(error.description())));
    }
    // A newer file may hold keys that are unknown here; its version is the thing to report.
    if (const toml::node* version = root.get("format_version");
        version != nullptr && version->value<std::int64_t>() != format_version) {
      throw Error(fmt::format("{}: this Assay reads battery files of format_version {}",
                              place(version->source()), format_version));
    }
    if (const toml::node* base = root.get("extends")) {
      at(*base, [&] { extend(text_of("extends", *base)); });
    }
    for (const auto& [key, node] : root) {
      if (key != "test" && key != "extends") {
        at(node, [&] { read_setting(key, node); });
      }
    }
    if (root.contains("test") || battery_.entries.empty()) {
      read_tests(root.get("test"));
    }
    const bool all_textbook = std::ranges::all_of(
        battery_.entries, [](const Entry& e) { return e.textbook.has_value(); });
    if (!battery_.size && !battery_.endless && !all_textbook) {
      battery_.size = usual_size;
    }
    return std::move(battery_);
  }

 private:
  [[nodiscard]] std::string place(const toml::source_region& region) const {
    return fmt::format("line {} of {}", region.begin.line, in_quotes(battery_.name));
  }

  template <class Action>
  void at(const toml::node& node, Action action) const {
    try {
      action();
    } catch (const Error& error) {
      throw Error(fmt::format("{}: {}", place(node.source()), error.what()));
    }
  }

  static std::string text_of(std::string_view key, const toml::node& node) {
    if (const auto* text = node.as_string()) {
      return text->get();
    }
    if (const auto* integer = node.as_integer()) {
      return fmt::to_string(integer->get());
    }
    if (const auto* real = node.as_floating_point()) {
      return fmt::to_string(real->get());
    }
    if (const auto* flag = node.as_boolean()) {
      return flag->get() ? "1" : "0";
    }
    throw Error(fmt::format("{} must be a number or a string", in_quotes(key)));
  }

  // Starts from the settings and tests of a built-in battery.
  void extend(const std::string& base) {
    const std::vector<std::string> names = names_in(built_in_batteries());
    if (std::ranges::find(names, base) == names.end()) {
      throw Error(fmt::format("extends must be one of {}, not {}", fmt::join(names, ", "),
                              in_quotes(base)));
    }
    const std::string name = battery_.name;
    battery_ = load_battery(base);
    battery_.name = name;
  }

  void read_setting(std::string_view key, const toml::node& node) {
    const std::vector<std::string> keys{"format_version", "summary", "size", "whole_rounds",
                                        "taper",          "extends", "test"};
    if (std::ranges::find(keys, key) == keys.end()) {
      throw Error(fmt::format("there is no key {}.{} The keys are {}", in_quotes(key),
                              suggestion(key, keys), fmt::join(keys, ", ")));
    }
    const std::string text = text_of(key, node);
    if (key == "summary") {
      battery_.summary = text;
    } else if (key == "size") {
      battery_.endless = text == "endless";
      battery_.size = battery_.endless ? std::nullopt : std::optional(spec::parse_bytes(key, text));
    } else if (key == "whole_rounds") {
      battery_.whole_rounds = spec::parse_bytes(key, text);
    } else if (key == "taper") {
      battery_.taper = spec::parse_bytes(key, text);
    }
  }

  void read_tests(const toml::node* tests) {
    if (tests == nullptr || !tests->is_array_of_tables()) {
      throw Error(fmt::format("{} must list its tests, each under the heading [[test]]",
                              in_quotes(battery_.name)));
    }
    for (const toml::node& node : *tests->as_array()) {
      const toml::table& table = *node.as_table();
      const toml::node* name = table.get("name");
      if (name == nullptr) {
        throw Error(fmt::format("{}: this test has no name", place(node.source())));
      }
      Entry first{.test = spec::Spec(""), .place = place(node.source())};
      at(*name,
         [&] { first.test = spec::Spec(std::string(definition_of(text_of("name", *name)).name)); });
      std::vector<Entry> grid{first};
      for (const auto& [key, value] : table) {
        if (key != "name") {
          at(value, [&] { grid = crossed(grid, key, value); });
        }
      }
      for (const Entry& entry : grid) {
        at(node, [&] { add(entry); });
      }
    }
  }

  // A list of values gives one entry for each.
  [[nodiscard]] std::vector<Entry> crossed(const std::vector<Entry>& grid, std::string_view key,
                                           const toml::node& node) const {
    std::vector<std::string> values;
    if (const toml::array* list = node.as_array()) {
      for (const toml::node& item : *list) {
        values.push_back(text_of(key, item));
      }
    } else {
      values.push_back(text_of(key, node));
    }
    if (values.empty() || grid.size() * values.size() > most_entries) {
      throw Error(
          fmt::format("the lists of one test must give from 1 to {} entries", most_entries));
    }
    std::vector<Entry> result;
    for (const Entry& entry : grid) {
      for (const std::string& value : values) {
        set(result.emplace_back(entry), key, value, place(node.source()));
      }
    }
    return result;
  }

  static void set(Entry& entry, std::string_view key, const std::string& value, std::string place) {
    spec::Spec setting(entry.test.name());
    setting.give(std::string(key), value);
    if (key == "share") {
      entry.share = setting.real(key, 1, 1e-6, 1);
    } else if (key == "blocks") {
      entry.blocks = setting.count(key, {}, 1, 1 << 30);
    } else if (key == "n" || key == "K") {
      Textbook& form = entry.textbook ? *entry.textbook : entry.textbook.emplace();
      (key == "n" ? form.n : form.replications) =
          setting.count(key, {}, 1, key == "n" ? 1 << 24 : most_replications);
    } else {
      entry.test.give(std::string(key), value, std::move(place));
    }
  }

  void add(const Entry& entry) {
    if (entry.textbook && (entry.textbook->n == 0 || entry.textbook->replications == 0)) {
      throw Error("the textbook form needs both n, the size of a block, and K, their number");
    }
    if (entry.textbook && (entry.share != 1 || entry.blocks != 0)) {
      throw Error("the textbook form, with n and K, takes neither share nor blocks");
    }
    add_parts(battery_.entries, entry);
    if (battery_.entries.size() > most_entries) {
      throw Error(fmt::format("a battery may have at most {} entries", most_entries));
    }
  }

  Battery battery_;
};

std::string read_file(const std::string& path) {
  input::CharacterReader reader(std::make_unique<input::ByteReader>(path, Stop{}));
  std::string text;
  while (reader.append_to(text)) {
    if (text.size() > longest_file) {
      throw Error(fmt::format("{} is over 1 MiB, too long for a battery", in_quotes(path)));
    }
  }
  return text;
}

}  // namespace

Battery load_battery(const std::string& name) {
  const std::span built_in = built_in_batteries();
  if (const auto found = std::ranges::find(built_in, name, &BuiltInBattery::name);
      found != built_in.end()) {
    return Parser(name).parse(found->text);
  }
  if (std::error_code failure; !std::filesystem::exists(name, failure) && !failure) {
    throw Error(fmt::format("{} is neither a file nor a built-in battery.{} Those are {}",
                            in_quotes(name), suggestion(name, names_in(built_in)),
                            fmt::join(names_in(built_in), ", ")));
  }
  return Parser(name).parse(read_file(name));
}

void select_tests(Battery& battery, const std::vector<std::string>& only) {
  std::vector<Entry> chosen;
  std::vector<std::string_view> seen;
  for (const std::string& list : only) {
    for (const std::string_view text : spec::split_list(list)) {
      if (std::ranges::find(seen, text) != seen.end()) {
        continue;
      }
      seen.push_back(text);
      const spec::Spec test = spec::Spec::parse(text);
      const std::size_t before = chosen.size();
      std::ranges::copy_if(battery.entries, std::back_inserter(chosen), [&](const Entry& entry) {
        return test.empty() && entry.test.name() == test.name();
      });
      if (chosen.size() == before) {
        add_parts(chosen, {.test = test, .place = "--only"});
      }
    }
  }
  if (!only.empty()) {
    battery.entries = std::move(chosen);
  }
}

Battery checked_battery(const Options& options) {
  judge::check_ranges(options);
  Battery battery = load_battery(options.battery.empty() ? "standard" : options.battery);
  select_tests(battery, options.only);
  return battery;
}

}  // namespace assay::generator
