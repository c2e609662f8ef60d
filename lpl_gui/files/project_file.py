"""The `.lpl` file: a project as JSON, with its layers' paths relative to it."""

import json
import os
import shutil
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from lpl_gui.errors import InputError
from lpl_gui.files.text import read_text
from lpl_gui.files.writing import replacing
from lpl_gui.i18n import _
from lpl_gui.model.project import Case, LayerSource, Project
from lpl_gui.model.scenarios import in_scenario

FORMAT = 1


def open_project(path: Path, scenario: str | None = None) -> Project:
    """The project, with absolute paths. Its layers need not exist."""
    data = _parsed(read_text(path)[0], path)
    version = data.pop("format", None) if isinstance(data, dict) else None
    if type(version) is not int or version < 1:
        raise _foreign(path)
    if version > FORMAT:
        message = _("{path} was saved by a newer LPL (format {format}). Update LPL to open it.")
        raise InputError(message.format(path=path, format=version))
    folder = path.resolve().parent
    project = in_scenario(Project.checked(data, str(path)), scenario)
    return with_paths(project, lambda layer: Path(os.path.normpath(folder / layer)))


def save_project(project: Project, path: Path) -> None:
    with replacing(path) as draft:
        # A file name that is not Unicode is kept as JSON escapes.
        draft.write_bytes(project_text(project, path).encode("utf-8", "backslashreplace"))


def keep_backup(project: Project, path: Path) -> Path | None:
    """Copy the file that saving `project` would destroy. No earlier backup is replaced."""
    if not os.path.isfile(path):  # noqa: PTH113 - Path.is_file raises on a name that is too long
        return None
    names = (path.with_name(f"{path.stem}.backup{number}{path.suffix}") for number in count(1))
    backup = next(name for name in names if not os.path.lexists(name))
    with suppress(OSError):
        if path.read_bytes() in (b"", project_text(project, path).encode("utf-8", "backslashreplace")):
            return None
    with replacing(backup) as draft:
        shutil.copyfile(path, draft)
    return backup


def project_text(project: Project, path: Path) -> str:
    """What `save_project` writes at that path."""
    folder = path.resolve().parent

    def plain(value: Any) -> str:
        return _relative(value, folder) if isinstance(value, Path) else value.isoformat()

    def encoded(value: Any, indent: int | None = None) -> str:
        return json.dumps(value, ensure_ascii=False, indent=indent, default=plain)

    def case_text(case: Case, heading: dict[str, Any]) -> str:
        parts = []
        for key, value in {**heading, **case.model_dump()}.items():
            if not (value and isinstance(value, tuple)):
                text = encoded(value, 2)
            elif key == "other_cases":
                text = _block("[]", (case_text(other, {}) for other in project.other_cases))
            else:  # one record a line reads as a table, and compares well between versions
                text = _block("[]", map(encoded, map(_filled, value, getattr(case, key))))
            parts.append(f'"{key}": {text}')
        return _block("{}", parts)

    return case_text(project, {"format": FORMAT, "name": project.name}) + "\n"


def layers_of(case: Case) -> dict[str, tuple[LayerSource, ...]]:
    """A scenario's lists of layers, by the name of their field."""
    return {
        key: value for key, value in case if value and type(value) is tuple and type(value[0]) is LayerSource
    }


def with_paths(project: Project, move: Callable[[Path], Path]) -> Project:
    """The project with `move` applied to the path of every layer, in every scenario."""

    def moved(case: Case) -> dict[str, Any]:
        return {
            key: tuple(source.model_copy(update={"path": move(source.path)}) for source in sources)
            for key, sources in layers_of(case).items()
        }

    active = moved(project)
    others = tuple(case.model_copy(update=moved(case)) for case in project.other_cases)
    return project.model_copy(update={**active, "other_cases": others})


def _block(brackets: str, parts: Iterable[str]) -> str:
    return f"{brackets[0]}\n  " + ",\n".join(parts).replace("\n", "\n  ") + f"\n{brackets[1]}"


def _filled(data: Any, record: Any) -> Any:
    """A record without the fields that are empty by default and were left so."""
    if not isinstance(data, dict):
        return data
    fields = type(record).model_fields
    return {key: value for key, value in data.items() if value or value != fields[key].default}


def _relative(layer: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(layer.parent.resolve() / layer.name, folder)).as_posix()
    except ValueError:  # on another Windows drive
        return layer.as_posix()


def _parsed(text: str, path: Path) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        if not (isinstance(error, json.JSONDecodeError) and '"format"' in text):
            raise _foreign(path) from None
        message = _("{path}, line {line}: The project is cut off or damaged. Open a backup or another copy.")
        raise InputError(message.format(path=path, line=error.lineno)) from None


def _foreign(path: Path) -> InputError:
    return InputError(_("{path} is not an LPL project. Choose a .lpl file saved by LPL.").format(path=path))
