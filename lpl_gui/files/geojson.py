"""Counts the features of a GeoJSON file that GDAL passes over without a word."""

import json
from pathlib import Path
from typing import Any

from lpl_gui.i18n import N_
from lpl_gui.model.lines import Note
from solvers.watch import Watch

NOT_FEATURES = N_("{file}: items left out because their type is not “Feature”: {count}.")

_KEY = b'"geometry"'
_CHUNK_BYTES = 2**22


def skipped_notes(path: Path, read_count: int, watch: Watch) -> list[Note]:
    """`path` is in UTF-8. It is parsed only if it names more geometries than there were features."""
    if path.suffix.lower() not in (".geojson", ".json") or _key_count(path, watch) <= read_count:
        return []

    def bare(members: dict[str, Any]) -> dict[str, Any]:
        watch.check()
        return {"features": members["features"]} if "features" in members else {}

    try:
        text = path.read_text(encoding="utf-8-sig")
        count = len(json.loads(text, object_hook=bare, strict=False)["features"]) - read_count
    except (ValueError, LookupError, TypeError, RecursionError):  # GDAL takes more than strict JSON
        return []
    return [Note(NOT_FEATURES, {"file": path.name, "count": count})] if count > 0 else []


def _key_count(path: Path, watch: Watch) -> int:
    count, tail = 0, b""
    with path.open("rb") as file:
        while chunk := file.read(_CHUNK_BYTES):
            watch.check()
            count += (tail + chunk).lower().count(_KEY)
            tail = chunk[1 - len(_KEY) :]
    return count
