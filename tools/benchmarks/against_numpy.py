#!/usr/bin/python3
"""Runs `beamformer bench` beside the same work in NumPy, on one thread, and prints the ratios.

usage: tools/benchmarks/against_numpy.py [ARGUMENTS OF beamformer bench]
Needs Debian's python3-numpy, python3-scipy and libopenblas0-pthread. Exits with 1 if a "must" is missed.
With --cases, only those rows are shown.
"""

import json
import os
import statistics
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

# OpenBLAS reads this as it loads.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np  # noqa: E402
from numpy.typing import NDArray  # noqa: E402
from program import REPOSITORY, run  # noqa: E402
from scipy.linalg import cholesky  # type: ignore  # noqa: E402
from scipy.linalg.blas import cherk  # type: ignore  # noqa: E402

ORDER = 20
BETA_A = 25.0
RANDOM = np.random.default_rng(1)


def median_us(step: Callable[[], object], seconds: float = 1.5) -> float:
    times: list[float] = []
    end = time.perf_counter() + seconds
    while time.perf_counter() < end or len(times) < 5:
        start = time.perf_counter()
        step()
        times.append(time.perf_counter() - start)
    return 1e6 * statistics.median(times)


def quantise(weights: NDArray[np.complex128]) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    magnitudes = np.abs(weights)
    phase = np.rint(np.angle(weights) * (-256 / (2 * np.pi))).astype(np.int32) & 255
    loss = np.minimum(np.rint(-80 * np.log10(magnitudes / magnitudes.max())), 127).astype(np.int32)
    return phase, loss


def steer(normals: NDArray[np.float64]) -> Callable[[], object]:
    """The compensated coefficients are made beforehand, so any values cost the same."""
    coefficients = RANDOM.normal(size=ORDER + 1) + 1j * RANDOM.normal(size=ORDER + 1)
    return lambda: quantise(np.polynomial.legendre.legval(normals @ normals[100], coefficients))


def rotate(count: int) -> Callable[[], object]:
    """A cached real basis times the real and the imaginary coefficients, with no rotation at all."""
    basis = RANDOM.normal(size=(count, (ORDER + 1) ** 2)).astype(np.float32)
    real, imaginary = RANDOM.normal(size=(2, basis.shape[1])).astype(np.float32)
    return lambda: quantise(basis @ real + 1j * (basis @ imaginary))


def pattern(normals: NDArray[np.float64]) -> Callable[[], object]:
    """The direct sum in float32, in blocks of directions that stay in the cache."""
    theta, phi = np.meshgrid(np.radians(np.arange(181)), np.radians(np.arange(360)), indexing="ij")
    grid = np.stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)], axis=-1)
    blocks = np.array_split(grid.reshape(-1, 3).astype(np.float32), 1000)
    elements = np.ascontiguousarray(normals.T, dtype=np.float32)
    weights = RANDOM.normal(size=(len(normals), 2)).astype(np.float32)

    def block_field(directions: NDArray[np.float32]) -> object:
        cosines = directions @ elements
        phases = cosines * np.float32(BETA_A)
        cosines += 1
        real, imaginary = (np.cos(phases) * cosines) @ weights, (np.sin(phases) * cosines) @ weights
        return real[:, 0] - imaginary[:, 1] + 1j * (real[:, 1] + imaginary[:, 0])

    return lambda: [block_field(block) for block in blocks]


def cached_operator(elements: int, terms: int) -> Callable[[], object]:
    """One complex64 product, in whichever memory order is quicker, and a table from level and phase to the pair of codes.

    The beam's harmonics are given, and the errors are not shaped."""
    operator = random_complex(elements, terms)
    harmonics = random_complex(terms)
    table = RANDOM.integers(1 << 31, size=(128, 256), dtype=np.uint32)
    per_radian, per_neper = np.float32(256 / (2 * np.pi)), np.float32(80 / np.log(10))

    def step(matrix: NDArray[np.complex64]) -> object:
        weights = matrix.dot(harmonics)
        levels = np.log(np.abs(weights))
        losses = (levels.max() - levels) * per_neper
        phases = np.arctan2(weights.imag, weights.real) * per_radian
        return table[np.minimum(losses.astype(np.intp), 127), phases.astype(np.intp)]

    return min((partial(step, matrix) for matrix in (operator, np.asfortranarray(operator))), key=lambda each: median_us(each, 0.2))


def gram_and_factor(elements: int) -> Callable[[], object]:
    """Of responses that are sampled already: two polarisations at the nodes of a quadrature that holds the field."""
    degree = int(BETA_A + 3 * BETA_A ** (1 / 3)) + 10
    responses = np.asfortranarray(random_complex(2 * (degree + 2) * (2 * degree + 2), elements))
    return lambda: cholesky(cherk(1, responses, trans=2), overwrite_a=True, check_finite=False)


