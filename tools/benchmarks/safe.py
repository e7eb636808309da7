#!/usr/bin/python3
"""Times "safe" on a service that is as busy as its limits allow: from a new connection to the answer, which follows the latch.

usage: tools/benchmarks/safe.py [CASE ...]
Run it on an idle Linux machine. It exits with 1 if any "safe" takes over 50 ms.
"""

import http.client
import json
import resource
import socket
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from program import ARRAY_812, Service, serving

LIMIT_MS = 50
ROUNDS = 5
SAFE_ATTENUATION_CODE = 127
HTTP_CONNECTIONS = 1000
HTTP_REQUESTS = 256
SCPI_CONNECTIONS = 64

# Makes the service busy. Whatever it opens goes on the stack, which is closed once "safe" has been timed.
Load = Callable[[Service, ExitStack], None]


def safe_by_http(service: Service) -> None:
    connection = http.client.HTTPConnection(*service.address, timeout=60)
    connection.request("POST", "/api/v1/safe")
    status = connection.getresponse().status
    connection.close()
    if status != 200:
        raise RuntimeError(f"safe got {status}")


def safe_by_scpi(service: Service) -> None:
    with socket.create_connection(("127.0.0.1", service.scpi_port), timeout=60) as connection:
        connection.sendall(b"OUTP OFF;*OPC?\n")
        if connection.recv(2) != b"1\n":
            raise RuntimeError("OUTP OFF got no answer")


def time_safe_ms(service: Service, load: Load, go_safe: Callable[[Service], None]) -> float:
    with ExitStack() as stack:
        load(service, stack)
        started = time.perf_counter()
        go_safe(service)
        elapsed_ms = 1e3 * (time.perf_counter() - started)

    # Long enough for anything that was left running to key the array again.
    time.sleep(0.5)
    service.connection.close()
    chips = service.call("GET", "simulator/elements")["elements"]
    if any(chip["attenuationCode"] != SAFE_ATTENUATION_CODE for chip in chips):
        raise RuntimeError("the chips are not safe")
    return elapsed_ms


def measure(label: str, service: Service, load: Load, rounds: int = ROUNDS) -> float:
    worst_ms = 0.0
    for door, go_safe in (("HTTP", safe_by_http), ("SCPI", safe_by_scpi)):
        times_ms = [time_safe_ms(service, load, go_safe) for _ in range(rounds)]
        print(f"{label}, by {door}: median {statistics.median(times_ms):.1f} ms, worst {max(times_ms):.1f} ms", flush=True)
        worst_ms = max(worst_ms, *times_ms)
    return worst_ms


def connected(stack: ExitStack, address: tuple[str, int]) -> socket.socket:
    return stack.enter_context(socket.create_connection(address))


def put_beam(body: str, length: int) -> bytes:
    return f"PUT /api/v1/beam HTTP/1.1\r\nHost: localhost\r\nContent-Length: {length}\r\n\r\n{body}".encode()


def fits() -> float:
    offsets_hz = iter(range(1000, 10**9, 1000))

    def queue_fits(service: Service, stack: ExitStack) -> None:
        service.steer(0)
        for _ in range(110):
            body = json.dumps({"frequencyHz": 9e9 + next(offsets_hz), "beams": [{}]})
            connected(stack, service.address).sendall(put_beam(body, len(body)))
        time.sleep(0.2)

    with serving(ARRAY_812, "--scpi-port", "0") as service:
        service.call("PUT", "elements/3", {"enabled": False})
        return measure("100 fits queued on 812 elements", service, queue_fits)


@contextmanager
def largest_array() -> Iterator[Path]:
    with tempfile.NamedTemporaryFile("w", suffix=".json") as config:
        json.dump({"version": 1, "band": {"minHz": 2e9, "maxHz": 10e9}, "array": {"radiusM": 1, "subdivisions": 100}}, config)
        config.flush()
        yield Path(config.name)


def step() -> float:
    light = {"frequencyHz": 5e9, "beams": [{"order": 2}]}
    beams = [{"thetaDeg": 2 * beam, "phiDeg": 50 * beam, "order": 200} for beam in range(64)]
    heavy = {"frequencyHz": 5e9, "holdLevel": {"minHz": 2e9, "maxHz": 10e9}, "beams": beams}

    def start_scan(service: Service, _: ExitStack) -> None:
        service.call("PUT", "scan", {"steps": [light, heavy], "repeat": 0})
        time.sleep(0.2)
        if service.call("GET", "scan")["stepsDone"] != 1:
            raise RuntimeError("the scan is not in its heavy step")

    with largest_array() as config, serving(config, "--scpi-port", "0") as service:
        return measure("A step of 64 held order-200 beams on 100,002 elements", service, start_scan, rounds=2)


def connections() -> float:
    def take_all(service: Service, stack: ExitStack) -> None:
        service.steer(0)
        for _ in range(HTTP_REQUESTS):
            connected(stack, service.address).sendall(put_beam("{", 100))
        for _ in range(HTTP_CONNECTIONS - HTTP_REQUESTS):
            connected(stack, service.address)
        for _ in range(SCPI_CONNECTIONS):
            connected(stack, ("127.0.0.1", service.scpi_port))
        time.sleep(0.5)

    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    with serving(ARRAY_812, "--scpi-port", "0") as service:
        return measure("Every connection and request taken", service, take_all)


CASES: dict[str, Callable[[], float]] = {case.__name__: case for case in (fits, step, connections)}

if __name__ == "__main__":
    slowest_ms = max(CASES[name]() for name in sys.argv[1:] or CASES)
    sys.exit(0 if slowest_ms <= LIMIT_MS else 1)
