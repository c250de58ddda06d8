#!/usr/bin/python3
"""All checks on ten million draws beside scipy.stats.kstest, and how time and memory grow."""

import importlib
import random
import subprocess
import tempfile
import time
from pathlib import Path

from measure import ASSAY, measure


def beside_kstest(folder: Path) -> None:
    """Assay's time includes starting and reading; SciPy has its array in memory. Best of three."""
    # A child's peak memory starts at its parent's, so these are loaded last.
    numpy = importlib.import_module("numpy")
    stats = importlib.import_module("scipy.stats")
    print("\n| Law | Assay | `kstest` | Ratio |\n|---|--:|--:|--:|")
    generator = numpy.random.default_rng(1)
    for law, draws, peer in [
        ("normal", generator.standard_normal(10**7), stats.norm()),
        ("gamma(shape=2.5)", generator.gamma(2.5, size=10**7), stats.gamma(2.5)),
    ]:
        path = folder / "draws.npy"
        numpy.save(path, draws)
        ours, theirs = [], []
        for _ in range(3):
            usage = measure([ASSAY, "sampler", str(path), "--law", law, "--threads", "1"])
            assert usage.status == 0, usage.output
            ours.append(usage.wall)
            start = time.perf_counter()
            stats.kstest(draws, peer.cdf)
            theirs.append(time.perf_counter() - start)
        ratio = min(ours) / min(theirs)
        print(f"| `{law}` | {min(ours):.2f} s | {min(theirs):.2f} s | {ratio:.2f} |")


def growth(folder: Path) -> None:
    print("\n| Job | Size | CPU time | Peak memory |\n|---|--:|--:|--:|")

    def row(job: str, size: int, arguments: list[str], producer: list[str]) -> None:
        usage = measure([ASSAY, *arguments, "--quiet"], producer)
        assert usage.status == 0, usage.output
        print(f"| {job} | {size:,} | {usage.cpu:.2f} s | {usage.peak_mib:.0f} MiB |", flush=True)

    for job, options, sizes in [
        ("piped draws", ["normal"], [10**7, 10**8, 10**9]),
        ("lines of text", ["normal", "--text"], [10**6, 10**7]),
    ]:
        for size in sizes:
            arguments = ["sampler", "-", "--law", "normal", "--count", str(size)]
            row(job, size, arguments, [ASSAY, "emit", *options])
    for size in (1000, 10000):
        path = folder / "wide.csv"
        generator = random.Random(1)
        with path.open("w") as file:
            for _ in range(1000):
                print(",".join(f"{generator.random():.6f}" for _ in range(size)), file=file)
        arguments = ["sampler", str(path), "--law", "uniform", "--column", "7"]
        row("columns, in 1,000 rows", size, arguments, [])
        row("parameters of a chain of 1,000 draws", size, ["mcmc", str(path)], [])
    for size in (10**6, 10**7):
        path = folder / "steps.txt"
        with path.open("w") as file:
            emit = [ASSAY, "emit", "normal", "--text", "--count", str(size)]
            subprocess.run(emit, stdout=file, stderr=subprocess.DEVNULL, check=True)
        law = "ou(theta=50,mean=0,sigma=10)"  # At steps of 1, independent standard normals.
        row("steps of a path", size, ["process", str(path), "--law", law, "--dt", "1"], [])
        row("draws of a chain", size, ["mcmc", str(path), "--law", "normal"], [])
    for size in (100, 1000):
        gate = folder / "assay.toml"
        gate.write_text(f"[[check]]\nsampler='normal'\ncount=1e4\ngrid={{mean='1..{size}'}}\n")
        row("checks of a gate", size, ["gate", str(gate), "--report", f"{folder}/gate.html"], [])


def main() -> None:
    subprocess.run([ASSAY, "--version"], check=True)
    with tempfile.TemporaryDirectory() as folder:
        growth(Path(folder))
        beside_kstest(Path(folder))


if __name__ == "__main__":
    main()
