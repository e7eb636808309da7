"""Serves the lab sphere as it would be built, from simulated files: a sampled patch, state tables, a calibration and two dead elements."""

import cmath
import json
import math
import random
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from program import Service, serving

BAND_HZ = (1.7e9, 2.2e9)


def patch_table() -> str:
    rows = ["thetaDeg,phiDeg,eThetaRe,eThetaIm,ePhiRe,ePhiIm"]
    for theta_deg in range(0, 181, 5):
        front = (1 + math.cos(math.radians(theta_deg))) / 2
        right_hand, left_hand = front * (0.3 + 0.7 * front), 0.1 * math.sin(math.radians(theta_deg)) ** 2
        for phi_deg in range(0, 360, 5):
            turn = cmath.exp(-1j * math.radians(phi_deg))
            e_theta, e_phi = turn * (right_hand + left_hand), -1j * turn * (right_hand - left_hand)
            rows.append(f"{theta_deg},{phi_deg},{e_theta.real},{e_theta.imag},{e_phi.real},{e_phi.imag}")
    return "\n".join(rows)


def gain_table(key: str, count: int, law: Callable[[int], tuple[float, float]], scatter_db: float, scatter_deg: float) -> str:
    scatter = random.Random(count)
    rows = [f"{key},frequencyHz,gainDb,phaseDeg"]
    for index in range(count):
        gain_db, phase_deg = law(index)
        rows += [f"{index},{hz},{scatter.gauss(gain_db, scatter_db)},{scatter.gauss(phase_deg, scatter_deg)}" for hz in BAND_HZ]
    return "\n".join(rows)


@contextmanager
def serving_real_92() -> Iterator[Service]:
    config = {
        "version": 1, "band": {"minHz": BAND_HZ[0], "maxHz": BAND_HZ[1]},
        "array": {"radiusM": 0.15, "subdivisions": 3, "element": {"model": "file", "file": "patch.csv"}, "disabled": [18, 61]},
        "stateTables": {"generic-phase-8": "phase.csv", "generic-attenuator-7": "attenuation.csv"},
        "links": {"sim": {"kind": "simulated"}},
        "banks": [{"link": "sim", "parts": ["generic-phase-8", "generic-attenuator-7"], "elements": "all"}],
    }
    files = {
        "array.json": json.dumps(config),
        "patch.csv": patch_table(),
        "phase.csv": gain_table("state", 256, lambda state: (-0.1 * state.bit_count(), -360 * state / 256), 0.03, 0.5),
        "attenuation.csv": gain_table("state", 128, lambda state: (-0.25 * state, 0.1 * state), 0.03, 0.3),
    }
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, name).write_text(text)
        with serving(Path(folder, "array.json")) as service:
            service.call("POST", "calibrations", {"table": gain_table("element", 92, lambda _: (0, 0), 0.5, 10), "apply": True})
            yield service
