"""Copies of unsaved work, which outlive a crash. Each window keeps its own, away from the project's file."""

import json
import secrets
import shutil
import threading
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from lpl_gui.files.project_file import open_project, save_project
from lpl_gui.files.writing import replacing
from lpl_gui.folders import state_folder
from lpl_gui.model.project import Project
from solvers.watch import Watch


class Origin(NamedTuple):
    title: str
    path: Path | None  # where Save may write the recovered work
    copied_at: datetime


class Draft:
    """One window's copy. Its owner holds `lock_path`, so that no other window takes it for a lost one."""

    def __init__(self, name: str | None = None) -> None:
        self._folder = _drafts_folder() / (name or secrets.token_hex(8))
        self._copy, self._origin = self._folder / "project.lpl", self._folder / "origin.json"
        self._turn = threading.Lock()
        self.lock_path = self._folder.with_suffix(".lock")

    def write(self, project: Project, title: str, path: Path | None, watch: Watch) -> None:
        with self._turn:
            watch.check()  # a write that was called off must not bring back a discarded copy
            with replacing(self._origin) as draft:
                draft.write_text(json.dumps({"title": title, "path": path and str(path)}), "utf-8")
            save_project(project, self._copy)

    def read(self) -> Project:
        return open_project(self._copy)

    def origin(self) -> Origin | None:
        """None if there is no copy. A file saved since the copy was made is not offered to write over."""
        try:
            copied_s, about = self._copy.stat().st_mtime, json.loads(self._origin.read_bytes())
            path = Path(about["path"]) if about["path"] else None
            if path and not (path.is_file() and path.stat().st_mtime <= copied_s):
                path = None
            return Origin(about["title"], path, datetime.fromtimestamp(copied_s))
        except (OSError, ValueError, KeyError):
            return None

    def discard(self) -> None:
        with self._turn:
            shutil.rmtree(self._folder, ignore_errors=True)


def drafts() -> list[Draft]:
    """Those of the open windows too. The newest comes first."""
    found = [Draft(copy.parent.name) for copy in _drafts_folder().glob("*/project.lpl")]
    times = {draft: origin.copied_at for draft in found if (origin := draft.origin())}
    return sorted(times, key=times.__getitem__, reverse=True)


def _drafts_folder() -> Path:
    return state_folder() / "recovery"
