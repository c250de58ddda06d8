#include "src/subjects/common/feed.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "assay/error.hpp"
#include "src/judge/randomness.hpp"
#include "src/judge/settings.hpp"
#include "src/spec/spec.hpp"
#include "src/support/text.hpp"

namespace assay::subjects {

std::vector<Setting> feed_settings() {
  return {{"exec", "COMMAND",
           "Read a shell command's output; it finds ASSAY_SEED and ASSAY_COUNT in its environment"},
          {"input", "TYPE",
           "f64, f32, f16, i8 to i64, u8 to u64, text or npy (default: formats and compression are "
           "recognised, anything else is f64)"}};
}

void check_feed(const Request& request, const std::string& subject,
                const std::vector<std::string>& built_ins) {
  if (subject.empty() != request.has("exec")) {
    throw Error("give one subject: a built-in, a file, '-', or --exec with a command");
  }
  std::error_code failure;
  if (subject == "-" && isatty(STDIN_FILENO) != 0) {
    throw Error("standard input is a terminal; pipe the data into assay");
  }
  if (!subject.empty() && subject != "-" && !input::Plugin::named_by(subject) &&
      !std::filesystem::exists(request.path(subject), failure) && !failure) {
    throw Error(fmt::format("{} is neither a file nor a built-in.{} See 'assay list'",
                            in_quotes(subject), suggestion(spec::name_of(subject), built_ins)));
  }
}

std::unique_ptr<input::ByteReader> start_producer(const Subject& subject,
                                                  const std::filesystem::path& folder,
                                                  std::uint64_t seed, std::uint64_t count,
                                                  input::TableOptions& options, const Stop& stop) {
  if (subject.source == "plug-in") {
    auto plugin = std::make_unique<input::Plugin>(subject.name, folder, seed);
    options.input = plugin->input(options.input);
    return std::make_unique<input::ByteReader>(std::move(plugin), stop);
  }
  return std::make_unique<input::ByteReader>(
      std::make_unique<input::Child>(subject.name, folder, seed, count, options.log), stop);
}

Feed::Feed(const Request& request, std::string subject, input::TableOptions options,
           const Options& run, const Stop& stop)
    : path_(request.path(subject)),
      folder_(request.folder()),
      options_(std::move(options)),
      seed_(judge::seed_of(run)),
      stop_(stop),
      source_("command"),
      name_(request.text("exec").value_or("")) {
  options_.input = request.text("input").value_or("");
  options_.log = run.log;
  if (input::Plugin::named_by(subject)) {
    source_ = "plug-in";
    name_ = std::move(subject);
  } else if (!path_.empty()) {
    auto bytes = std::make_unique<input::ByteReader>(path_, stop_);
    source_ = bytes->size() ? "file" : "pipe";
    name_ = subject == "-" ? "standard input" : std::move(subject);
    continuing_ = input::read_table(std::move(bytes), options_);
  }
}

std::shared_ptr<input::Table> Feed::open(int attempt, std::uint64_t count) {
  if (continuing_) {
    return continuing_;
  }
  auto bytes = start_producer({.name = name_, .source = source_}, folder_,
                              judge::command_seed(seed_, attempt), count, options_, stop_);
  input::ByteReader* const reader = bytes.get();
  options_.round_start = true;
  const std::shared_ptr table = input::read_table(std::move(bytes), options_);
  table->watch = [this, index = openings_.size()](std::span<const double> values) {
    Opening& opening = openings_[index];
    const auto earlier = std::span(openings_).first(opening.add(values) ? index : 0);
    if (std::ranges::any_of(earlier, [&](const Opening& old) { return opening.repeats(old); })) {
      throw judge::StaleData();
    }
  };
  openings_.emplace_back();
  return runs_.emplace_back(reader, table).second;
}

Result Feed::judge(const judge::Plan& plan, const Options& options) const {
  Result result = judge::run(plan, options);
  for (const auto& [reader, table] : runs_) {
    if (result.passed()) {
      reader->await_end();
    }
  }
  return result;
}

}  // namespace assay::subjects
