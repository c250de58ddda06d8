#!/usr/bin/python3 -B
"""Crosses subjects at extreme parameters with ways of storing them.

A sound subject must never fail, and a gross defect must never pass. Each case has its own seed.
"""

import argparse
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from random import Random

import numpy as np
from storage import STORAGES, Array

from subjects import KINDS

ENDINGS = {0: "passed", 1: "failed", 2: "refused", 3: "inconclusive"}
WRONG = {"sound failed", "sound crashed", "defect passed", "defect crashed"}


def wiped_out(sound: Array, flawed: Array) -> bool:
    """Whether rounding has left less than a fifth of the values more than a few bits apart."""
    if len(sound) != len(flawed):
        return False
    return bool(np.mean(np.isclose(sound, flawed, rtol=1e-14, atol=1e-270, equal_nan=True)) > 0.8)


def run_case(program: str, keep: Path | None, number: int) -> list[str]:
    random = Random(number)
    while (subject := random.choice(KINDS)(program, random)) is None:
        pass
    storage = random.choice(STORAGES)
    with np.errstate(all="ignore"):
        twins = {"sound": storage.rounded(subject.sound), "defect": storage.rounded(subject.flawed)}
        if wiped_out(twins["sound"][:, -1], twins["defect"][:, -1]):
            del twins["defect"]
    endings = []
    for twin, rows in twins.items():
        with tempfile.TemporaryDirectory() as folder:
            path = (keep or Path(folder)) / f"{twin}-{number}"
            path.write_bytes(storage.written(rows, subject.headings))
            command = [program, *subject.arguments, str(path), "--threads", "1"]
            run = subprocess.run(command, capture_output=True, text=True)
        endings.append(f"{twin} {ENDINGS.get(run.returncode, 'crashed')}")
        if endings[-1] in WRONG or keep:
            words = " ".join(subject.arguments)
            print(f"case {number}: {endings[-1]}: {words}, stored as {storage.name}", flush=True)
        if keep:
            print(run.stdout + run.stderr, flush=True)
    return endings


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("cases", type=int)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--keep", type=Path, help="keep the files here, and show every result")
    given = parser.parse_args()
    numbers = range(given.first, given.first + given.cases)
    with ProcessPoolExecutor() as pool:
        runs = pool.map(partial(run_case, given.program, given.keep), numbers, chunksize=8)
        tally = Counter(ending for endings in runs for ending in endings)
    print(", ".join(f"{ending}: {count}" for ending, count in sorted(tally.items())))
    return 1 if WRONG & tally.keys() else 0


if __name__ == "__main__":
    sys.exit(main())
