"""Puts a served array into an outside chamber simulator, and asks that for the truth. docs/learning.md says what it must answer."""

import json
import math
import socket
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from program import Service

DISTANCE_M = 2


class Direction(NamedTuple):
    theta_deg: float
    phi_deg: float

    def __str__(self) -> str:
        return f"{self.theta_deg},{self.phi_deg}"

    def to_json(self) -> dict[str, float]:
        return {"thetaDeg": self.theta_deg, "phiDeg": self.phi_deg}

    def unit(self) -> tuple[float, float, float]:
        theta, phi = math.radians(self.theta_deg), math.radians(self.phi_deg)
        return math.sin(theta) * math.cos(phi), math.sin(theta) * math.sin(phi), math.cos(theta)

    def angle_to_deg(self, other: "Direction") -> float:
        return math.degrees(2 * math.asin(min(1, math.dist(self.unit(), other.unit()) / 2)))


class Chamber:
    def __init__(self, analyser: str, positioner: str) -> None:
        self.analyser = analyser
        self.positioner = positioner
        host, port = analyser.split(":")
        self._lines = socket.create_connection((host, int(port))).makefile("rw")

    def place(self, probe: Direction) -> None:
        self._ask(f"PROBE {probe},{DISTANCE_M};*OPC?")

    def depth_db(self, aim: Direction, null: Direction) -> float:
        return float(self._ask(f"TRUTH:DEPTH? {aim},{null}"))

    def pointing_deg_and_sidelobe_db(self, aim: Direction) -> tuple[float, float]:
        _, pointing_deg, sidelobe_db = self._ask(f"TRUTH:FIGURES? {aim}").split(",")
        return float(pointing_deg), float(sidelobe_db)

    def planted(self) -> set[tuple[str, int]]:
        """Each faulty element, with the kind of finding that should name it."""
        faults = json.loads(self._ask("TRUTH:FAULTS?"))
        kinds = {"swapped": "swapped", "dead": "dead", "stuck": "stuckBit"}
        return {(kind, element) for name, kind in kinds.items() for element in faults[name]}

    def readings(self) -> int:
        return int(json.loads(self._ask("TRUTH:FAULTS?"))["readings"])

    def level_db(self, readings: int) -> float:
        """At the probe. The mean of several readings gets under the noise of one."""
        parts = [self._ask("CALC:DATA? SDATA").split(",") for _ in range(readings)]
        total = sum(complex(float(real), float(imaginary)) for real, imaginary in parts)
        return 20 * math.log10(abs(total) / readings)

    def _ask(self, line: str) -> str:
        self._lines.write(line + "\n")
        self._lines.flush()
        return self._lines.readline()


@contextmanager
def chamber_round(service: Service, script: Path, seed: int, effects: str) -> Iterator[Chamber]:
    command = [sys.executable, "-B", str(script), service.url, "--seed", str(seed), "--effects", effects]

    # It stops when its standard input closes.
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        yield Chamber(**json.loads(process.stdout.readline()))