def random_complex(*shape: int) -> NDArray[np.complex64]:
    return np.asarray(RANDOM.normal(size=shape) + 1j * RANDOM.normal(size=shape), dtype=np.complex64)


class Row(NamedTuple):
    """`must` and `aim` are the most time that the case may take, as a multiple of what it stands beside."""

    case: str
    beside: str
    must: float
    aim: float | None = None


def rows(vector_bits: int) -> list[Row]:
    return [
        Row("steer-812", "NumPy Legendre series", 1 / 40),
        Row("rotate-812", "NumPy real basis", 1 / 1.5),
        Row("hop-812", "steer-812", 3),
        Row("frame-812", "steer-812", 2),
        Row("states-812", "steer-812", 4, 2),
        Row("hold-812", "steer-812", 3, 1.2),
        Row("disabled-1-812", "NumPy 812 × 441", 1 / 2, 1 / 6),
        Row("disabled-81-812", "NumPy 812 × 441", 1 / 2, 1 / 6),
        Row("real-92", "NumPy 92 × 98", 1 / 2, 1 / 5),
        Row("real-812", "NumPy 812 × 882", 1, 1 / 3),
        Row("real-nulls-92", "NumPy 92 × 98", 5, 1),
        Row("real-survey-92", "real-92", 2),
        Row("real-zone-92", "real-92", 20, 5),
        Row("real-hop-92", "real-92", 2),
        Row("real-hop-812", "real-812", 2),
        Row("real-first-812", "SciPy Gram, Cholesky", 5, 2),
        Row("pattern-812", "NumPy direct sum", 1 / 60 if vector_bits >= 256 else 1 / 40, 1 / 150),
    ]


def baselines() -> dict[str, Callable[[], Callable[[], object]]]:
    lines = run("geometry", "--config", str(REPOSITORY / "hw-config/paper-812.json")).splitlines()[1:]
    positions = np.array([line.split(",")[1:4] for line in lines], dtype=np.float64)
    normals = positions / np.linalg.norm(positions, axis=1, keepdims=True)
    return {
        "NumPy Legendre series": lambda: steer(normals),
        "NumPy real basis": lambda: rotate(len(normals)),
        "NumPy direct sum": lambda: pattern(normals),
        "NumPy 812 × 441": lambda: cached_operator(812, 441),
        "NumPy 812 × 882": lambda: cached_operator(812, 882),
        "NumPy 92 × 98": lambda: cached_operator(92, 98),
        "SciPy Gram, Cholesky": lambda: gram_and_factor(812),
    }


def in_words(ratio: float | None) -> str:
    if ratio is None:
        return ""
    return "as fast" if ratio == 1 else f"{1 / ratio:.1f}× faster" if ratio < 1 else f"{ratio:.1f}× as long"


def require_openblas() -> None:
    """Debian's reference BLAS is several times slower, and would flatter every row."""
    loaded = Path("/proc/self/maps")
    if loaded.exists() and "openblas" not in loaded.read_text():
        sys.exit("NumPy is not using OpenBLAS, so its times would be no fair baseline. Install libopenblas0-pthread.")


def main() -> int:
    require_openblas()
    bench = json.loads(run("bench", "--json", *sys.argv[1:]))
    times_us: dict[str, float] = {case["name"]: case["medianUs"] for case in bench["cases"]}
    allocated: dict[str, int] = {case["name"]: case["allocatedBytes"] for case in bench["cases"]}
    others = baselines()

    missed = False
    print(f"{bench['vectorBits']}-bit vectors")
    print(f"{'case':16}{'µs':>11}{'bytes':>11}  {'beside':22}{'µs':>10}  {'is':17}{'must':15}aim")
    for row in rows(bench["vectorBits"]):
        if row.case not in times_us:
            continue
        if row.beside in others and row.beside not in times_us:
            times_us[row.beside] = median_us(others[row.beside]())
        start = f"{row.case:16}{times_us[row.case]:11.2f}{allocated[row.case]:11}  {row.beside:22}"
        if row.beside not in times_us:
            print(f"{start}which was not run")
            continue
        ratio = times_us[row.case] / times_us[row.beside]
        missed |= ratio > row.must
        verdict = "MISSED" if ratio > row.must else "aim met" if row.aim and ratio <= row.aim else "met"
        print(f"{start}{times_us[row.beside]:10.2f}  {in_words(ratio):17}{in_words(row.must):15}{in_words(row.aim):15}{verdict}")
    for count in (92, 812, 3612, 16002):
        if (name := f"steer-{count}") in times_us:
            print(f"{name:16}{times_us[name]:11.2f}{allocated[name]:11}  {1000 * times_us[name] / count:.2f} ns an element")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
