#include "reports/markdown.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "assay/reports/reports.hpp"
#include "reports/document.hpp"
#include "reports/markup.hpp"
#include "reports/svg.hpp"
#include "src/support/text.hpp"

namespace assay {
namespace reports {
namespace {

// GitHub's limit for a job summary is 1 MiB.
constexpr std::size_t most_markdown_bytes = 1'000'000;

bool is_word_letter(char letter) {
  return (letter >= '0' && letter <= '9') || ((letter | 0x20) >= 'a' && (letter | 0x20) <= 'z');
}

// Users' text must stay text: no markup, link or table cell may start inside it.
std::string markdown_text(std::string_view text) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char letter = text[i];
    if (letter == '<' || letter == '>' || letter == '&') {
      result += letter == '<' ? "&lt;" : letter == '>' ? "&gt;" : "&amp;";
      continue;
    }
    const bool link =
        (letter == '/' && result.ends_with(':')) || (letter == '.' && result.ends_with("www"));
    const bool in_word = letter == '_' && i > 0 && i + 1 < text.size() &&
                         is_word_letter(text[i - 1]) && is_word_letter(text[i + 1]);
    if (link ||
        (!in_word && std::string_view("\\`*_[]|#~$!@").find(letter) != std::string_view::npos)) {
      result += '\\';
    }
    result += letter;
  }
  return result;
}

// Nor may a list, a rule or a block of code start with its line.
std::string markdown_line(const std::string& escaped) {
  std::string line(trimmed(escaped));
  const std::size_t first = line.find_first_not_of("0123456789");
  const std::string_view rest = std::string_view(line).substr(std::min(first, line.size()));
  if (first == 0 ? rest.find_first_of("-+=") == 0
                 : rest == "." || rest.starts_with(". ") || rest.starts_with(')')) {
    line.insert(first, "\\");
  }
  return line;
}

std::string url_of(std::string_view name) {
  std::string url;
  for (const char letter : name) {
    const bool plain = is_word_letter(letter) || letter == '.' || letter == '-' || letter == '_';
    url +=
        plain ? std::string(1, letter) : fmt::format("%{:02X}", static_cast<unsigned char>(letter));
  }
  return url;
}

class MarkdownBlocks {
 public:
  MarkdownBlocks(const Limits& limits, const std::string& stem, std::vector<std::string>& plots)
      : limits_(limits), stem_(stem), plots_(plots) {}

  std::string operator()(const Heading& heading) const {
    return fmt::format("{} {}{}\n", std::string(static_cast<std::size_t>(heading.level), '#'),
                       heading.badge.text.empty() ? "" : heading.badge.text + ": ",
                       safe(heading.text));
  }

  std::string operator()(const Paragraph& paragraph) const {
    const std::string text = markdown_line(safe(paragraph.text));
    return (paragraph.lead.empty()
                ? text
                : fmt::format("**{}:**{}{}", paragraph.lead, text.empty() ? "" : " ", text)) +
           "\n";
  }

  std::string operator()(const Bullets& bullets) const {
    std::string text;
    for (const std::string& line : bullets.lines) {
      text += fmt::format("- {}\n", markdown_line(safe(line)));
    }
    return text;
  }

  std::string operator()(const Failures& failures) const {
    std::string text;
    for (const Failure& failure : failures.items) {
      text += fmt::format("- {}, {}. {}{}\n", markdown_line(code(failure.label)), failure.evidence,
                          safe(failure.meaning),
                          failure.finding.empty() ? "" : " Found: " + safe(failure.finding) + ".");
    }
    return text;
  }

  std::string operator()(const Table& table) const {
    auto lines = padded_lines(table, [this](const Cell& cell) {
      return cell.tone == Tone::code  ? code(cell.text)
             : cell.tone == Tone::bad ? "**" + cell.text + "**"
                                      : safe(cell.text);
    });
    std::vector<std::string> rule = lines[0];
    for (std::size_t i = 0; i < rule.size(); ++i) {
      rule[i] = std::string(std::max<std::size_t>(characters_in(rule[i]), 2) - 1, '-') +
                (table.columns[i].numeric ? ":" : "-");
    }
    lines.insert(lines.begin() + 1, rule);
    std::string text;
    for (const std::vector<std::string>& line : lines) {
      text += fmt::format("| {} |\n", fmt::join(line, " | "));
    }
    return table.footnote.empty() ? text : text + "\n" + safe(table.footnote) + "\n";
  }

  std::string operator()(const Plots& plots) const {
    if (stem_.empty()) {
      return "";
    }
    std::vector<std::string> parts;
    if (!plots.heading.empty()) {
      parts.push_back((*this)(Heading{2, plots.heading}));
    }
    for (const Plot* plot : plots.items) {
      const std::string title(trimmed(safe(plot->title)));
      parts.push_back(fmt::format("**{0}.** {1}\n\n![{0}]({2})\n", title, safe(plot->caption),
                                  url_of(plot_file_name(stem_, plots_.size()))));
      plots_.push_back(svg_file(*plot));
    }
    return fmt::to_string(fmt::join(parts, "\n"));
  }

  std::string operator()(const Command& command) const {
    std::string fence = "```";
    while (command.text.find(fence) != std::string::npos) {
      fence += '`';
    }
    return fmt::format("{0}sh\n{1}\n{0}\n", fence, printable(command.text));
  }

  std::string operator()(const FoldStart& fold) const {
    return fmt::format("<details><summary>{}</summary>\n", xml_text(fold.summary));
  }

  std::string operator()(const FoldEnd& /*end*/) const { return "</details>\n"; }

 private:
  [[nodiscard]] std::string safe(std::string_view text) const {
    return markdown_text(clipped(text, limits_.characters()));
  }

  // A span of code has no escapes, so it is kept for text that needs none.
  [[nodiscard]] std::string code(std::string_view text) const {
    const std::string shown = clipped(text, limits_.characters());
    return !shown.empty() && shown.find_first_of("`|<>&\\") == std::string::npos
               ? "`" + shown + "`"
               : markdown_text(shown);
  }

  const Limits& limits_;
  const std::string& stem_;
  std::vector<std::string>& plots_;
};

}  // namespace

MarkdownReport markdown_report(const Result& result, const std::string& stem) {
  MarkdownReport report;
  fit_report(result, [&](const Document& document, const Limits& limits) {
    report = {};
    for (const Block& block : document) {
      const std::string text = std::visit(MarkdownBlocks(limits, stem, report.plots), block);
      report.text += report.text.empty() || text.empty() ? text : "\n" + text;
    }
    std::size_t bytes = report.text.size();
    for (const std::string& plot : report.plots) {
      bytes += plot.size();
    }
    return report.text.size() < most_markdown_bytes && bytes < most_report_bytes;
  });
  return report;
}

std::string plot_file_name(const std::string& stem, std::size_t index) {
  return fmt::format("{}.plot{}.svg", stem, index + 1);
}

}  // namespace reports

std::string to_markdown(const Result& result) { return reports::markdown_report(result, "").text; }

}  // namespace assay
