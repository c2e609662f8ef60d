import errno
from pathlib import Path

import pytest

from lpl_gui.errors import InputError
from lpl_gui.files.writing import replacing


def test_makes_folders_and_leaves_only_the_file(tmp_path):
    target = tmp_path / "new" / "plan.xlsx"
    for text in ("first", "second"):
        with replacing(target) as draft:
            assert (draft.parent, draft.suffix, draft.exists()) == (target.parent, ".xlsx", False)
            draft.write_text(text)
    assert [(path, path.read_text()) for path in target.parent.iterdir()] == [(target, "second")]


@pytest.mark.parametrize(
    ("failure", "raised", "words"),
    [(OSError(errno.ENOSPC, "full"), InputError, "disk is full"), (KeyError("bug"), KeyError, "bug")],
)
def test_a_failure_keeps_the_old_file(tmp_path, failure, raised, words):
    target = tmp_path / "plan.csv"
    target.write_text("old")
    with pytest.raises(raised, match=words), replacing(target) as draft:
        draft.write_text("half")
        raise failure
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_file_held_by_another_program(tmp_path, monkeypatch):
    def locked(*_paths):
        raise PermissionError(errno.EACCES, "in use")

    target = tmp_path / "plan.csv"
    target.write_text("old")
    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match="open in another program"), replacing(target) as draft:
        draft.write_text("new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_folders_and_files_mixed_up(tmp_path):
    (tmp_path / "file").touch()
    for target, words in ((tmp_path, "is a folder"), (tmp_path / "file" / "plan.csv", "not a folder")):
        with pytest.raises(InputError, match=words), replacing(target):
            pass
