"""The cache folder: each entry is plain values and arrays in one checked file. See docs/cache.md.

A file is a checksum of all that follows, the length of a JSON header, the header, and the arrays' bytes.
"""

import json
import os
import secrets
import time
from collections.abc import Iterable
from contextlib import suppress
from io import BufferedReader
from itertools import accumulate
from pathlib import Path
from threading import Lock
from typing import Any, NamedTuple

import numpy as np
import xxhash
from numpy.lib.format import descr_to_dtype, dtype_to_descr
from numpy.typing import NDArray

from lpl_gui.folders import cache_folder
from solvers.arrays import Bytes
from solvers.watch import Watch, batches, on_all_cores

MOST_BYTES = 2 * 2**30

_CHUNK_BYTES = 2**22  # fits the processor's cache, so that hashing what was just read is nearly free
_PAGE_BYTES = 4096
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
            arrays = []
            for description, shape in layouts:
                kind = descr_to_dtype(description)
                room -= kind.itemsize * int(np.prod(shape, dtype=object))
                if kind.hasobject or room < 0:
                    return None
                arrays.append(np.empty(shape, kind))
            sums = _read_into(_chunks(arrays), file, watch.quiet())
    except (OSError, EOFError, ValueError, TypeError, LookupError, SyntaxError):
        return None
    if _checksum(key, length + header, sums) != checksum:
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
    path, sums = _path(key), []
    draft = path.with_name(f"{secrets.token_hex(8)}.draft")
    try:
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            _trim(path.parent, MOST_BYTES - size - len(header) - _SUM_BYTES)
            with draft.open("xb") as file:
                file.write(bytes(_SUM_BYTES) + header)
                for chunk in _chunks(map(np.ascontiguousarray, entry.arrays)):
                    watch.check()
                    sums.append(xxhash.xxh3_128_digest(chunk.data))
                    file.write(chunk.data)
                file.seek(0)
                file.write(_checksum(key, header, sums))
            draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


def _path(key: str) -> Path:
    return cache_folder() / "layers" / f"{xxhash.xxh3_128_hexdigest(key.encode())}.arrays"


def _checksum(key: str, header: bytes, chunk_sums: list[bytes]) -> bytes:
    return xxhash.xxh3_128_digest(b"".join((key.encode(), header, *chunk_sums)))


def _chunks(arrays: Iterable[NDArray[Any]]) -> list[Bytes]:
    raws = [array.reshape(-1).view(np.uint8) for array in arrays]
    return [raw[part] for raw in raws for part in batches(len(raw), _CHUNK_BYTES)]


def _read_into(chunks: list[Bytes], file: BufferedReader, watch: Watch) -> list[bytes]:
    """Returns their sums. Getting new memory takes longer than reading, so all cores do that."""
    starts, reading = list(accumulate(map(len, chunks), initial=file.tell())), Lock()

    def read(place: int) -> bytes:
        chunk = chunks[place]
        chunk[::_PAGE_BYTES] = 0
        with reading:
            file.seek(starts[place])
            if file.readinto(chunk.data) != len(chunk):
                raise EOFError
        return xxhash.xxh3_128_digest(chunk.data)

    return on_all_cores(read, range(len(chunks)), watch)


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
