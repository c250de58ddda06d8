#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "assay/reports/reports.hpp"
#include "reports/document.hpp"
#include "reports/markup.hpp"
#include "reports/page.hpp"
#include "reports/summary.hpp"
#include "reports/svg.hpp"

namespace assay {
namespace reports {
namespace {

std::string_view tone_class(Tone tone) {
  return tone == Tone::good     ? "good"
         : tone == Tone::bad    ? "bad"
         : tone == Tone::unsure ? "unsure"
                                : "";
}

// A browser would break a line after the sign of an exponent.
std::string with_whole_numbers(std::string_view text) {
  constexpr std::string_view digits = "0123456789";
  constexpr std::size_t longest = 24;
  const auto is_in = [&](std::size_t at, std::string_view set) {
    return at < text.size() && set.find(text[at]) != std::string_view::npos;
  };
  std::string marked;
  std::size_t done = 0;
  for (std::size_t at = 1; at < text.size(); ++at) {
    if (at <= done || text[at] != 'e' || !is_in(at - 1, digits) || !is_in(at + 1, "+-") ||
        !is_in(at + 2, digits)) {
      continue;
    }
    const std::size_t first = std::max(done, text.find_last_not_of("0123456789.-", at - 1) + 1);
    const std::size_t end = std::min(text.size(), text.find_first_not_of(digits, at + 2));
    if (end - first <= longest) {
      marked += fmt::format(R"({}<span class="whole">{}</span>)", text.substr(done, first - done),
                            text.substr(first, end - first));
      done = end;
    }
  }
  return marked.append(text.substr(done));
}

// A phone shows all of a `trio`: a name and two texts.
std::string_view table_class(const Table& table) {
  if (table.columns.size() == 3 && std::ranges::none_of(table.columns, &Column::numeric)) {
    return R"( class="trio")";
  }
  return table.columns.size() > 10 ? R"( class="wide")" : "";
}

class HtmlBlocks {
 public:
  explicit HtmlBlocks(const Limits& limits) : limits_(limits) {}

  std::string operator()(const Heading& heading) const {
    const Cell& badge = heading.badge;
    return fmt::format("<h{0}{1}>{2}{3}</h{0}>\n", heading.level,
                       heading.anchor.empty() ? "" : fmt::format(R"( id="{}")", heading.anchor),
                       badge.text.empty() ? ""
                                          : fmt::format(R"(<span class="badge {}">{}</span> )",
                                                        tone_class(badge.tone), badge.text),
                       safe(heading.text));
  }

  std::string operator()(const Paragraph& paragraph) const {
    return fmt::format("<p>{}{}</p>\n",
                       paragraph.lead.empty() ? "" : "<b>" + paragraph.lead + ":</b> ",
                       safe(paragraph.text));
  }

  std::string operator()(const Bullets& bullets) const {
    std::string text = "<ul>\n";
    for (const std::string& line : bullets.lines) {
      text += fmt::format("<li>{}</li>\n", safe(line));
    }
    return text + "</ul>\n";
  }

  std::string operator()(const Failures& failures) const {
    std::string text = "<ol class=\"failures\">\n";
    for (const Failure& failure : failures.items) {
      text += fmt::format(
          "<li><p><code>{}</code> <span class=\"aside\">{}</span></p><p>{}</p>{}</li>\n",
          safe(failure.label), safe(failure.evidence), safe(failure.meaning),
          failure.finding.empty() ? "" : "<p><b>Found:</b> " + safe(failure.finding) + "</p>");
    }
    return text + "</ol>\n";
  }

  std::string operator()(const Table& table) const {
    std::string text =
        fmt::format(R"(<div class="scroll" tabindex="0"><table{}><thead><tr>)", table_class(table));
    for (const Column& column : table.columns) {
      const std::string name = safe(column.name);
      text += fmt::format(
          R"(<th scope="col"{}>{}</th>)", classes(column, {column.name}),
          table.sortable && table.rows.size() > 1 ? "<button>" + name + "</button>" : name);
    }
    text += "</tr></thead><tbody>\n";
    for (const std::vector<Cell>& row : table.rows) {
      text += "<tr>";
      for (std::size_t i = 0; i < row.size(); ++i) {
        text += cell_element(table.columns.at(i), row[i]);
      }
      text += "</tr>\n";
    }
    text += "</tbody></table></div>\n";
    return table.footnote.empty() ? text
                                  : text + "<p class=\"aside\">" + safe(table.footnote) + "</p>\n";
  }

  std::string operator()(const Plots& plots) const {
    std::string text = plots.heading.empty() ? "" : (*this)(Heading{2, plots.heading});
    text += "<div class=\"plots\">\n";
    for (const Plot* plot : plots.items) {
      text +=
          fmt::format("<figure><figcaption>{}</figcaption>{}<p class=\"aside\">{}</p></figure>\n",
                      safe(plot->title), svg_element(*plot), safe(plot->caption));
    }
    return text + "</div>\n";
  }

  std::string operator()(const Command& command) const {
    return "<pre><code>" + xml_text(command.text) + "</code></pre>\n";
  }

  std::string operator()(const FoldStart& fold) const {
    return fmt::format("<details{}><summary>{}</summary>\n", fold.open ? " open" : "",
                       safe(fold.summary));
  }

  std::string operator()(const FoldEnd& /*end*/) const { return "</details>\n"; }

 private:
  [[nodiscard]] std::string safe(std::string_view text) const {
    return with_whole_numbers(xml_text(clipped(text, limits_.characters())));
  }

  static std::string classes(const Column& column, const Cell& cell) {
    const std::size_t length = characters_in(cell.text);
    std::string_view name = column.numeric ? "number" : tone_class(cell.tone);
    if (name.empty() && length > 18) {
      name = cell.tone != Tone::code ? (length > 50 ? "long prose" : "long")
             : length > 26           ? "long label"
                                     : "";
    }
    return name.empty() ? "" : fmt::format(R"( class="{}")", name);
  }

  [[nodiscard]] std::string cell_element(const Column& column, const Cell& cell) const {
    std::string text =
        cell.tone == Tone::code ? "<code>" + safe(cell.text) + "</code>" : safe(cell.text);
    if (!cell.anchor.empty()) {
      text = fmt::format(R"(<a href="#{}">{}</a>)", cell.anchor, text);
    }
    // An infinite key must be a number to the script too.
    return fmt::format(
        "<td{}{}>{}</td>", classes(column, cell),
        cell.key ? fmt::format(R"( data-key="{:.12g}")", std::clamp(*cell.key, -1e308, 1e308)) : "",
        text);
  }

  const Limits& limits_;
};

}  // namespace
}  // namespace reports

std::string to_html(const Result& result) {
  const std::string head = fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n"
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; "
      "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
      "<link rel=\"icon\" href=\"data:,\">\n<title>{}: "
      "{}</title>\n<style>{}{}</style>\n</head>\n<body>\n<main>\n",
      reports::verdict_word(result.verdict),
      reports::xml_text(reports::clipped(reports::title_of(result.subject), 200)),
      reports::plot_style(), reports::page_style);
  std::string page;
  reports::fit_report(result, [&](const reports::Document& document,
                                  const reports::Limits& limits) {
    page = head;
    for (const reports::Block& block : document) {
      page += std::visit(reports::HtmlBlocks(limits), block);
    }
    page += fmt::format("</main>\n<script>{}</script>\n</body>\n</html>\n", reports::page_script);
    return page.size() < reports::most_report_bytes;
  });
  return page;
}

}  // namespace assay
