import errno
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from running import lpl

from lpl_gui.error_log import log_path
from lpl_gui.errors import InputError
from lpl_gui.files import archive
from lpl_gui.files.project_file import open_project, save_project
from lpl_gui.model.project import LayerSource, Project

SAVE_HALF = """
import pathlib, sys, time
from lpl_gui.files.project_file import save_project
from lpl_gui.model.project import Project

def stall(path, data, write=pathlib.Path.write_bytes):
    write(path, data[: len(data) // 2])
    print("half", flush=True)
    time.sleep(60)

pathlib.Path.write_bytes = stall
save_project(Project(name="new"), pathlib.Path(sys.argv[1]))
"""


@pytest.fixture
def saved(tmp_path):
    save_project(Project(name="old"), tmp_path / "firm.lpl")
    return tmp_path / "firm.lpl"


def test_a_kill_during_a_save_leaves_the_project_whole(saved):
    command, root = [sys.executable, "-c", SAVE_HALF, saved], Path(__file__).parents[2]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=root) as process:
        assert process.stdout.readline() == "half\n"
        process.kill()
    assert open_project(saved).name == "old"


def test_a_full_disk_leaves_the_project_whole(saved, monkeypatch):
    def fill(path, data, write=Path.write_bytes):
        write(path, data[:20])
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill)
    with pytest.raises(InputError, match="disk is full"):
        save_project(Project(name="new"), saved)
    assert open_project(saved).name == "old"
    assert list(saved.parent.iterdir()) == [saved]


def test_layers_of_one_name_travel_with_their_sidecars(saved, tmp_path):
    for name in ("a/roads.shp", "a/roads.DBF", "b/roads.shp", "b/roads.DBF"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(name)
    save_project(Project(roads=[LayerSource(path=tmp_path / part / "roads.shp") for part in "ab"]), saved)
    assert lpl("pack", saved).code == 0
    assert lpl("unpack", tmp_path / "firm.zip", "--out", tmp_path / "out").code == 0
    paths = [layer.path for layer in open_project(tmp_path / "out/firm/firm.lpl").roads]
    assert all(path.is_relative_to(tmp_path / "out") for path in paths)
    assert [path.with_suffix(".DBF").read_text() for path in paths] == ["a/roads.DBF", "b/roads.DBF"]


@pytest.mark.parametrize(("most_files", "cause"), [(10, "outside the archive"), (1, "more than 1 files")])
def test_a_bad_archive_leaves_nothing_behind(tmp_path, monkeypatch, most_files, cause):
    monkeypatch.setattr(archive.limits, "MAX_ARCHIVE_FILES", most_files)
    with zipfile.ZipFile(tmp_path / "bad.zip", "w") as zipped:
        zipped.writestr("bad.lpl", '{"format": 1, "roads": [{"path": "../roads.shp"}]}')
        zipped.writestr("../roads.shp", "x")
    run = lpl("unpack", tmp_path / "bad.zip", "--out", tmp_path / "out")
    assert run.code == 2
    assert cause in run.err
    assert not list((tmp_path / "out").iterdir())


def test_a_fault_in_a_command_is_one_message_and_a_log(saved, monkeypatch):
    monkeypatch.setattr(archive, "pack_project", lambda *_arguments: 1 / 0)
    run = lpl("pack", saved)
    assert (run.code, len(run.err.splitlines())) == (1, 1)
    assert str(log_path()) in run.err
    assert "ZeroDivisionError" in log_path().read_text("utf-8")
