#!/usr/bin/env python3
"""Checks that folders include only the folders above them, and that namespaces follow folders."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# From the top down. Folders on one row do not include each other.
LAYERS = [
    "include",
    "src/support",
    "src/spec src/simd",
    "src/stats",
    "src/precision",
    "src/laws",
    "generators",
    "src/spectral samplers",
    "src/input",
    "src/judge",
    "tests_battery/uniforms tests_battery/generator",
    "tests_battery/sampler tests_battery/chains",
    "tests_battery/joint",
    "tests_battery/process tests_battery/mcmc tests_battery/estimator",
    "src/subjects/common",
    "src/subjects/generator src/subjects/sampler src/subjects/chains",
    "src/subjects/process src/subjects/mcmc src/subjects/estimator",
    "reports",
    "src/campaign",
    "src/mpi",
    "src/cli",
]
ROWS = {folder: row for row, folders in enumerate(LAYERS) for folder in folders.split()}
# These hold the definitions of the public headers' declarations, wherever those stand.
PUBLIC_NAMESPACES = {"detail", "estimators", "processes"}


def layer_of(path: str) -> str | None:
    return next((folder for folder in ROWS if path.startswith(folder + "/")), None)


def faults_in(path: Path) -> Iterator[str]:
    own = layer_of(path.as_posix())
    if own is None:
        yield f"{path}: its folder is in no layer"
        return
    names = {part.removeprefix("tests_") for part in path.parent.parts} | PUBLIC_NAMESPACES
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        if included := re.match(r'#include "(.*)"', line):
            other = layer_of(included[1])
            if other is not None and other != own and ROWS[other] >= ROWS[own]:
                yield f"{path}:{number}: {own} may not include {included[1]}"
        elif (opened := re.match(r"namespace assay::(\w+)", line)) and opened[1] not in names:
            yield f"{path}:{number}: the namespace {opened[1]} is not named for its folder"


def main() -> int:
    roots = sorted({Path(folder).parts[0] for folder in ROWS})
    files = sorted(path for root in roots for path in Path(root).rglob("*.[ch]pp"))
    faults = [fault for path in files for fault in faults_in(path)]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults or not files else 0


if __name__ == "__main__":
    sys.exit(main())
