#!/usr/bin/env python3
"""Opens the program's HTML reports in headless Chromium, and checks that they can be read."""

import argparse
import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from chromium import Chromium
from pages import HOSTILE, write_pages

PHONE, DESKTOP, PAPER = 320, 1100, 720

OVERFLOW = "document.documentElement.scrollWidth - innerWidth"

CUT_TRIOS = """[...document.querySelectorAll(".trio")]
  .filter(table => table.parentNode.scrollWidth > table.parentNode.clientWidth).length"""

CUT_LABELS = """[...document.querySelectorAll("svg text")].filter(text => {
  const own = text.getBoundingClientRect(), picture = text.ownerSVGElement.getBoundingClientRect();
  return own.left < picture.left - 2 || own.right > picture.right + 2 ||
    own.top < picture.top - 2 || own.bottom > picture.bottom + 2;
}).map(text => text.textContent)"""

COLOURS = """[getComputedStyle(document.body).backgroundColor,
  ...[...document.querySelectorAll("h1, .badge, .aside, td, summary, a")].slice(0, 200)
    .map(element => getComputedStyle(element).color),
  ...[...document.querySelectorAll("svg text")].slice(0, 1)
    .map(text => getComputedStyle(text).fill)]"""

# The first column of p-values, as it reads after one click on its head and after two.
SORTED_P = """(() => {
  const button = [...document.querySelectorAll("th button")]
    .find(button => /^(Least )?p$/.test(button.textContent));
  if (!button) return null;
  const head = button.parentNode, rows = head.closest("table").tBodies[0].rows;
  return [1, 2].map(() => {
    button.click();
    return [...rows].map(row => row.cells[head.cellIndex].textContent).filter(text => text);
  });
})()"""

FOLDED_IN_PRINT = """dispatchEvent(new Event("beforeprint"));
  document.querySelectorAll("details:not([open])").length"""


def luminance(colour: str) -> float:
    """As the Web Content Accessibility Guidelines define it."""
    channels = [int(number) / 255 for number in re.findall(r"\d+", colour)[:3]]
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels]
    return float(0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2])


def magnitude(probability: str) -> tuple[float, float]:
    """A key that orders numbers such as 1e-25798, which no float holds."""
    digits, _, power = probability.partition("e")
    return (float(power or 0), float(digits)) if float(digits) > 0 else (-float("inf"), 0)


def colour_faults(browser: Chromium, dark: bool) -> Iterator[str]:
    paper, *inks = (luminance(colour) for colour in browser.evaluate(COLOURS))
    if (paper < 0.1) != dark:
        yield "the background does not suit the scheme"
    if any((max(ink, paper) + 0.05) / (min(ink, paper) + 0.05) < 4.5 for ink in inks):
        yield "some text has too little contrast"


def faults(browser: Chromium, page: Path, pictures: Path | None) -> Iterator[str]:
    if page.stat().st_size >= 2_000_000:
        yield "it is too large"
    browser.open(page)
    for width, scheme in ((DESKTOP, "light"), (PHONE, "dark")):
        browser.emulate(width, scheme)
        yield from colour_faults(browser, scheme == "dark")
        if browser.evaluate(OVERFLOW) > 0:
            yield f"it scrolls sideways at a width of {width}"
        if browser.evaluate(CUT_TRIOS) > 0:
            yield f"a table of two runs is cut off at a width of {width}"
        if pictures:
            browser.screenshot(pictures / f"{page.stem}_{scheme}.png")

    orders = browser.evaluate(SORTED_P)
    if orders:
        rising, falling = ([magnitude(text) for text in order] for order in orders)
        if rising != sorted(rising) or falling != rising[::-1]:
            yield "sorting by p does not work"
    elif page.stem.startswith(("generator_pass", "sampler", "gate", "large_gate")):
        yield "it has no table to sort by p"
    heading = browser.evaluate("document.querySelector('h1').innerText")
    if page.stem == "hostile" and HOSTILE not in heading:
        yield "the subject's name is not shown as text"
    if browser.evaluate("document.scripts.length + document.images.length") != 1:
        yield "it has an element that the report did not write"

    browser.emulate(PAPER, "dark", "print")
    yield from colour_faults(browser, dark=False)
    if browser.evaluate(FOLDED_IN_PRINT) > 0 or browser.evaluate(OVERFLOW) > 0:
        yield "not all of it is printed"
    if cut := browser.evaluate(CUT_LABELS):
        yield f"labels run off their plots: {cut[:5]}"
    if pictures:
        browser.print_to(pictures / f"{page.stem}.pdf")

    for event in browser.events:
        method, details = event["method"], event["params"]
        if method in ("Runtime.consoleAPICalled", "Runtime.exceptionThrown", "Log.entryAdded"):
            yield f"the console has {details}"
        elif method == "Network.requestWillBeSent":
            if details["request"]["url"] not in (page.as_uri(), "data:,"):
                yield f"it asks for {details['request']['url']}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the path of assay")
    parser.add_argument("--pictures", type=Path, help="a folder for screenshots and printed pages")
    arguments = parser.parse_args()
    if arguments.pictures:
        arguments.pictures.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name).resolve()
        pages = write_pages(arguments.program.resolve(), folder)
        browser = Chromium(folder / "profile")
        try:
            found = [
                f"{page.name}: {fault}"
                for page in pages
                for fault in faults(browser, page, arguments.pictures)
            ]
        finally:
            browser.close()
    print(*found, f"{len(pages)} pages, {len(found)} faults.", sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
