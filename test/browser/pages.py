"""The reports that the browser test looks at: a passing and a failing one of each kind."""

import json
import random
import subprocess
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

HOSTILE = "</title></text><script>console.error(1)</script><img src=x onerror='alert(\"1\")'>&lt;"

# The arguments of each run, and its exit status.
RUNS = {
    "generator_pass": ("generator pcg64 --bytes 4MiB", 0),
    "generator_fail": ("generator randu", 1),
    "generator_inconclusive": ("generator pcg64 --bytes 16", 3),
    "sampler_pass": ("sampler gamma(shape=0.5) --count 2e4", 0),
    "sampler_fail": ("sampler poisson(mean=4) --law poisson(mean=5)", 1),
    "sweep_pass": ("sampler gamma --sweep --count 2000", 0),
    "process_pass": ("process ou(theta=1) --count 500", 0),
    "process_fail": ("process ou(theta=1) --law ou(theta=2) --count 500", 1),
    "kernel_pass": ("mcmc gibbs --target bivariate_normal --battery quick", 0),
    "kernel_fail": ("mcmc mala(adjusted=false) --target bivariate_normal --battery quick", 1),
    "chains_pass": ("mcmc chain0.csv chain1.csv chain2.csv --law mu=normal", 0),
    "chains_fail": ("mcmc chain0.csv chain1.csv chain2.csv chain3.csv", 1),
    "chains_law_fail": ("mcmc chain0.csv chain1.csv --law mu=normal(mean=0.5)", 1),
    "estimator_pass": ("estimator antithetic --problem bridge --battery quick", 0),
    "estimator_fail": ("estimator estimates.csv --truth 1", 1),
    "gate_pass": ("gate sound.toml", 0),
    "gate_fail": ("gate flawed.toml", 1),
    "spectral_pass": ("spectral minstd", 0),
    "spectral_fail": ("spectral randu", 1),
    "calibrate_pass": ("calibrate --only poker --seeds 5 --bytes 1MiB --small-blocks 100", 0),
    "calibrate_fail": ("calibrate --only poker --seeds 5 --bytes 1MiB --scale 2", 1),
    "comparison": ("report generator_pass.json generator_fail.json generator_inconclusive.json", 1),
    "two_runs": ("report sampler_fail.json sampler_fail.json", 1),
}

GATE = """format_version = 1
[[check]]
sampler = "gamma(shape={k})"
law = "gamma(shape=1)"
count = 2000
grid = { k = SHAPES }
[[check]]
generator = "randu"
expect = "fail"
"""


def write_inputs(folder: Path) -> None:
    """The last chain is off centre, and the estimates state too small an error."""
    normal = random.Random(1).gauss
    for chain, centre in enumerate((0, 0, 0, 2)):
        rows = [f"{normal(centre, 1)},{normal(0, 1)},2" for _ in range(1000)]
        (folder / f"chain{chain}.csv").write_text("\n".join(["mu,<b>&|,constant", *rows, ""]))
    (folder / "estimates.csv").write_text("".join(f"{normal(1, 0.2)},0.1\n" for _ in range(500)))
    (folder / "sound.toml").write_text(GATE.replace("SHAPES", "[1]"))
    (folder / "flawed.toml").write_text(GATE.replace("SHAPES", "[1, 2, 3]"))


def run(program: Path, folder: Path, name: str, arguments: str, status: int) -> None:
    """Writes every format, and checks that the saved result gives the same page."""
    endings = ("html", "md", "xml", "json")
    reports = [word for ending in endings for word in ("--report", f"{name}.{ending}")]
    again = ["report", f"{name}.json", "--report", "again.html"]
    for words in (arguments.split() + reports, again):
        done = subprocess.run([program, *words], cwd=folder, capture_output=True, check=False)
        assert done.returncode == status, (words, done)
    saved = folder / again[-1]
    assert saved.read_bytes() == (folder / f"{name}.html").read_bytes(), name
    saved.unlink()
    for path in [folder / f"{name}.xml", *folder.glob(f"{name}.plot*.svg")]:
        ElementTree.parse(path)


def hostile(value: Any, key: str = "") -> Any:
    """The result with markup in every free text."""
    if isinstance(value, dict):
        return {name: hostile(field, name) for name, field in value.items()}
    if isinstance(value, list):
        return [hostile(item) for item in value]
    free = isinstance(value, str) and key not in ("verdict", "shape", "role")
    return value + HOSTILE + "W" * 100 if free and value not in ("inf", "-inf") else value


def awkward_plots() -> list[dict[str, Any]]:
    names = [f"a parameter with a long name [{i}]" for i in range(300)]
    cases: list[tuple[dict[str, Any], list[Any]]] = [
        ({}, []),
        ({}, [3]),
        ({}, [-1.7e308, 0, 1.7e308]),
        ({}, [1e9, 1e9 + 1e-6, None, "inf"]),
        ({}, [-0.000123, -0.000124]),
        ({"logarithmic": True}, [1e-300, 0, 1e300]),
        ({"logarithmic": True}, [1001, 1002, 1003]),
        ({"categories": names}, list(range(300))),
        ({"categories": names[:3]}, [0, 1, 2]),
    ]
    shapes = ("band", "bars", "intervals", "steps", "line", "points")
    return [
        {
            "title": "An awkward plot",
            "caption": "",
            "x": {"label": "a label of many words " * 3, **axis},
            "y": {"label": "a label of many words " * 9, **axis},
            "series": [
                {"name": shape, "shape": shape, "role": "observed"}
                | {"x": values, "y": values, "upper": values[::-1]}
                for shape in shapes
            ],
        }
        for axis, values in cases
    ]


def write_pages(program: Path, folder: Path) -> list[Path]:
    write_inputs(folder)
    for name, (arguments, status) in RUNS.items():
        run(program, folder, name, arguments, status)
    failing = json.loads((folder / "generator_fail.json").read_text())
    small = json.loads((folder / "spectral_fail.json").read_text())
    edited = {
        "hostile": hostile(failing),
        "awkward": small | {"plots": awkward_plots()},
        "large_gate": small | {"checks": [failing] * 30 + [small] * 470},
    }
    for name, result in edited.items():
        (folder / "edited.json").write_text(json.dumps(result))
        run(program, folder, name, "report edited.json", 1)
    return [folder / f"{name}.html" for name in [*RUNS, *edited]]
