// What every HTML report carries beside its content.
#pragma once

#include <string_view>

namespace assay::reports {

/// It uses the colours of `plot_style`. In print a button has no box, or a head that is repeated on
/// the next page would be blank.
inline constexpr std::string_view page_style = R"css(
:root{color-scheme:light dark;--good:#14703a;--unsure:#855c00;--panel:#f4f6f8}
@media screen and (prefers-color-scheme:dark){:root{--good:#5fd488;--unsure:#e9c04e;--panel:#1b212a}}
*{box-sizing:border-box}
body{margin:0;background:var(--paper);color:var(--ink);font:16px/1.5 system-ui,sans-serif;
-webkit-text-size-adjust:100%}
main{max-width:64rem;margin:0 auto;padding:1.5rem 1rem 3rem;overflow-wrap:anywhere}
h1{font-size:1.65rem;line-height:1.35;margin:0 0 .5rem}h1+p{font-size:1.15rem}
h2{font-size:1.25rem;margin:2rem 0 .75rem;padding-bottom:.25rem;border-bottom:1px solid var(--rule)}
h3{font-size:1.05rem;margin:1.75rem 0 .4rem}
p,ul{margin:.5rem 0}ul{padding-left:1.3rem}a{color:var(--c0)}
code,pre{font:.875em/1.45 ui-monospace,Menlo,Consolas,monospace}
pre{margin:.75rem 0;padding:.7rem .9rem;background:var(--panel);border-radius:6px;white-space:pre-wrap}
pre code{font:inherit;user-select:all}
.good{color:var(--good)}.bad{color:var(--bad);font-weight:600}.unsure{color:var(--unsure);font-weight:600}
.badge{display:inline-block;margin-right:.3em;padding:0 .45em;border:2px solid;border-radius:6px;
font-size:.85em;font-weight:700}
.badge.good::before{content:"\2713\a0"}.badge.bad::before{content:"\2717\a0"}
.badge.unsure::before{content:"?\a0"}
.failures{list-style:none;margin:.5rem 0;padding:0}
.failures li{margin:.5rem 0;padding:.5rem .9rem;background:var(--panel);border-left:4px solid var(--bad)}
.failures p{margin:.1rem 0}.failures code{font-weight:700;margin-right:.6em}
.failures .aside{display:inline-block}
.whole{white-space:nowrap}.aside{color:var(--faint);font-size:.9rem}figcaption{font-weight:700}
.plots{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(100%,22rem),1fr));gap:1.5rem 2.5rem;
margin:1.5rem 0}
figure{margin:0;min-width:0}.assay-plot{display:block;width:100%;max-width:32rem;height:auto;margin-top:.3rem}
details{margin:.5rem 0}summary{cursor:pointer;color:var(--faint)}
.scroll{margin:.5rem 0;max-height:36rem;overflow:auto;
background:linear-gradient(to left,var(--paper) 50%,transparent) right/2rem 100% no-repeat local,
linear-gradient(to left,#8886,transparent) right/.7rem 100% no-repeat}
table{border-collapse:separate;border-spacing:0;font-size:.875rem;font-variant-numeric:tabular-nums}
th,td{padding:.3rem .6rem;border-bottom:1px solid var(--rule);text-align:left;vertical-align:top;
white-space:nowrap}
th{position:sticky;top:0;background:var(--panel)}.number{text-align:right}
.long{min-width:9.5rem;white-space:normal}.prose{min-width:16rem}.label{min-width:14rem}
th{white-space:normal;vertical-align:bottom}th:not(.long){overflow-wrap:normal}
th button{all:unset;cursor:pointer}th button:focus-visible{outline:2px solid var(--c0)}
th button::after{content:"\a0\2195";color:var(--faint)}
th[aria-sort=ascending] button::after{content:"\a0\2191"}
th[aria-sort=descending] button::after{content:"\a0\2193"}
@media (max-width:30rem){h1{font-size:1.3rem}th,td{padding:.3rem .4rem}td:first-child.long{min-width:9.5rem}
.trio{table-layout:fixed;width:100%}.trio th:first-child{width:40%}
.trio td,.trio th:nth-child(n){white-space:normal;overflow-wrap:anywhere}}
@media print{
body{font-size:10pt}main{max-width:none;padding:0}
h1,h2,h3,summary{break-after:avoid}figure,tr,pre,.failures li{break-inside:avoid}
.plots{display:block;orphans:1;widows:1}
figure{display:inline-block;width:47%;margin:0 2% 1rem 0;vertical-align:top}
.aside{font-size:8.5pt}
.scroll{max-height:none;overflow:visible;background:none}table{font-size:7.5pt}
th,td{padding:.15rem .3rem}th{position:static}.long{min-width:6rem}.prose,.label{min-width:9rem}
th button{display:contents}th button::after{content:none}
.wide th,.wide td{white-space:normal;min-width:0;font-size:5.5pt;padding:.1rem}}
)css";

/// Sorts a table by a column, with cells that have no key last, and unfolds everything for print.
inline constexpr std::string_view page_script = R"js(
for (const button of document.querySelectorAll("th button")) button.addEventListener("click", () => {
  const head = button.parentNode, body = head.closest("table").tBodies[0];
  const sign = head.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of head.parentNode.cells) other.removeAttribute("aria-sort");
  head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const rows = [...body.rows].map(row => {
    const cell = row.cells[head.cellIndex];
    return {row, key: Number(cell.dataset.key), text: cell.textContent};
  });
  const words = new Intl.Collator("en", {numeric: true});
  rows.sort((a, b) => isNaN(a.key) - isNaN(b.key) ||
    sign * (isNaN(a.key) ? words.compare(a.text, b.text) : (a.key > b.key) - (a.key < b.key)));
  for (const {row} of rows) body.append(row);
});
let folded = [];
addEventListener("beforeprint", () => {
  folded = [...document.querySelectorAll("details:not([open])")];
  for (const fold of folded) fold.open = true;
});
addEventListener("afterprint", () => { for (const fold of folded) fold.open = false; });
)js";

}  // namespace assay::reports
