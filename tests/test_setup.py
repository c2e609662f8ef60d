"""First use, tried on a copy of the start-up scripts whose one package is a tiny wheel made here."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from lpl_gui import desktop
from lpl_gui.errors import InputError

ROOT = Path(__file__).resolve().parents[1]
CLI = """
import json, os, sys, tiny
def main():
    print(json.dumps([tiny.VERSION, os.getcwd(), sys.argv[1:]]))
    sys.exit(7)
"""
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="Qt brings its own libraries here")


def copy_project(folder, dependencies):
    shutil.copytree(
        ROOT / "scripts", folder / "scripts", ignore=shutil.ignore_patterns("demo", "__pycache__")
    )
    shutil.copy(ROOT / "main.py", folder)
    require(folder, dependencies)
    return folder


def require(project, dependencies):
    text = f"[project]\ndependencies = {dependencies}\noptional-dependencies.test = []\n"
    (project / "pyproject.toml").write_text(text)


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


def offer_wheel(folder, version):
    about = f"tiny-{version}.dist-info"
    with zipfile.ZipFile(folder / f"tiny-{version}-py3-none-any.whl", "w") as wheel:
        wheel.writestr("tiny.py", f"VERSION = '{version}'")
        wheel.writestr(f"{about}/METADATA", f"Metadata-Version: 2.1\nName: tiny\nVersion: {version}\n")
        wheel.writestr(f"{about}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
        wheel.writestr(f"{about}/RECORD", f"tiny.py,,\n{about}/METADATA,,\n{about}/WHEEL,,\n")


def python(*arguments, cwd):
    """Run with pip kept offline: it sees only the wheels in `cwd`."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PIP_")}
    environment |= {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": cwd.as_uri(), "PIP_CONFIG_FILE": os.devnull}
    return subprocess.run(
        [sys.executable, *arguments],
        cwd=cwd,
        env=environment | {"PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
    )


def test_the_environment_is_made_once_and_mended_when_it_needs_it(tmp_path):
    project = copy_project(tmp_path / "мой LPL", ["tiny>=1.9"])
    write(project / "lpl_gui" / "cli.py", CLI)
    write(project / "lpl_gui" / "__init__.py", "")
    write(project / ".venv" / "pyvenv.cfg", "home = a Python that is gone")

    def start(version):
        done = python(project / "main.py", "route", "Делянка 1", cwd=tmp_path)
        assert done.returncode == 7, done.stderr
        assert json.loads(done.stdout) == [version, str(tmp_path), ["route", "Делянка 1"]]
        return done.stderr

    offline = python(project / "main.py", cwd=tmp_path)
    assert (offline.returncode, offline.stdout) == (1, "")
    assert "Making a Python environment" in offline.stderr
    assert "internet connection" in offline.stderr and "Traceback" not in offline.stderr

    offer_wheel(tmp_path, "1.9")
    assert "Installing" in start("1.9")
    assert start("1.9") == ""

    offer_wheel(tmp_path, "1.10.0")
    require(project, ["tiny>=1.9,!=1.9.0"])
    assert "Installing" in start("1.10.0")

    for cut_short in ("tiny.py", "tiny-*/INSTALLER"):
        next(project.glob(f".venv/**/site-packages/{cut_short}")).unlink()
    assert "Installing" in start("1.10.0")


def test_a_python_that_has_the_packages_is_used_as_it_is(tmp_path):
    project = copy_project(tmp_path, ["pytest>=8"])
    write(project / "tests" / "test_sums.py", "def test_right(): assert 1\ndef test_wrong(): assert 0")
    write(project / "lpl_gui" / "__init__.py", "")
    write(project / "lpl_gui" / "errors.py", "class InputError(Exception): pass")
    write(project / "lpl_gui" / "desktop.py", "def check_qt_libraries(): pass")
    done = python("test.py", "-p", "no:pytest-qt", "-k", "wrong", cwd=project / "scripts")
    assert done.returncode == 1 and "1 failed, 1 deselected" in done.stdout
    assert not (project / ".venv").exists()


def test_without_qt_libraries_the_other_tests_still_run(tmp_path):
    project = copy_project(tmp_path, [])
    write(project / "lpl_gui" / "__init__.py", "")
    write(project / "lpl_gui" / "errors.py", "class InputError(Exception): pass")
    write(
        project / "lpl_gui" / "desktop.py",
        "from .errors import InputError\ndef check_qt_libraries(): raise InputError('install libegl1')",
    )
    write(project / "PySide6" / "__init__.py", "raise ImportError('libEGL.so.1')")
    write(project / "tests" / "window" / "conftest.py", "import PySide6")
    write(project / "tests" / "window" / "test_map.py", "import PySide6")
    write(project / "tests" / "test_sums.py", "def test_right(): assert 1")
    done = python("scripts/test.py", "tests", cwd=project)
    assert done.returncode == 0 and "1 passed, 1 skipped" in done.stdout
    assert "install libegl1" in done.stderr


@pytest.mark.parametrize("script", ["main.py", "scripts/test.py"])
@pytest.mark.parametrize("minor", [10, 14])
def test_an_unsupported_python_gets_the_remedy(tmp_path, script, minor):
    path = copy_project(tmp_path, ["tiny"]) / script
    pretend = f"sys.version_info = (3, {minor}, 0); sys.path[0] = {str(path.parent)!r}"
    run = f"runpy.run_path({str(path)!r}, run_name='__main__')"
    done = python("-c", f"import pkgutil, runpy, sys; {pretend}; {run}", cwd=tmp_path)
    assert done.returncode == 1 and done.stderr.startswith("LPL needs Python 3.11, 3.12 or 3.13")
    assert not (tmp_path / ".venv").exists()


@pytest.fixture
def desktop_with(monkeypatch):
    def set_variables(**variables):
        for name in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY"):
            monkeypatch.setenv(name, variables.get(name, ""))

    return set_variables


@linux_only
@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        ({}, False),
        ({"QT_QPA_PLATFORM": "wayland;xcb"}, False),
        ({"QT_QPA_PLATFORM": "offscreen"}, True),
        ({"DISPLAY": ":0"}, True),
        ({"WAYLAND_DISPLAY": "wayland-0"}, True),
    ],
)
def test_has_display(desktop_with, variables, expected):
    desktop_with(**variables)
    assert desktop.has_display() is expected


@linux_only
@pytest.mark.parametrize(
    ("installer", "remedy"),
    [
        ("apt-get", "sudo apt-get install libxcb-cursor0 libxcb-icccm4"),
        ("dnf", "sudo dnf install xcb-util-cursor xcb-util-wm"),
        ("pacman", "sudo pacman -S --needed xcb-util-cursor xcb-util-wm"),
        ("other", "libxcb-cursor.so.0, libxcb-icccm.so.4"),
    ],
)
def test_missing_window_libraries_get_the_command(monkeypatch, desktop_with, installer, remedy):
    def load(library):
        if "cursor" in library or "icccm" in library:
            raise OSError

    monkeypatch.setattr("ctypes.CDLL", load)
    monkeypatch.setattr("shutil.which", lambda program: program in ("sudo", installer))
    desktop_with(QT_QPA_PLATFORM="offscreen", DISPLAY=":0")
    desktop.check_qt_libraries()
    desktop_with(DISPLAY=":0")
    with pytest.raises(InputError) as raised:
        desktop.check_qt_libraries()
    assert str(raised.value).endswith(remedy)
