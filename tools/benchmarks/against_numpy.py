#!/usr/bin/python3
"""Runs `beamformer bench` beside the same work in NumPy, on one thread, and prints the ratios.

usage: tools/benchmarks/against_numpy.py [ARGUMENTS OF beamformer bench]
Needs Debian's python3-numpy and libopenblas0-pthread. Exits with 1 if a required ratio is missed.
"""

import json
import os
import statistics
import sys
import time
from collections.abc import Callable

# OpenBLAS reads this as it loads.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np  # noqa: E402
from numpy.typing import NDArray  # noqa: E402
from program import REPOSITORY, run  # noqa: E402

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


def main() -> int:
    rows = run("geometry", "--config", str(REPOSITORY / "hw-config/paper-812.json")).splitlines()[1:]
    positions = np.array([row.split(",")[1:4] for row in rows], dtype=np.float64)
    normals = positions / np.linalg.norm(positions, axis=1, keepdims=True)
    cases = json.loads(run("bench", "--json", *sys.argv[1:]))["cases"]
    ours: dict[str, float] = {case["name"]: case["medianUs"] for case in cases}

    met = []
    for name, step, needed in [
        ("steer-812", steer(normals), 40.0),
        ("rotate-812", rotate(len(normals)), 1.5),
        ("pattern-812", pattern(normals), 40.0),
    ]:
        baseline = median_us(step)
        ratio = baseline / ours[name]
        met.append(ratio >= needed)
        print(f"{name:12} {ours[name]:8.2f} µs  NumPy {baseline:8.0f} µs  {ratio:6.1f}× faster (needs {needed:g}×)")
    for name, allowed in [("hop-812", 3.0), ("frame-812", 2.0)]:
        ratio = ours[name] / ours["steer-812"]
        met.append(ratio <= allowed)
        print(f"{name:12} {ours[name]:8.2f} µs  {ratio:.2f}× steer-812 (at most {allowed:g}×)")
    for count in (92, 812, 3612, 16002):
        name = f"steer-{count}"
        print(f"{name:12} {ours[name]:8.2f} µs  {1000 * ours[name] / count:.2f} ns an element")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
