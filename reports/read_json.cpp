// Reading the stored form of a result. Unknown fields are passed over, since later releases add
// some; anything else that is amiss is refused with its place.
#include "reports/read_json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>
#include <utility>

#include "assay/error.hpp"
#include "assay/reports/reports.hpp"
#include "reports/fields.hpp"
#include "src/input/bytes.hpp"
#include "src/support/text.hpp"

namespace assay {
namespace {

using StoredJson = nlohmann::ordered_json;

constexpr std::size_t most_stored_bytes = std::size_t{256} << 20;
constexpr std::size_t most_stored_depth = 64;
constexpr std::size_t most_stored_fields = 1000;

// A first pass that builds nothing, so that no file can exhaust the stack of the second.
class SyntaxCheck final : public nlohmann::json_sax<StoredJson> {
 public:
  bool null() override { return true; }
  bool boolean(bool /*value*/) override { return true; }
  bool number_integer(std::int64_t /*value*/) override { return true; }
  bool number_unsigned(std::uint64_t /*value*/) override { return true; }
  bool number_float(double /*value*/, const std::string& /*text*/) override { return true; }
  bool string(std::string& /*value*/) override { return true; }
  bool binary(binary_t& /*value*/) override { return true; }
  bool start_object(std::size_t /*size*/) override { return enter(); }
  bool start_array(std::size_t /*size*/) override { return enter(); }
  bool end_object() override { return leave(); }
  bool end_array() override { return leave(); }

  bool key(std::string& name) override {
    if (!names_.back().insert(name).second) {
      throw Error(fmt::format("an object has the field {} twice", in_quotes(name)));
    }
    if (names_.back().size() > most_stored_fields) {
      throw Error(fmt::format("an object has more than {} fields", most_stored_fields));
    }
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const StoredJson::exception& error) override {
    std::string_view cause = error.what();
    cause.remove_prefix(cause.find(']') + 2);  // The library's own code for the error.
    throw Error(fmt::format("it is damaged, or not JSON: {}", printable(cause.substr(0, 200))));
  }

 private:
  bool enter() {
    if (names_.size() == most_stored_depth) {
      throw Error(fmt::format("it is nested more than {} levels deep", most_stored_depth));
    }
    names_.emplace_back();
    return true;
  }

  bool leave() {
    names_.pop_back();
    return true;
  }

  std::vector<std::set<std::string>> names_;
};

// One value of the file, and the way to it.
class StoredValue {
 public:
  explicit StoredValue(const StoredJson& json, const StoredValue* parent = nullptr,
                       std::string_view name = "", std::size_t index = 0)
      : json_(json), parent_(parent), name_(name), index_(index) {}

  void required(std::string_view name, auto& target) const {
    if (!json_.contains(name)) {
      StoredValue(json_, this, name).refuse("is missing");
    }
    optional(name, target);
  }

  void added(std::string_view name, auto& target) const { optional(name, target); }

  void optional(std::string_view name, auto& target) const {
    if (const auto found = json_.find(name); found != json_.end()) {
      StoredValue(*found, this, name).read(target);
    }
  }

  template <class Record>
    requires std::is_class_v<Record>
  void read(Record& record) const {
    expect(json_.is_object(), "must be an object");
    reports::visit_fields(*this, record);
    check(std::as_const(record));
  }

 private:
  [[nodiscard]] std::string place() const {
    if (parent_ == nullptr) {
      return "";
    }
    const std::string outer = parent_->place();
    return parent_->json_.is_array()
               ? fmt::format("{}[{}]", outer, index_)
               : fmt::format("{}{}{}", outer, outer.empty() ? "" : ".", name_);
  }

  [[noreturn]] void refuse(std::string_view fault) const {
    throw Error(fmt::format("it is damaged: {} {}",
                            parent_ != nullptr ? in_quotes(place()) : "the result", fault));
  }

  void expect(bool holds, std::string_view fault) const {
    if (!holds) {
      refuse(fault);
    }
  }

  void read(std::string& text) const {
    expect(json_.is_string(), "must be a string");
    text = json_.get<std::string>();
  }

  void read(bool& flag) const {
    expect(json_.is_boolean(), "must be true or false");
    flag = json_.get<bool>();
  }

  template <std::integral Whole>
  void read(Whole& number) const {
    // Some programs write 5 as 5.0. Beyond 2^53, such a number may have lost digits.
    const double real = json_.is_number_float() ? json_.get<double>() : -1;
    expect(json_.is_number_unsigned() || (real >= 0 && real < 0x1p53 && real == std::floor(real)),
           "must be a whole number from 0 to 2^64-1");
    expect(std::in_range<Whole>(json_.get<std::uint64_t>()), "is too large");
    number = json_.get<Whole>();
  }

  [[nodiscard]] bool infinite() const {
    return json_.is_string() && (json_ == "inf" || json_ == "-inf");
  }

