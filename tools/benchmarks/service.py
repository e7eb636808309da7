#!/usr/bin/python3
"""Measures the running service from outside, on loopback: start-up, memory, idling, the wire, pushed patterns and scans.

usage: tools/benchmarks/service.py [CASE ...]
Run it on an idle Linux machine. The scan with a console open needs Debian's chromium.
"""

import asyncio
import json
import os
import pty
import select
import shutil
import statistics
import subprocess
import sys
import tempfile
import threading
import time
import tty
from collections.abc import Callable
from pathlib import Path

from program import ARRAY_812, BEAMFORMER, REPOSITORY, Service, run, running, serving
from websockets.client import connect


def start_up() -> None:
    times = []
    for _ in range(7):
        started = time.perf_counter()
        with serving(ARRAY_812) as service:
            service.call("GET", "status")
            times.append(time.perf_counter() - started)
    print(f"812 elements answer /status {statistics.median(times):.2f} s after the program starts")


def memory() -> None:
    with serving(REPOSITORY / "hw-config/paper-16002.json") as service:
        for step in range(500):
            service.steer(step, 2e9 + 1e7 * step)
            if step % 50 == 49:
                service.call("GET", "elements")
                service.call("GET", "pattern")
        print(f"16,002 elements peak at {service.peak_megabytes():.0f} MB over 500 beams and 10 patterns")


def idle() -> None:
    with serving(ARRAY_812) as service:
        service.steer(0)
        time.sleep(3)
        before = service.cpu_seconds()
        time.sleep(8)
        print(f"An idle service uses {100 * (service.cpu_seconds() - before) / 8:.2f} % of a core")


def relay(first: int, second: int, stop: threading.Event) -> None:
    while not stop.is_set():
        for ready in select.select([first, second], [], [], 0.1)[0]:
            os.write(second if ready == first else first, os.read(ready, 4096))


def wire() -> None:
    (host_master, host_port), (device_master, device_port) = pty.openpty(), pty.openpty()
    tty.setraw(host_port)
    tty.setraw(device_port)
    stop = threading.Event()
    threading.Thread(target=relay, args=(host_master, device_master, stop), daemon=True).start()
    with tempfile.NamedTemporaryFile("w", suffix=".json") as config:
        parts = ["generic-phase-8", "generic-attenuator-7"]
        json.dump({
            "version": 1, "band": {"minHz": 2e9, "maxHz": 2e9}, "array": {"radiusM": 0.15, "subdivisions": 3},
            "links": {"usb": {"kind": "serial", "port": os.ttyname(host_port)}},
            "banks": [{"link": "usb", "parts": parts, "elements": "all"}],
        }, config)
        config.flush()
        emulate = [BEAMFORMER, "emulate", "--config", config.name, "--port", os.ttyname(device_port)]
        with running(*emulate, stdout=subprocess.DEVNULL), serving(Path(config.name)) as service:
            latches, whole = [], []
            for step in range(3000):
                started = time.perf_counter()
                service.steer(step, 2e9)
                whole.append(1e6 * (time.perf_counter() - started))
                latches.append(service.call("GET", "status")["timing"]["latchUs"])
            print(f"A 92-element frame through emulate is acknowledged in {statistics.median(latches):.0f} µs "
                  f"({statistics.median(whole):.0f} µs for the whole HTTP request), as user {os.getuid()}")
    stop.set()


def patterns() -> None:
    async def count(service: Service, seconds: float) -> int:
        async with connect(f"{service.url.replace('http', 'ws')}/api/v1/events", max_size=None) as socket:
            end, frames = time.perf_counter() + seconds, 0
            while time.perf_counter() < end:
                frames += "pattern" in json.loads(await socket.recv())
            return frames

    with serving(ARRAY_812) as service:
        stop = threading.Event()

        def drag() -> None:
            step = 0
            while not stop.wait(1 / 60):
                service.steer(step := step + 1)

        dragging = threading.Thread(target=drag)
        dragging.start()
        rates = [asyncio.run(count(service, 4)) / 4 for _ in range(2)]
        stop.set()
        dragging.join()
        print(f"A drag on 812 elements gets {rates[0]:.0f} fresh patterns a second at first, and then {rates[1]:.0f}")


def scan_lateness(service: Service, label: str) -> None:
    sweep = {"command": {"frequencyHz": 10e9, "beams": [{"thetaDeg": 60}]}, "phiDeg": {"from": 0, "to": 359, "step": 1}}
    service.call("PUT", "scan", {"sweep": sweep, "dwellUs": 500, "repeat": 56})
    time.sleep(10.3)
    report = service.call("GET", "scan")
    print(f"A 2 kHz scan of 812 elements {label}: median {report['latenessP50Us']:.0f} µs late, "
          f"p99 {report['latenessP99Us']:.0f} µs, {report['lateSteps']} of {report['stepsDone']} steps late")


def scan() -> None:
    timer = json.loads(run("bench", "--json", "--cases", "timer-2khz", "--duration-ms", "10000"))["cases"][0]
    print(f"A bare 2 kHz timer loop: median {timer['medianUs']:.0f} µs late, p99 {timer['p99Us']:.0f} µs")
    with serving(ARRAY_812) as service:
        scan_lateness(service, "alone")


def console() -> None:
    for arguments in (list[str](), ["--realtime"]):
        with serving(ARRAY_812, *arguments) as service, tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
            flags = ["--headless", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-quic",
                     "--disable-sync", f"--user-data-dir={profile}", "--remote-debugging-port=0", "--window-size=1280,720"]
            with running(shutil.which("chromium") or "chromium", *flags, *(["--no-sandbox"] if os.getuid() == 0 else []), service.url):
                service.steer(0)
                time.sleep(5)
                scan_lateness(service, " ".join(["with a console open on the same machine", *arguments]))


CASES: dict[str, Callable[[], None]] = {case.__name__: case for case in (start_up, memory, idle, wire, patterns, scan, console)}

if __name__ == "__main__":
    for name in sys.argv[1:] or CASES:
        CASES[name]()
