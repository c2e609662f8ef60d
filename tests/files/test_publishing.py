"""A folder gets all of a run's files or none, whichever file Windows refuses, and whenever."""

import errno
from pathlib import Path

import pytest

from lpl_gui.errors import InputError
from lpl_gui.files.publishing import publish

NAMES = ["a.xlsx", "new.csv", "stale.csv", "gpx/stale.gpx", "z.pdf"]
OLD = dict.fromkeys(["a.xlsx", "stale.csv", "gpx/stale.gpx", "z.pdf", "own.txt"], "old")
NEW = dict.fromkeys(["a.xlsx", "new.csv", "z.pdf"], "new")


def filled(folder, texts):
    for name, text in texts.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def texts_in(folder):
    return {p.relative_to(folder).as_posix(): p.read_text() for p in folder.rglob("*") if p.is_file()}


def test_it_replaces_a_run_and_leaves_other_files(tmp_path):
    publish(NAMES, filled(tmp_path / "drafts", NEW), filled(tmp_path / "out", OLD))
    assert texts_in(tmp_path / "out") == NEW | {"own.txt": "old"}


@pytest.mark.parametrize("held", ["a.xlsx", "stale.csv", "gpx/stale.gpx", "z.pdf"])
@pytest.mark.parametrize("refused", [("open", "replace", "unlink"), ("replace", "unlink")])
def test_an_open_file_leaves_the_folder_as_it_was(tmp_path, monkeypatch, held, refused):
    drafts, folder = filled(tmp_path / "drafts", NEW), filled(tmp_path / "out", OLD)

    def refusing(real):
        def method(*arguments, **options):
            if folder / held in arguments:
                raise PermissionError(errno.EACCES, "in use")
            return real(*arguments, **options)

        return method

    with monkeypatch.context() as patch:
        for name in refused:
            patch.setattr(Path, name, refusing(getattr(Path, name)))
        with pytest.raises(InputError, match=f"{Path(held).name}.*open in another program"):
            publish(NAMES, drafts, folder)
    assert texts_in(folder) == OLD
