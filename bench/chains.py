#!/usr/bin/env python3
"""Times the diagnostics of Stan CSV files, reading included, against R's package posterior.

Usage: bench/chains.py [--chains 4] [--draws 10000] [--parameters 500] [--repeats 3]

It needs NumPy, and R with posterior and data.table. R reads with fread, as cmdstanr does, and its
time leaves out its start and the loading of packages. Assay's time is that of the whole process,
which also runs its tests and writes a report. Both give the same figures, or this script fails.
"""

import argparse
import csv
import json
import math
import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from measure import ASSAY, Usage, measure, print_header, print_row

FIGURES = ("mean", "rhat", "ess_bulk", "ess_tail", "mcse_mean")

R_SCRIPT = """
suppressMessages({library(posterior); library(data.table)})
arguments <- commandArgs(TRUE)
cores <- as.integer(arguments[1])
files <- arguments[-(1:2)]
start <- proc.time()[["elapsed"]]
chains <- lapply(files, function(file) {
  as.matrix(fread(file, skip = "lp__", drop = "lp__", nThread = cores))
})
draws <- array(NA_real_, c(nrow(chains[[1]]), length(chains), ncol(chains[[1]])),
               list(NULL, NULL, colnames(chains[[1]])))
for (chain in seq_along(chains)) draws[, chain, ] <- chains[[chain]]
summary <- summarise_draws(as_draws_array(draws), "mean", "rhat", "ess_bulk", "ess_tail",
                           "mcse_mean", .cores = cores)
cat(proc.time()[["elapsed"]] - start)
fwrite(lapply(summary, as.vector), arguments[2])
"""


def write_chains(folder: Path, chains: int, draws: int, parameters: int) -> list[str]:
    """Autoregressions from antithetic to slow, printed to six digits as Stan does."""
    generator = np.random.default_rng(1)
    phi = np.resize([-0.3, 0, 0.2, 0.4, 0.5, 0.6, 0.8, 0.9, 0.95, 0.99], parameters + 1)
    names = ",".join(["lp__", *(f"theta.{i + 1}" for i in range(parameters))])
    paths = []
    for chain in range(chains):
        values = generator.standard_normal((draws, parameters + 1))
        for draw in range(1, draws):
            values[draw] = phi * values[draw - 1] + np.sqrt(1 - phi**2) * values[draw]
        paths.append(str(folder / f"chain_{chain + 1}.csv"))
        header = f"# stan_version_major = 2\n# num_samples = {draws}\n{names}"
        np.savetxt(paths[-1], values, fmt="%.6g", delimiter=",", header=header, comments="")
    return paths


def time_assay(paths: list[str], cores: int, report: Path) -> Usage:
    usage = measure([ASSAY, "mcmc", *paths, "--threads", str(cores), "--report", str(report)])
    if usage.status not in (0, 3):
        raise RuntimeError(usage.output)
    return usage


def time_posterior(paths: list[str], cores: int, summary: Path) -> float:
    command = ["Rscript", "-e", R_SCRIPT, str(cores), str(summary), *paths]
    return float(subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout)


def greatest_difference(report: Path, summary: Path) -> float:
    """Relative, over all figures of all parameters."""
    with summary.open() as file:
        pairs = zip(
            json.loads(report.read_text())["diagnostics"], csv.DictReader(file), strict=True
        )
        differences = [
            abs(ours[figure] / float(theirs[figure]) - 1)
            for ours, theirs in pairs
            for figure in FIGURES
        ]
    if not all(math.isfinite(one) and one < 1e-6 for one in differences):
        raise RuntimeError(f"the figures differ from posterior's by up to {max(differences):.2g}")
    return float(max(differences))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in (("chains", 4), ("draws", 10_000), ("parameters", 500), ("repeats", 3)):
        parser.add_argument(f"--{name}", type=int, default=default)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        paths = write_chains(folder, options.chains, options.draws, options.parameters)
        report, summary = folder / "assay.json", folder / "posterior.csv"
        print_header("Cores", "Assay", "posterior", "Ratio", "Assay's memory", "Figures differ by")
        for cores in sorted({1, len(os.sched_getaffinity(0))}):
            runs = [time_assay(paths, cores, report) for _ in range(options.repeats)]
            ours = min(runs, key=lambda usage: usage.wall)
            theirs = min(time_posterior(paths, cores, summary) for _ in range(options.repeats))
            print_row(
                cores,
                f"{ours.wall:.2f} s",
                f"{theirs:.1f} s",
                f"{theirs / ours.wall:.1f}",
                f"{ours.peak_mib:.0f} MiB",
                f"{greatest_difference(report, summary):.0e}",
            )


if __name__ == "__main__":
    main()
