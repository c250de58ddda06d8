"""Runs a tester, alone or at the end of a pipe, and measures its own use of the machine."""

import json
import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

ASSAY = str(Path(__file__).resolve().parent.parent / "build" / "assay")


@dataclass(frozen=True)
class Usage:
    status: int
    output: str
    cpu: float
    wall: float
    peak_mib: float


@dataclass(frozen=True)
class Verdict:
    failed: bool
    usage: Usage
    size: int = 0
    tests: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{'fail' if self.failed else 'pass'} {self.usage.cpu:.3g} s"


def measure(
    tester: Sequence[str],
    producer: Sequence[str] = (),
    stop_at: Callable[[str], bool] = lambda line: False,
) -> Usage:
    """The producer's time is left out. The tester is ended at a line for which `stop_at` holds."""
    start = time.perf_counter()
    source = (
        subprocess.Popen(producer, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        if producer
        else None
    )
    process = subprocess.Popen(
        tester,
        stdin=source.stdout if source else subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )
    if source and source.stdout:
        source.stdout.close()
    lines = []
    for line in process.stdout or ():
        lines.append(line)
        if stop_at(line):
            os.kill(process.pid, 9)
            break
    _, status, usage = os.wait4(process.pid, 0)
    wall = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if source:
        source.kill()
        source.wait()
    cpu = usage.ru_utime + usage.ru_stime
    return Usage(process.returncode, "".join(lines), cpu, wall, usage.ru_maxrss / 1024)


def run_assay(arguments: Sequence[str], producer: Sequence[str] = ()) -> Verdict:
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder) / "result.json"
        command = [ASSAY, "generator", *arguments, "--quiet", "--report", str(report)]
        usage = measure(command, producer)
        if usage.status not in (0, 1):
            raise RuntimeError(f"{command} gave no verdict: {usage.output}")
        result = json.loads(report.read_text())
    failing = {entry["test"] for entry in result["results"] if entry["verdict"] == "fail"}
    return Verdict(usage.status == 1, usage, result["bytes"], tuple(sorted(failing)))


def describe_size(size: int) -> str:
    for unit, shift in (("GiB", 30), ("MiB", 20), ("KiB", 10)):
        if size >> shift:
            return f"{size / (1 << shift):.4g} {unit}"
    return f"{size} bytes"


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*cells: str) -> None:
    print()
    print_row(*cells)
    print("|---" * len(cells) + "|")
