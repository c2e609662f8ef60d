"""Timing `lpl` as a whole process, as a user meets it. Peak memory is read the Unix way."""

import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent

# A process inherits its parent's peak memory, so a small one in between starts and measures it.
_MEASURE = """
import os, subprocess, sys, time
started = time.perf_counter()
process = subprocess.Popen([sys.executable, *sys.argv[1:]], stdout=subprocess.DEVNULL)
_, status, usage = os.wait4(process.pid, 0)
peak_mb = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
print(time.perf_counter() - started, peak_mb, usage.ru_utime + usage.ru_stime)
sys.exit(bool(status))
"""


class Cost(NamedTuple):
    seconds: float
    peak_mb: float
    cpu_s: float  # on all cores together

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.peak_mb:,.0f} MB"


def run_python(*arguments: object) -> Cost:
    command = [sys.executable, "-c", _MEASURE, *map(str, arguments)]
    usual = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}  # as for a user, Python compiles a module only once
    run = subprocess.run(command, cwd=ROOT, env=usual, capture_output=True, text=True, check=False)
    if run.returncode:
        sys.exit(run.stderr or "The process failed.")
    return Cost(*map(float, run.stdout.split()))


def run_lpl(*arguments: object) -> Cost:
    return run_python("-m", "lpl_gui", *arguments)
