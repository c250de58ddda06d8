#include "assay/run/result.hpp"

#include "src/spec/spec.hpp"

namespace assay {

std::string_view to_string(Verdict verdict) {
  return verdict == Verdict::pass ? "pass" : verdict == Verdict::fail ? "fail" : "inconclusive";
}

std::string_view version() { return ASSAY_VERSION; }

std::string Outcome::label() const { return spec::format_spec(test, parameters); }

std::string Skipped::label() const { return spec::format_spec(test, parameters); }

}  // namespace assay
