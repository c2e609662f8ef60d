"""Compiling ahead of the first use."""

import os
import subprocess
import sys
from pathlib import Path

from lpl_gui.jobs import warm_up

REAL_WORK = """
import sys
from datetime import date
from pathlib import Path
from lpl_gui.files.project_file import open_project
from lpl_gui.jobs import check, demo, routes, schedule, warm_up
from solvers.compiled import KERNELS

warm_up.warm_up()
before = [len(kernel.signatures) for kernel in KERNELS]
project = open_project(demo.write_demos(Path(sys.argv[1]))[0])
for algorithm in ("fast", "dijkstra", "manhattan"):
    list(routes.route_table(project, algorithm=algorithm))
check.check_project(project)
schedule.make_schedule(project, first_day=date(2027, 2, 1), days=1, iterations=50)
print([k.__name__ for k, count in zip(KERNELS, before, strict=True) if len(k.signatures) > count])
print([k.__name__ for k in KERNELS if k.__module__ == "solvers.raster" and not k.signatures])
"""


def python(*arguments, cwd=Path(__file__).parents[2], **variables):
    run = subprocess.run(
        [sys.executable, *arguments], cwd=cwd, env=os.environ | variables, capture_output=True, text=True
    )
    assert not run.returncode, run.stderr
    return run.stdout.split()


def test_real_work_needs_no_kernel_that_the_warm_up_left_out(tmp_path):
    assert python("-c", REAL_WORK, tmp_path, LPL_HOME=str(tmp_path)) == ["[]", "[]"]


def test_a_process_starts_only_while_something_is_missing(tmp_path, monkeypatch):
    monkeypatch.setenv("LPL_HOME", str(tmp_path))
    monkeypatch.setattr(warm_up, "_stamp", lambda: "this code")
    warm_up.start_warming.__wrapped__().wait()
    assert warm_up._receipt().exists() and not warm_up.is_warm()  # its stamp is of other code
    warm_up._receipt().write_text('["this code", ["gone.nbc"]]')
    assert not warm_up.is_warm()
    warm_up._receipt().write_text('["this code", []]')
    assert warm_up.start_warming.__wrapped__() is None


def test_a_kernel_is_cached_though_its_folder_takes_no_cache_and_survives_damage(tmp_path):
    (tmp_path / "__pycache__").touch()
    (tmp_path / "own.py").write_text(
        "from solvers.compiled import kernel\n@kernel\ndef f(x):\n    return 2 * x\n"
    )
    code = f"import sys; sys.path.append({str(tmp_path)!r}); from own import f; "
    code += "print(f(2), len(f.stats.cache_hits))"
    homes = dict.fromkeys(("HOME", "XDG_CACHE_HOME"), str(tmp_path / "user")) | {"NUMBA_CACHE_DIR": ""}
    assert [python("-c", code, **homes) for _ in range(2)] == [["4", "0"], ["4", "1"]]
    for index in tmp_path.rglob("*.nbi"):
        index.write_bytes(b"")
    assert python("-c", code, **homes)[0] == "4"
