"""Sound subjects at random, extreme parameters, each with a twin that has a gross defect."""

import io
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from random import Random

import numpy as np
from storage import Array


@dataclass
class Subject:
    arguments: list[str]
    headings: list[str]
    sound: Array
    flawed: Array


def size(random: Random, least: float, most: float) -> float:
    """Between these powers of ten, and half the time within a tenth of that span of 1."""
    shrink = random.choice([1, 0.1])
    return float(f"{10 ** (shrink * random.uniform(least, most)):.3g}")


def place(random: Random) -> float:
    return random.choice([0, 1, -1]) * size(random, -12, 12)


def scale(random: Random) -> float:
    return size(random, -30, 30)


def shape(random: Random) -> float:
    return size(random, -4, 12)


def share(random: Random) -> float:
    return size(random, -12, -0.1)


def located(name: str) -> Callable[[Random], str]:
    return lambda r: f"{name}(location={place(r)},scale={scale(r)})"


LAWS: list[Callable[[Random], str]] = [
    lambda r: f"normal(mean={place(r)},sd={scale(r)})",
    lambda r: f"lognormal(meanlog={r.uniform(-50, 50):.3g},sdlog={size(r, -12, 1.5)})",
    lambda r: f"uniform(low={-scale(r)},high={scale(r)})",
    lambda r: f"exponential(rate={scale(r)})",
    *map(located, ["cauchy", "laplace", "logistic", "gumbel"]),
    lambda r: f"weibull(shape={size(r, -1.5, 12)},scale={scale(r)})",
    lambda r: f"pareto(shape={size(r, -1, 12)},scale={scale(r)})",
    lambda r: f"gamma(shape={shape(r)},rate={scale(r)})",
    lambda r: f"beta(a={shape(r)},b={shape(r)})",
    lambda r: f"student_t(df={size(r, -1, 12)})",
    lambda r: f"poisson(mean={size(r, -3, 15)})",
    lambda r: f"binomial(n={int(size(r, 0.1, 15))},p={share(r)})",
    lambda r: f"geometric(p={share(r)})",
    lambda r: f"negative_binomial(n={size(r, -2, 4)},p={size(r, -9, -0.1)})",
    lambda r: f"discrete_uniform(low={-int(size(r, 0, 15))},high={int(size(r, 0.1, 15))})",
    lambda r: f"affine(of=gamma(shape={size(r, -1, 3)}),location={place(r)},scale={scale(r)})",
    lambda r: f"truncated(of=normal,low={r.uniform(-5, 20):.3g})",
]

# The defect multiplies what stands at {} by 4.
PROCESSES: list[Callable[[Random], tuple[str, float]]] = [
    lambda r: (f"brownian_motion(mu={place(r)},sigma={{}})", size(r, -9, 9)),
    lambda r: (f"ou(theta={size(r, -6, 6)},mean={place(r)},sigma={{}})", size(r, -9, 9)),
    lambda r: (f"gbm(mu={size(r, -3, 3)},sigma={{}})", size(r, -9, 1)),
    lambda r: (f"cir(theta={size(r, -2, 2)},mean={size(r, -3, 3)},sigma={{}})", size(r, -1, 1)),
    lambda r: (f"brownian_bridge(end={place(r)},sigma={{}})", size(r, -9, 9)),
    lambda r: ("poisson_process(rate={})", size(r, 1, 2) + 10),
    lambda r: (f"jump_process(rates=[[0,{size(r, 2, 12) + 100}],[{{}},0]])", 4),
    lambda r: ("random_walk(p={})", r.uniform(0.1, 0.24)),
]


def emitted(program: str, name: str, count: int, random: Random, *more: str) -> str:
    """Empty if the parameters are refused."""
    command = [program, "emit", name, "--count", str(count), "--text", *more]
    run = subprocess.run(
        [*command, "--seed", str(random.getrandbits(31))], capture_output=True, text=True
    )
    return run.stdout if run.returncode == 0 else ""


def draws(program: str, law: str, random: Random) -> Array:
    return np.array(emitted(program, law, 4000, random).split(), dtype=float)


def sampler(program: str, random: Random) -> Subject | None:
    law = random.choice(LAWS)(random)
    sound = draws(program, law, random)[:, None]
    if not sound.size:
        return None
    flawed = np.maximum(sound, np.sort(sound[:, 0])[3000])
    return Subject(["sampler", "--law", law], ["x"], sound, flawed)


def chains(program: str, random: Random) -> Subject | None:
    """Independent draws, put in the order of the ranks of four autoregressions."""
    law = random.choice(LAWS)(random)
    pool = np.sort(draws(program, law, random))
    if not pool.size:
        return None
    walks = np.random.default_rng(random.getrandbits(63)).normal(size=(4, 1000))
    memory = random.uniform(0, 0.8)
    for step in range(1, 1000):
        walks[:, step] = memory * walks[:, step - 1] + (1 - memory**2) ** 0.5 * walks[:, step]
    sound = np.column_stack(
        [np.repeat([1, 2, 3, 4], 1000), pool[walks.ravel().argsort().argsort()]]
    )
    flawed = sound.copy()
    flawed[:2000, 1] = np.maximum(flawed[:2000, 1], pool[3500])
    return Subject(["mcmc", "--law", f"x={law}"], ["chain", "x"], sound, flawed)


def process(program: str, random: Random) -> Subject | None:
    form, value = random.choice(PROCESSES)(random)
    horizon = ["--horizon", "1"] if form.startswith(("poisson", "jump")) else []
    more = horizon or ["--steps", "32"]
    texts = [emitted(program, form.format(one), 64, random, *more) for one in (value, 4 * value)]
    if not all(texts):
        return None
    sound, flawed = (np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1) for text in texts)
    arguments = ["process", "--law", form.format(value), *horizon]
    return Subject(arguments, texts[0].split("\n", 1)[0].split(","), sound, flawed)


KINDS = [sampler, sampler, process, chains]
