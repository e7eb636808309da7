#!/usr/bin/python3
"""Measures the running service from outside, on loopback: start-up, memory, idling, the wire, pushed patterns and scans.

usage: tools/benchmarks/service.py [CASE ...]
Run it on an idle Linux machine. The scan with a console open needs Debian's chromium. $SCAN_SECONDS sets each scan's length.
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
from functools import partial
from pathlib import Path

from program import ARRAY_812, BEAMFORMER, REPOSITORY, Service, run, running, serving
from real_array import serving_real_92
from websockets.client import connect

SCAN_SECONDS = float(os.environ.get("SCAN_SECONDS", 10))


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
        await_rest(service)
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
        await_rest(service)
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


def first_beam() -> None:
    for arguments in (["--no-warm-up"], list[str]()):
        with serving(ARRAY_812, *arguments) as service:
            warm_up_s = await_rest(service)
            whole_ms, solve_us = [], []
            for step in range(60):
                started = time.perf_counter()
                service.steer(step)
                whole_ms.append(1e3 * (time.perf_counter() - started))
                solve_us.append(service.call("GET", "status")["timing"]["solveUs"])
            print(f"{' '.join(['serve', *arguments])} comes to rest after {warm_up_s:.1f} s, at {resident_megabytes(service):.0f} MB. "
                  f"Its first beam is solved in {solve_us[0]:.0f} µs and answered in {whole_ms[0]:.1f} ms; "
                  f"the next 59 in {statistics.median(solve_us[1:]):.0f} µs and {statistics.median(whole_ms[1:]):.2f} ms")


def await_rest(service: Service) -> float:
    """Waits for the warm-up's end, and returns about how long that took."""
    started, before = time.perf_counter(), 0.0
    while (now := cpu_seconds(service)) > before + 0.015:
        before = now
        time.sleep(0.6)
    return time.perf_counter() - started - 0.6


def cpu_seconds(service: Service) -> float:
    """With the threads that have ended, such as the compiler's."""
    fields = Path(f"/proc/{service.process.pid}/stat").read_text().split(")")[-1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def resident_megabytes(service: Service) -> float:
    return int(Path(f"/proc/{service.process.pid}/status").read_text().split("VmRSS:")[1].split()[0]) / 1024


def runtime_totals(service: Service) -> dict[str, float]:
    service.connection.request("GET", "/metrics")
    samples = [line.rsplit(" ", 1) for line in service.connection.getresponse().read().decode().splitlines() if not line.startswith("#")]
    return {name.removeprefix("beamformer_").removesuffix("_total"): float(value) for name, value in samples}


def scan_lateness(service: Service, label: str, frequency_hz: float = 10e9, polls_per_s: float = 0) -> None:
    """The sweep never comes back to a direction, so every step is made as the scan runs."""
    sweep = {
        "command": {"frequencyHz": frequency_hz, "beams": [{}]},
        "thetaDeg": {"from": 20, "to": 160, "step": 0.01}, "phiDeg": {"from": 0, "to": 359, "step": 1},
    }
    runtime_totals(service)
    service.call("PUT", "scan", {"sweep": sweep, "dwellUs": 500})
    before, start_mb = runtime_totals(service), resident_megabytes(service)
    end = time.perf_counter() + SCAN_SECONDS
    while time.perf_counter() < end:
        time.sleep(1 / polls_per_s if polls_per_s else SCAN_SECONDS)
        report = service.call("GET", "scan")
    spent = {name: total - before.get(name, 0) for name, total in runtime_totals(service).items()}
    print(f"{label:36}{report['latenessP50Us']:10.0f}{report['latenessP99Us']:8.0f}{report['lateSteps']:7}{report['stepsDone']:8}"
          f"{spent['allocated_bytes'] / 1e3:9.0f}{spent['gc_collections']:5.0f}{1e3 * spent['gc_pause_seconds']:7.1f}"
          f"{spent['jit_methods']:7.0f}{1e3 * spent['jit_seconds']:8.0f}{start_mb:7.0f} to {resident_megabytes(service):.0f}")
    service.call("DELETE", "scan")


def print_heading() -> None:
    print(f"{f'2 kHz for {SCAN_SECONDS:g} s':36}{'median µs':>10}{'p99 µs':>8}{'late':>7}{'steps':>8}"
          f"{'kB made':>9}{'GCs':>5}{'GC ms':>7}{'JITs':>7}{'JIT ms':>8}{'resident MB':>15}")


def bare_loop() -> None:
    timer = json.loads(run("bench", "--json", "--cases", "timer-2khz", "--duration-ms", f"{min(60, SCAN_SECONDS) * 1e3:.0f}"))["cases"][0]
    print(f"{'a bare timer loop':36}{timer['medianUs']:10.0f}{timer['p99Us']:8.0f}")


def scan() -> None:
    print_heading()
    for name, start, frequency_hz in [("812 ideal", partial(serving, ARRAY_812), 10e9), ("92 real", partial(serving_real_92), 2e9)]:
        bare_loop()
        for polls_per_s in (0, 50):
            with start() as service:
                await_rest(service)
                scan_lateness(service, f"{name}, {polls_per_s} polls a second", frequency_hz, polls_per_s)


def console() -> None:
    print_heading()
    for arguments in (list[str](), ["--realtime"]):
        with serving(ARRAY_812, *arguments) as service, tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
            flags = ["--headless", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-quic",
                     "--disable-sync", f"--user-data-dir={profile}", "--remote-debugging-port=0", "--window-size=1280,720"]
            with running(shutil.which("chromium") or "chromium", *flags, *(["--no-sandbox"] if os.getuid() == 0 else []), service.url):
                service.steer(0)
                time.sleep(5)
                scan_lateness(service, " ".join(["812 ideal, a console open", *arguments]))


CASES: dict[str, Callable[[], None]] = {case.__name__: case for case in (start_up, first_beam, memory, idle, wire, patterns, scan, console)}

if __name__ == "__main__":
    for name in sys.argv[1:] or CASES:
        CASES[name]()
