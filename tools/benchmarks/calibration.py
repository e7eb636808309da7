#!/usr/bin/python3
"""Calibrates the running service in an outside chamber simulator, with the documented commands, and sets its claims beside the truth.

Prints a line of JSON for each case. Levels are medians unless their names say otherwise.
"""

import argparse
import json
import math
import random
import statistics
import subprocess
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

from chamber_client import DISTANCE_M, Chamber, Direction, chamber_round
from program import BEAMFORMER, Service, run, serving

USUAL_EFFECTS = "patch,coupling,chips,drift,leak,walls,probe,offset,positions,swap"
FOUR_POSITIONS = [Direction(55, 45), Direction(55, 225), Direction(125, 135), Direction(125, 315)]
FREQUENCY_HZ = 2e9
LEAST_NULL_ANGLE_DEG = 40
CHEBYSHEV = {"order": 5, "taper": "chebyshev", "sidelobeDb": -30}

Samples = defaultdict[str, list[float]]


class Trial:
    """One array in one chamber. It adds what it finds to the samples of its case."""

    def __init__(self, service: Service, chamber: Chamber, seed: int, options: argparse.Namespace, samples: Samples) -> None:
        self.service = service
        self.chamber = chamber
        self.dice = random.Random(seed)
        self.options = options
        self.samples = samples

    def four(self) -> None:
        self.calibrate_from_four_positions()
        self.judge_calibration()

    def survey(self) -> None:
        instruments = ["--vna", f"pna://{self.chamber.analyser}", "--positioner", f"rotctld://{self.chamber.positioner}"]
        settings = ["--frequency", str(FREQUENCY_HZ), "--distance", str(DISTANCE_M), "--budget", str(self.options.budget), "--apply"]
        command = [BEAMFORMER, "calibrate", "survey", "--url", self.service.url, *instruments, *settings]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
            times_of_lines = {line: time.perf_counter() for line in process.stderr or []}
        if process.returncode != 0:
            raise RuntimeError("".join(times_of_lines))

        started = next(seconds for line, seconds in times_of_lines.items() if "Solving" in line)
        self.samples["solveSeconds"].append(time.perf_counter() - started)
        self.samples["readings"].append(self.chamber.readings())
        self.samples["serviceMegabytes"].append(self.service.peak_megabytes())
        self.judge_calibration()

    def null(self) -> None:
        self.close_loop("pna")

    def power_null(self) -> None:
        self.close_loop("power")

    def command(self, name: str, *arguments: object) -> str:
        return run("calibrate", name, "--url", self.service.url, *map(str, arguments))

    def calibrate_from_four_positions(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            files = [Path(folder, f"{number}.jsonl") for number in range(len(FOUR_POSITIONS))]
            for probe, file in zip(FOUR_POSITIONS, files):
                self.chamber.place(probe)
                analyser = f"pna://{self.chamber.analyser}"
                self.command("measure", "--vna", analyser, "--probe", f"{probe},{DISTANCE_M}", "--frequency", FREQUENCY_HZ, "--out", file)
            self.samples["readings"].append(self.chamber.readings())
            started = time.perf_counter()
            self.command("solve", *files, "--apply")
            self.samples["solveSeconds"].append(time.perf_counter() - started)

    def direction(self, away_from: Direction | None = None) -> Direction:
        while True:
            found = Direction(round(math.degrees(math.acos(self.dice.uniform(-1, 1))), 2), round(self.dice.uniform(0, 360), 2))
            if away_from is None or found.angle_to_deg(away_from) > LEAST_NULL_ANGLE_DEG:
                return found

    def steer(self, aim: Direction, beam: dict[str, Any], nulls: list[Direction]) -> Any:
        """Gives the predicted pattern."""
        command = {"frequencyHz": FREQUENCY_HZ, "beams": [beam | aim.to_json()], "nulls": [null.to_json() for null in nulls]}
        self.service.call("PUT", "beam", command)
        return self.service.call("GET", "pattern")

    def judge_calibration(self) -> None:
        findings = self.service.call("GET", "calibrations/1")["result"]["findings"]
        named = {(finding["kind"], element) for finding in findings for element in finding["elements"]}
        self.samples["missedFaults"].append(len(self.chamber.planted() - named))
        self.samples["falseAlarms"].append(len(named - self.chamber.planted()))
        for _ in range(self.options.beams):
            aim = self.direction()
            nulls = [self.direction(aim) for _ in range(3)]
            pattern = self.steer(aim, {"kind": "maxGain"}, nulls)
            for null, claim in zip(nulls, pattern["nulls"]):
                self.samples["nullDb"].append(self.chamber.depth_db(aim, null))
                self.samples["claimedNullDb"].append(claim["depthDb"])
                self.samples["claimedNullP90Db"].append(claim["depthP90Db"])

            self.samples["claimedSidelobeDb"].append(self.steer(aim, CHEBYSHEV, [])["expectedSidelobeDb"])
            pointing_deg, sidelobe_db = self.chamber.pointing_deg_and_sidelobe_db(aim)
            self.samples["pointingDeg"].append(pointing_deg)
            self.samples["sidelobeDb"].append(sidelobe_db)

    def close_loop(self, scheme: str) -> None:
        self.calibrate_from_four_positions()
        for _ in range(math.ceil(self.options.beams / 4)):
            aim = self.direction()
            null = self.direction(aim)
            self.steer(aim, {"kind": "maxGain"}, [null])
            self.chamber.place(aim)
            peak_db = self.chamber.level_db(1)
            self.chamber.place(null)
            self.samples["probeBeforeDb"].append(self.chamber.level_db(1) - peak_db)
            self.samples["farBeforeDb"].append(self.chamber.depth_db(aim, null))
            before = self.chamber.readings()
            report = self.command("null", "--vna", f"{scheme}://{self.chamber.analyser}", "--probe", f"{null},{DISTANCE_M}", "--json")
            self.samples["loopReadings"].append(self.chamber.readings() - before)
            self.samples["nullDb"].append(self.chamber.level_db(30) - peak_db)
            self.samples["claimedNullDb"].append(json.loads(report)["afterDb"])
            self.samples["farAfterDb"].append(self.chamber.depth_db(aim, null))


CASES: dict[str, Callable[[Trial], None]] = {case.__name__: case for case in (Trial.four, Trial.survey, Trial.null, Trial.power_null)}


def summary(samples: Samples) -> dict[str, float]:
    totals: dict[str, Callable[[list[float]], float]] = {"missedFaults": sum, "falseAlarms": sum, "readings": max}
    figures = {name: totals.get(name, statistics.median)(values) for name, values in samples.items()}
    depths_db = sorted(samples["nullDb"])
    figures["nullP90Db"] = depths_db[math.ceil(0.9 * len(depths_db)) - 1]
    return {name: round(value, 2) for name, value in figures.items()}


def measure(case: str, effects: str, options: argparse.Namespace) -> dict[str, float]:
    samples: Samples = defaultdict(list)
    with tempfile.NamedTemporaryFile("w", suffix=".json") as config:
        json.dump({
            "version": 1, "band": {"minHz": FREQUENCY_HZ, "maxHz": FREQUENCY_HZ},
            "array": {"radiusM": options.radius, "subdivisions": options.subdivisions},
            "links": {"sim": {"kind": "simulated"}},
            "banks": [{"link": "sim", "parts": ["generic-phase-8", "generic-attenuator-7"], "elements": "all"}],
        }, config)
        config.flush()
        for seed in range(options.seeds):
            with serving(Path(config.name)) as service, chamber_round(service, options.chamber, seed, effects) as chamber:
                CASES[case](Trial(service, chamber, seed, options, samples))
    return summary(samples)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("chamber", type=Path, help="the chamber simulator's script")
    parser.add_argument("cases", nargs="+", choices=list(CASES))
    parser.add_argument("--effects", nargs="+", default=["usual"], help="each a list with commas, in which `usual` stands for ten of them")
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--beams", type=int, default=12, help="judged for each seed")
    parser.add_argument("--budget", type=int, default=7500, help="of a survey")
    parser.add_argument("--subdivisions", type=int, default=3)
    parser.add_argument("--radius", type=float, default=0.15, help="in metres")
    options = parser.parse_args()
    for case in options.cases:
        for effects in options.effects:
            figures = measure(case, effects.replace("usual", USUAL_EFFECTS), options)
            print(json.dumps({"case": case, "effects": effects, **figures}), flush=True)


if __name__ == "__main__":
    main()