  void read(double& number) const {
    expect(json_.is_number() || json_.is_null() || infinite(), "must be a number");
    number = json_.is_number() ? json_.get<double>()
             : json_.is_null() ? std::nan("")
             : json_ == "inf"  ? HUGE_VAL
                               : -HUGE_VAL;
  }

  template <class Value>
  void read(std::optional<Value>& value) const {
    read(value.emplace());
  }

  [[nodiscard]] std::size_t choice(std::span<const std::string_view> names) const {
    std::string text;
    read(text);
    const auto found = std::ranges::find(names, text);
    expect(found != names.end(), "has the unknown value " + in_quotes(text));
    return static_cast<std::size_t>(found - names.begin());
  }

  void read(Verdict& verdict) const {
    constexpr std::array verdicts{Verdict::pass, Verdict::fail, Verdict::inconclusive};
    std::array<std::string_view, verdicts.size()> names;
    std::ranges::transform(verdicts, names.begin(), to_string);
    verdict = verdicts.at(choice(names));
  }

  void read(Series::Shape& shape) const {
    shape = static_cast<Series::Shape>(choice(reports::shape_names));
  }
  void read(Series::Role& role) const {
    role = static_cast<Series::Role>(choice(reports::role_names));
  }

  void read(std::vector<Parameter>& parameters) const {
    expect(json_.is_object(), "must be an object");
    for (auto field = json_.begin(); field != json_.end(); ++field) {
      const StoredValue stored(*field, this, field.key());
      auto& value = parameters.emplace_back(Parameter{field.key(), {}}).value;
      if (field->is_number_unsigned()) {
        stored.read(value.emplace<std::int64_t>());
      } else if (field->is_number_integer()) {
        value = field->get<std::int64_t>();
      } else if (field->is_string() && !stored.infinite()) {
        stored.read(value.emplace<std::string>());
      } else {
        stored.read(value.emplace<double>());
      }
    }
  }

  template <class Item>
  void read(std::vector<Item>& items) const {
    expect(json_.is_array(), "must be a list");
    for (const StoredJson& item : json_) {
      const StoredValue stored(item, this, "", items.size());
      stored.read(items.emplace_back());
    }
  }

  void check(const auto& /*record*/) const {}

  void check(const Outcome& outcome) const {
    expect(!std::isnan(outcome.log10_p) && outcome.log10_p < 1e-6,
           "must have a log10_p of at most 0");
    expect(outcome.first_stage_statistics.empty() ||
               outcome.first_stage_statistics.size() == outcome.first_stage_p_values.size(),
           "must have a p-value for each first-stage statistic");
  }

  void check(const Result& result) const {
    expect(result.alpha >= 0 && result.alpha <= 1, "must have an alpha from 0 to 1");
    expect(std::isfinite(result.seconds), "must have a number of seconds");
    const bool failure = std::ranges::count(result.results, Verdict::fail, &Outcome::verdict) > 0 ||
                         std::ranges::any_of(result.checks, [](const Result& one) {
                           return one.verdict == Verdict::fail && !one.expect_failure;
                         });
    expect(!result.passed() || !failure, "has the verdict 'pass', but lists a failure");
  }

  const StoredJson& json_;
  const StoredValue* parent_;
  std::string_view name_;
  std::size_t index_;
};

std::string stored_text(input::ByteReader& reader) {
  constexpr std::size_t step = 1 << 20;
  std::string text;
  while (!reader.ended()) {
    const std::size_t size = text.size();
    text.resize(size + step);
    text.resize(size + reader.read(std::as_writable_bytes(std::span(text).subspan(size))));
    if (std::max<std::uint64_t>(text.size(), reader.size().value_or(0)) > most_stored_bytes) {
      throw Error(fmt::format("it is larger than {}", describe_bytes(most_stored_bytes)));
    }
  }
  return text;
}

}  // namespace

Result reports::parse_result(const std::string& text) {
  if (trimmed(text).empty()) {
    throw Error("it is empty");
  }
  if (text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff")) {
    throw Error("it is in UTF-16; save it as UTF-8");
  }
  // The library would take this byte for the end of the text.
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    throw Error(fmt::format("it is damaged, or not JSON: byte {} is zero", zero + 1));
  }
  SyntaxCheck syntax;
  StoredJson::sax_parse(text, &syntax);
  const StoredJson json = StoredJson::parse(text);
  if (!json.contains("format_version")) {
    throw Error("it has no format_version, so it is not a result of Assay");
  }
  std::uint64_t format = 0;
  StoredValue(json).required("format_version", format);
  if (format != reports::format_version) {
    throw Error(fmt::format("its format_version is {}, and Assay {} reads format {}{}", format,
                            version(), reports::format_version,
                            format == 0 ? "" : "; it needs a newer release"));
  }
  Result result;
  StoredValue(json).read(result);
  return result;
}

Result read_result(const std::filesystem::path& path) {
  input::ByteReader reader(path.string(), {});
  try {
    return reports::parse_result(stored_text(reader));
  } catch (const Error& error) {
    throw Error(fmt::format("cannot read the result in {}: {}", reader.name(), error.what()));
  }
}

}  // namespace assay
