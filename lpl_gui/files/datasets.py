"""Open a GIS file of any format, choose one of its layers, and read it with its text decoded."""

import re
import tempfile
from collections import Counter
from collections.abc import Collection, Generator, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from pathlib import Path
from typing import Any, Literal

from lpl_gui.errors import InputError, SeveralLayers
from lpl_gui.files import gdal, geojson, limits
from lpl_gui.files.crs import declared_crs
from lpl_gui.files.encodings import RAW, Decoder
from lpl_gui.files.layer_files import check_whole, damaged, dataset_of, unreadable
from lpl_gui.files.staging import Staged, staged, unpacked
from lpl_gui.i18n import N_, _
from lpl_gui.model.base import folded, suggestion
from lpl_gui.model.lines import Note
from lpl_gui.model.project import LayerSource
from solvers.watch import Watch

Purpose = Literal["roads", "rail", "sites", "backdrop"]

_SAMPLE_ROWS = 500
_RAIL_NAMES = re.compile(r"rail|железн|(?<![а-я])ж[/._ ]?д(?![а-я])|rautatie|bahn")
_ROAD_NAMES = re.compile(r"road|highway|street|дорог|tiest|stra(ss|ß)e")
_GPX_VERTEX_LAYERS = ("route_points", "track_points")

CHOSE_LAYER = N_("{file}: of its layers ({names}), “{layer}” is read.")


@dataclass(frozen=True)
class LayerInfo:
    name: str
    geometry: str  # "LineString", "Point", "Polygon", or "Unknown" where they may be mixed
    count: int


