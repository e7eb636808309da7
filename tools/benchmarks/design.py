#!/usr/bin/python3
"""Designs arrays for random wishes, serves each one, and checks its codes by a sum in NumPy at random aims and frequencies.

usage: tools/benchmarks/design.py [--wishes N] [--seed N] [--domes]
Needs Debian's python3-numpy. Exits with 1 if a design falls 0.1 dB short, or is larger than the rule of thumb.
"""

import argparse
import json
import math
import resource
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from program import Service, run, serving

SPEED_OF_LIGHT_M_PER_S = 299_792_458
TOLERANCE_DB = 0.1
RANDOM_FREQUENCIES = 4
AIMS = 12


@dataclass(frozen=True)
class Wish:
    low_hz: float
    high_hz: float
    directivity_dbi: float
    min_elevation_deg: float


def rule_of_thumb(wish: Wish) -> tuple[int, float]:
    """The number of elements, and the radius in metres."""
    order = math.ceil(10 ** ((wish.directivity_dbi + 0.1) / 20) - 1)
    top = order * wish.high_hz / wish.low_hz
    side = max((order + 1.3) / 0.85, (order + top + 4) / 1.87, 3.81 * top / math.pi)
    subdivisions = math.ceil(math.sqrt((side**2 - 2) / 10))
    return 10 * subdivisions**2 + 2, order * SPEED_OF_LIGHT_M_PER_S / (2 * math.pi * wish.low_hz)


def units(cos_theta: NDArray[np.float64], phi_rad: NDArray[np.float64]) -> NDArray[np.float64]:
    sin_theta = np.sqrt(1 - cos_theta**2)
    return np.stack([sin_theta * np.cos(phi_rad), sin_theta * np.sin(phi_rad), cos_theta], axis=-1)


def directivities_dbi(
    positions_m: NDArray[np.float64], frequency_hz: float, aims: NDArray[np.float64], drives: NDArray[np.complex128]
) -> NDArray[np.float64]:
    """Of raised-cosine elements, with a column of drives for each aim."""
    radius_m = np.linalg.norm(positions_m[0])
    beta_a = 2 * math.pi * frequency_hz * radius_m / SPEED_OF_LIGHT_M_PER_S

    def powers(directions: NDArray[np.float64]) -> NDArray[np.float64]:
        cosines = directions @ positions_m.T / radius_m
        return np.asarray(np.abs(((1 + cosines) * np.exp(1j * beta_a * cosines)) @ drives) ** 2)

    rings = int(beta_a) + 12
    phi_rad = np.arange(2 * rings) * math.pi / rings
    mean = sum(
        weight / 2 * powers(units(np.full_like(phi_rad, cos_theta), phi_rad)).mean(axis=0)
        for cos_theta, weight in zip(*np.polynomial.legendre.leggauss(rings))
    )
    return np.asarray(10 * np.log10(np.diag(powers(aims)) / mean))


def latched_drives(service: Service, frequency_hz: float, cos_theta: float, phi_rad: float) -> NDArray[np.complex128]:
    beam = {"thetaDeg": math.degrees(math.acos(cos_theta)), "phiDeg": math.degrees(phi_rad)}
    service.call("PUT", "beam", {"frequencyHz": frequency_hz, "beams": [beam]})
    chips = service.call("GET", "simulator/elements")["elements"]
    lag_rad = np.array([chip["phaseCode"] for chip in chips]) * 2 * math.pi / 256
    loss_db = np.array([chip["attenuationCode"] for chip in chips]) * 0.25
    return np.asarray(10 ** (-loss_db / 20) * np.exp(-1j * lag_rad))


def worst_dbi(config: Path, wish: Wish, random: np.random.Generator) -> float:
    """The band's edges and the sky's rim are always among the trials."""
    worst = math.inf
    rim = math.sin(math.radians(wish.min_elevation_deg))
    with serving(config) as service:
        positions_m = np.array([[at["x"], at["y"], at["z"]] for at in service.call("GET", "array")["positions"]])
        for frequency_hz in [wish.low_hz, wish.high_hz, *random.uniform(wish.low_hz, wish.high_hz, RANDOM_FREQUENCIES)]:
            cos_theta = np.append(random.uniform(rim, 1, AIMS - 1), rim)
            phi_rad = random.uniform(0, 2 * math.pi, AIMS)
            drives = np.stack([latched_drives(service, frequency_hz, *aim) for aim in zip(cos_theta, phi_rad)], axis=1)
            worst = min(worst, directivities_dbi(positions_m, frequency_hz, units(cos_theta, phi_rad), drives).min())
    return worst


def children_cpu_s() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def check(wish: Wish, config: Path, random: np.random.Generator) -> bool:
    options = ["--band", f"{wish.low_hz}:{wish.high_hz}", "--directivity", str(wish.directivity_dbi)]
    began_s = children_cpu_s()
    design = json.loads(
        run("design", *options, "--min-elevation", str(wish.min_elevation_deg), "--out", str(config), "--json")
    )
    cpu_s = children_cpu_s() - began_s
    spare_db = worst_dbi(config, wish, random) - wish.directivity_dbi
    rule_elements, rule_radius_m = rule_of_thumb(wish)

    # A dome may be cut from a larger sphere.
    is_small = design["elements"] <= rule_elements and (design["radiusM"] <= rule_radius_m or "maxThetaDeg" in design)
    is_met = is_small and spare_db >= -TOLERANCE_DB
    print(
        f"{wish.directivity_dbi:5.2f} dBi  {wish.high_hz / wish.low_hz:4.2f}:1  above {wish.min_elevation_deg:3.0f}°  "
        f"{design['elements']:4} elements (rule {rule_elements:4})  {spare_db:+.2f} dB  {cpu_s:4.1f} s of CPU"
        f"{'' if is_met else '  MISSED'}",
        flush=True,
    )
    return bool(is_met)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--wishes", type=int, default=30)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--domes", action="store_true", help="cover only the sky above a random elevation")
    arguments = parser.parse_args()
    random = np.random.default_rng(arguments.seed)
    met = []
    with tempfile.TemporaryDirectory() as folder:
        for index in range(arguments.wishes):
            low_hz = 1e6 * round(random.uniform(500, 12_000))
            wish = Wish(
                low_hz,
                high_hz=round(low_hz * random.uniform(1, 2)),
                directivity_dbi=round(random.uniform(12, 25), 2),
                min_elevation_deg=round(random.uniform(0, 60)) if arguments.domes else -90,
            )
            met.append(check(wish, Path(folder, f"{index}.json"), random))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
