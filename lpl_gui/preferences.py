"""What LPL remembers of its user's choices. They are a convenience, so losing them is never an error."""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from lpl_gui.folders import state_folder


def preference(key: str, default: Any = None) -> Any:
    """The saved value, or `default` where none is saved or it is of another type than `default`."""
    value = _saved().get(key, default)
    return value if default is None or isinstance(value, type(default)) else default


def set_preference(key: str, value: object) -> None:
    """Save anything that JSON can hold."""
    text = json.dumps(_saved() | {key: value}, indent=2)
    draft = _file().with_suffix(f".{os.getpid()}.tmp")
    try:
        draft.parent.mkdir(parents=True, exist_ok=True)
        draft.write_text(text, encoding="utf-8")
        draft.replace(_file())
    except OSError:
        with suppress(OSError):
            draft.unlink()


def _file() -> Path:
    return state_folder() / "preferences.json"


def _saved() -> dict[str, Any]:
    try:
        saved = json.loads(_file().read_bytes())
    except (OSError, ValueError):
        return {}
    return saved if isinstance(saved, dict) else {}
