#!/usr/bin/env python3
"""Measures Assay beside its peers, on the same streams, and prints Markdown tables.

Every tester reads `assay emit` through a pipe and runs on one thread. Its time is its own user and
system CPU time; the producer's is left out.
"""

import argparse
import re
import statistics
import subprocess
from collections.abc import Callable
from dataclasses import dataclass

from measure import ASSAY, Verdict, describe_size, measure, print_header, print_row, run_assay

FLAWED = """randu minstd drand48 lcg64 lcg128 rand lagged_fibonacci mwc subtract_with_borrow
tausworthe r250 lfsr113 xorshift32 xorshift128 xorshift128plus xorwow well1024a mt19937 mt19937_64
wichmann_hill xoroshiro128plus""".split()
SOUND = """pcg32 pcg64 pcg64dxsm mrg32k3a kiss99 xoshiro256pp splitmix64 sfc64 philox4x32 chacha20
ranlux48""".split()
PRACTRAND_BYTES = 8 << 30


@dataclass(frozen=True)
class Stream:
    producer: list[str]
    width: int
    bits: int

    @staticmethod
    def of(name: str) -> "Stream":
        producer = [ASSAY, "emit", name]
        said = subprocess.run([*producer, "--count", "1"], capture_output=True, check=True).stderr
        width, bits = re.findall(rb"--input u(\d+) --bits (\d+)", said)[0]
        return Stream(producer, int(width), int(bits))

    def whole_words(self) -> "Stream":
        """For peers that cannot be told of unused bits: the same bits, end to end."""
        return self if self.bits == self.width else Stream([*self.producer, "--packed"], 32, 32)


@dataclass(frozen=True)
class Peers:
    smallcrush_path: str
    smokerand_path: str
    practrand_path: str

    def smallcrush(self, stream: Stream) -> Verdict:
        stream = stream.whole_words() if stream.bits < 31 else stream
        tester = [self.smallcrush_path, str(stream.width // 8), str(stream.bits)]
        usage = measure(tester, stream.producer)
        # On some streams its gap test gives up, which is a failure too.
        return Verdict(usage.status != 0, usage)

    def smokerand(self, stream: Stream, battery: str) -> Verdict:
        stream = stream.whole_words()
        usage = measure([self.smokerand_path, battery, f"stdin{stream.width}"], stream.producer)
        return Verdict(re.search(r"\bFAIL\b", usage.output) is not None, usage)

    def practrand(self, stream: Stream, first_look: str = "1KB") -> Verdict:
        stream = stream.whole_words()
        tester = [self.practrand_path, f"stdin{stream.width}", "-tlmin", first_look]
        # Line buffering lets it be stopped at its first failure.
        tester = ["stdbuf", "-oL", *tester, "-tlmax", "8GB"]
        usage = measure(tester, stream.producer, lambda line: "FAIL" in line)
        return Verdict("FAIL" in usage.output, usage)


def assay(stream: Stream, *arguments: str) -> Verdict:
    described = ["--input", f"u{stream.width}", "--bits", str(stream.bits)]
    return run_assay(["-", *described, "--threads", "1", *arguments], stream.producer)


def compare_verdicts(peers: Peers) -> None:
    print_header("Sound", "quick", "SmallCrush", "quick / SmallCrush", "express")
    for name in SOUND:
        stream = Stream.of(name)
        quick, crush = assay(stream, "--battery", "quick"), peers.smallcrush(stream)
        ratio = f"{quick.usage.cpu / crush.usage.cpu:.3f}"
        print_row(name, quick, crush, ratio, peers.smokerand(stream, "express"))

    print_header("Flawed", "quick", "standard", "after", "SmallCrush", "express", "PractRand")
    against_practrand, against_fastest = [], []
    for name in FLAWED:
        stream = Stream.of(name)
        quick, standard = assay(stream, "--battery", "quick"), assay(stream)
        others = [peers.smallcrush(stream), peers.smokerand(stream, "express")]
        others.append(peers.practrand(stream))
        print_row(name, quick, standard, describe_size(standard.size), *others)
        against_practrand.append(standard.usage.cpu / others[-1].usage.cpu)
        against_fastest += [
            standard.usage.cpu / other.usage.cpu for other in others if other.failed
        ]
    mean = statistics.geometric_mean(against_practrand)
    print(f"\nstandard / PractRand, geometric mean: {mean:.4f}")
    print(f"standard / the fastest peer that fails, at most: {max(against_fastest):.2f}")


def compare_cost(peers: Peers) -> None:
    print_header("Stream", "standard", "peak memory", "brief", "standard / brief")
    # Words of 32 bits are the harder case: Assay reads twice as many, and brief half the bytes.
    stream = Stream.of("pcg32")
    standard, brief = assay(stream), peers.smokerand(stream, "brief")
    ratio = f"{standard.usage.cpu / brief.usage.cpu:.3f}"
    print_row("pcg32", standard, f"{standard.usage.peak_mib:.0f} MiB", brief, ratio)


def compare_throughput(peers: Peers) -> None:
    stream = Stream.of("pcg64")
    practrand = peers.practrand(stream, first_look="8GB")
    base = PRACTRAND_BYTES / practrand.usage.cpu
    print_header("Tester", "Data", "Verdict", "MiB per CPU second", "Ratio", "Peak memory")
    runs = [("PractRand", PRACTRAND_BYTES, practrand)]
    for size in (8 << 30, 64 << 30):
        runs.append(("deep", size, assay(stream, "--battery", "deep", "--bytes", str(size))))
    for name, size, verdict in runs:
        rate = size / verdict.usage.cpu
        memory = f"{verdict.usage.peak_mib:.0f} MiB"
        figures = (f"{rate / (1 << 20):.0f}", f"{rate / base:.1f}", memory)
        print_row(name, describe_size(size), verdict, *figures)


def compare_threads(_: Peers) -> None:
    print_header("Generator", "Battery", "One thread", "Two threads", "Speed-up", "Peak memory")
    for name, battery in (("pcg64", "quick"), ("pcg64", "standard"), ("chacha20", "standard")):
        one, two = (run_assay([name, "--battery", battery, "--threads", n]).usage for n in "12")
        times = (f"{one.wall:.3g} s", f"{two.wall:.3g} s", f"{one.wall / two.wall:.2f}")
        print_row(name, battery, *times, f"{two.peak_mib:.0f} MiB")


def main() -> None:
    parts: dict[str, Callable[[Peers], None]] = {
        "verdicts": compare_verdicts,
        "cost": compare_cost,
        "throughput": compare_throughput,
        "threads": compare_threads,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--smallcrush", default="smallcrush", help="built from smallcrush.cpp")
    parser.add_argument("--smokerand", default="smokerand")
    parser.add_argument("--practrand", default="RNG_test")
    parser.add_argument("--part", action="append", choices=parts, help="repeatable; default: all")
    options = parser.parse_args()
    for part in options.part or parts:
        parts[part](Peers(options.smallcrush, options.smokerand, options.practrand))


if __name__ == "__main__":
    main()
