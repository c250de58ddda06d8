#include "src/campaign/gate_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <algorithm>

#include "assay/error.hpp"
#include "assay/run/gate.hpp"
#include "src/campaign/grid.hpp"
#include "src/campaign/kinds.hpp"
#include "src/input/text/characters.hpp"
#include "src/judge/randomness.hpp"
#include "src/judge/settings.hpp"
#include "src/judge/trial.hpp"
#include "src/spec/number.hpp"
#include "src/spec/toml_keys.hpp"
#include "src/subjects/common/replay.hpp"
#include "src/support/text.hpp"

namespace assay::campaign {
namespace {

constexpr int gate_format = 1;
constexpr std::size_t largest_gate_file = 16 << 20;
constexpr double usual_command_timeout = 600;

// The keys that may stand at the top, as defaults, and in a check.
const std::vector<std::string>& shared_keys() {
  static const std::vector<std::string> keys{"count", "bytes", "battery", "generator", "timeout"};
  return keys;
}

class GateReader {
 public:
  GateReader(const std::filesystem::path& path, Options& options, bool alpha_given)
      : name_(in_quotes(path.string())),
        folder_(path.parent_path()),
        options_(options),
        alpha_given_(alpha_given) {}

  std::vector<Job> read(const std::string& text) {
    spec::refuse_deep_keys(text, name_);
    toml::table root;
    try {
      root = toml::parse(text);
    } catch (const toml::parse_error& error) {
      throw Error(fmt::format("line {} of {}: {}", error.source().begin.line, name_,
                              printable(error.description())));
    }
    try {
      read_root(root);
    } catch (const Error& error) {
      throw Error(fmt::format("line {} of {}: {}", line_, name_, error.what()));
    }
    if (jobs_.empty()) {
      throw Error(fmt::format("{} has no [[check]]", name_));
    }
    return std::move(jobs_);
  }

 private:
  void point_at(const toml::node& node) { line_ = node.source().begin.line; }

  std::string text_of(const toml::node& node, std::string_view key) {
    point_at(node);
    if (node.is_string() || node.is_boolean()) {
      return node.is_string() ? node.value_or("") : node.value_or(false) ? "true" : "false";
    }
    if (!node.is_number()) {
      throw Error(fmt::format("{} must be a text, a number, or true or false", in_quotes(key)));
    }
    return node.is_integer() ? std::to_string(node.value_or(std::int64_t{0}))
                             : fmt::to_string(node.value_or(0.0));
  }

  // A list gives each of its items, and a table each "key=value".
  std::vector<std::string> texts_of(const toml::node& node, std::string_view key) {
    std::vector<std::string> texts;
    if (const toml::array* items = node.as_array()) {
      for (const toml::node& item : *items) {
        texts.push_back(text_of(item, key));
      }
    } else if (const toml::table* pairs = node.as_table()) {
      for (const auto& [name, value] : *pairs) {
        texts.push_back(fmt::format("{}={}", name.str(), text_of(value, key)));
      }
    } else {
      texts.push_back(text_of(node, key));
    }
    return texts;
  }

  [[noreturn]] static void refuse_key(std::string_view key, std::vector<std::string> known) {
    known.insert(known.end(), shared_keys().begin(), shared_keys().end());
    throw Error(fmt::format("there is no key {} here.{} The keys are {}", in_quotes(key),
                            suggestion(key, known), fmt::join(known, ", ")));
  }

  // Returns false for any other key.
  bool read_shared(std::string_view key, const toml::node& node, Job& job) {
    if (key == "count" || key == "bytes") {
      const std::string text = text_of(node, key);
      job.options.count =
          key == "count" ? std::optional(spec::parse_count(key, text)) : std::nullopt;
      job.options.bytes =
          key == "bytes" ? std::optional(spec::parse_bytes(key, text)) : std::nullopt;
      judge::check_ranges(job.options);
    } else if (key == "battery") {
      job.options.battery = text_of(node, key);
    } else if (key == "generator") {
      job.options.generator = text_of(node, key);
      judge::job_generator(job.options, 1);
    } else if (key == "timeout") {
      job.timeout = spec::parse_duration(key, text_of(node, key));
    } else {
      return false;
    }
    return true;
  }