class Layer:
    def __init__(self, source: LayerSource, name: str, file: Staged, index: int, watch: Watch) -> None:
        self.source, self._file, self._index, self._watch = source, file, index, watch
        self._read_as = RAW if file.is_raw else None
        self._header = gdal.header(file.path, index, self._read_as)
        self._decoder = Decoder(source.path, file.declared_encoding, source.encoding)
        self.info = LayerInfo(name, re.sub("3D |Multi", "", self._header.geometry), self._header.count)
        self.path = file.path  # of the copy, if the layer had to be unpacked or mended
        self.choice: list[Note] = []
        self._percent = 0
        limits.check_limit(self.info.count, limits.MAX_FEATURES, limits.TOO_MANY_FEATURES, source.path)

    @cached_property
    def crs(self) -> str | None:
        return declared_crs(self._header.wkt)

    @property
    def encoding(self) -> str:
        found = self._decoder.encoding or self._file.declared_encoding
        return found if found and self._file.is_raw else "utf-8"

    @property
    def notes(self) -> list[Note]:
        return [*self.choice, *self._file.notes, *self._skipped, *self._decoder.notes]

    @cached_property
    def _skipped(self) -> list[Note]:
        return geojson.skipped_notes(self.path, self.info.count, self._watch)

    @cached_property
    def sample(self) -> list[gdal.Row]:
        """The first rows, not decoded."""
        with closing(self._batches(())) as batches:
            rows = list(islice(chain.from_iterable(batches), _SAMPLE_ROWS))
        self.learn([*self._header.fields, *(value for row in rows for value in row[1].values())])
        return rows

    @cached_property
    def fields(self) -> dict[str, str]:
        """Each field's name, and its key in a row."""
        return {self.decoded(key): key for key in self._header.fields} if self.sample else {}

    def learn(self, values: Collection[Any]) -> None:
        """Show the decoder many values at once, so that it does not judge by the first."""
        if self._file.is_raw:
            self._decoder.learn(values)

    def decoded(self, value: Any) -> Any:
        return self._decoder(value) if self._file.is_raw and isinstance(value, str) else value

    def attributes(self, row: gdal.Row) -> dict[str, Any]:
        return {name: self.decoded(row[1].get(key)) for name, key in self.fields.items()}

    def batches(self, fields: Collection[str]) -> Generator[list[gdal.Row], None, None]:
        """All rows, not decoded, with at least those fields."""
        count, done = self.info.count, 0
        skipped = [key for name, key in self.fields.items() if name not in fields]
        with closing(self._batches(skipped)) as batches:
            for batch in batches:
                done += len(batch)
                self.progress(done)
                yield batch
        # A Shapefile counts its deleted rows too, and a blank row of MapInfo's looks like none.
        suffix, rows = self.path.suffix.lower(), self._file.rows
        if suffix == ".shp":
            is_whole = rows in (None, count)
        else:
            is_whole = done >= max(rows or 0, 0 if suffix == ".tab" else count)
        if not is_whole:
            raise damaged(self.source.path)

    def progress(self, rows_read: int) -> None:
        self._watch.check()
        if (percent := min(100 * rows_read // max(self.info.count, 1), 100)) != self._percent:
            self._percent = percent
            self._watch.progress(percent / 100)

    def _batches(self, skip: Collection[str]) -> Generator[list[gdal.Row], None, None]:
        yield from gdal.row_batches(self.path, self._index, self._read_as, list(skip))


@contextmanager
def opened(source: LayerSource, watch: Watch) -> Iterator[list[Layer]]:
    """The layers of a file that have features with a place."""
    path = dataset_of(source.path)
    try:
        check_whole(source.path)
        watch.stage(_("Reading {file}").format(file=path.name))
        with tempfile.TemporaryDirectory(prefix="lpl-", ignore_cleanup_errors=True) as scratch:
            layers = [layer for layer in _layers(source, Path(scratch), watch) if layer.info.count]
            if not (layers := [layer for layer in layers if layer.info.geometry != "None"]):
                message = _("{file}: it holds no features. Export the layer again, or choose another file.")
                raise InputError(message.format(file=path.name))
            yield layers
    except gdal.Unreadable as error:
        raise damaged(path) from error
    except OSError as error:
        raise unreadable(path, error) from error


def _layers(source: LayerSource, scratch: Path, watch: Watch) -> Iterator[Layer]:
    path, folder = dataset_of(source.path), scratch / "archive"
    is_archive = path.suffix.lower() == ".zip"
    datasets = unpacked(path, folder, watch) if is_archive else [path]
    if not datasets:
        message = _("{file}: the archive holds no GIS layer. Unpack it, and choose the map file itself.")
        raise InputError(message.format(file=path.name))
    files = {dataset: staged(dataset, scratch, watch) for dataset in datasets}
    names = {dataset: gdal.layer_names(file.path) for dataset, file in files.items()}
    uses = Counter(folded(name) for own in names.values() for name in own)
    for dataset, file in files.items():
        for index, name in enumerate(names[dataset]):
            watch.check()
            if dataset.suffix.lower() == ".gpx" and name in _GPX_VERTEX_LAYERS:
                continue
            if is_archive and uses[folded(name)] > 1:
                place = dataset.relative_to(folder).as_posix()
                name = place if len(names[dataset]) == 1 else f"{place}/{name}"
            yield Layer(source, name, file, index, watch)


def fitting(layers: list[Layer], purpose: Purpose) -> list[Layer]:
    """The layers that would do, by their geometry and then by their names."""
    kinds = {"sites": ("Point", "Polygon"), "backdrop": ()}.get(purpose, ("LineString",))
    fit = [layer for layer in layers if layer.info.geometry in (*kinds, "Unknown")] if kinds else layers
    if purpose in ("roads", "rail"):
        rail = [layer for layer in fit if _RAIL_NAMES.search(folded(layer.info.name))]
        roads = [layer for layer in fit if layer not in rail and _ROAD_NAMES.search(folded(layer.info.name))]
        fit = (rail if purpose == "rail" else roads or [layer for layer in fit if layer not in rail]) or fit
    return fit or layers


def chosen(layers: list[Layer], purpose: Purpose) -> Layer:
    source, names = layers[0].source, [layer.info.name for layer in layers]
    file = source.path.name
    if source.layer:
        for layer in layers:
            if folded(layer.info.name) == folded(source.layer):
                return layer
        cause = _("{file}: it has no layer “{name}” with features.").format(file=file, name=source.layer)
        raise SeveralLayers(f"{cause} {suggestion(source.layer, names)}", source.path)
    layer, *others = fitting(layers, purpose)
    if others:
        message = _("{file}: it holds several layers: {names}. Name one as FILE#LAYER, as in {example}.")
        example = f"{file}#{layer.info.name}"
        raise SeveralLayers(message.format(file=file, names=", ".join(names), example=example), source.path)
    if len(layers) > 1:
        layer.choice = [
            Note(CHOSE_LAYER, {"file": file, "names": ", ".join(names), "layer": layer.info.name})
        ]
    return layer
