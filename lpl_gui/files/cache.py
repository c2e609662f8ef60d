"""The cache folder: each entry is plain values and arrays in one checked file. See docs/cache.md.

A file is a checksum of all that follows, the length of a JSON header, the header, and the arrays' bytes.
"""

import json
import os
import secrets
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import xxhash
from numpy.lib.format import descr_to_dtype, dtype_to_descr
from numpy.typing import NDArray

from lpl_gui.folders import cache_folder
from solvers.watch import Watch

MOST_BYTES = 2 * 2**30

_CHUNK_BYTES = 2**20  # fits the processor's cache, so that hashing what was just read is nearly free
_SUM_BYTES, _LENGTH_BYTES = 16, 8
_ABANDONED_S = 3600


class Entry(NamedTuple):
    values: Any  # whatever JSON can hold
    arrays: list[NDArray[Any]]


def digest_of(files: Iterable[Path], watch: Watch) -> str:
    """Of the files' names and contents."""
    digest, chunk = xxhash.xxh3_128(), memoryview(bytearray(_CHUNK_BYTES))
    for path in files:
        with path.open("rb", buffering=0) as file:
            digest.update(ascii((path.name, os.fstat(file.fileno()).st_size)).encode())
            while size := file.readinto(chunk):
                watch.check()
                digest.update(chunk[:size])
    return digest.hexdigest()


def load(key: str, watch: Watch) -> Entry | None:
    """None if the entry is missing, or is not to the byte what was stored under this key."""
    path = _path(key)
    try:
        with path.open("rb") as file:
            room = os.fstat(file.fileno()).st_size
            checksum, length = file.read(_SUM_BYTES), file.read(_LENGTH_BYTES)
            header = file.read(min(int.from_bytes(length, "little"), room))
            values, layouts = json.loads(header)
            digest, arrays = _digest(key, length + header), []
            for description, shape in layouts:
                kind = descr_to_dtype(description)
                room -= kind.itemsize * int(np.prod(shape, dtype=object))
                if kind.hasobject or room < 0:
                    return None
                arrays.append(np.empty(shape, kind))
                for chunk in _chunks(arrays[-1], watch):
                    if file.readinto(chunk) != len(chunk):
                        return None
                    digest.update(chunk)
    except (OSError, ValueError, TypeError, LookupError, SyntaxError):
        return None
    if digest.digest() != checksum:
        return None
    with suppress(OSError):
        os.utime(path)  # marks it as lately used
    return Entry(values, arrays)


def store(key: str, entry: Entry, watch: Watch) -> None:
    """Does nothing where the folder cannot take it. Other processes see the whole entry or none."""
    if (size := sum(array.nbytes for array in entry.arrays)) > MOST_BYTES:
        return
    layouts = [(dtype_to_descr(array.dtype), array.shape) for array in entry.arrays]
    header = json.dumps([entry.values, layouts], default=np.generic.item).encode()
    header = len(header).to_bytes(_LENGTH_BYTES, "little") + header
    path, digest = _path(key), _digest(key, header)
    draft = path.with_name(f"{secrets.token_hex(8)}.draft")
    try:
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            _trim(path.parent, MOST_BYTES - size - len(header) - _SUM_BYTES)
            with draft.open("xb") as file:
                file.write(bytes(_SUM_BYTES) + header)
                for array in entry.arrays:
                    for chunk in _chunks(np.ascontiguousarray(array), watch):
                        digest.update(chunk)
                        file.write(chunk)
                file.seek(0)
                file.write(digest.digest())
            draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


def _path(key: str) -> Path:
    return cache_folder() / "layers" / f"{xxhash.xxh3_128_hexdigest(key.encode())}.arrays"


def _digest(key: str, header: bytes) -> xxhash.xxh3_128:
    return xxhash.xxh3_128(key.encode() + header)


def _chunks(array: NDArray[Any], watch: Watch) -> Iterator[memoryview]:
    raw = array.reshape(-1).view(np.uint8).data
    for start in range(0, len(raw), _CHUNK_BYTES):
        watch.check()
        yield raw[start : start + _CHUNK_BYTES]


def _trim(folder: Path, room: int) -> None:
    """Keep the latest used entries that fit, and remove the drafts of processes that were killed."""
    entries = []
    for path in folder.iterdir():
        with suppress(OSError):  # another process may be trimming too
            facts = path.stat()
            if path.suffix == ".arrays":
                entries.append((facts.st_mtime_ns, facts.st_size, path))
            elif path.suffix == ".draft" and facts.st_mtime < time.time() - _ABANDONED_S:
                path.unlink()
    for _used, size, path in sorted(entries, reverse=True):
        if (room := room - size) < 0:
            with suppress(OSError):
                path.unlink()
