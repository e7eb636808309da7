"""Finds and runs the built program, for the scripts in this folder."""

import http.client
import json
import os
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

REPOSITORY = Path(__file__).resolve().parents[2]
BEAMFORMER = os.environ.get("BEAMFORMER", str(REPOSITORY / "src/Beamformer.Host/bin/Debug/net10.0/beamformer"))
ARRAY_812 = REPOSITORY / "hw-config/paper-812.json"


def run(*arguments: str) -> str:
    return subprocess.run([BEAMFORMER, *arguments], check=True, stdout=subprocess.PIPE, text=True).stdout


class Service:
    def __init__(self, process: "subprocess.Popen[str]", url: str, scpi_port: int) -> None:
        self.process = process
        self.url = url
        self.scpi_port = scpi_port
        host, port = url.removeprefix("http://").split(":")
        self.address = (host, int(port))
        self.connection = http.client.HTTPConnection(*self.address, timeout=600)

    def call(self, method: str, route: str, body: object = None) -> Any:
        self.connection.request(method, f"/api/v1/{route}", None if body is None else json.dumps(body))
        response = self.connection.getresponse()
        answer = json.loads(response.read())
        if response.status != 200:
            raise RuntimeError(answer)
        return answer

    def steer(self, step: int, frequency_hz: float = 10e9) -> None:
        beam = {"thetaDeg": 20 + step % 140, "phiDeg": 7 * step % 360}
        self.call("PUT", "beam", {"frequencyHz": frequency_hz, "beams": [beam]})

    def cpu_seconds(self) -> float:
        tasks = Path(f"/proc/{self.process.pid}/task").iterdir()
        return sum(int((task / "schedstat").read_text().split()[0]) for task in tasks) / 1e9

    def peak_megabytes(self) -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) / 1024


@contextmanager
def running(*command: str, stdout: int = subprocess.PIPE) -> Iterator["subprocess.Popen[str]"]:
    with subprocess.Popen(command, stdout=stdout, stderr=subprocess.DEVNULL, text=True) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def serving(config: Path, *arguments: str) -> Iterator[Service]:
    with tempfile.TemporaryDirectory() as state:
        command = ["serve", "--config", str(config), "--urls", "http://127.0.0.1:0", "--state-dir", state, *arguments]
        with running(BEAMFORMER, *command) as process:
            scpi_port = 0
            for line in process.stdout or []:
                if line.startswith("SCPI on "):
                    scpi_port = int(line.split(":")[-1])
                elif line.startswith("Listening on "):
                    yield Service(process, line.split()[-1], scpi_port)
                    return
