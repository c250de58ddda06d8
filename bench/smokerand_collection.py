#!/usr/bin/env python3
"""Runs Assay on SmokeRand's generators, through a pipe, and compares with SmokeRand's table."""

import argparse
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

from measure import describe_size, print_header, print_row, run_assay

# Rows of the table whose plug-in or parameter does not follow from their name.
RENAMED = {
    "hicg64_u32": ("hicg64", ""),
    "lcg128_full": ("lcg128", "x128u64"),
    "mt19937_64_full": ("mt19937_64", "full"),
    "ranlux[0]": ("swblux", "0"),
}


@dataclass(frozen=True)
class Row:
    name: str
    express: str
    brief: str
    others: tuple[str, ...]
    testu01: str
    practrand: str

    def belongs_to(self, group: str) -> bool:
        if group == "sound":
            unfaulted = all(cell == "+" for cell in (self.express, self.brief, *self.others))
            return unfaulted and self.testu01.startswith("+") and self.practrand.startswith(">")
        if group == "practrand":
            early = re.fullmatch(r"\d+(KiB|MiB)|[1-8]GiB", self.practrand)
            return self.brief == "+" and early is not None
        return (self.express if group == "express" else self.brief) not in ("+", "")


def read_table(path: Path) -> list[Row]:
    rows = []
    for line in path.read_text().splitlines():
        cells = [cell.replace(" ", "") for cell in line.split("|")]
        if len(cells) == 11 and re.fullmatch(r"u\d+", cells[1]):
            others = (cells[4], cells[5], cells[7])
            rows.append(Row(cells[0], cells[2], cells[3], others, cells[9], cells[10]))
    return rows


def producer_for(row: Row, program: Path, plugins: Path, seed: str) -> list[str] | None:
    name, _, rest = row.name.replace(":", "[").partition("[")
    parameter = rest.rstrip("]").replace("/", "_").removeprefix("luxury=")
    name, parameter = RENAMED.get(row.name, (name, parameter))
    plugin = plugins / f"{name}.so"
    command = [str(program), "stdout", str(plugin), f"--seed={seed}"]
    return command + [f"--param={parameter}"] * bool(parameter) if plugin.exists() else None


def input_options(producer: list[str]) -> list[str]:
    """SmokeRand names the width on standard error."""
    probe = subprocess.run([*producer, "--maxlen_log2=12"], capture_output=True, check=False)
    return ["--input", "u64" if b"Output size, bits: 64" in probe.stderr else "u32"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--smokerand", type=Path, required=True, help="the smokerand program")
    parser.add_argument("--plugins", type=Path, required=True, help="its folder of generators")
    parser.add_argument("--table", type=Path, required=True, help="its docs/results.md")
    parser.add_argument(
        "--group",
        choices=["brief", "express", "practrand", "sound"],
        default="brief",
        help="those that this battery fails; that brief passes and PractRand fails within 8 GiB; "
        "or that no suite faults",
    )
    parser.add_argument("--battery", default="standard")
    parser.add_argument("--seed", default="1")
    parser.add_argument("--names", default="", help="a regular expression for the rows to run")
    parser.add_argument("--as-u32", action="store_true", help="do not tell Assay the width")
    options = parser.parse_args()

    print_header("Generator", "Assay", "Data", "Failing tests", "PractRand, from the table")
    verdicts = []
    for row in read_table(options.table):
        if not row.belongs_to(options.group) or not re.search(options.names, row.name):
            continue
        producer = producer_for(row, options.smokerand, options.plugins, options.seed)
        if producer is None:
            print_row(row.name, "no plug-in of this name", "", "", "")
            continue
        width = [] if options.as_u32 else input_options(producer)
        verdict = run_assay(["-", *width, "--battery", options.battery, "--threads", "1"], producer)
        verdicts.append(verdict.failed)
        tests = " ".join(verdict.tests)
        print_row(row.name, verdict, describe_size(verdict.size), tests, row.practrand)
    print(f"\n{sum(verdicts)} of {len(verdicts)} fail.")


if __name__ == "__main__":
    main()
