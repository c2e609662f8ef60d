"""Read a GeoPackage's plain lines straight from its SQLite table, several times faster than fiona does."""

import sqlite3
from collections.abc import Generator, Sequence
from contextlib import closing
from pathlib import Path
from urllib.parse import quote

import numpy as np
import shapely

from lpl_gui.files.line_arrays import Batch

_BATCH_ROWS = 2000  # shapely holds the GIL for a whole batch
# The bytes before the WKB, by the kind of bounding box that bits 1 to 3 of the fourth byte name.
_HEADER_BYTES = (8, 40, 56, 56, 72)
_PLAIN = (shapely.GeometryType.MISSING, shapely.GeometryType.LINESTRING, shapely.GeometryType.MULTILINESTRING)


class NotPlain(Exception):
    """The table has curves, other shapes or damage, which GDAL knows better."""


def line_batches(path: Path, table: str, columns: Sequence[str]) -> Generator[Batch, None, None]:
    address = f"file:{quote(str(path.absolute()))}?mode=ro"
    try:
        with closing(sqlite3.connect(address, uri=True)) as database:
            query = "SELECT column_name FROM gpkg_geometry_columns WHERE table_name = ?"
            (geometry,) = database.execute(query, (table,)).fetchone()
            names = ", ".join(map(_quoted, (geometry, *columns)))
            cursor = database.execute(f"SELECT {names} FROM {_quoted(table)}")
            while rows := cursor.fetchmany(_BATCH_ROWS):
                wkb = [(blob := row[0]) and blob[_HEADER_BYTES[blob[3] >> 1 & 7] :] for row in rows]
                with np.errstate(invalid="ignore"):
                    shapes = shapely.from_wkb(wkb)
                kinds = shapely.get_type_id(shapes)
                if not np.isin(kinds, _PLAIN).all():
                    raise NotPlain
                parts, owners = shapes, np.arange(len(rows))
                if (kinds == shapely.GeometryType.MULTILINESTRING).any():
                    parts, owners = shapely.get_parts(shapes, return_index=True)
                sizes = shapely.get_num_coordinates(parts)
                xy = shapely.get_coordinates(parts)
                yield Batch([row[1:] for row in rows], owners[sizes > 0], sizes[sizes > 0], xy)
    except (sqlite3.Error, shapely.errors.ShapelyError, NotImplementedError, TypeError, IndexError) as error:
        raise NotPlain from error


def _quoted(name: str) -> str:
    return "`" + name.replace("`", "``") + "`"