  void read_root(const toml::table& root) {
    if (const toml::node* format = root.get("format_version");
        format != nullptr && text_of(*format, "format_version") != std::to_string(gate_format)) {
      throw Error(fmt::format(
          "this version of Assay reads format {}; a newer file needs a newer one", gate_format));
    }
    for (const auto& [key, node] : root) {
      point_at(node);
      if (key == "alpha") {
        const Options own{.alpha = spec::parse_number("alpha", text_of(node, key))};
        judge::check_ranges(own);
        options_.alpha = alpha_given_ ? options_.alpha : own.alpha;
      } else if (key == "seed") {
        options_.seed = options_.seed.value_or(spec::parse_count("seed", text_of(node, key)));
      } else if (key == "check" && !node.is_array_of_tables()) {
        throw Error("begin each check with [[check]], in double brackets");
      } else if (key != "check" && key != "format_version" && !read_shared(key, node, defaults_)) {
        refuse_key(key, {"check", "alpha", "seed", "format_version"});
      }
    }
    if (const toml::array* checks = root["check"].as_array()) {
      for (const toml::node& entry : *checks) {
        read_check(*entry.as_table());
      }
    }
  }

  // The kind is the key that holds the subject, or `kind`. Beside another, `generator` is a
  // setting.
  std::string kind_of(const toml::table& entry) {
    if (const toml::node* given = entry.get("kind")) {
      return std::string(kind_named(text_of(*given, "kind")).name);
    }
    std::string found;
    for (const subjects::Kind& kind : kinds()) {
      found = entry.contains(kind.name) ? kind.name : found;
    }
    if (found.empty() && !entry.contains("exec")) {
      for (const auto& [key, node] : entry) {
        if (const std::string near = suggestion(key, names_in(kinds())); !near.empty()) {
          point_at(node);
          throw Error(fmt::format("there is no key {} here.{}", in_quotes(key), near));
        }
      }
      throw Error(
          fmt::format("a check needs its subject, as the value of one of {}, or a command as exec",
                      fmt::join(names_in(kinds()), ", ")));
    }
    return found.empty() ? "sampler" : found;
  }

  Grid read_grid(const toml::node& node) {
    point_at(node);
    if (!node.is_table()) {
      throw Error("grid must be a table, such as { shape = [0.1, 1, 10] }");
    }
    Grid grid;
    for (const auto& [name, values] : *node.as_table()) {
      GridAxis& axis = grid.emplace_back(GridAxis{std::string(name.str()), {}});
      for (const std::string& text : texts_of(values, name)) {
        std::ranges::move(axis_values(text), std::back_inserter(axis.values));
      }
    }
    return grid;
  }

  // Each case is crossed with the grid.
  std::vector<Grid> read_grids(const toml::table& entry) {
    const Grid crossed = entry.contains("grid") ? read_grid(*entry.get("grid")) : Grid{};
    const toml::node* cases = entry.get("cases");
    if (cases == nullptr) {
      return {crossed};
    }
    point_at(*cases);
    if (!cases->is_array_of_tables()) {
      throw Error("cases must be a list of tables, such as [{ a = 1, b = 2 }, { a = 3, b = 1 }]");
    }
    std::vector<Grid> grids;
    for (const toml::node& one : *cases->as_array()) {
      std::ranges::copy(crossed, std::back_inserter(grids.emplace_back(read_grid(one))));
    }
    return grids;
  }

  void read_setting(std::string_view key, const toml::node& node, Check& check) {
    const std::vector<subjects::Setting>& settings = kind_named(check.kind).settings;
    std::vector<std::string> known = names_in(settings);
    std::string dashed(key);
    std::ranges::replace(dashed, '_', '-');
    const auto setting = std::ranges::find(settings, dashed, &subjects::Setting::name);
    if (setting == settings.end()) {
      known.insert(known.end(), {check.kind, "kind", "name", "expect", "grid", "cases", "only"});
      refuse_key(key, known);
    }
    const std::vector<std::string> texts = texts_of(node, key);
    for (const std::string& text :
         setting->repeatable ? texts : std::vector{fmt::to_string(fmt::join(texts, ","))}) {
      check.settings.emplace_back(dashed, text);
    }
  }

