"""Finds and runs the built program, for the scripts in this folder."""

import os
import subprocess
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]
BEAMFORMER = os.environ.get("BEAMFORMER", str(REPOSITORY / "src/Beamformer.Host/bin/Debug/net10.0/beamformer"))


def run(*arguments: str) -> str:
    return subprocess.run([BEAMFORMER, *arguments], check=True, stdout=subprocess.PIPE, text=True).stdout
