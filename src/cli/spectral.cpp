// assay spectral
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "assay/spectral.hpp"
#include "reports/conversions.hpp"
#include "reports/summary.hpp"
#include "src/cli/commands.hpp"
#include "src/cli/console.hpp"
#include "src/cli/outputs.hpp"
#include "src/support/text.hpp"

namespace assay::cli {

int run_spectral(const SpectralArguments& arguments) {
  check_reports(arguments.reports, {});
  const SpectralResult result = spectral_test(arguments.generator);
  std::size_t width = 4;
  for (const SpectralFigure& figure : result.figures) {
    width = std::max(width, figure.squared_length.size());
  }
  std::string text =
      fmt::format("{}  {}: {}\n\nPeriod: {}.\n\n  t  {:>{}}   merit  normal of the planes\n",
                  reports::verdict_word(result.verdict), printable(result.subject), result.reason,
                  result.period_reason, "nu^2", width);
  for (const SpectralFigure& figure : result.figures) {
    text += fmt::format("  {}  {:>{}}  {:.4f}  ({})\n", figure.dimension, figure.squared_length,
                        width, figure.merit, fmt::join(figure.normal, ", "));
  }
  text +=
      "\nAll t-tuples lie on planes 1/nu apart. The merit compares nu with the best lattice of\n"
      "this modulus, so a small generator may pass here and still fail 'assay generator'.\n";
  Result report = reports::as_result(result);
  report.replay = "assay spectral " + shell_word(arguments.generator);
  write_output(text);
  for (const std::string& path : arguments.reports) {
    write_report(report, path);
  }
  return static_cast<int>(result.verdict);
}

}  // namespace assay::cli
