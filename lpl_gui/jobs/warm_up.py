"""Has numba compile every kernel before the user waits for it. See docs/cache.md."""

import json
import os
import platform
import subprocess
import sys
import threading
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from lpl_gui.errors import InputError
from lpl_gui.files.writing import replacing
from lpl_gui.folders import cache_folder
from solvers.watch import Watch

_ROOT = Path(__file__).parents[2]


@cache
def start_warming() -> subprocess.Popen[bytes] | None:
    """Compile in a process of its own, since compiling holds the GIL. Returns None if none is needed."""
    if is_warm():
        return None
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NO_WINDOW | subprocess.BELOW_NORMAL_PRIORITY_CLASS
    command, nowhere = [sys.executable, "-m", "lpl_gui.jobs.warm_up"], subprocess.DEVNULL
    try:
        process = subprocess.Popen(
            command, cwd=_ROOT, stdin=nowhere, stdout=nowhere, stderr=nowhere, creationflags=flags
        )
    except OSError:  # each kernel then compiles when it is first used
        return None
    threading.Thread(target=process.wait, name="warming", daemon=True).start()
    return process


def warm_up(watch: Watch | None = None) -> None:
    """Compile in this process, or load what is compiled already."""
    from lpl_gui.jobs.rehearsal import rehearse
    from solvers.compiled import KERNELS

    stamp = _stamp()
    rehearse(watch or Watch())
    folders = {kernel.stats.cache_path for kernel in KERNELS} - {None}
    files = [str(path) for folder in folders for path in Path(folder).glob("*.nb[ic]")]
    with suppress(InputError), replacing(_receipt()) as draft:
        draft.write_text(json.dumps([stamp, files]), encoding="utf-8")


def is_warm() -> bool:
    """Whether this very code has been compiled, and the results are still on the disk."""
    try:
        stamp, files = json.loads(_receipt().read_bytes())
        return stamp == _stamp() and all(Path(file).exists() for file in files)
    except (OSError, ValueError, TypeError):
        return False


def _receipt() -> Path:
    return cache_folder() / "kernels.json"


def _stamp() -> str:
    numba = find_spec("numba")
    files = [*sorted((_ROOT / "solvers").rglob("*.py")), Path((numba and numba.origin) or __file__)]
    code = [(str(path), path.stat().st_size, path.stat().st_mtime_ns) for path in files]
    return ascii((sys.version, platform.node(), os.environ.get("NUMBA_CACHE_DIR"), code))


if __name__ == "__main__":
    if sys.platform != "win32":
        os.nice(10)
    warm_up()
