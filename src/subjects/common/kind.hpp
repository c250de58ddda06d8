// A kind of subject. Its one table of settings gives the sub-command's options, the keys of a gate
// file and the replay command.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "assay/catalogue.hpp"
#include "assay/input/source.hpp"
#include "assay/run/check.hpp"

namespace assay::subjects {

struct Setting {
  /// Without dashes in front: "law", "dt".
  std::string_view name;
  /// For the help, such as "LAW". A flag has none.
  std::string_view value;
  std::string_view help;
  bool repeatable = false;
  /// `assay emit` takes it too.
  bool emitted = false;
};

/// A check whose settings are all known to its kind. Getters throw an Error that names the option.
class Request {
 public:
  explicit Request(Check check) : check_(std::move(check)) {}

  [[nodiscard]] const std::vector<std::string>& subjects() const { return check_.subjects; }
  /// The only subject; empty if there is none.
  [[nodiscard]] std::string subject() const { return subjects().empty() ? "" : subjects()[0]; }
  [[nodiscard]] const std::filesystem::path& folder() const { return check_.folder; }
  /// Where a path that the user gave lies.
  [[nodiscard]] std::string path(const std::string& given) const;

  [[nodiscard]] std::vector<std::string> all(std::string_view name) const;
  [[nodiscard]] std::optional<std::string> text(std::string_view name) const;
  [[nodiscard]] bool has(std::string_view name) const { return text(name).has_value(); }
  [[nodiscard]] bool flag(std::string_view name) const { return text(name) == "true"; }
  [[nodiscard]] std::optional<double> real(std::string_view name) const;
  [[nodiscard]] std::optional<std::uint64_t> count(std::string_view name, std::uint64_t least,
                                                   std::uint64_t most) const;

  /// Throws "--name `reason`" if one of these was given: no setting is ignored in silence.
  void refuse(std::initializer_list<std::string_view> names, std::string_view reason) const;

 private:
  Check check_;
};

using Prepared = std::function<Result(const Options&)>;
using Sink = std::function<bool(std::string_view)>;

/// The checks that stand for a built-in at all its switch points and extremes.
struct Sweep {
  Subject subject{};
  std::vector<Check> points{};
  std::vector<std::string> notes{};
};

struct Kind {
  std::string_view name;
  std::string_view summary;
  std::string_view subject_help;
  bool many_subjects = false;
  std::vector<Setting> settings;
  /// Checks all that it can without reading data, so that a gate finds mistakes before it starts.
  /// What it returns may be run on any thread.
  Prepared (*prepare)(const Request&) = nullptr;
  /// The sweep that the request asks for, if any, in place of `prepare`. It may be null.
  std::optional<Sweep> (*sweep)(const Request&) = nullptr;
  /// Its built-ins and tests.
  std::vector<CatalogueEntry> (*catalogue)() = nullptr;
  /// Whether `emit` can write this subject, and the writing: little-endian values, or with
  /// `EmitOptions::text` rows of CSV. Both are null for a kind that emits nothing.
  bool (*emits)(std::string_view subject) = nullptr;
  void (*emit)(const Request&, const Options&, const EmitOptions&, const Sink&) = nullptr;
};

/// Whether a subject names data that no seed changes.
bool is_data_file(const std::filesystem::path& path);

}  // namespace assay::subjects