  void read_check(const toml::table& entry) {
    point_at(entry);
    Check check{.kind = kind_of(entry), .folder = folder_};
    Job job = defaults_;
    if (entry.contains("battery")) {  // A default size would hide it.
      job.options.count.reset();
      job.options.bytes.reset();
    }
    for (const auto& [key, node] : entry) {
      point_at(node);
      if (key == check.kind) {
        check.subjects = texts_of(node, key);
      } else if (key == "name") {
        job.title = text_of(node, key);
      } else if (key == "only") {
        job.options.only = texts_of(node, key);
      } else if (key == "expect") {
        const std::string expected = text_of(node, key);
        if (expected != "pass" && expected != "fail") {
          throw Error(
              fmt::format(R"(expect must be "pass" or "fail", not {})", in_quotes(expected)));
        }
        job.expect_failure = expected == "fail";
      } else if (key != "kind" && key != "grid" && key != "cases" && !read_shared(key, node, job)) {
        read_setting(key, node, check);
      }
    }
    point_at(entry);
    const bool sized = entry.contains("count") || entry.contains("battery");
    if (!sized && check.kind != "generator" && !check.subjects.empty() &&
        subjects::is_data_file(folder_ / check.subjects[0])) {
      job.options.count.reset();  // A file is read whole.
      job.options.battery.clear();
    }
    if (entry.contains("exec")) {
      job.timeout = job.timeout.value_or(usual_command_timeout);
    }
    settle_options(check, job.options);
    const std::vector<Grid> grids = read_grids(entry);
    point_at(entry);
    add_jobs(check, grids, job);
  }

  void settle_options(const Check& check, Options& own) const {
    if (options_.count || !options_.battery.empty()) {
      own.count = options_.count;
      own.bytes.reset();
      own.battery = options_.battery;
    }
    own.generator = options_.generator.empty() ? own.generator : options_.generator;
    own.keep_going = options_.keep_going;
    if (std::ranges::find(check.subjects, "-") != check.subjects.end()) {
      throw Error("a gate cannot read standard input; give a file, or a command as exec");
    }
    if (check.kind == "generator" || check.subjects.empty() ||
        subjects::is_data_file(folder_ / check.subjects[0])) {
      own.generator.clear();  // It drives only built-ins.
    }
    if (check.kind != "generator") {
      judge::planned_count({}, own);
    } else if (own.battery.ends_with(".toml")) {
      own.battery = (folder_ / own.battery).string();
    }
  }

  void add_jobs(const Check& check, const std::vector<Grid>& grids, const Job& common) {
    for (const GridPoint& point : expand_grids(check, grids, common.title)) {
      if (jobs_.size() == most_jobs) {
        throw Error(fmt::format("a gate may have up to {} checks", grouped(most_jobs)));
      }
      jobs_.push_back(job_at(point, common));
    }
  }

  std::string name_;
  std::filesystem::path folder_;
  Options& options_;
  bool alpha_given_;
  Job defaults_;
  std::vector<Job> jobs_;
  /// Of what is being read, for any Error.
  std::uint64_t line_ = 1;
};

}  // namespace

Campaign load_gate(const std::filesystem::path& path, Options& options, bool alpha_given) {
  if (!options.only.empty() || options.bytes) {
    throw Error("--only and --bytes are for one check; give them in the gate file");
  }
  input::CharacterReader characters(std::make_unique<input::ByteReader>(path.string(), Stop{}));
  std::string text;
  while (characters.append_to(text)) {
    if (text.size() > largest_gate_file) {
      throw Error(fmt::format("{} is larger than 16 MiB", characters.bytes().name()));
    }
  }
  Campaign gate{.subject = Subject{.kind = "gate", .name = path.string(), .source = "file"}};
  gate.jobs = GateReader(path, options, alpha_given).read(text);
  std::vector<std::string> words{path.string(), "--seed", std::to_string(judge::seed_of(options))};
  if (!options.generator.empty()) {
    words.insert(words.end(), {"--generator", options.generator});
  }
  if (alpha_given && options.alpha == Options{}.alpha) {
    words.insert(words.end(), {"--alpha", fmt::to_string(options.alpha)});
  }
  gate.replay = subjects::replay_command("gate", words, options);
  return gate;
}

}  // namespace assay::campaign

namespace assay {

Result run_gate(const std::filesystem::path& path, const Options& options) {
  Options settled = options;
  campaign::Campaign gate = campaign::load_gate(path, settled, options.alpha != Options{}.alpha);
  return campaign::run_campaign(std::move(gate), settled);
}

}  // namespace assay
