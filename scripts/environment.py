"""Sets up `.venv` with the packages in pyproject.toml, using the standard library alone.

`python scripts/environment.py [EXTRA...]` does only the set-up. It talks on standard error, so that a
command's own output stays clean. It remembers nothing between runs and looks at what is installed each time,
which is how an interrupted or outdated install gets mended.
"""

import operator
import os
import re
import shutil
import signal
import subprocess
import sys
import tomllib
from importlib import metadata
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")

_INCOMPLETE = 3
_PROBE = (
    "import sys; sys.path[0] = sys.argv[1]; import python_check, environment; "
    f"sys.exit(0 if all(map(environment.is_installed, sys.argv[2:])) else {_INCOMPLETE})"
)
_COMPARISONS = {
    ">=": operator.ge,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
    ">": operator.gt,
    "<": operator.lt,
}


def enter(*extras: str) -> None:
    """Return if this Python has the packages. If not, run the same command in `.venv` and exit as it does."""
    if not all(map(is_installed, requirements(*extras))):
        set_up(*extras)
        _run_instead([str(PYTHON), *sys.argv])


def set_up(*extras: str) -> None:
    wanted = requirements(*extras)
    try:
        state = _probe(wanted)
        if state == 0:
            return
        if state != _INCOMPLETE:
            _make_venv()
        _install(wanted)
    except KeyboardInterrupt:
        _say("\nThe set-up was stopped. Run the same command again to finish it.")
        sys.exit(130)


def requirements(*extras: str) -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    groups = [project["dependencies"], *(project["optional-dependencies"][extra] for extra in extras)]
    return [requirement for group in groups for requirement in group]


def is_installed(requirement: str) -> bool:
    """Whether this Python meets a requirement such as `name>=1.2,!=1.3.0`. Markers are not understood."""
    try:
        package = metadata.distribution(re.split(r"[^\w.-]", requirement)[0])
    except metadata.PackageNotFoundError:
        return False
    # An installer signs a package only after unpacking all of it.
    return package.read_text("INSTALLER") is not None and all(
        _COMPARISONS[sign](_release(package.version), _release(version))
        for sign, version in re.findall(r"([<>=!]=|[<>])\s*([\d.]+)", requirement)
    )


def _release(version: str) -> list[int]:
    numbers = [int(part) for part in re.split(r"[^\d.]", version)[0].split(".") if part]
    return numbers + [0] * (6 - len(numbers))


def _probe(wanted: list[str]) -> int:
    """0 if `.venv` is ready, `_INCOMPLETE` if it lacks packages, else it is absent or unusable."""
    if not (VENV / "pyvenv.cfg").is_file():
        return 1
    try:
        command = [str(PYTHON), "-c", _PROBE, str(Path(__file__).resolve().parent), *wanted]
        return subprocess.run(command, capture_output=True).returncode
    except OSError:
        return 1


def _make_venv() -> None:
    _say(f"Making a Python environment for LPL in {VENV}")
    if not _succeeds(sys.executable, "-m", "venv", "--clear", "--without-pip", VENV):
        sys.exit(f"Could not make {VENV}. Move LPL to a folder that you may write to, and run it again.")


def _install(wanted: list[str]) -> None:
    _say(f"Installing LPL's packages into {VENV}. This happens once and can take a few minutes.")
    # pip would take a half-unpacked package for a whole one.
    for pattern in ("lib/*/site-packages/*.dist-info", "Lib/site-packages/*.dist-info"):
        for record in VENV.glob(pattern):
            if not (record / "INSTALLER").exists():
                shutil.rmtree(record, ignore_errors=True)
    pip = PYTHON, "-m", "pip", "--disable-pip-version-check"
    if not (_succeeds(*pip, "--version", quiet=True) or _succeeds(PYTHON, "-m", "ensurepip", quiet=True)):
        sys.exit(
            "This Python cannot install pip. On Debian or Ubuntu, run this and then start LPL again:\n"
            f"    sudo apt-get install python3.{sys.version_info.minor}-venv\n"
            "Elsewhere, install Python 3.13 from https://www.python.org/downloads/"
        )
    if not _succeeds(*pip, "install", "--prefer-binary", *wanted):
        sys.exit(
            "The packages could not be installed: pip's reason is above. Check the internet connection "
            "(behind a proxy, set HTTPS_PROXY) and that 2 GB of disk are free, then run this again."
        )
    if _probe(wanted) != 0:
        sys.exit(f"The packages still cannot be used. Unset PYTHONPATH, delete {VENV} and run this again.")
    _say("The set-up is done.")


def _succeeds(*command: str | Path, quiet: bool = False) -> bool:
    output = subprocess.DEVNULL if quiet else sys.stderr
    return subprocess.run(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output).returncode == 0


def _run_instead(command: list[str]) -> NoReturn:
    if sys.platform == "win32":  # exec would hand the prompt back at once and lose the exit code
        signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is the child's to answer
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


if __name__ == "__main__":
    set_up(*sys.argv[1:])
